// Whether a given graph is within a search's range and meets its constraints.
#pragma once
#include "constraints/constraints.hpp"
#include "ears/saturation.hpp"

namespace {

// Valid when zeroed.
template <int W> class Judge {
  public:
    bool prepare(const earsearch_options &options) {
        g.prepare();
        return constraints.prepare(options);
    }

    bool accepts(const earsearch_graph &given, const earsearch_options &o) {
        if (given.order < o.min_order || given.order > o.max_order || given.size < o.min_size ||
            given.size > o.max_size)
            return false;
        const int highest = o.clique ? smaller(o.max_degree, given.order - 2) : o.max_degree;
        for (int v = 0; v < given.order; v++)
            if (count(given.neighbours[v]) < o.min_degree || count(given.neighbours[v]) > highest)
                return false;
        if (!is_connected<W>(given, o.connectivity))
            return false;
        if (!constraints.has_conflicts() && !constraints.tests_vertices() && !o.minimal &&
            !o.clique)
            return true;
        return admits_each_vertex(given) && (!o.minimal || is_minimal(g)) &&
               (!o.clique || (completed.find(g, o.clique) && completed.covers_all(g)));
    }

  private:
    Graph<W> g;
    Constraints<W> constraints;
    Completed<W> completed;

    // Builds the graph as the vertex tree would.
    bool admits_each_vertex(const earsearch_graph &given) {
        g.clear(0);
        for (int v = 0; v < given.order; v++) {
            const Set earlier = given.neighbours[v] & below(v);
            Set conflicts[W] = {}, witness;
            constraints.add_conflicts(g, conflicts);
            for (int u : each(earlier))
                if (conflicts[u] & earlier & ~only(u))
                    return false;
            if (constraints.obstructs(g, below(v), earlier, witness))
                return false;
            g.resize(v + 1);
            for (int u : each(earlier))
                g.add_edge(u, v);
        }
        return true;
    }
};

} // namespace
