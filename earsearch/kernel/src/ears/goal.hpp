// What a search adds to the walk of the ear tree. A goal overrides the parts that it needs.
#pragma once
#include "core/constraints.hpp"
#include "ears/edge_rule.hpp"
#include "ears/lookahead.hpp"

namespace {

// Valid when zeroed, and so is each goal.
template <int W> struct EveryGraph {
    // Returns false if the options are out of range.
    bool prepare(const Options &, Course &) { return true; }

    // Whether `admit_edge` or `is_met` can say no, and whether `open_at` can leave a vertex out.
    bool tests_graphs() const { return false; }
    bool narrows() const { return false; }

    // No prunes the graph. The second is asked instead when only the edge uv is new.
    bool admit(Graph<W> &) { return true; }
    bool admit_edge(const Graph<W> &, int /* u */, int /* v */) { return true; }

    // The vertices that u can be joined to. The others must stay closed in every descendant.
    Set open_at(const Graph<W> &g, int u) const { return g.strangers(u); }

    // Yes promises that no more single edges lead to a solution.
    bool is_hopeless(const EdgeRule<W> &, EndDegrees, int /* edges_left */) const { return false; }

    bool is_met(const Graph<W> &) const { return true; }

    // For a goal that compares graphs: it sees each minimal graph, each pair of siblings that look
    // alike, and each parent's list of children, as far as they are within the search's range.
    void see_minimal(Parent<W> &) {}
    void see_lookalikes(Parent<W> &, Pair, Pair) {}
    void see_siblings(const Child * /* begin */, const Child * /* end */) {}

    // Around each call of the kernel, and at the end. `report` returns false if memory ran out.
    void start() {}
    bool report(earsearch_outcome &) const { return true; }
    void close() {}
};

template <int W> class Constrained : public EveryGraph<W> {
  public:
    bool prepare(const Options &options, Course &course) {
        min_degree = larger(options.min_degree, options.connectivity);
        degrees.prepare(options);
        if (!constraints.prepare(options, course))
            return false;
        tests =
            constraints.tests_edges() || constraints.tests_solutions() || degrees.tests_solutions();
        masks = constraints.narrows() || degrees.narrows();
        return true;
    }

    void close() { constraints.close(); }

    bool tests_graphs() const { return tests; }
    bool narrows() const { return masks; }
    bool admit_edge(const Graph<W> &g, int u, int v) { return constraints.allows_edge(g, u, v); }
    bool is_met(const Graph<W> &g) const {
        return !tests || (degrees.is_met(g) && constraints.is_met(g));
    }

    // Tests a whole graph, edge by edge.
    bool admit(Graph<W> &g) {
        if (!degrees.admit(g))
            return false;
        if (!constraints.narrows() && !constraints.tests_edges())
            return true;
        constraints.enter(g);
        for (int v = 0; v < g.order; v++)
            for (int u : each(g.neighbours[v] & below(v))) {
                g.toggle_rows(Pair(u, v));
                const bool allowed = constraints.partners(g, u, only(v));
                g.toggle_rows(Pair(u, v));
                if (!allowed || !constraints.allows_edge(g, u, v))
                    return false;
            }
        return true;
    }

    Set open_at(const Graph<W> &g, int u) const {
        return constraints.partners(g, u, degrees.partners(g, u, g.strangers(u)));
    }

    bool is_hopeless(const EdgeRule<W> &parent, EndDegrees top, int edges_left) const {
        const auto open = [&](int v) { return open_at(parent.graph, v); };
        return min_degree > 2 &&
               is_starved(parent.graph, parent.edges, top, min_degree, edges_left, open);
    }

  private:
    DegreeLimits<W> degrees;
    Constraints constraints;
    int min_degree;
    bool tests, masks;
};

} // namespace
