// A graph in which each pair is an edge, a non-edge or still open.
#pragma once
#include <type_traits>

#include "core/sets.hpp"

namespace {

// What the solutions below one top have in common.
struct Bounds {
    int order, r;
    int lowest, highest; // degrees
    int min_size, max_size;
    bool
        ranks_roots; // no other vertex of least degree has fewer non-edges among its non-neighbours

    Set vertices() const { return below(order); }
};

template <int W> struct State {
    using Row = std::conditional_t<W == 32, uint32_t, uint64_t>;

    // A non-edge is owing until it has its completion. Then it is in none of these.
    Row edges[W], open[W], owing[W];

    void reset(int order) {
        *this = {};
        for (int v = 0; v < order; v++)
            open[v] = Row(below(order) & ~only(v));
    }

    Set possible(int v) const { return edges[v] | open[v]; }
    Set missing(int v) const { return open[v] | owing[v]; }
    Set non_edges(int v, const Bounds &bounds) const {
        return bounds.vertices() & ~possible(v) & ~only(v);
    }

    // The first two take an open pair, and the third an owing one.
    void make_edge(int u, int v) {
        flip(open, u, v);
        flip(edges, u, v);
    }
    void make_non_edge(int u, int v) {
        flip(open, u, v);
        flip(owing, u, v);
    }
    void make_completed(int u, int v) { flip(owing, u, v); }

    // The vertices that v can be swapped with, v included, and leave the state as it is.
    Set twins_of(int v, int order) const {
        Set twins = 0;
        for (int w = 0; w < order; w++) {
            const Set differences = (edges[v] ^ edges[w]) | (open[v] ^ open[w]);
            twins |= Set{!(differences & ~(only(v) | only(w)))} << w;
        }
        return twins;
    }

    // Whether the degrees can still add up to a size within the bounds.
    bool size_can_fit(const Bounds &bounds) const {
        if (2 * bounds.min_size <= bounds.order * bounds.lowest &&
            2 * bounds.max_size >= bounds.order * bounds.highest)
            return true;
        int fewest = 0, most = 0;
        for (int v = 0; v < bounds.order; v++) {
            fewest += larger(count(edges[v]), bounds.lowest);
            most += smaller(count(possible(v)), bounds.highest);
        }
        return fewest <= 2 * bounds.max_size && most >= 2 * bounds.min_size;
    }

  private:
    static void flip(Row *rows, int u, int v) {
        rows[u] ^= Row(only(v));
        rows[v] ^= Row(only(u));
    }
};

// The pairs within `vertices` that the rows do not join.
template <class Rows> int count_strangers(Set vertices, Rows rows) {
    int total = 0;
    for (int u : each(vertices))
        total += count(vertices & below(u) & ~Set{rows(u)});
    return total;
}

// A non-edge whose completion is being chosen, and what has been decided of that completion.
struct Focus {
    int u, v; // equal if there is no such non-edge
    Set inside, outside;

    bool is_set() const { return u != v; }
    Set decided() const { return is_set() ? inside | outside | only(u) | only(v) : 0; }
};

// The functions below serve both kinds of `Rules`, which have `state`, `bounds`, `join` and `part`.
// Each returns false if it shows that no solution extends the state.

template <class Rules> bool join_open_pairs(Rules &rules, Set vertices, bool &changed) {
    for (int u : each(vertices))
        while (const Set others = rules.state->open[u] & vertices) {
            changed = true;
            if (!rules.join(u, least(others)))
                return false;
        }
    return true;
}

// A vertex with no possible neighbour to spare takes them all, and a full one takes no more.
template <class Rules> bool apply_degrees(Rules &rules, int v, bool &changed) {
    const auto &state = *rules.state;
    const int sure = count(state.edges[v]), possible = count(state.possible(v));
    if (possible > rules.bounds->lowest && sure < rules.bounds->highest)
        return true;
    if (possible < rules.bounds->lowest || sure > rules.bounds->highest)
        return false;
    for (int w : each(state.open[v])) {
        changed = true;
        if (!(possible == rules.bounds->lowest ? rules.join(v, w) : rules.part(v, w)))
            return false;
    }
    return true;
}

} // namespace
