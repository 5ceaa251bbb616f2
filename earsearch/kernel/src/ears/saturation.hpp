// Graphs with no K_r in which each non-edge has at most one completion: a K_(r-2) among the common
// neighbours of its ends. Both conditions pass to subgraphs, so a graph that breaks one is pruned.
#pragma once
#include "core/constraints.hpp"
#include "ears/goal.hpp"
#include "ears/lookahead.hpp"

namespace {

// The non-edges that have their completion. None of them can ever be added.
template <int W> struct Completed {
    Set at[W];

    // Finds them from nothing. Returns false if the graph breaks a condition.
    bool find(const Graph<W> &g, int r) {
        memset(at, 0, sizeof at);
        return each_clique(g, g.vertices(), g.vertices(), r - 2, [&](Set common) {
            for (int x : each(common))
                if ((g.neighbours[x] & common) || !complete(x, common & ~only(x)))
                    return false;
            return true;
        });
    }

    // Updates them for the new edge uv, which had no completion and so lies in no K_r. A new
    // completion uses uv: it contains v and completes a non-edge at u, or the reverse, or it
    // contains both.
    bool update(const Graph<W> &g, int r, int u, int v) {
        const Set both = g.neighbours[u] & g.neighbours[v];
        const auto complete_at = [&](int x, Set others) {
            for (int y : each(others))
                at[y] |= only(x);
            return complete(x, others);
        };
        const auto through_one_end = [&](Set common) {
            return complete_at(u, common & g.neighbours[v] & g.strangers(u)) &&
                   complete_at(v, common & g.neighbours[u] & g.strangers(v));
        };
        const auto through_both_ends = [&](Set common) {
            for (int x : each(common))
                if (!complete(x, common & ~only(x)))
                    return false;
            return true;
        };
        return each_clique(g, both, g.vertices(), r - 3, through_one_end) &&
               (r == 3 || each_clique(g, both, both, r - 4, through_both_ends));
    }

    bool covers_all(const Graph<W> &g) const {
        for (int v = 0; v < g.order; v++)
            if (at[v] != g.strangers(v))
                return false;
        return true;
    }

  private:
    bool complete(int x, Set others) {
        const bool first_time = !(at[x] & others);
        at[x] |= others;
        return first_time;
    }

    // For each clique of `size` vertices within `pool`, calls `visit` with its common neighbours
    // within `common`, while it returns true.
    template <class Visit>
    static bool each_clique(const Graph<W> &g, Set pool, Set common, int size, Visit visit) {
        if (!size)
            return visit(common);
        for (int v : each(pool)) {
            pool &= ~only(v);
            const Set next = common & g.neighbours[v];
            if (!(size == 1 ? visit(next)
                            : each_clique(g, pool & g.neighbours[v], next, size - 1, visit)))
                return false;
        }
        return true;
    }
};

template <int W> class Saturation : public EveryGraph<W> {
  public:
    bool prepare(const Options &options, Course &) {
        r = options.clique;
        // No solution has a lower degree than this (docs/proofs/ear-tree.md).
        min_degree = larger(options.min_degree, r == 3 ? 2 : r);
        degrees.prepare(options);
        return r >= 3;
    }

    bool tests_graphs() const { return true; }
    bool narrows() const { return true; }

    // A dominating vertex stays one, because only single edges follow.
    bool admit(Graph<W> &g) {
        return !g.at_least[g.order - 1] && degrees.admit(g) && completed_at[g.size].find(g, r);
    }

    bool admit_edge(const Graph<W> &g, int u, int v) {
        completed_at[g.size] = completed_at[g.size - 1];
        return completed_at[g.size].update(g, r, u, v);
    }

    Set open_at(const Graph<W> &g, int u) const {
        const Set nearly_dominating = g.at_least[g.order - 2];
        if (has(nearly_dominating, u))
            return 0;
        const Set closed = nearly_dominating | completed_at[g.size].at[u];
        return degrees.partners(g, u, g.strangers(u) & ~closed);
    }

    bool is_hopeless(const EdgeRule<W> &parent, EndDegrees top, int edges_left) const {
        const auto open = [&](int v) { return open_at(parent.graph, v); };
        return min_degree > 2 &&
               is_starved(parent.graph, parent.edges, top, min_degree, edges_left, open);
    }

    bool is_met(const Graph<W> &g) const {
        return g.at_least[smaller(min_degree, W)] == g.vertices() &&
               completed_at[g.size].covers_all(g);
    }

  private:
    int r, min_degree;
    DegreeLimits<W> degrees;
    Completed<W> completed_at[W * (W - 1) / 2 + 1]; // by the number of edges
};

} // namespace
