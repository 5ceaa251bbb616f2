// The interface of a constraint. Each one overrides the parts that it needs.
//
// Each has a side for the ear tree, which adds edges, and one for the vertex tree. What prunes
// on the first must pass to subgraphs, and what prunes on the second to induced subgraphs.
#pragma once
#include "core/graph.hpp"
#include "core/graph6.hpp"

namespace {

// Valid when zeroed, and so is each constraint.
template <int W> struct Constraint {
    void prepare(const earsearch_options &) {}

    // Adding edges

    // Called whenever the graph has other vertices than before.
    void enter(const Graph<W> &) {}

    // Those of `wanted` that u can be joined to, and whether that can ever leave one out.
    Set partners(const Graph<W> &, int /* u */, Set wanted) const { return wanted; }
    bool narrows() const { return false; }

    // For what is too costly to ask of all partners: judges the edge uv, which the graph has.
    bool allows_edge(const Graph<W> &, int /* u */, int /* v */) const { return true; }
    bool tests_edges() const { return false; }

    // What only a solution has to meet, because more edges can mend it.
    bool is_met(const Graph<W> &) const { return true; }
    bool tests_solutions() const { return false; }

    // Adding a vertex to a graph that meets the constraint

    // Adds to conflicts[v] the vertices that cannot be the new one's neighbours together with v.
    void add_conflicts(const Graph<W> &, Set * /* conflicts */) const {}
    bool has_conflicts() const { return false; }

    // Whether a new vertex with these neighbours breaks the constraint on the vertices `within`.
    // Then so does any that has the same neighbours within `witness`.
    bool obstructs(const Graph<W> &, Set /* within */, Set /* neighbours */,
                   Set & /* witness */) const {
        return false;
    }
    bool tests_vertices() const { return false; }

    int most_edges(int order) const { return order * (order - 1) / 2; }
};

constexpr int max_patterns = 16, max_pattern_order = 16;

// Calls `visit` on each graph in lines of graph6. Returns false if they are not within the limits.
template <int W, class Visit> bool each_forbidden(const char *text, Visit visit) {
    Graph<W> h;
    h.prepare();
    for (int total = 0; text && *text; total++) {
        text = read_graph6(text, max_pattern_order, h);
        if (!text || *text != '\n' || total == max_patterns)
            return false;
        visit(h);
        text++;
    }
    return true;
}

// For a length up to 5, where every 2-regular graph is connected.
template <int W> bool is_cycle(const Graph<W> &h, int length) {
    return h.order == length && h.at_least[2] == h.vertices() && !h.at_least[3];
}

} // namespace
