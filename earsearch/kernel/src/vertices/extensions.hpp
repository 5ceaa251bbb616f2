// The ways in which a graph may gain a vertex: one of each orbit that the constraints allow and
// that the rule of deletion would undo.
#pragma once
#include "core/connectivity.hpp"
#include "core/constraints.hpp"
#include "vertices/backtracking.hpp"
#include "vertices/blacklist.hpp"
#include "vertices/cap_bounds.hpp"
#include "vertices/degree_bounds.hpp"
#include "vertices/deletion.hpp"
#include "vertices/orbits.hpp"
#include "vertices/witnesses.hpp"

namespace {

// Valid when zeroed. The walk grows `g`, and calls `start_parent` before it asks about a new one.
template <int W> class Extensions {
  protected:
    Graph<W> g;
    Constraints constraints;
    DegreeBounds<W> degree_bounds;

    bool backtracks, uses_caps, has_blacklist; // the first rule has none of them

    bool prepare(const Options &given, bool is_first_rule, Course &course) {
        efforts = course.efforts;
        labeller.course = deletion.labeller.course = &course;
        wants_minimal = given.minimal;
        lacks_dominated = given.lacks_dominated;
        g.prepare();
        if (!constraints.prepare(given, course))
            return false;
        has_conflicts = constraints.has_conflicts();
        tests_vertices = constraints.tests_vertices();
        degree_bounds.deletes_greatest = !strcmp(given.tree, "vertices-max");
        for (int k = 0; k <= W; k++)
            degree_bounds.most_edges[k] = constraints.most_edges(k);
        for (int k = 0; given.sizes && k <= given.max_order; k++) {
            uses_caps |= given.sizes[k].cap < k * k && !degree_bounds.deletes_greatest;
            degree_bounds.most_edges[k] = smaller(degree_bounds.most_edges[k], given.sizes[k].cap);
        }
        const Facts &facts = constraints.facts;
        backtracks = uses_caps || (!is_first_rule && (facts.clique > 3 || facts.independent));
        backtracking.prepare(facts, degree_bounds.deletes_greatest && !has_conflicts, course);
        cap_bounds.prepare(degree_bounds, facts);
        // Low degrees and conflicts leave so few neighbourhoods that testing each costs less.
        has_blacklist = !is_first_rule && !backtracks && !has_conflicts && given.max_degree > 4 &&
                        constraints.lists_obstacles();
        if (has_blacklist)
            blacklist.prepare(constraints);
        return true;
    }

    int to_come() const { return degree_bounds.order - g.order; }

    // Call this before `each_choice`.
    bool is_dead_end() {
        if (degree_bounds.lacks_room(g) || (lacks_dominated && !can_end_domination()))
            return true;
        // Each vertex to come raises the connectivity by at most 1.
        if (degree_bounds.connectivity > 2 && degree_bounds.connectivity > to_come())
            return !is_connected(g, degree_bounds.connectivity - to_come());
        // Leaves join no components.
        return degree_bounds.adds_only_leaves(g) &&
               (!degree_bounds.leaves_suffice(g) ||
                (degree_bounds.connectivity && !is_connected(g, 1)));
    }

    void forget_from(int v) {
        backtracking.forget_from(v);
        blacklist.forget_from(v);
    }

    void start_parent() {
        forget_from(g.order - 1);
        Level &level = here();
        level.knows_twins = level.knows_conflicts = level.knows_fragments = false;
        if (tests_vertices)
            level.witnesses.clear();
        level.limits.needy = g.vertices() & ~g.at_least[smaller(degree_bounds.lowest, W)];
        level.deficit = DegreeBounds<W>::deficit(g, smaller(degree_bounds.lowest, W));
    }

    // One choice for each degree that the new vertex can have.
    template <class Try> void each_choice(Try try_choice) {
        const Set all = g.vertices();
        // A vertex that the later ones cannot lift far enough needs this one.
        const int floor = degree_bounds.lowest - to_come() + 1;
        if (floor > 1 && g.at_least[floor - 1] != all)
            return;
        const Set urgent = (floor > 0 ? all & ~g.at_least[floor] : 0) | here().dominated;
        const Set full = g.at_least[degree_bounds.highest] | here().dominating;
        for (int s = larger(floor, 0); s <= smaller(g.order, degree_bounds.highest); s++) {
            Set forced = urgent, excluded = full;
            if (degree_bounds.deletes_greatest) {
                if (g.at_least[s + 1])
                    continue;
                excluded |= g.at_least[s];
            } else {
                if (s > 1 && g.at_least[s - 1] != all)
                    break;
                forced |= all & ~g.at_least[s];
            }
            if (uses_caps) {
                const int top = cap_bounds.of(g.order + 1, g.size + s, s).top;
                if (top < 0 || g.at_least[top + 1])
                    continue;
                excluded |= g.at_least[top];
            }
            Choice choice = {s, forced, all & ~forced & ~excluded};
            if ((forced & excluded) || choice.wanted() < 0 ||
                choice.wanted() > count(choice.pool) ||
                needy_wanted(s) > smaller(s, count(here().limits.needy & ~excluded)))
                continue;
            if (!has_conflicts || avoids_conflicts(choice))
                try_choice(choice);
        }
    }

    // Decides whether one more vertex is a neighbour.
    template <class Try> void each_half(Choice choice, Try try_half) {
        const Limits<W> &limits = here().limits;
        const int needy_at_most = count(choice.chosen & limits.needy) +
                                  smaller(choice.wanted(), count(choice.pool & limits.needy));
        if (needy_at_most < needy_wanted(choice.degree) || (tests_vertices && is_hopeless(choice)))
            return;
        learn_limits(true);
        const int w = least(choice.pool);
        const Set compatible = choice.pool & ~only(w) & ~limits.conflicts[w];
        try_half({choice.degree, choice.chosen | only(w), compatible});
        try_half({choice.degree, choice.chosen, choice.pool & ~limits.twins[w]});
    }

    struct Span {
        Candidate *begin, *end;
    };

    // The children in a choice, which last while the walk is below them. The span is null if the
    // choice is too large.
    __attribute__((always_inline)) Span accepted(Choice choice, bool is_whole) {
        Candidate *const begin = here().candidates;
        Candidate *const end = backtracks          ? list_by_backtracking(choice, begin)
                               : is_small_parent() ? list_from_table(choice, begin)
                                                   : list(choice, is_whole, begin);
        return !end ? Span{} : Span{begin, begin == end ? end : sift(begin, end, is_whole)};
    }

  private:
    __attribute__((always_inline)) Candidate *list(Choice choice, bool is_whole, Candidate *begin) {
        // Where a constraint can rule out a part of a choice, smaller parts pay.
        if (has_more_ways(count(choice.pool), choice.wanted(),
                          tests_vertices ? 64 : most_candidates))
            return nullptr;
        if (choice.wanted() == count(choice.pool) && !has_conflicts)
            choice = {choice.degree, choice.chosen | choice.pool, 0};
        learn_limits(choice.wanted() || !is_whole);
        return neighbourhoods.list(g, here().limits, choice, needy_wanted(choice.degree), begin);
    }

    bool is_small_parent() const { return has_blacklist && g.order <= Blacklist::most_vertices; }

    __attribute__((noinline)) Candidate *list_from_table(Choice choice, Candidate *begin) {
        const Limits<W> &limits = here().limits;
        learn_limits(true);
        Candidate *end = blacklist.list(g, limits.twins, choice, begin);
        if (const int wanted = needy_wanted(choice.degree); end && wanted > 0)
            end = filter(begin, end, [&](const Candidate &c) {
                return count(c.neighbours & limits.needy) >= wanted;
            });
        return !end || end == begin ? end : neighbourhoods.rank(g, begin, end, false);
    }

    __attribute__((noinline)) Candidate *list_by_backtracking(Choice choice, Candidate *begin) {
        const Limits<W> &limits = here().limits;
        const int s = choice.degree;
        Quotas quotas = {};
        if (uses_caps) {
            const Requirement requirement = cap_bounds.of(g.order + 1, g.size + s, s);
            for (int d = smaller(s + Requirement::span, W); d > s; d--)
                quotas.add(g.vertices() & ~g.at_least[d],
                           DegreeBounds<W>::deficit(g, d) + d - s - requirement.deficit[d - s - 1]);
        }
        quotas.add(limits.needy, needy_wanted(s));
        learn_limits(true);
        Candidate *const end =
            backtracking.list(g, limits.twins, limits.conflicts, choice, quotas, begin);
        return !end || end == begin ? end : neighbourhoods.rank(g, begin, end, uses_caps);
    }

    // What is known of the parent at one order.
    struct Level {
        Limits<W> limits;
        Orbits<W> orbits;
        Fragments fragments;
        bool knows_twins, knows_conflicts, knows_fragments;
        int deficit;
        Set dominated, dominating; // as far as the next vertex must heed them
        Witnesses<W> witnesses;
        Candidate candidates[most_candidates + 1];
    };

    Neighbourhoods<W> neighbourhoods;
    Backtracking backtracking;
    Blacklist blacklist;
    CapBounds<W> cap_bounds;
    Deletion<W> deletion;
    CountedLabeller<W> labeller;
    Level levels[W];
    uint64_t *efforts;
    bool has_conflicts, tests_vertices, wants_minimal, lacks_dominated;

    Level &here() { return levels[g.order]; }

    // If v has all neighbours of u, the last vertex must be joined to u and not to v.
    bool can_end_domination() {
        Set dominated = 0, dominating = 0;
        for (int u : each(to_come() == 1 ? g.vertices() : 0)) {
            Set others = g.vertices() & ~only(u);
            for (int w : each(g.neighbours[u]))
                others &= g.neighbours[w];
            dominated |= Set{others != 0} << u;
            dominating |= others;
        }
        here().dominated = dominated;
        here().dominating = dominating;
        const Set forced =
            dominated | (g.vertices() & ~g.at_least[smaller(degree_bounds.lowest, W)]);
        return to_come() > 1 ||
               (!(forced & dominating) && (degree_bounds.deletes_greatest || !forced ||
                                           g.at_least[count(forced) - 1] == g.vertices()));
    }

    void learn_limits(bool needs_twins) {
        Level &level = here();
        if (has_conflicts && !level.knows_conflicts) {
            memset(level.limits.conflicts, 0, sizeof level.limits.conflicts);
            constraints.add_conflicts(g, level.limits.conflicts);
            level.knows_conflicts = true;
        }
        if (needs_twins && !level.knows_twins) {
            level.orbits.find_twins(g, level.limits.twins);
            level.knows_twins = true;
        }
    }

    // How many needy vertices a new vertex of degree s must take, so that the deficit is
    // affordable.
    int needy_wanted(int s) {
        const int affordable = degree_bounds.most_deficit(g.order + 1, s, g.size + s);
        return affordable < 0 ? s + 1
                              : here().deficit + larger(degree_bounds.lowest - s, 0) - affordable;
    }

    bool avoids_conflicts(Choice &choice) {
        learn_limits(false);
        Set conflicting = 0;
        for (int w : each(choice.chosen))
            conflicting |= here().limits.conflicts[w] & ~only(w);
        choice.pool &= ~conflicting;
        return !(choice.chosen & conflicting);
    }

    // The new vertex and the decided ones are an induced subgraph of each child. The answer must
    // not depend on what is cached, and the witness of a subgraph does not hold all of its
    // vertices.
    bool is_hopeless(const Choice &choice) {
        const Set decided = g.vertices() & ~choice.pool;
        Set witness;
        return constraints.tests_edges() ? constraints.obstructs(g, decided, choice.chosen, witness)
                                         : is_obstructed(decided, choice.chosen);
    }

    // Each test treats a whole orbit alike, so their order is only a matter of speed.
    Candidate *sift(Candidate *begin, Candidate *end, bool is_whole) {
        efforts[EARSEARCH_CANDIDATES] += uint64_t(end - begin);
        const bool is_last = to_come() == 1, are_few = end - begin <= 2;
        if (is_last && !are_few)
            end = keep_connected(begin, end);
        if (tests_vertices && constraints.tests_beyond(backtracks && backtracking.is_exact(g),
                                                       is_small_parent() && blacklist.is_exact(g)))
            end = filter(begin, end, [&](const Candidate &c) {
                return !is_obstructed(g.vertices(), c.neighbours);
            });
        end = here().orbits.thin(g, here().limits.twins, begin, end, is_whole, labeller);
        end = filter(begin, end, [&](const Candidate &c) { return !c.tied || wins_tie(c); });
        if (is_last && are_few && begin != end)
            end = keep_connected(begin, end);
        if (is_last && (degree_bounds.connectivity > 2 || wants_minimal))
            end = filter(begin, end,
                         [&](const Candidate &c) { return passes_last_tests(c.neighbours); });
        return end;
    }

    Candidate *keep_connected(Candidate *begin, Candidate *end) {
        Level &level = here();
        if (!degree_bounds.connectivity)
            return end;
        if (!level.knows_fragments)
            level.fragments.find(g, smaller(degree_bounds.connectivity, 2));
        level.knows_fragments = true;
        for (int i = 0; i < level.fragments.total; i++) {
            const Set fragment = level.fragments.sets[i];
            end = filter(begin, end,
                         [&](const Candidate &c) { return bool(c.neighbours & fragment); });
        }
        return end;
    }

    // On the new vertex and the vertices `within`.
    bool is_obstructed(Set within, Set neighbours) {
        if (here().witnesses.rule_out(within, neighbours))
            return true;
        Set witness;
        if (!constraints.obstructs(g, within, neighbours, witness))
            return false;
        here().witnesses.add(witness, neighbours);
        return true;
    }

    __attribute__((noinline)) bool wins_tie(const Candidate &candidate) {
        efforts[EARSEARCH_TIES]++;
        const Set twins = twins_of_new(g, candidate.neighbours, candidate.tied);
        return twins == candidate.tied || g.with_vertex(candidate.neighbours, [&] {
            return deletion.accepts(g, candidate.tied, twins);
        });
    }

    bool passes_last_tests(Set neighbours) {
        efforts[EARSEARCH_TESTS]++;
        return g.with_vertex(neighbours, [&] {
            return is_connected(g, degree_bounds.connectivity) && (!wants_minimal || is_minimal(g));
        });
    }
};

} // namespace
