// The longest paths and cycles, and the number of Hamiltonian cycles.
#pragma once
#include "core/connectivity.hpp"
#include "properties/memo.hpp"
#include "properties/path_search.hpp"
#include "properties/turns.hpp"

namespace {

class Longest : public Property {
  public:
    Longest(bool induced, bool cycle) : is_induced(induced), is_cycle(cycle) {}

    // A cycle starts at its greatest vertex.
    Value of(const Rows &g) override {
        best = 0;
        ceiling = g.order - !is_cycle;
        turns.begin(*course);
        memo.forget();
        for (start = g.order - 1; start >= 0 && best < ceiling; start--) {
            if (is_cycle)
                memo.forget();
            extend(g, start, is_cycle ? below(start) : vertices_of(g) & ~only(start), 0);
        }
        return best;
    }

  private:
    const bool is_induced, is_cycle;
    int best = 0, ceiling = 0, start = 0;
    Memo memo = {};
    Turns turns = {};
    PathSearch tours = {};

    // The search for a tour of all vertices is much quicker than this one, whichever its answer.
    __attribute__((noinline)) void take_a_turn(const Rows &g) {
        turns.take(*course);
        if (is_induced || turns.taken > 1)
            return;
        const Set all = vertices_of(g);
        const bool has_tour =
            is_cycle ? tours.find_cycle(g, *course) : tours.find(g, all, all, all, *course);
        ceiling -= !has_tour;
        best = has_tour ? ceiling : best;
    }

    // The path has this length and ends at `last`. It can go on only within `left`.
    void extend(const Rows &g, int last, Set left, int length) {
        const bool closes = is_cycle && length > 1 && has(g.neighbours[start], last);
        best = larger(best, !is_cycle ? length : closes ? length + 1 : 0);
        left &= component(g.neighbours, only(last), left | only(last));
        if (length + count(left) + is_cycle <= best || (closes && is_induced) ||
            (is_cycle && !(left & g.neighbours[start])) || must_stop(*course))
            return;
        if (const Value *before = memo.find(left, last); before && *before >= length)
            return;
        memo.keep(left, last, length);
        if (turns.is_due(*course))
            take_a_turn(g);
        const bool avoids_last = is_induced && (length || !is_cycle);
        for (Set steps = g.neighbours[last] & left; steps;) {
            const int v = least(steps);
            extend(g, v, left & ~(avoids_last ? g.neighbours[last] : only(v)), length + 1);
            if (length + count(left) + is_cycle <= best || best == ceiling)
                return;
            steps &= ~twins_within(g, v, steps, left | only(start));
        }
    }
};

template <bool induced, bool cycle> struct LongestOf : Longest {
    LongestOf() : Longest(induced, cycle) {}
};

class HamiltonianCycles : public Property {
  public:
    // Each cycle is found in both directions.
    Value of(const Rows &g) override {
        memo.forget();
        const Value twice = g.order < 3 ? 0 : paths(g, 0, vertices_of(g) - 1);
        return twice < 0 ? too_large : twice / 2;
    }

  private:
    Memo memo;

    // From `last` through all of `left` to a neighbour of vertex 0.
    Value paths(const Rows &g, int last, Set left) {
        if (!several(left))
            return bool(left & g.neighbours[last] & g.neighbours[0]);
        if (const Value *known = memo.find(left, last))
            return *known;
        Set one = g.neighbours[0], two = one & g.neighbours[last]; // with so many usable neighbours
        one |= g.neighbours[last];
        for (int v : each(left)) {
            two |= one & g.neighbours[v];
            one |= g.neighbours[v];
        }
        if ((left & ~two) || !(left & g.neighbours[0]) || must_stop(*course))
            return 0;
        Value total = 0;
        for (Set steps = g.neighbours[last] & left, twins; steps && total >= 0; steps &= ~twins) {
            twins = twins_within(g, least(steps), steps, left | 1);
            total =
                add_times(total, count(twins), paths(g, least(steps), left & ~(steps & -steps)));
        }
        return memo.keep(left, last, total);
    }
};

} // namespace
