// All constraints as one. A new constraint is added to the list at the end.
#pragma once
#include <initializer_list>

#include "constraints/cycles.hpp"
#include "constraints/degrees.hpp"
#include "constraints/induced.hpp"
#include "constraints/planar.hpp"
#include "constraints/subgraph.hpp"

namespace {

template <int W, class... Each> class AllOf : Each... {
  public:
    // Returns false if a forbidden graph cannot be read.
    bool prepare(const earsearch_options &options) {
        for (const char *text : {options.forbidden, options.forbidden_induced})
            if (!each_forbidden<W>(text, [](const Graph<W> &) {}))
                return false;
        (Each::prepare(options), ...);
        return true;
    }

    bool narrows() const { return (Each::narrows() || ...); }
    bool tests_edges() const { return (Each::tests_edges() || ...); }
    bool tests_solutions() const { return (Each::tests_solutions() || ...); }

    Set partners(const Graph<W> &g, int u, Set wanted) const {
        ((wanted = Each::partners(g, u, wanted)), ...);
        return wanted;
    }

    bool allows_edge(const Graph<W> &g, int u, int v) const {
        return (Each::allows_edge(g, u, v) && ...);
    }

    bool is_met(const Graph<W> &g) const { return (Each::is_met(g) && ...); }

    bool has_conflicts() const { return (Each::has_conflicts() || ...); }
    bool tests_vertices() const { return (Each::tests_vertices() || ...); }

    void add_conflicts(const Graph<W> &g, Set *conflicts) const {
        (Each::add_conflicts(g, conflicts), ...);
    }

    bool obstructs(const Graph<W> &g, Set within, Set neighbours, Set &witness) const {
        return (Each::obstructs(g, within, neighbours, witness) || ...);
    }

    int most_edges(int order) const {
        int most = order * order;
        ((most = smaller(most, Each::most_edges(order))), ...);
        return most;
    }

    // Tests a whole graph, edge by edge. Call it whenever the vertices have changed.
    bool admit(Graph<W> &g) {
        if (!narrows() && !tests_edges())
            return true;
        (Each::enter(g), ...);
        for (int v = 0; v < g.order; v++)
            for (int u : each(g.neighbours[v] & below(v))) {
                g.remove_edge(u, v);
                const bool allowed = partners(g, u, only(v));
                g.add_edge(u, v);
                if (!allowed || !allows_edge(g, u, v))
                    return false;
            }
        return true;
    }
};

template <int W>
using Constraints = AllOf<W, Degrees<W>, Bipartite<W>, NoShortCycle<W>, NoSubgraph<W>,
                          Connectivity<W>, Chordal<W>, NoInduced<W>, Perfect<W>, Planar<W>>;

} // namespace
