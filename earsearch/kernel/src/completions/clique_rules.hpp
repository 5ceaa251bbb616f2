// Propagation by looking for cliques. It serves stage one, and any state too large for a table.
// Its result does not depend on the order in which pairs were decided.
#pragma once
#include "completions/state.hpp"

namespace {

// For each clique of `size` vertices within `pool`, calls `visit` with the clique and its common
// neighbours within `common`, while it returns true.
template <class Rows, class Visit>
bool each_clique(const Rows &rows, Set pool, int size, Set clique, Set common, const Visit &visit) {
    if (!size)
        return visit(clique, common);
    // A clique has at most one end of each non-adjacent pair, which matters in deep searches.
    int room = count(pool);
    for (Set rest = size > 6 ? pool : 0; rest;) {
        const int v = least(rest);
        rest &= ~only(v);
        const Set strangers = rest & ~rows(v);
        room -= strangers != 0;
        rest &= ~(strangers & -strangers);
    }
    while (room >= size && count(pool) >= size) {
        const int v = least(pool);
        pool &= ~only(v);
        if (!each_clique(rows, pool & rows(v), size - 1, clique | only(v), common & rows(v), visit))
            return false;
    }
    return true;
}

template <int W> struct CliqueRules {
    State<W> *state;
    const Bounds *bounds;

    static constexpr bool can_focus = false;

    CliqueRules fork() const { return *this; }
    void tidy() {}

    bool part(int u, int v) {
        if (has(state->open[u], v))
            state->make_non_edge(u, v);
        return !has(state->edges[u], v);
    }

    // An open pair has no completion, so as an edge it lies in no K_r. A completion that uses it
    // contains v and completes a pair at u, or the reverse, or it contains both.
    bool join(int u, int v) {
        if (!has(state->open[u], v))
            return has(state->edges[u], v);
        const auto edges = [&](int x) { return Set{state->edges[x]}; };
        const auto through_one_end = [&](Set, Set common) {
            return complete(u, common & edges(v)) && complete(v, common & edges(u));
        };
        const auto through_both_ends = [&](Set, Set common) {
            for (int x : each(common))
                if (!complete(x, common & below(x)))
                    return false;
            return true;
        };
        const Set both = edges(u) & edges(v);
        const int r = bounds->r;
        if (!each_clique(edges, both, r - 3, 0, bounds->vertices(), through_one_end) ||
            (r > 3 && !each_clique(edges, both, r - 4, 0, both, through_both_ends)))
            return false;
        state->make_edge(u, v);
        return true;
    }

    bool join_all(Set vertices) {
        for (int u : each(vertices))
            for (int v : each(vertices & below(u)))
                if (!join(u, v))
                    return false;
        return true;
    }

    bool settle() {
        for (bool changed = true; changed;) {
            changed = false;
            part_harmful_pairs();
            for (int v = 0; v < bounds->order; v++)
                if (!apply_degrees(*this, v, changed))
                    return false;
            for (int u = 0; u < bounds->order && !changed; u++)
                for (int v : each(state->owing[u] & below(u)))
                    if (!join_what_completions_share(u, v, changed))
                        return false;
        }
        return state->size_can_fit(*bounds);
    }

  private:
    // The pairs of x with `others` have gained a completion, which must be their first.
    bool complete(int x, Set others) {
        if (others & ~state->missing(x))
            return false;
        for (int y : each(others)) {
            part(x, y);
            state->make_completed(x, y);
        }
        return true;
    }

    // An open pair is a non-edge if, as an edge, it would give some pair a second completion.
    void part_harmful_pairs() {
        for (int u = 0; u < bounds->order; u++)
            for (int v : each(state->open[u] & below(u))) {
                State<W> trial = *state;
                if (!CliqueRules{&trial, bounds}.join(u, v))
                    part(u, v);
            }
    }

    bool join_what_completions_share(int u, int v, bool &changed) {
        const auto possible = [&](int x) { return state->possible(x); };
        const Set pool = possible(u) & possible(v);
        Set shared = pool;
        const auto lacks_completion = [&](Set within) {
            return each_clique(possible, within, bounds->r - 2, 0, 0, [&](Set clique, Set) {
                shared &= clique;
                return false;
            });
        };
        if (lacks_completion(pool))
            return false;
        for (int w : each(shared))
            if (has(shared, w))
                lacks_completion(pool & ~only(w));
        return join_open_pairs(*this, shared | only(u) | only(v), changed);
    }
};

} // namespace
