// The graph whose children are being made, with the costly facts about it found only on demand.
#pragma once
#include "core/invariants.hpp"
#include "core/labeller.hpp"
#include "ears/connectivity.hpp"

namespace {

// The degrees at the ends of an edge. Edges are ranked by these first.
struct EndDegrees {
    int high, low;
};

template <int W> class Parent {
  public:
    Graph<W> graph;
    CountedLabeller<W> scratch; // for children and cards

    void count_work_in(Course &course) { scratch.course = own_labeller.course = &course; }

    // Call this whenever `graph` has become another parent.
    void forget() { coloured = labelled = false; }

    const Lanes<W> &colours() {
        if (!coloured)
            cached_colours = refined_colours(graph);
        coloured = true;
        return cached_colours;
    }

    const Labeller<W> &labelling() {
        if (!labelled)
            own_labeller.run(graph);
        labelled = true;
        return own_labeller;
    }

    // Evaluates `function` while the graph has one more edge.
    template <class Function> auto with(Pair edge, Function function) {
        graph.add_edge(edge.u, edge.v);
        const auto result = function();
        graph.remove_edge(edge.u, edge.v);
        return result;
    }

    template <class Function> auto without(Pair edge, Function function) {
        graph.remove_edge(edge.u, edge.v);
        const auto result = function();
        graph.add_edge(edge.u, edge.v);
        return result;
    }

    // Of the graph as it stands, with any change that `with` or `without` has made.
    const Form<W> &current_form() {
        scratch.run(graph);
        return scratch.form();
    }

  private:
    CountedLabeller<W> own_labeller;
    Lanes<W> cached_colours;
    bool coloured, labelled;
};

} // namespace
