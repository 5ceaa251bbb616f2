// All constraints of a search as one. interfaces.hpp says what each function means.
#pragma once
#include <cstdlib>

#include "core/graph.hpp"
#include "core/interfaces.hpp"

namespace {

// The ear tree asks about the degrees too often for a call.
template <int W> class DegreeLimits {
  public:
    void prepare(const Options &options) {
        lowest = smaller(options.min_degree, W);
        highest = smaller(options.max_degree, W);
        can_fill = highest < options.max_order - 1;
    }

    bool narrows() const { return can_fill; }
    bool tests_solutions() const { return lowest > 2; }

    Set partners(const Graph<W> &g, int u, Set wanted) const {
        const Set full = g.at_least[highest];
        return has(full, u) ? 0 : wanted & ~full;
    }

    bool admit(const Graph<W> &g) const { return !g.at_least[highest + 1]; }
    bool is_met(const Graph<W> &g) const { return g.at_least[lowest] == g.vertices(); }

  private:
    int lowest, highest;
    bool can_fill;
};

// Valid when zeroed.
class Constraints {
  public:
    Facts facts;

    // Returns false if one is not known. A tree may see to one itself.
    bool prepare(const Options &options, Course &course, const char *left_out = "") {
        facts.ends_reached = 2;
        efforts = course.efforts;
        for (int i = 0; i < options.constraint_count; i++) {
            if (!strcmp(options.constraints[i].name, left_out))
                continue;
            Constraint *one = options.factories.constraint(options.constraints[i], options, course);
            if (!one)
                return false;
            all.add(one, true);
            narrowing.add(one, one->roles() & Constraint::narrows);
            of_edges.add(one, one->roles() & Constraint::tests_edges);
            of_solutions.add(one, one->roles() & Constraint::tests_solutions);
            of_pairs.add(one, one->roles() & Constraint::conflicts);
            of_vertices.add(one, one->roles() & Constraint::obstacles);
            listing.add(one, one->roles() & Constraint::lists_obstacles);
            fact_count += bool(one->roles() & Constraint::is_a_fact);
            one->tell(facts);
        }
        return true;
    }

    void close() {
        for (Constraint *one : all)
            free(one);
    }

    bool narrows() const { return narrowing.total; }
    bool tests_edges() const { return of_edges.total; }
    bool tests_solutions() const { return of_solutions.total; }
    bool has_conflicts() const { return of_pairs.total; }
    bool tests_vertices() const { return of_vertices.total; }
    bool lists_obstacles() const { return listing.total; }

    // Whether `obstructs` can find more, once the facts or the listed obstacles are heeded.
    bool tests_beyond(bool the_facts, bool the_lists) const {
        return of_vertices.total > the_facts * fact_count + the_lists * listing.total;
    }

    void enter(const earsearch_graph &g) {
        for (Constraint *one : narrowing)
            one->enter(g);
    }

    Set partners(const earsearch_graph &g, int u, Set wanted) const {
        efforts[EARSEARCH_LIMITS] += narrowing.total;
        for (const Constraint *one : narrowing)
            wanted = wanted ? one->partners(g, u, wanted) : 0;
        return wanted;
    }

    bool allows_edge(const earsearch_graph &g, int u, int v) const {
        efforts[EARSEARCH_TESTS] += of_edges.total;
        for (const Constraint *one : of_edges)
            if (!one->allows_edge(g, u, v))
                return false;
        return true;
    }

    bool is_met(const earsearch_graph &g) const {
        efforts[EARSEARCH_TESTS] += of_solutions.total;
        for (const Constraint *one : of_solutions)
            if (!one->is_met(g))
                return false;
        return true;
    }

    void add_conflicts(const earsearch_graph &g, Set *conflicts) const {
        efforts[EARSEARCH_LIMITS] += of_pairs.total;
        for (const Constraint *one : of_pairs)
            one->add_conflicts(g, conflicts);
    }

    bool obstructs(const earsearch_graph &g, Set within, Set neighbours, Set &witness) const {
        efforts[EARSEARCH_TESTS] += of_vertices.total;
        for (const Constraint *one : of_vertices)
            if (one->obstructs(g, within, neighbours, witness))
                return true;
        return false;
    }

    void add_obstacles(const earsearch_graph &g, int v, Obstacles &list) const {
        efforts[EARSEARCH_TESTS] += listing.total;
        for (const Constraint *one : listing)
            one->add_obstacles(g, v, list);
    }

    // Whether a whole graph meets them all. It is built as the vertex tree would.
    bool admit(const earsearch_graph &given) const {
        if (!has_conflicts() && !tests_vertices())
            return true;
        earsearch_graph g;
        for (g.order = g.size = 0; g.order < given.order; g.order++) {
            const int v = g.order;
            const Set earlier = given.neighbours[v] & below(v);
            Set conflicts[64], witness;
            memset(conflicts, 0, size_t(v) * sizeof(Set));
            add_conflicts(g, conflicts);
            for (int u : each(earlier))
                if (conflicts[u] & earlier & ~only(u))
                    return false;
            if (obstructs(g, below(v), earlier, witness))
                return false;
            g.neighbours[v] = earlier;
            g.size += count(earlier);
            for (int u : each(earlier))
                g.neighbours[u] |= only(v);
        }
        return true;
    }

    int most_edges(int order) const {
        int most = order * (order - 1) / 2;
        for (const Constraint *one : all)
            most = smaller(most, one->most_edges(order));
        return most;
    }

  private:
    struct List {
        unsigned total;
        Constraint *members[64];

        void add(Constraint *one, bool belongs) {
            if (belongs)
                members[total++] = one;
        }
        Constraint *const *begin() const { return members; }
        Constraint *const *end() const { return members + total; }
    };
    List all, narrowing, of_edges, of_solutions, of_pairs, of_vertices, listing;
    unsigned fact_count;
    uint64_t *efforts;
};

} // namespace
