// Lists the neighbourhoods of one size that a new vertex can have, and drops those for which
// degrees alone show that another vertex would be deleted.
#pragma once
#include "core/graph.hpp"
#include "core/interfaces.hpp"

namespace {

template <class Keeps> Candidate *filter(Candidate *begin, Candidate *end, Keeps keeps) {
    Candidate *kept = begin;
    for (const Candidate *next = begin; next != end; next++) {
        const Candidate candidate = *next;
        *kept = candidate;
        kept += keeps(candidate);
    }
    return kept;
}

// The neighbourhoods of `degree` vertices that hold `chosen`, and otherwise lie in `pool`.
struct Choice {
    int degree;
    Set chosen, pool;

    int wanted() const { return degree - count(chosen); }
};

// What a parent allows. Twins are taken in order, and conflicting vertices not together.
template <int W> struct Limits {
    Set twins[W], conflicts[W];
    Set needy; // the vertices below the least degree that a solution may have
};

constexpr int most_candidates = 256;

// Whether there are more than `limit` ways to choose `wanted` things out of `total`.
inline bool has_more_ways(int total, int wanted, int limit) {
    int ways = 1;
    for (int i = 1; i <= smaller(wanted, total - wanted) && ways <= limit; i++)
        ways = ways * (total - i + 1) / i;
    return ways > limit;
}

template <int W> class Neighbourhoods {
    using L = Lanes<W>;

  public:
    // At least `needy_wanted` of the neighbours must be needy. Returns the end of the list.
    Candidate *list(const Graph<W> &g, const Limits<W> &given, Choice choice, int needy_wanted,
                    Candidate *begin) {
        limits = &given;
        end = begin;
        needed = needy_wanted;
        start(g, choice.degree, choice.chosen | choice.pool);
        const L around = with(g.around, choice.chosen);
        if (choice.wanted())
            extend(choice.chosen, choice.pool, choice.wanted(), around);
        else if (count(choice.chosen & limits->needy) >= needed)
            offer(choice.chosen, around, end);
        return end;
    }

    // The same test for a list that was made elsewhere. If the rule `prefers_pairs`, a vertex of
    // the least degree with a neighbour of that degree goes before all that have none.
    Candidate *rank(const Graph<W> &g, Candidate *begin, Candidate *last, bool prefers_pairs) {
        Set used = 0;
        for (const Candidate *next = begin; next != last; next++)
            used |= next->neighbours;
        start(g, count(begin->neighbours), used);
        end = begin;
        for (const Candidate *next = begin; next != last; next++) {
            const Set joined = next->neighbours, low = near & (joined ^ if_left_out);
            const Set paired = prefers_pairs ? low & (joined | g.neighbours_of(low)) : 0;
            if (!paired || (paired & joined))
                offer(joined, with(g.around, joined), end, paired ? paired : low);
        }
        return end;
    }

  private:
    const Limits<W> *limits;
    L gain[W]; // what the graph's `around` gains if a vertex is taken
    Candidate *end;
    size_t fresh;
    int needed;
    Set near, if_left_out;

    __attribute__((always_inline)) void start(const Graph<W> &g, int s, Set possible) {
        fresh = size_t(g.order);
        // An old vertex has the new one's degree if it had that before and is left out, or had one
        // less and is taken.
        const Set one_less = s ? g.at_least[s - 1] & ~g.at_least[s] : 0;
        near = one_less | (g.at_least[s] & ~g.at_least[s + 1]);
        if_left_out = near & ~one_less;

        for (int w : each(possible)) {
            const int d = g.degree[w] + 1;
            gain[w] = (g.adjacent[w] & g.step[d]) + (g.lane_of[w] & g.weight[s]) +
                      (g.lane_of[fresh] & g.weight[d]);
        }
    }

    L with(L around, Set taken) const {
        for (int w : each(taken))
            around = around + gain[w];
        return around;
    }

    // Among the vertices of its degree, the new one must have the greatest `around`.
    __attribute__((always_inline)) void offer(Set neighbours, const L &around, Candidate *&out,
                                              Set eligible = ~Set{0}) const {
        const Set tied = near & (neighbours ^ if_left_out) & eligible;
        const L own = around.spread(fresh);
        *out = {neighbours, tied & (around == own).set()};
        out += !(tied & (around > own).set());
    }

    __attribute__((always_inline)) void finish(Set chosen, Set pool, const L &around) {
        if (needed > 0) {
            const int lacking = needed - count(chosen & limits->needy);
            pool &= lacking > 1 ? 0 : lacking == 1 ? limits->needy : pool;
        }
        Candidate *out = end;
        while (pool) {
            const int w = least(pool);
            pool &= ~limits->twins[w];
            offer(chosen | only(w), around + gain[w], out);
        }
        end = out;
    }

    void extend(Set chosen, Set pool, int wanted, const L &around) {
        if (wanted == 1)
            return finish(chosen, pool, around);
        if (needed > 0 &&
            count(chosen & limits->needy) + smaller(wanted, count(pool & limits->needy)) < needed)
            return;
        while (count(pool) >= wanted) {
            const int w = least(pool);
            const Set rest = pool & (pool - 1) & ~limits->conflicts[w];
            if (wanted == 2)
                finish(chosen | only(w), rest, around + gain[w]);
            else
                extend(chosen | only(w), rest, wanted - 1, around + gain[w]);
            pool &= ~limits->twins[w];
        }
    }
};

} // namespace
