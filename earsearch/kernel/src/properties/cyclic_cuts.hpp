// The least cut of edges that has a cycle on each side.
#pragma once
#include "core/connectivity.hpp"
#include "properties/property.hpp"

namespace {

// In a connected graph both sides of such a cut are connected, or a part without the cycle could
// change sides. So the side of one vertex is grown by deciding one neighbour after another.
class CyclicConnectivity : public Property {
  public:
    Value of(const Rows &graph) override {
        g = &graph;
        core = core_of(vertices_of(graph));
        if (!core)
            return infinite;
        if (component(graph.neighbours, core & -core, core) != core)
            return 0;
        int hub = least(core);
        for (int v : each(core))
            hub = count(graph.neighbours[v] & core) > count(graph.neighbours[hub] & core) ? v : hub;
        best = none;
        grow(only(hub), 0, graph.neighbours[hub], 0);
        return best == none ? infinite : best;
    }

  private:
    static constexpr int none = 4096;
    const Rows *g;
    Set core;
    int best;

    // What is left when vertices of degree below 2 have gone. It is empty just for a forest.
    Set core_of(Set left) const {
        for (Set waiting = left; waiting;) {
            const int v = least(waiting);
            waiting &= waiting - 1;
            if (!several(g->neighbours[v] & left)) {
                left &= ~only(v);
                waiting |= g->neighbours[v] & left;
            }
        }
        return left;
    }

    // `size` counts the edges between the side and the vertices that are decided to be outside.
    void grow(Set side, Set outside, Set around, int size) {
        if (size >= best || must_stop(*course) || (best == none && !core_of(core & ~side)))
            return;
        const Set open = around & core & ~side & ~outside;
        if (!open) {
            best = several(side) && core_of(side) && core_of(core & ~side) ? size : best;
            return;
        }
        const Set next = open & -open, row = g->neighbours[least(open)];
        if (best < none || core_of(core & ~outside & ~next))
            grow(side, outside | next, around, size + count(row & side));
        grow(side | next, outside, around | row, size + count(row & outside));
    }
};

} // namespace
