// The exact search for a path or a cycle through all vertices.
#pragma once
#include "core/connectivity.hpp"
#include "properties/cliques.hpp"

namespace {

class PathSearch {
  public:
    uint8_t path[64]; // from its end back to its start

    // Whether a path through all of `within` starts in `starts` and ends in `ends`.
    bool find(const earsearch_graph &graph, Set within, Set starts, Set ends, Course &given) {
        g = &graph;
        course = &given;
        return !is_lopsided(graph, within, (count(within) + 1) / 2, given) &&
               extend(within, starts, ends);
    }

    // At most every second vertex of a path or cycle is independent. Small graphs are not tested.
    bool is_lopsided(const earsearch_graph &graph, Set within, int half, Course &given) {
        if (count(within) <= 20)
            return false;
        independent.run(graph, true, within, half + 1, false, given);
        return independent.best > half;
    }

  private:
    const earsearch_graph *g;
    Course *course;
    CliqueSearch independent;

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
        const bool is_long = place > 10;
        if (is_long && component(g->neighbours, left & -left, left) != left)
            return false;
        while (starts) {
            int v = least(starts);
            for (int w : each(is_long ? starts : 0))
                v = count(g->neighbours[w] & left) < count(g->neighbours[v] & left) ? w : v;
            path[place] = uint8_t(v);
            if (extend(left & ~only(v), g->neighbours[v], ends))
                return true;
            // A twin would fare the same, if it is as fit to be the end.
            const Set alike = starts & (has(ends, v) ? ends : ~ends);
            starts &= is_long ? ~twins_within(*g, v, alike, left) : ~only(v);
        }
        return false;
    }
};

} // namespace
