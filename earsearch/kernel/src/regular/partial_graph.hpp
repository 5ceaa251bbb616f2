// A regular graph in the making, which has all its vertices and some of its edges.
#pragma once
#include "core/byte_lanes.hpp"
#include "earsearch_family.h"

namespace {

template <int W> struct PartialGraph : earsearch_graph {
    using B = ByteLanes<W>;

    int degree, girth;               // that the graph is to have
    Set unfinished;                  // the vertices below it
    uint8_t filled[W], around[W][W]; // each vertex's degree, and a list of its neighbours
    B adjacent[W], lane_of[W];       // as masks

    void start(int vertices, int wanted, int shortest) {
        memset(static_cast<void *>(this), 0, sizeof *this);
        order = vertices;
        degree = wanted;
        girth = shortest;
        unfinished = wanted ? below(order) : 0;
        for (int v = 0; v < W; v++)
            lane_of[v][v] = -1;
    }

    int lacks(int v) const { return degree - filled[v]; }

    // Edges go in the reverse order of their coming.
    __attribute__((always_inline)) void add_edge(int u, int v) {
        add_end(u, v);
        add_end(v, u);
        size++;
    }

    __attribute__((always_inline)) void remove_edge(int u, int v) {
        remove_end(u, v);
        remove_end(v, u);
        unfinished |= only(u) | only(v);
        size--;
    }

  private:
    __attribute__((always_inline)) void add_end(int u, int v) {
        neighbours[u] |= only(v);
        adjacent[u] = adjacent[u] + lane_of[v];
        around[u][filled[u]] = uint8_t(v);
        unfinished ^= Set{++filled[u] == degree} << u;
    }

    __attribute__((always_inline)) void remove_end(int u, int v) {
        neighbours[u] ^= only(v);
        adjacent[u] = adjacent[u] - lane_of[v];
        filled[u]--;
    }
};

} // namespace
