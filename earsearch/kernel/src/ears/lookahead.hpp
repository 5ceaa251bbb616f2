// Whether adding edges can still lift every vertex to a minimum degree.
#pragma once
#include "ears/edge_rule.hpp"

namespace {

// True only if no descendant on the same vertices has minimum degree `wanted`. `open(v)` must hold
// every vertex that v may yet be joined to.
//
// While a vertex v stays below the degree top.high, it is the lower end of each edge uv that it
// gains. When that edge lifts v to the degree q, the rule lets no removable edge join u to a vertex
// of degree above q. A vertex u that has such an edge now will always have it.
template <int W, class Open>
bool is_starved(const Graph<W> &g, const RemovableEdges<W> &edges, EndDegrees top, int wanted,
                int edges_left, Open open) {
    const Set needy = g.vertices() & ~g.at_least[smaller(wanted, W)];
    if (!needy)
        return false;
    int missing = 0;
    for (int v : each(needy))
        missing += wanted - g.degree[v];
    if (missing > 2 * edges_left)
        return true;

    for (int q = 3; q <= smaller(wanted, W); q++) {
        const Set blocked = q < top.high ? (edges.now.far_degree > g.number[q]).set() : 0;
        for (int v : each(needy & ~g.at_least[q]))
            if (count(open(v) & ~blocked) < q - g.degree[v])
                return true;
    }
    return false;
}

} // namespace
