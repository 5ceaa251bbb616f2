// The ways to begin a labelling: with a shortest cycle, from any of its vertices and either way.
#pragma once
#include "regular/partial_graph.hpp"

namespace {

template <int W> class Starts {
    using B = ByteLanes<W>;

  public:
    // So many rows are the same for every start. Two vertices of a shortest cycle have a common
    // neighbour off it only if they are opposite on a 4-cycle, or on a triangle.
    int plain_rows;

    void prepare(const PartialGraph<W> &partial) {
        g = &partial;
        plain_rows = g->girth > 4 ? g->girth : g->girth - 2;
        const auto cell_of = [&](int i) { return smaller(g->girth + i * (g->degree - 2), W); };
        const int beyond = cell_of(plain_rows);
        for (int v = 0; v < W; v++)
            rest[v] = int8_t(v < g->order ? beyond : W);
        for (int i = 0; i < g->girth; i++) {
            on_cycle[i] = B::all(i - beyond);
            off_cycle[i] = B::all(i < plain_rows ? cell_of(i) - beyond : 0);
        }
    }

    // The places that the partial graph's own plain rows give, or are to give.
    B own() const {
        B place = rest;
        for (int v = 0; v < smaller(g->order, rest[0]); v++)
            place[v] = int8_t(v < g->girth ? v : v - (v - g->girth) % (g->degree - 2));
        return place;
    }

    // Shows the places that the plain rows give, for the cycles through v and the vertices
    // `within`. G is the girth, or 0 for any.
    template <int G, class Visit>
    __attribute__((always_inline)) void each_through(int v, Set within, Visit visit) {
        const int length = G ? G : g->girth, depth = (length - 1) / 2;
        // Up to this depth, each vertex has one path to v.
        layers[1] = g->neighbours[v] & within;
        if (!several(layers[1]))
            return;
        Set twice = 0;
        for (int i = 1; i < length / 2; i++) {
            Set next = 0;
            for (int a : each(layers[i])) {
                twice |= next & g->neighbours[a];
                next |= g->neighbours[a];
            }
            within &= ~layers[i];
            layers[i + 1] = next & within;
        }
        cycle[0] = uint8_t(v);
        const bool is_odd = length % 2;
        for (int far : each(is_odd ? layers[depth] : twice & within)) {
            const Set ends = g->neighbours[far] & layers[depth];
            cycle[depth + 1] = uint8_t(far);
            for (int a : each(is_odd ? only(far) : ends))
                for (int b : each(ends & below(a))) {
                    trace(a, b, depth, length);
                    each_turn<G>(visit);
                }
        }
    }

  private:
    const PartialGraph<W> *g;
    B rest, on_cycle[W], off_cycle[W]; // the terms of a start's places
    Set layers[W / 2 + 1];
    uint8_t cycle[2 * W]; // twice round

    __attribute__((always_inline)) void trace(int a, int b, int depth, int length) {
        for (;; depth--) {
            cycle[depth] = uint8_t(a);
            cycle[length - depth] = uint8_t(b);
            if (depth == 1)
                return;
            a = least(g->neighbours[a] & layers[depth - 1]);
            b = least(g->neighbours[b] & layers[depth - 1]);
        }
    }

    int in_common(int u, int v) const { return count(g->neighbours[u] & g->neighbours[v]); }

    template <int G, class Visit> __attribute__((always_inline)) void each_turn(Visit visit) {
        const int length = G ? G : g->girth;
        B inside = B::all(0);
        for (int i = 0; i < length; i++) {
            cycle[length + i] = cycle[i];
            inside = inside + g->lane_of[cycle[i]];
        }
        const auto begin = [&](const uint8_t *first, int way) __attribute__((always_inline)) {
            B place = rest;
#pragma GCC unroll 5
            for (int i = 0; i < length; i++) {
                const int v = first[way * i];
                place = place + (g->lane_of[v] & on_cycle[i]);
                if (length > 4 || i < length - 2)
                    place = place + (g->adjacent[v].but(inside) & off_cycle[i]);
            }
            visit(place);
        };
        // On a short cycle, the next row begins with the neighbours that it shares with the first.
        const int gap = length - 2, own = length > 4 ? 0 : in_common(0, gap);
        for (int i = 0; i < length; i++)
            if (length > 4 || in_common(cycle[i], cycle[i + gap]) >= own) {
                begin(cycle + i, +1);
                begin(cycle + (i + gap) % length + length, -1);
            }
    }
};

} // namespace
