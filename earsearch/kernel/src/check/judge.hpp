// Whether a given graph is within a search's range and meets its constraints.
#pragma once
#include "core/connectivity.hpp"
#include "core/constraints.hpp"
#include "ears/saturation.hpp"

namespace {

// Valid when zeroed.
class Judge {
  public:
    bool prepare(const Options &options, Course &course) {
        whole.prepare();
        return constraints.prepare(options, course);
    }

    void close() { constraints.close(); }

    bool accepts(const earsearch_graph &g, const Options &o) {
        if (g.order < o.min_order || g.order > o.max_order || g.size < o.min_size ||
            g.size > o.max_size)
            return false;
        const int highest = o.clique ? smaller(o.max_degree, g.order - 2) : o.max_degree;
        for (int v = 0; (o.min_degree || highest < g.order - 1) && v < g.order; v++)
            if (count(g.neighbours[v]) < o.min_degree || count(g.neighbours[v]) > highest)
                return false;
        return is_connected(g, o.connectivity) && constraints.admit(g) &&
               (!o.minimal || is_minimal(g)) && (!o.clique || is_saturated(g, o.clique));
    }

  private:
    Constraints constraints;
    Graph<64> whole;
    Completed<64> completed;

    bool is_saturated(const earsearch_graph &g, int r) {
        whole.clear(g.order);
        for (int v = 0; v < g.order; v++)
            for (int u : each(g.neighbours[v] & below(v)))
                whole.add_edge(u, v);
        return completed.find(whole, r) && completed.covers_all(whole);
    }
};

} // namespace
