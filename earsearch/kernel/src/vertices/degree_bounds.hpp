// Whether a graph can still grow into a solution, judged by its degrees and its size alone.
#pragma once
#include "core/graph.hpp"
#include "core/interfaces.hpp"

namespace {

// Valid when zeroed. Below, s is the degree that a vertex has when it is added. The rule of
// deletion makes that the least degree of the graph at that time, or the greatest.
template <int W> class DegreeBounds {
  public:
    int order, lowest, highest, connectivity;
    bool deletes_greatest;
    bool serves_all_orders; // then a graph may lead to a solution with fewer vertices than `order`
    int most_edges[W + 1];  // by order, as the constraints allow

    void aim_at(int target, const Options &o) {
        order = target;
        connectivity = order > 1 ? o.connectivity : o.connectivity > 1 ? 2 : 0;
        lowest = larger(o.min_degree, connectivity);
        highest = smaller(o.max_degree, order - 1);
        min_size =
            larger(o.min_size, larger((order * lowest + 1) / 2, connectivity ? order - 1 : 0));
        max_size = o.max_size;
        if (o.sizes) {
            min_size = larger(min_size, o.sizes[order].least);
            max_size = smaller(max_size, o.sizes[order].most);
        }
    }

    // The sum over the vertices of the edges that each lacks for the degree `wanted`.
    static int deficit(const Graph<W> &g, int wanted) {
        int total = wanted * g.order;
        for (int d = 1; d <= wanted; d++)
            total -= count(g.at_least[d]);
        return total;
    }

    // The greatest deficit that a graph can afford which has k vertices, e edges and a last vertex
    // of degree s. It is negative if no such graph leads to a solution.
    int most_deficit(int k, int s, int e) {
        const uint32_t key = uint32_t(((order * 65 + k) * 64 + s) * 2048 + e);
        Known &entry = known[key * 0x9e3779b1u >> 20];
        if (entry.key != key)
            entry = {key, work_out(k, s, e)};
        return entry.deficit;
    }

    // Each vertex gains at most its spare degree, and at most one edge from each vertex to come.
    bool lacks_room(const Graph<W> &g) const {
        const int to_come = order - g.order;
        if (highest == order - 1 || (serves_all_orders && to_come > 1))
            return false;
        const int across = deficit(g, highest) - deficit(g, larger(highest - to_come, 0));
        const int most =
            smaller(across + to_come * (to_come - 1) / 2, (across + to_come * highest) / 2);
        return g.size + most < min_size;
    }

    // A vertex of least degree 2 or more can be added only if the deficit for the degree 2 is at
    // most 2, and a vertex of lower degree never reduces that deficit.
    bool adds_only_leaves(const Graph<W> &g) const {
        return !deletes_greatest && deficit(g, 2) > 2;
    }
    bool leaves_suffice(const Graph<W> &g) const {
        return lowest < 2 && (serves_all_orders || g.size + order - g.order >= min_size);
    }

  private:
    struct Known {
        uint32_t key;
        int deficit;
    };
    Known known[4096];
    int min_size, max_size;

    int work_out(int k, int s, int e) const {
        const int to_come = order - k;
        if (s > highest || s + to_come < lowest || e > smaller(max_size, most_edges[k]))
            return -1;
        if (!to_come)
            return e >= min_size ? 0 : -1;
        if (serves_all_orders)
            return 2 * W;
        // The vertices to come need edges to the present ones, and so does connectivity.
        if (k * highest - 2 * e < larger(connectivity, to_come * (lowest - to_come + 1)))
            return -1;

        int fewest = e, most = e, low = s, high = s;
        for (int j = k + 1; j <= order; j++) {
            // The least degree is at most the mean, and the greatest is at least the mean.
            if (deletes_greatest) {
                low = larger(low, j > 2 ? (2 * fewest + j - 3) / (j - 2) : 0);
                high = highest;
            } else {
                low = 0;
                high = smaller(high + 1, j > 2 ? 2 * most / (j - 2) : 1);
                // If all its degrees were full, the graph would be cut off from the rest.
                high = smaller(high, highest - (connectivity && j < order));
            }
            low = larger(low, lowest - (order - j));
            high = smaller(high, j - 1);
            fewest += low;
            most = smaller(most + high, smaller(most_edges[j], j * highest / 2));
            if (low > high || fewest > most)
                return -1;
        }
        if (most < min_size || fewest > max_size)
            return -1;
        // The edges to come must make up the deficit, and also give the new vertices their degrees.
        const int edges = smaller(most, max_size) - e;
        return smaller(smaller(edges, 2 * edges - to_come * lowest), to_come * highest);
    }
};

} // namespace
