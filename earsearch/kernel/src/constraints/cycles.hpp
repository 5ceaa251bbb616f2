// Constraints on cycles. A new edge uv closes a cycle of length k + 1 for each path of length k
// from u to v, so each is a mask of distances.
#pragma once
#include "constraints/constraint.hpp"

namespace {

template <int W> class NoShortCycle : public Constraint<W> {
  public:
    void prepare(const earsearch_options &options) {
        girth = options.girth;
        each_forbidden<W>(options.forbidden, [&](const Graph<W> &h) {
            girth = is_cycle(h, 3) ? larger(girth, 4) : girth;
            no_square |= is_cycle(h, 4);
        });
    }

    bool narrows() const { return girth > 3 || no_square; }

    Set partners(const Graph<W> &g, int u, Set wanted) const {
        Set ball = g.neighbours[u];
        for (int radius = 1; wanted && radius < girth - 2; radius++) {
            ball |= g.neighbours_of(ball);
            wanted &= ~ball;
        }
        // A walk of three edges between non-adjacent vertices is a path.
        if (no_square && wanted)
            wanted &= ~g.neighbours_of(g.neighbours_of(g.neighbours[u]));
        return wanted;
    }

    // Two neighbours at distance k close a cycle of length k + 2.
    bool has_conflicts() const { return narrows(); }

    void add_conflicts(const Graph<W> &g, Set *conflicts) const {
        for (int v = 0; v < g.order && narrows(); v++) {
            Set ball = girth > 3 ? g.neighbours[v] : 0;
            if (girth > 4 || no_square)
                ball |= g.neighbours_of(g.neighbours[v]);
            for (int radius = 3; radius <= girth - 3; radius++)
                ball |= g.neighbours_of(ball);
            conflicts[v] |= ball;
        }
    }

    // Mantel's theorem.
    int most_edges(int order) const {
        return girth > 3 ? order * order / 4 : Constraint<W>::most_edges(order);
    }

  private:
    int girth;
    bool no_square;
};

template <int W> class Bipartite : public Constraint<W> {
  public:
    void prepare(const earsearch_options &options) { is_asked = options.bipartite; }
    bool narrows() const { return is_asked; }

    // The ear tree has only connected graphs.
    void enter(const Graph<W> &g) {
        even_side = 0;
        bool even = true;
        for (Set seen = 0, layer = only(0); is_asked && layer; even = !even) {
            seen |= layer;
            even_side |= even ? layer : 0;
            layer = g.neighbours_of(layer) & ~seen;
        }
    }

    Set partners(const Graph<W> &, int u, Set wanted) const {
        if (!is_asked)
            return wanted;
        return wanted & (has(even_side, u) ? ~even_side : even_side);
    }

    // Two neighbours on opposite sides of one component close an odd cycle.
    bool has_conflicts() const { return is_asked; }

    void add_conflicts(const Graph<W> &g, Set *conflicts) const {
        for (Set rest = is_asked ? g.vertices() : 0; rest;) {
            Set sides[2] = {};
            int side = 0;
            for (Set layer = rest & -rest; layer; side = !side) {
                sides[side] |= layer;
                rest &= ~layer;
                layer = g.neighbours_of(layer) & rest;
            }
            for (int v : each(sides[0] | sides[1]))
                conflicts[v] |= sides[has(sides[0], v)];
        }
    }

    int most_edges(int order) const {
        return is_asked ? order * order / 4 : Constraint<W>::most_edges(order);
    }

  private:
    bool is_asked;
    Set even_side; // the vertices at an even distance from vertex 0
};

} // namespace
