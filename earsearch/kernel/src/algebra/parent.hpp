// Tells whether a graph differs from the one before only in the neighbours of its last vertex.
#pragma once
#include "properties/property.hpp"

namespace {

// Valid when zeroed.
struct LatestParent {
    earsearch_graph graph; // but for its size

    // Takes g without its last vertex, and says whether that is news.
    bool becomes_that_of(const earsearch_graph &g) {
        const Set old = below(g.order - 1);
        Set difference = graph.order != g.order - 1 || g.order == 1;
        for (int v = 0; v < g.order - 1; v++)
            difference |= graph.neighbours[v] ^ (g.neighbours[v] & old);
        for (int v = 0; difference && v < g.order - 1; v++)
            graph.neighbours[v] = g.neighbours[v] & old;
        graph.order = g.order - 1;
        return difference;
    }
};

} // namespace
