// The canonical deletion for minimally 2-connected graphs, which have no removable edge.
//
// The parent lacks a shortest removable ear. Ties go to the ear whose ends have the greatest sum of
// `around`, and then to the one whose ends have the greatest canonical labels. Any change to this
// ranking needs a new rule.
#pragma once
#include "ears/parent.hpp"

namespace {

// Lists one pair from each orbit of those that a new ear can join so that no edge becomes
// removable, and returns the end of the list. A child with a removable edge has another parent.
template <int W> Pair *list_ear_ends(Parent<W> &parent, Pair *out) {
    const Graph<W> &g = parent.graph;
    Set open[W];
    for (int v = 0; v < g.order; v++)
        open[v] = g.strangers(v);
    // An ear makes xy removable when it closes the chain of blocks that deleting xy leaves.
    for (int x = 0; x < g.order; x++)
        for (int y : each(g.neighbours[x] & below(x))) {
            const Set near = g.degree[x] == 2 ? only(x) : end_block(g, x, y);
            const Set far = g.degree[y] == 2 ? only(y) : end_block(g, y, x);
            for (int v : each(near))
                open[v] &= ~far;
            for (int v : each(far))
                open[v] &= ~near;
        }
    for (int u = 0; u < g.order; u++)
        while (open[u]) {
            const Pair ends(u, least(open[u]));
            parent.labelling().group.strike_orbit(ends, open);
            *out++ = ends;
        }
    return out;
}

template <int W> void add_ear(Graph<W> &g, Pair ends, int inner) {
    const int first = g.order;
    g.resize(first + inner);
    for (int v = first; v < g.order; v++)
        g.add_edge(v == first ? ends.u : v - 1, v);
    g.add_edge(g.order - 1, ends.v);
}

template <int W> void remove_ear(Graph<W> &g, Pair ends, int inner) {
    const int first = g.order - inner;
    g.remove_edge(g.order - 1, ends.v);
    for (int v = first; v < g.order; v++)
        g.remove_edge(v == first ? ends.u : v - 1, v);
    g.resize(first);
}

enum class EarVerdict { canonical, outranked, too_long };

// Judges the ear that was added last. If it is too long, so is any longer one between its ends.
template <int W> EarVerdict judge_ear(Parent<W> &parent, Pair ends, int inner) {
    const Graph<W> &g = parent.graph;
    const auto score = [&](int x, int y) { return uint16_t(g.around[x] + g.around[y]); };
    const Set branching = g.at_least[3];
    Pair ties[W];
    int tied = 0;
    bool outranked = false;
    Set unseen = below(g.order - inner) & ~branching;
    for (int x : each(branching))
        while (const Set starts = g.neighbours[x] & unseen) {
            Set inside = 0;
            int y = least(starts), order = 0;
            for (; !has(branching, y); order++) {
                inside |= only(y);
                y = least(g.neighbours[y] & ~inside & ~only(x));
            }
            unseen &= ~inside;
            const int lead = order == inner ? score(x, y) - score(ends.u, ends.v) : inner - order;
            const bool parallel = order == inner && Pair(x, y).ends() == ends.ends();
            if (lead < 0 || parallel || end_block(g, x, y, inside))
                continue;
            if (order < inner)
                return EarVerdict::too_long;
            if (lead > 0)
                outranked = true;
            else
                ties[tied++] = Pair(x, y);
        }
    if (outranked)
        return EarVerdict::outranked;
    if (!tied)
        return EarVerdict::canonical;

    // The new ear must lie in the orbit of the canonical one under the child's own group.
    parent.current_form();
    const uint8_t *label = parent.scratch.labels();
    const auto labels = [&](Pair pair) { return only(label[pair.u]) | only(label[pair.v]); };
    Pair best = ends;
    for (int i = 0; i < tied; i++)
        best = labels(ties[i]) > labels(best) ? ties[i] : best;
    return parent.scratch.group.same_orbit(ends, best) ? EarVerdict::canonical
                                                       : EarVerdict::outranked;
}

} // namespace
