// Which edges and ears can be deleted from a 2-connected graph so that it stays 2-connected.
#pragma once
#include "core/graph.hpp"

namespace {

// Deleting an ear with the ends x and y and the inner vertices `inner` leaves a chain of blocks
// from x to y. Returns the block of x without its cut vertex, or 0 if there is only one block.
template <int W> Set end_block(const Graph<W> &g, int x, int y, Set inner = 0) {
    // Every cut vertex lies on every path from x to y, so find one path,
    Set layers[W], seen = inner | only(x) | only(y);
    int length = 0;
    for (Set layer = g.neighbours[y] & ~seen;; layer = g.neighbours_of(layer) & ~seen) {
        if (!layer)
            return only(x);
        layers[length++] = layer;
        if (layer & g.neighbours[x])
            break;
        seen |= layer;
    }
    Set ahead = only(y);
    for (int i = length - 1, v = x; i >= 0; i--) {
        v = least(layers[i] & g.neighbours[v]);
        layers[i] = only(v);
        ahead |= only(v);
    }
    // and look for the first vertex on it that nothing leads past.
    Set block = only(x), touched = g.neighbours[x] & ~only(y);
    for (int i = length - 1; i >= 0; i--) {
        while (const Set fresh = touched & ~(ahead | block | inner)) {
            block |= fresh;
            touched |= g.neighbours_of(fresh);
            if (has(touched, y))
                return 0;
        }
        ahead &= ~layers[i];
        if (!(touched & ahead))
            return block;
    }
    return 0;
}

template <int W> bool removable(const Graph<W> &g, int x, int y) {
    // Two common neighbours are two disjoint paths.
    return several(g.neighbours[x] & g.neighbours[y]) || !end_block(g, x, y);
}

} // namespace
