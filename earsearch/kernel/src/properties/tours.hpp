// Hamiltonian cycles and paths.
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

// Each rotation of a path through all vertices gives it another end. `visit` is shown both ends.
template <class Visit>
void each_rotation(const earsearch_graph &g, const uint8_t *path, Visit visit) {
    const int last = g.order - 1;
    visit(path[0], path[last]);
    const bool is_cycle = has(g.neighbours[path[0]], path[last]);
    for (int i = 0; i < last; i++) {
        if (is_cycle)
            visit(path[i], path[i + 1]);
        if (has(g.neighbours[path[last]], path[i]))
            visit(path[0], path[i + 1]);
        if (has(g.neighbours[path[0]], path[i + 1]))
            visit(path[i], path[last]);
    }
}

// A cycle through a new vertex is a path through the parent between two of its neighbours.
class Hamiltonian : public Property {
  public:
    Value of(const Rows &g) override {
        int v = 0;
        for (int w = 1; w < g.order; w++)
            v = count(g.neighbours[w]) < count(g.neighbours[v]) ? w : v;
        const Set row = g.neighbours[v];
        return several(row) && (g.order <= 16 || is_connected(g, 2)) &&
               !search.is_lopsided(g, vertices_of(g), g.order / 2, *course) &&
               links(g, vertices_of(g) & ~only(v), row, nullptr);
    }

    void see_parent(const Rows &g) override {
        for (int v = 0; v < g.order; v++) {
            linked[v] = 0;
            unlinked[v] = only(v);
        }
    }

    Value of_child(Child &child) override {
        const Rows &g = *child.parent;
        Set known = 0;
        for (int v : each(child.neighbours))
            known |= linked[v];
        if (known & child.neighbours)
            return true;
        if (!links(g, vertices_of(g), child.neighbours, unlinked))
            return false;
        if (!course->status)
            each_rotation(g, search.path, [&](int v, int w) { linked[v] |= only(w); });
        return true;
    }

  private:
    PathSearch search;
    Set linked[64], unlinked[64]; // the pairs that are known to end such a path, and not to

    bool links(const Rows &g, Set within, Set ends, Set *failures) {
        for (int v : each(ends)) {
            ends &= ~only(v);
            const Set others = failures ? ends & ~failures[v] : ends;
            if (others && search.find(g, within, only(v), others, *course))
                return true;
            if (failures)
                failures[v] |= others;
        }
        return false;
    }
};

class HamiltonianConnected : public Property {
  public:
    Value of(const Rows &g) override {
        if (g.order > 3 && !is_connected(g, 3))
            return false;
        for (int v = 0; v < g.order; v++)
            for (int w = 0; w < v; w++)
                if (!search.find(g, vertices_of(g), only(v), only(w), *course))
                    return false;
        return true;
    }

  private:
    PathSearch search;
};

class Traceable : public Property {
  public:
    Value of(const Rows &g) override {
        const Set all = vertices_of(g);
        return search.find(g, all, all, all, *course);
    }

    void see_parent(const Rows &) override { ends = 0; }

    // A new vertex prolongs a path through the parent that ends at a neighbour.
    Value of_child(Child &child) override {
        const Rows &g = *child.parent;
        if (ends & child.neighbours)
            return true;
        if (!search.find(g, vertices_of(g), child.neighbours, vertices_of(g), *course))
            return several(child.neighbours) && of(child.whole());
        if (!course->status)
            each_rotation(g, search.path, [&](int v, int w) { ends |= only(v) | only(w); });
        return true;
    }

  private:
    PathSearch search;
    Set ends;
};

} // namespace
