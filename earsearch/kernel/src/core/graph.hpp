// A graph on at most W vertices, with the degree data that the deletion rule reads kept up to date.
#pragma once
#include "core/lanes.hpp"
#include "earsearch_family.h"

namespace {

// Each degree d has an arbitrary weight, a cubic in d, and step(d) = weight(d) - weight(d - 1).
constexpr unsigned cubic = 0x4f3a, square = 0x2e6b, linear = 0x9c36;
constexpr unsigned weight_of(unsigned d) { return ((d * cubic + square) * d + linear) * d; }
constexpr unsigned step_of(unsigned d) { return weight_of(d) - weight_of(d - 1); }

template <int W> Lanes<W> weights_of(const Lanes<W> &d) {
    using L = Lanes<W>;
    return ((d * L::all(cubic) + L::all(square)) * d + L::all(linear)) * d;
}

template <int W> Lanes<W> steps_of(const Lanes<W> &d) {
    using L = Lanes<W>;
    return (d * L::all(3 * cubic) + L::all(2 * square - 3 * cubic)) * d + L::all(step_of(0));
}

template <int W> struct Graph : earsearch_graph {
    using L = Lanes<W>;

    L adjacent[W]; // neighbours[v] as a mask
    L degree;
    L around;            // for each vertex, the sum of weight[degree] over its neighbours
    Set at_least[W + 2]; // at_least[d]: the vertices of degree d or more

    // Constants: one vertex's lane as a mask, and d, weight[d] and step[d] in every lane.
    L lane_of[W], number[W + 2], weight[W + 2], step[W + 2];

    void prepare() {
        for (int v = 0; v < W; v++)
            lane_of[v] = L::mask(only(v));
        for (unsigned d = 0; d < W + 2; d++) {
            number[d] = L::all(d);
            weight[d] = L::all(weight_of(d));
            step[d] = L::all(step_of(d));
        }
    }

    void clear(int vertices) {
        for (int v = 0; v < W; v++) {
            neighbours[v] = 0;
            adjacent[v] = L::all(0);
        }
        memset(at_least, 0, sizeof at_least);
        degree = around = L::all(0);
        size = 0;
        resize(vertices);
    }

    // The vertices that come or go must have no edges.
    void resize(int vertices) {
        order = vertices;
        at_least[0] = below(vertices);
    }

    Set vertices() const { return at_least[0]; }
    Set strangers(int v) const { return vertices() & ~neighbours[v] & ~only(v); }

    Set neighbours_of(Set set) const {
        Set result = 0;
        for (int v : each(set))
            result |= neighbours[v];
        return result;
    }

    // Swapping two twins is an automorphism. A vertex is its own twin.
    bool twins(int v, int w) const {
        return !((neighbours[v] ^ neighbours[w]) & ~(only(v) | only(w)));
    }

    // True only if swaps of twins carry one pair to the other.
    bool twin_pairs(Pair a, Pair b) const {
        const auto both = [](bool first, bool second) { return int{first & second}; }; // no branch
        return both(twins(a.u, b.u), twins(a.v, b.v)) | both(twins(a.u, b.v), twins(a.v, b.u));
    }

    // What `around` gains when the non-edge uv is added, given its ends' new steps and weights.
    L gain(size_t u, size_t v, const L &step_u, const L &step_v, const L &weight_u,
           const L &weight_v) const {
        return ((adjacent[u] & step_u) + (adjacent[v] & step_v)) +
               ((lane_of[u] & weight_v) + (lane_of[v] & weight_u));
    }

    L gain(int u, int v, int p, int q) const {
        return gain(size_t(u), size_t(v), step[p], step[q], weight[p], weight[q]);
    }

    // What `around` loses with the edge uv, whose ends have the degrees p and q.
    L loss(int u, int v, int p, int q) const {
        return gain(size_t(u), size_t(v), step[p], step[q], weight[p - 1], weight[q - 1]);
    }

    void add_edge(int u, int v) { add_edge(u, v, degree[u] + 1, degree[v] + 1); }

    void remove_edge(int u, int v) {
        const int p = degree[u], q = degree[v];
        toggle(u, v, p, q);
        degree = degree + lane_of[u] + lane_of[v];
        around = around - gain(u, v, p, q);
        size--;
    }

    // The same for the walk's inner loop, which knows the degrees p and q that the edge gives its
    // ends, and what `degree` and `around` were without it.
    __attribute__((always_inline)) void add_edge(int u, int v, int p, int q) {
        around = around + gain(u, v, p, q);
        degree = degree - lane_of[u] - lane_of[v];
        toggle(u, v, p, q);
        size++;
    }

    void remove_edge(int u, int v, int p, int q, const L &old_degree, const L &old_around) {
        toggle(u, v, p, q);
        degree = old_degree;
        around = old_around;
        size--;
    }

    // Evaluates `function` while the graph has one more vertex, with these neighbours.
    template <class Function> bool with_vertex(Set joined, Function function) {
        const int v = order, s = count(joined);
        const L old_degree = degree, old_around = around;
        const auto toggle_all = [&] {
            for (int d = 0; d <= s; d++)
                at_least[d] ^= only(v);
            for (int w : each(joined)) {
                at_least[old_degree[w] + 1] ^= only(w);
                neighbours[w] ^= only(v);
                adjacent[w] = adjacent[w] ^ lane_of[v];
            }
        };
        L gained = L::all(0);
        for (int w : each(joined)) {
            const int d = old_degree[w] + 1;
            gained = gained + (adjacent[w] & step[d]) + (lane_of[v] & weight[d]);
        }
        toggle_all();
        neighbours[v] = joined;
        adjacent[v] = L::mask(joined);
        around = old_around + gained + (adjacent[v] & weight[s]);
        degree = old_degree - adjacent[v] + (lane_of[v] & number[s]);
        order++;
        size += s;
        const bool result = function();
        size -= s;
        order--;
        degree = old_degree;
        around = old_around;
        adjacent[v] = L::all(0);
        neighbours[v] = 0;
        toggle_all();
        return result;
    }

    // For each vertex, the sum of `values` over its neighbours.
    L neighbour_sums(const L &values) const {
        L sums = L::all(0);
        for (int v = 0; v < order; v++)
            sums = sums + (adjacent[v] & L::all(values[v]));
        return sums;
    }

    // Changes the adjacency alone, and leaves the degree data as they are.
    void toggle_rows(Pair pair) {
        const int u = pair.u, v = pair.v;
        neighbours[u] ^= only(v);
        neighbours[v] ^= only(u);
        adjacent[u] = adjacent[u] ^ lane_of[v];
        adjacent[v] = adjacent[v] ^ lane_of[u];
    }

  private:
    __attribute__((always_inline)) void toggle(int u, int v, int p, int q) {
        toggle_rows(Pair(u, v));
        at_least[p] ^= only(u);
        at_least[q] ^= only(v);
    }
};

} // namespace
