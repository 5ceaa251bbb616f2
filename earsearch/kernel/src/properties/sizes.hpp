// Edges, degrees, components and triangles. Each tree bounds the degrees itself.
#pragma once
#include "core/connectivity.hpp"
#include "properties/property.hpp"

namespace {

struct Edges : Property {
    Value of(const Rows &g) override { return g.size; }
    Value of_child(Child &child) override { return child.parent->size + count(child.neighbours); }
};

// The least or the greatest degree, and who has it.
template <bool is_greatest> struct ExtremeDegree {
    int degree;
    Set holders;

    ExtremeDegree() = default;
    explicit ExtremeDegree(const earsearch_graph &g) : degree(count(g.neighbours[0])), holders(1) {
        for (int v = 1; v < g.order; v++) {
            const int d = count(g.neighbours[v]);
            const bool wins = is_greatest ? d > degree : d < degree;
            degree = wins ? d : degree;
            holders = (wins ? 0 : holders) | Set{d == degree} << v;
        }
    }

    int with_vertex(Set neighbours) const {
        return is_greatest ? larger(count(neighbours), degree + bool(holders & neighbours))
                           : smaller(count(neighbours), degree + !(holders & ~neighbours));
    }
};

template <bool is_greatest> struct Degree : Property {
    Value of(const Rows &g) override { return ExtremeDegree<is_greatest>(g).degree; }
    void see_parent(const Rows &g) override { parent = ExtremeDegree<is_greatest>(g); }
    Value of_child(Child &child) override { return parent.with_vertex(child.neighbours); }

  private:
    ExtremeDegree<is_greatest> parent;
};

struct Regular : Property {
    Value of(const Rows &g) override { return ExtremeDegree<true>(g).holders == vertices_of(g); }
    void see_parent(const Rows &g) override {
        low = ExtremeDegree<false>(g);
        high = ExtremeDegree<true>(g);
    }
    Value of_child(Child &child) override {
        return low.with_vertex(child.neighbours) == high.with_vertex(child.neighbours);
    }

  private:
    ExtremeDegree<false> low;
    ExtremeDegree<true> high;
};

struct Eulerian : Property {
    Value of(const Rows &g) override { return !odd_vertices(g) && is_connected(g, 1); }
    void see_parent(const Rows &g) override { odd = odd_vertices(g); }
    Value of_child(Child &child) override { return child.neighbours == odd && of(child.whole()); }

  private:
    Set odd;

    static Set odd_vertices(const Rows &g) {
        Set result = 0;
        for (int v = 0; v < g.order; v++)
            result ^= g.neighbours[v];
        return result;
    }
};

struct Components : Property {
    Value of(const Rows &g) override { return list(g).total; }
    void see_parent(const Rows &g) override { parts = list(g); }

    Value of_child(Child &child) override {
        int total = 1;
        for (int i = 0; i < parts.total; i++)
            total += !(parts.sets[i] & child.neighbours);
        return total;
    }

  private:
    SetList<64> parts;

    static SetList<64> list(const Rows &g) {
        SetList<64> found;
        found.clear();
        for (Set rest = vertices_of(g); rest; rest &= ~found.sets[found.total - 1])
            found.add(component(g.neighbours, rest & -rest, rest));
        return found;
    }
};

struct Triangles : Property {
    Value of(const Rows &g) override {
        Value total = 0;
        for (int v = 2; v < g.order; v++)
            total += edges_within(g, g.neighbours[v] & below(v));
        return total;
    }
    void see_parent(const Rows &g) override { in_parent = of(g); }
    Value of_child(Child &child) override {
        return in_parent + edges_within(*child.parent, child.neighbours);
    }

  private:
    Value in_parent;

    static int edges_within(const Rows &g, Set set) {
        int ends = 0;
        for (int v : each(set))
            ends += count(g.neighbours[v] & set);
        return ends / 2;
    }
};

} // namespace
