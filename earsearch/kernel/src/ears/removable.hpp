// The removable edges of the current graph, kept up to date as edges come and go.
//
// A removable edge stays so when edges are added, so a child inherits its parent's. The others are
// called essential, and only those between vertices of degree 3 or more ever need a test.
#pragma once
#include "core/bytes.hpp"
#include "ears/connectivity.hpp"

namespace {

template <int W> class RemovableEdges {
    using L = Lanes<W>;

  public:
    struct State {
        L far_degree; // for each vertex, the highest degree at the other end of a removable edge
        Set in_doubt; // the ends of essential edges between vertices of degree 3 or more
        int total;
    };
    State now;
    PairList<W> list; // followed by blanks
    Set essential[W];

    void prepare() {
        for (int i = 0; i < list.capacity; i++)
            list.blank(i);
    }

    void find(const Graph<W> &g) {
        for (int i = 0; i < now.total; i++)
            list.blank(i);
        now = {L::all(0), 0, 0};
        for (int v = 0; v < g.order; v++) {
            essential[v] = g.neighbours[v];
            inessential[v] = L::mask(~essential[v]);
        }
        review(g, g.vertices(), 0);
    }

    // Call it after the edge uv was added to the graph and gave its ends the degrees p and q.
    void add(const Graph<W> &g, int u, int v, int p, int q) {
        list.put(now.total++, u, v);
        now.far_degree = now.far_degree.max(g.adjacent[u] & inessential[u] & g.number[p])
                             .max(g.adjacent[v] & inessential[v] & g.number[q]);
        const Set newcomers = Set{p == 3} << u | Set{q == 3} << v;
        if (now.in_doubt | newcomers)
            review(g, newcomers, only(u) | only(v));
    }

    // Undoes one `add`.
    void restore(const Graph<W> &g, const State &before) {
        for (int i = now.total - 1; __builtin_expect(i > before.total, 0); i--) {
            toggle(g, list[i].u, list[i].v);
            list.blank(i);
        }
        list.blank(before.total);
        now = before;
    }

  private:
    L inessential[W]; // the complement of essential[v] as a mask

    // For an edge in doubt, one side of a cut vertex that appears without the edge. Only a new edge
    // with one end on that side can remove the cut. A descendant may overwrite the entry, since a
    // cut of a graph is also one of its spanning subgraphs.
    Set side[W][W];

    void toggle(const Graph<W> &g, int x, int y) {
        essential[x] ^= only(y);
        essential[y] ^= only(x);
        inessential[x] = inessential[x] ^ g.lane_of[y];
        inessential[y] = inessential[y] ^ g.lane_of[x];
    }

    // The `newcomers` have just reached degree 3, so their edges have no side yet.
    __attribute__((noinline)) void review(const Graph<W> &g, Set newcomers, Set new_edge) {
        Set untested = g.at_least[3];
        const Set suspects = (now.in_doubt | newcomers) & untested;
        now.in_doubt = 0;
        for (int x : each(suspects)) {
            untested &= ~only(x);
            for (int y : each(essential[x] & untested)) {
                const Set ends = only(x) | only(y);
                Set cut_off = side[x][y];
                if (bool(ends & newcomers) | (count(cut_off & new_edge) == 1))
                    cut_off = end_block(g, x, y);
                if (cut_off) {
                    side[x][y] = side[y][x] = cut_off;
                    now.in_doubt |= ends;
                    continue;
                }
                toggle(g, x, y);
                list.put(now.total++, x, y);
                now.far_degree = now.far_degree.max(g.lane_of[x] & g.number[g.degree[y]])
                                     .max(g.lane_of[y] & g.number[g.degree[x]]);
            }
        }
    }
};

} // namespace
