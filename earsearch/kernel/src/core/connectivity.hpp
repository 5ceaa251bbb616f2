// Connectivity. A graph is k-connected if it has more than k vertices, and deleting fewer than k
// leaves it connected. A single vertex counts as connected.
#pragma once
#include <cstring>

#include "core/sets.hpp"
#include "earsearch_family.h"

namespace {

// The component of `start` within `within`.
inline Set component(const Set *rows, Set start, Set within) {
    Set reached = start;
    for (Set waiting = start; waiting && reached != within;) {
        const Set fresh = rows[least(waiting)] & within & ~reached;
        waiting = (waiting & (waiting - 1)) | fresh;
        reached |= fresh;
    }
    return reached;
}

// The sets that a new vertex must have a neighbour in, for the graph to become connected or
// 2-connected: the components, or those that deleting one vertex leaves.
struct Fragments {
    Set sets[2 * 64];
    int total;

    void find(const earsearch_graph &g, int connectivity) {
        const Set all = below(g.order);
        total = 0;
        if (connectivity == 1)
            return add_components(g, all);
        // No leaf of a spanning tree is a cut vertex.
        Set inner = 0, reached = only(0);
        for (Set waiting = reached; waiting && reached != all;) {
            const int v = least(waiting);
            const Set fresh = g.neighbours[v] & ~reached;
            inner |= fresh ? only(v) : 0;
            waiting = (waiting & (waiting - 1)) | fresh;
            reached |= fresh;
        }
        if (reached != all) // the new vertex would be a cut vertex, and no neighbourhood meets this
            sets[total++] = 0;
        for (int v : each(reached == all ? inner : 0))
            add_components(g, all & ~only(v));
    }

  private:
    void add_components(const earsearch_graph &g, Set within) {
        for (Set rest = within; rest;) {
            const Set part = component(g.neighbours, rest & -rest, rest);
            if (part != within)
                sets[total++] = part;
            rest &= ~part;
        }
    }
};

// Whether there are `wanted` paths between two non-adjacent vertices that share no other vertex.
class DisjointPaths {
  public:
    DisjointPaths(const earsearch_graph &graph, int from, int to)
        : g(graph), source(from), sink(to) {}

    bool reach(int wanted) {
        used = g.neighbours[source] & g.neighbours[sink];
        for (int v : each(used))
            before[v] = uint8_t(source);
        for (int paths = count(used); paths < wanted; paths++) {
            entered = left = only(source);
            if (!leave(source))
                return false;
        }
        return true;
    }

  private:
    const earsearch_graph &g;
    int source, sink;
    Set used, entered, left;
    uint8_t before[64]; // on its path, for each used vertex

    // An augmenting path, on which each vertex has a way in and a way out. Leaving v succeeds if
    // v can be given a new successor, or can be taken off its path.
    bool leave(int v) {
        left |= only(v);
        if (has(g.neighbours[v], sink))
            return true;
        while (const Set others = g.neighbours[v] & ~entered) {
            const int w = least(others & ~used ? others & ~used : others);
            if (enter(w)) {
                before[w] = uint8_t(v);
                used |= only(w);
                return true;
            }
        }
        if (!has(used & ~entered, v) || !enter(v))
            return false;
        used &= ~only(v);
        return true;
    }

    bool enter(int w) {
        entered |= only(w);
        const int next = has(used, w) ? before[w] : w;
        return !has(left, next) && leave(next);
    }
};

inline bool is_connected(const earsearch_graph &g, int k) {
    const Set all = below(g.order);
    if (k < 2)
        return !k || component(g.neighbours, only(0), all) == all;
    if (g.order <= k)
        return false;
    if (k == 2) {
        Fragments fragments;
        fragments.find(g, 2);
        return !fragments.total;
    }
    // A smaller cut misses one of the first k vertices, and parts it from some later vertex.
    for (int u = 0; u < k; u++)
        for (int v : each(all & ~g.neighbours[u] & ~below(u + 1)))
            if (!DisjointPaths(g, u, v).reach(k))
                return false;
    return true;
}

// For a 2-connected graph: it is so no more without any one edge.
inline bool is_minimal(const earsearch_graph &given) {
    earsearch_graph g;
    memcpy(g.neighbours, given.neighbours, size_t(given.order) * sizeof(Set));
    Set branching = 0;
    for (int u = 0; u < given.order; u++) {
        branching |= Set{count(g.neighbours[u]) > 2} << u;
        for (int v : each(has(branching, u) ? g.neighbours[u] & branching : 0)) {
            g.neighbours[u] ^= only(v);
            g.neighbours[v] ^= only(u);
            if (DisjointPaths(g, u, v).reach(2))
                return false;
            g.neighbours[u] ^= only(v);
            g.neighbours[v] ^= only(u);
        }
    }
    return true;
}

} // namespace
