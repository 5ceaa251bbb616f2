// The exact search for a path or a cycle through all vertices.
#pragma once
#include "core/connectivity.hpp"
#include "properties/cliques.hpp"
#include "properties/memo.hpp"
#include "properties/path_tests.hpp"
#include "properties/rotations.hpp"
#include "properties/turns.hpp"

namespace {

inline int of_least_degree(const earsearch_graph &g) {
    int v = 0;
    for (int w = 1; w < g.order; w++)
        v = count(g.neighbours[w]) < count(g.neighbours[v]) ? w : v;
    return v;
}

class PathSearch {
  public:
    uint8_t path[64]; // from its end back to its start

    // Whether a path through all of `within` starts in `starts` and ends in `ends`.
    bool find(const earsearch_graph &graph, Set within, Set starts, Set ends, Course &given) {
        g = &graph;
        course = &given;
        whole = {within, starts, ends};
        turns.begin(given);
        return !is_lopsided(graph, within, (count(within) + 1) / 2, given) &&
               extend(within, starts, ends);
    }

    // A cycle through all vertices is one of them, and a path between two of its neighbours.
    bool find_cycle(const earsearch_graph &graph, Course &given) {
        const int v = of_least_degree(graph);
        const Set all = vertices_of(graph), row = graph.neighbours[v];
        return several(row) && is_connected(graph, 2) &&
               !is_lopsided(graph, all, graph.order / 2, given) &&
               find(graph, all & ~only(v), row, row, given);
    }

  private:
    const earsearch_graph *g;
    Course *course;
    CliqueSearch independent;
    struct {
        Set within, starts, ends;
    } whole;
    Turns turns;
    Rotations rotations;
    DeadEnds dead_ends;
    TwoNeighbours two_neighbours;
    Memo failures;

    // At most every second vertex of a path or cycle is independent. Small graphs are not tested.
    bool is_lopsided(const earsearch_graph &graph, Set within, int half, Course &given) {
        if (count(within) <= 20)
            return false;
        independent.run(graph, true, within, half + 1, false, given);
        return independent.best > half;
    }

    // `left` is what the path so far lacks. Each way to finish it starts in `starts` and ends in
    // `ends`, which are narrowed as more is known.
    bool extend(Set left, Set starts, Set ends) {
        const int place = count(left) - 1;
        starts &= left;
        ends &= left;
        if (!place || must_stop(*course)) {
            path[0] = uint8_t(least(left));
            return starts & ends;
        }
        Set one = 0, two = 0; // the vertices with so many neighbours left
        for (int v : each(left)) {
            two |= one & g->neighbours[v];
            one |= g->neighbours[v];
        }
        // A vertex with only one is the first or the last.
        const Set tips = left & ~two, first = tips & ~ends, last = tips & ~starts;
        if ((left & ~one) || count(tips) > 2 || several(first) || several(last) || !ends)
            return false;
        starts &= first ? first : several(tips) ? tips : left;
        ends &= last ? last : left;
        if (place > 10)
            return extend_with_care(left, starts, ends);
        for (int v : each(starts)) {
            path[place] = uint8_t(v);
            if (extend(left & ~only(v), g->neighbours[v], ends))
                return true;
        }
        return false;
    }

    // The dearer tests pay only in a search that is long enough to have had a turn.
    __attribute__((noinline)) bool extend_with_care(Set left, Set starts, Set ends) {
        if (component(g->neighbours, left & -left, left) != left)
            return false;
        if (turns.is_due(*course) && is_found_in_a_turn())
            return true;
        if (turns.taken && several(starts)) {
            ends = dead_ends.narrow(g->neighbours, left, starts, ends);
            if (!ends || !two_neighbours.may_hold(g->neighbours, left, starts, ends))
                return false;
        }
        while (starts) {
            int v = least(starts);
            for (int w : each(starts))
                v = count(g->neighbours[w] & left) < count(g->neighbours[v] & left) ? w : v;
            // Whether a path can be finished depends only on its last vertex and on what is left.
            if (!turns.taken || !failures.find(left, v)) {
                path[count(left) - 1] = uint8_t(v);
                if (extend(left & ~only(v), g->neighbours[v], ends))
                    return true;
                if (turns.taken)
                    failures.keep(left, v, 0);
            }
            // A twin would fare the same, if it is as fit to be the end.
            starts &= ~twins_within(*g, v, starts & (has(ends, v) ? ends : ~ends), left);
            // If each solution's reverse is one too, none ends where none starts.
            if (left == whole.within && whole.starts == whole.ends)
                ends &= starts;
        }
        return false;
    }

    bool is_found_in_a_turn() {
        if (!turns.taken)
            failures.forget();
        const int64_t tries = turns.take(*course);
        if (!rotations.find(g->neighbours, whole.within, whole.ends, whole.starts, tries, *course))
            return false;
        memcpy(path, rotations.line, sizeof path);
        return true;
    }
};

} // namespace
