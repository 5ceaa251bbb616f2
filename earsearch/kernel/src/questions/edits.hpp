// Compares a graph with those that have one vertex or edge fewer, or one edge more.
#pragma once
#include "core/connectivity.hpp"
#include "core/constraints.hpp"
#include "properties/property.hpp"

namespace {

// Valid when zeroed. Each test `holds` is shown the graph `edited`.
class Edits {
  public:
    earsearch_graph edited;

    bool prepare(const Options &given, Course &course) {
        options = &given;
        deletes_least = !strcmp(given.tree, "vertices"); // the name does not outlast this call
        return !given.evaluator.maximal || constraints.prepare(given, course);
    }

    void close() { constraints.close(); }

    // Low degrees go first, since they matter least. The last vertex gives the parent.
    template <class Test> bool holds_without_a_vertex(const earsearch_graph &g, Test holds) {
        Set left = below(g.order - 1);
        for (int degree = 0; left; degree++)
            for (int v : each(left))
                if (count(g.neighbours[v]) == degree) {
                    left &= ~only(v);
                    if (remove_vertex(g, v); holds())
                        return true;
                }
        remove_vertex(g, g.order - 1);
        return g.order > 1 && holds();
    }

    template <class Test> bool holds_without_an_edge(const earsearch_graph &g, Test holds) {
        copy(g, -1);
        for (int u = 0; u < g.order; u++)
            for (int v : each(g.neighbours[u] & below(u))) {
                if (toggle(u, v); holds())
                    return true;
                toggle(u, v);
            }
        return false;
    }

    // Only graphs that meet the constraints are shown. A further edge lowers no degree and no
    // connectivity, and leaves no graph minimal or saturated.
    template <class Test> bool holds_with_an_edge(const earsearch_graph &g, Test holds) {
        if (options->minimal || options->clique)
            return false;
        copy(g, +1);
        constraints.enter(g);
        const Set spare = with_spare_degree(g);
        for (int u : each(spare))
            for (int v : each(partners(g, u, spare))) {
                toggle(u, v);
                if (constraints.allows_edge(edited, u, v) && constraints.is_met(edited) && holds())
                    return true;
                toggle(u, v);
            }
        return false;
    }

    // For a search whose constraints alone can refuse an edge. Each edge that they allow now must
    // be refused in the end, so a vertex to come is next to one of its ends, or to both.
    bool may_become_maximal(const earsearch_graph &g, int to_come) {
        const bool can_fill = options->max_degree < options->max_order - 1;
        const int reached = smaller(constraints.facts.ends_reached, 2 - can_fill);
        if (!reached || to_come > most_to_come || options->minimal)
            return true;
        // The least degree is at most the mean, and rises by at most 1 a step.
        int degree = 63, size = g.size, total = 0;
        for (int v = 0; v < g.order; v++)
            degree = smaller(degree, count(g.neighbours[v]));
        for (int i = 0; i < to_come; i++) {
            const int k = g.order + i;
            degree = !deletes_least ? k : smaller(degree + 1, k > 1 ? 2 * size / (k - 1) : 1);
            room[i] = degree;
            size += degree;
            total += degree;
        }
        find_open_pairs(g);
        if (reached == 1)
            return count_disjoint_pairs(g) <= total;
        memset(covers, 0, sizeof covers);
        cover_count = to_come;
        steps_left = 200;
        return can_cover(g, 0);
    }

  private:
    static constexpr int most_to_come = 4;

    const Options *options;
    bool deletes_least;
    Constraints constraints;
    Set open[64]; // for each vertex, the earlier ones that it can be joined to
    Set covers[most_to_come];
    int room[most_to_come], cover_count, steps_left;

    void copy(const earsearch_graph &g, int more_edges) {
        edited.order = g.order;
        edited.size = g.size + more_edges;
        memcpy(edited.neighbours, g.neighbours, size_t(g.order) * sizeof(Set));
    }

    void toggle(int u, int v) {
        edited.neighbours[u] ^= only(v);
        edited.neighbours[v] ^= only(u);
    }

    void remove_vertex(const earsearch_graph &g, int v) {
        edited.order = g.order - 1;
        edited.size = g.size - count(g.neighbours[v]);
        for (int w = 0; w < edited.order; w++) {
            const Set row = g.neighbours[w + (w >= v)];
            edited.neighbours[w] = (row & below(v)) | (row >> 1 & ~below(v));
        }
    }

    Set with_spare_degree(const earsearch_graph &g) const {
        Set spare = 0;
        for (int v = 0; v < g.order; v++)
            spare |= Set{count(g.neighbours[v]) < options->max_degree} << v;
        return spare;
    }

    Set partners(const earsearch_graph &g, int u, Set spare) const {
        return constraints.partners(g, u, spare & below(u) & ~g.neighbours[u]);
    }

    void find_open_pairs(const earsearch_graph &g) {
        const bool must_try = constraints.tests_edges() || constraints.tests_solutions();
        const Set spare = with_spare_degree(g);
        if (must_try)
            copy(g, +1);
        for (int u = 0; u < g.order; u++) {
            open[u] = has(spare, u) ? partners(g, u, spare) : 0;
            for (int v : each(must_try ? open[u] : 0)) {
                toggle(u, v);
                open[u] ^=
                    Set{!constraints.allows_edge(edited, u, v) || !constraints.is_met(edited)} << v;
                toggle(u, v);
            }
        }
    }

    int count_disjoint_pairs(const earsearch_graph &g) const {
        Set used = 0;
        for (int u = 0; u < g.order; u++)
            if (const Set free = open[u] & ~used)
                used |= only(u) | only(least(free));
        return count(used) / 2;
    }

    // Whether a new vertex, v and some of `among` would be a forbidden clique.
    bool closes_clique(const earsearch_graph &g, Set among, int v) const {
        const int size = constraints.facts.clique;
        return size && size < 8 && has_clique(g, among & g.neighbours[v], size - 2);
    }

    static bool has_clique(const earsearch_graph &g, Set within, int size) {
        for (; size > 1 && count(within) >= size; within &= within - 1)
            if (has_clique(g, within & g.neighbours[least(within)], size - 1))
                return true;
        return size == 1 && within;
    }

    // Whether the neighbourhoods to come can hold all open pairs. It says yes if that takes long.
    bool can_cover(const earsearch_graph &g, int u) {
        Set left = 0;
        for (; u < g.order && !left; u++) {
            left = open[u];
            for (int i = 0; i < cover_count; i++)
                left &= has(covers[i], u) ? ~covers[i] : left;
        }
        if (!left || --steps_left < 0)
            return true;
        const int v = least(left);
        const Set pair = only(--u) | only(v);
        // Of the empty ones with equal room, one is as good as another.
        for (int i = 0, tried_room = -1; i < cover_count; i++) {
            const Set before = covers[i];
            if (count(before | pair) > room[i] || (!before && room[i] == tried_room) ||
                closes_clique(g, before, u) || closes_clique(g, before, v))
                continue;
            tried_room = before ? tried_room : room[i];
            covers[i] |= pair;
            if (can_cover(g, u))
                return true;
            covers[i] = before;
        }
        return false;
    }
};

} // namespace
