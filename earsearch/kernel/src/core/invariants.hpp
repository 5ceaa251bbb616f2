// Hashes of a graph that do not depend on its labelling. Alone they can tell graphs apart, but
// never equate them.
#pragma once
#include "core/graph.hpp"

namespace {

// A hash of each vertex's degree and its neighbours' degrees, from a graph's `degree` and `around`.
// The deck determines it. Empty lanes add nothing.
template <int W> uint16_t profile(const Lanes<W> &degree, const Lanes<W> &around) {
    const Lanes<W> x = around + degree;
    return (x * (x ^ x >> 7)).total();
}

// Colour refinement that sees four edges away from each vertex.
template <int W> Lanes<W> refined_colours(const Graph<W> &g) {
    Lanes<W> colour = scramble(g.around + g.degree);
    for (int round = 0; round < 2; round++)
        colour = scramble((colour >> 1) + g.neighbour_sums(colour));
    return colour & Lanes<W>::mask(g.vertices());
}

template <int W> uint16_t fingerprint(const Graph<W> &g) { return refined_colours(g).total(); }

// Pairs off the vertices of g and of another graph by their colours, and checks every row. True
// proves the two isomorphic, and false proves nothing.
template <int W>
bool colours_give_isomorphism(const Graph<W> &g, const Lanes<W> &colours, const Set *other_rows,
                              const Lanes<W> &other_colours) {
    if (g.order > 16) // a row must fit in a lane
        return false;
    Lanes<W> images = Lanes<W>::all(0);
    Set unused = g.vertices();
    for (int v = 0; v < g.order; v++) {
        const Set alike = (other_colours == colours.spread(size_t(v))).set() & unused;
        images.put(v, unsigned(alike & -alike));
        unused ^= alike & -alike;
    }
    if (unused)
        return false;
    const Lanes<W> rows = g.neighbour_sums(images);
    Set differences = 0;
    for (int v = 0; v < g.order; v++)
        differences |= rows[v] ^ other_rows[least(images[v])];
    return !differences;
}

} // namespace
