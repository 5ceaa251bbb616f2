// The least cuts of vertices and of edges. Small graphs list the sides of their small cuts, by
// deciding one neighbour of a connected set after another. Large ones use paths (Menger).
#pragma once
#include "core/connectivity.hpp"
#include "properties/sizes.hpp"

namespace {

constexpr int most_listed_order = 20;

class Connectivity : public Property {
  public:
    // The vertex tree prunes by connectivity itself. For the ear tree it is a test of solutions.
    unsigned roles() const override { return bound > 2 ? tests_solutions : 0; }
    bool is_met(const Rows &graph) const override { return is_connected(graph, bound); }

    Value of(const Rows &graph) override {
        best = ExtremeDegree<false>(graph).degree;
        if (graph.order > most_listed_order) {
            while (!is_connected(graph, best))
                best--;
            return best;
        }
        // Below the least degree, the smaller side has at least two vertices and at most half.
        search(graph, graph.order / 2, false);
        return best;
    }

    void see_parent(const Rows &graph) override {
        best = ExtremeDegree<false>(graph).degree;
        sides.clear();
        sides.is_whole = graph.order <= most_listed_order;
        if (sides.is_whole)
            search(graph, graph.order, true);
        in_parent = best;
    }

    // A cut with the new vertex is one of the parent and that vertex. Any other leaves a side that
    // the new vertex has no neighbour in, and is the parent's own or holds all those neighbours.
    Value of_child(Child &child) override {
        if (count(child.neighbours) <= in_parent && sides.is_whole)
            return count(child.neighbours);
        if (!sides.is_whole)
            return of(child.whole());
        return in_parent + !sides.has_one_within(~child.neighbours);
    }

  private:
    const Rows *g;
    int best, in_parent, largest;
    bool lists;
    Set allowed;
    SetList<64> sides; // of the parent's least cuts

    void search(const Rows &graph, int most, bool wants_all) {
        g = &graph;
        largest = most;
        lists = wants_all;
        for (int v = 0; v < graph.order; v++) {
            allowed = ~below(v);
            grow(only(v), 0, graph.neighbours[v] | only(v));
        }
    }

    // `around` is the side with its neighbours.
    void grow(Set side, Set cut, Set around) {
        for (;;) {
            cut |= around & ~allowed;
            const Set open = around & ~side & ~cut;
            if (around == vertices_of(*g) || count(cut) >= best + lists ||
                count(around) - best > largest)
                return;
            if (!open)
                break;
            grow(side | (open & -open), cut, around | g->neighbours[least(open)]);
            cut |= open & -open;
        }
        if (lists && count(cut) < best)
            sides.clear();
        best = count(cut);
        if (lists)
            sides.add(side);
    }
};

class EdgeConnectivity : public Property {
  public:
    Value of(const Rows &graph) override {
        limit = ExtremeDegree<false>(graph).degree;
        if (is_surely_the_degree(limit, graph.order))
            return limit;
        if (graph.order > most_listed_order)
            return by_paths(graph, limit);
        search(graph, false);
        return limit;
    }

    void see_parent(const Rows &graph) override {
        low = ExtremeDegree<false>(graph);
        is_listed = false;
    }

    // The side without the new vertex pays for its cut in the parent, and for each neighbour there.
    Value of_child(Child &child) override {
        const Rows &graph = *child.parent;
        int least_cut = low.with_vertex(child.neighbours);
        if (is_surely_the_degree(least_cut, graph.order + 1))
            return least_cut;
        if (!is_listed) {
            sides.clear();
            sides.is_whole = graph.order <= most_listed_order;
            limit = low.degree + 1;
            if (sides.is_whole)
                search(graph, true);
            is_listed = true;
        }
        if (!sides.is_whole)
            return of(child.whole());
        for (int i = 0; i < sides.total; i++)
            least_cut = smaller(least_cut, sizes[i] + count(sides.sets[i] & child.neighbours));
        return least_cut;
    }

  private:
    const Rows *g;
    int limit; // only smaller cuts are of interest
    bool lists, is_listed;
    ExtremeDegree<false> low;
    SetList<128> sides;
    int sizes[129];

    // Each side of a cut below the least degree d has more than d vertices.
    static bool is_surely_the_degree(int d, int order) { return !d || 2 * d + 2 > order; }

    void search(const Rows &graph, bool wants_all) {
        g = &graph;
        lists = wants_all;
        for (int v = 0; v < (lists ? graph.order : 1); v++)
            grow(only(v), below(v), graph.neighbours[v], count(graph.neighbours[v] & below(v)));
    }

    // `size` counts the edges between the side and the vertices that are decided to be outside.
    void grow(Set side, Set outside, Set around, int size) {
        for (int v : each(around & ~side & ~outside)) {
            if (size >= limit)
                return;
            const Set row = g->neighbours[v];
            grow(side | only(v), outside, around | row, size + count(row & outside));
            outside |= only(v);
            size += count(row & side);
        }
        if (size >= limit || side == vertices_of(*g))
            return;
        if (!lists) {
            limit = size;
        } else if (several(side)) {
            sizes[sides.total] = size;
            sides.add(side);
        }
    }

    static int by_paths(const Rows &graph, int most) {
        for (int sink = 1; sink < graph.order; sink++) {
            Set used[64] = {}; // used[v] has w if a path goes from v to w
            int paths = 0;
            for (Set seen = 1; paths < most && augment(graph, used, 0, sink, seen); seen = 1)
                paths++;
            most = paths;
        }
        return most;
    }

    static bool augment(const Rows &graph, Set *used, int v, int sink, Set &seen) {
        while (const Set open = graph.neighbours[v] & ~used[v] & ~seen) {
            const int w = has(open, sink) ? sink : least(open);
            seen |= only(w);
            if (w == sink || augment(graph, used, w, sink, seen)) {
                used[v] |= has(used[w], v) ? 0 : only(w);
                used[w] &= ~only(v);
                return true;
            }
        }
        return false;
    }
};

// Each tree heeds this constraint itself.
struct Minimal : Property {
    Value of(const Rows &g) override { return is_connected(g, 2) && is_minimal(g); }
};

} // namespace
