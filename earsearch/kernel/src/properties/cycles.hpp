// Short and odd cycles. A new edge uv closes a cycle of length k + 1 for each path of length k from
// u to v, so each constraint is a mask of distances.
#pragma once
#include "properties/property.hpp"

namespace {

class Girth : public Property {
  public:
    unsigned roles() const override { return bound > 3 ? narrows | conflicts : 0; }

    Set partners(const Rows &g, int u, Set wanted) const override {
        Set ball = g.neighbours[u];
        for (int radius = 1; wanted && radius < bound - 2; radius++) {
            ball |= neighbours_of(g, ball);
            wanted &= ~ball;
        }
        return wanted;
    }

    // Two neighbours at distance k close a cycle of length k + 2.
    void add_conflicts(const Rows &g, Set *conflicting) const override {
        for (int v = 0; v < g.order; v++) {
            Set ball = g.neighbours[v];
            for (int radius = 2; radius <= bound - 3; radius++)
                ball |= neighbours_of(g, ball);
            conflicting[v] |= ball;
        }
    }

    // Mantel's theorem.
    int most_edges(int order) const override { return order * order / (bound > 3 ? 4 : 1); }

    // Each vertex of a 3-cycle is next to both ends of the opposite edge, and of a 4-cycle to one.
    void tell(Facts &facts) const override {
        facts.clique = bound > 3 ? 3 : facts.clique;
        facts.lacks_squares |= bound > 4;
        facts.ends_reached = smaller(facts.ends_reached, larger(6 - bound, 0));
    }

    // Each cycle is looked for from its last vertex.
    Value of(const Rows &g) override {
        Value best = infinite;
        for (int v = g.order - 1; v > 1 && best > 3; v--)
            best = through(g, below(v), g.neighbours[v] & below(v), best);
        return best;
    }

    void see_parent(const Rows &g) override { in_parent = of(g); }
    Value of_child(Child &child) override {
        return through(*child.parent, vertices_of(*child.parent), child.neighbours, in_parent);
    }

  private:
    Value in_parent;

    // Goes outwards from a vertex with the neighbours `layer`. An edge within a layer, or a vertex
    // with two neighbours in the layer before, closes a cycle of at most that length.
    static Value through(const Rows &g, Set left, Set layer, Value best) {
        for (Value length = 3; length < best && several(layer); length += 2) {
            Set one = 0, two = 0;
            for (int v : each(layer)) {
                two |= one & g.neighbours[v];
                one |= g.neighbours[v];
            }
            left &= ~layer;
            if ((one & layer) || (two & left))
                return length + !(one & layer);
            layer = one & left;
        }
        return best;
    }
};

class Bipartite : public Property {
  public:
    unsigned roles() const override { return narrows | conflicts; }

    void enter(const Rows &g) override {
        each_component(g, [&](Set even, Set odd) {
            for (int v : each(even | odd))
                side_of[v] = has(even, v) ? even : odd;
        });
    }

    Set partners(const Rows &, int u, Set wanted) const override { return wanted & ~side_of[u]; }

    // Two neighbours on opposite sides of one component close an odd cycle.
    void add_conflicts(const Rows &g, Set *conflicting) const override {
        each_component(g, [&](Set even, Set odd) {
            for (int v : each(even | odd))
                conflicting[v] |= has(even, v) ? odd : even;
        });
    }

    int most_edges(int order) const override { return order * order / 4; }

    Value of(const Rows &g) override {
        Set clashes = 0;
        each_component(g, [&](Set even, Set odd) {
            clashes |= (neighbours_of(g, even) & even) | (neighbours_of(g, odd) & odd);
        });
        return !clashes;
    }

    void see_parent(const Rows &g) override { has_parent = of(g); }
    Value of_child(Child &child) override { return has_parent && of(child.whole()); }

  private:
    Set side_of[64]; // within its component
    bool has_parent;

    // Shows the vertices at an even and at an odd distance from each component's first.
    template <class Visit> static void each_component(const Rows &g, Visit visit) {
        for (Set rest = vertices_of(g); rest;) {
            Set sides[2] = {};
            int side = 0;
            for (Set layer = rest & -rest; layer; side = !side) {
                sides[side] |= layer;
                rest &= ~layer;
                layer = neighbours_of(g, layer) & rest;
            }
            visit(sides[0], sides[1]);
        }
    }
};

} // namespace
