// Lists neighbourhoods where few are allowed, without trying the others. With no clique of r
// vertices and no independent set of s, a neighbourhood holds no clique of r - 1 and meets each
// independent set of s - 1. If it is large, its complement is listed, and the two change roles.
#pragma once
#include "core/bits.hpp"
#include "core/course.hpp"
#include "vertices/neighbourhoods.hpp"

namespace {

// A neighbourhood has at least so many of these vertices.
struct Quota {
    Set among;
    int least;
};

struct Quotas {
    int total;
    Quota all[4];

    void add(Set among, int least) {
        if (least > 0)
            all[total++] = {among, least};
    }
};

// Valid when zeroed. Below, "clique" and "independent" are of the complement if that is listed.
class Backtracking {
  public:
    void prepare(const Facts &facts, bool lists_complements, Course &given) {
        course = &given;
        flip = lists_complements ? ~Set{0} : 0;
        avoided = (flip ? facts.independent : facts.clique) - 1;
        met = (flip ? facts.clique : facts.independent) - 1;
    }

    // The graph may have changed from this vertex on.
    void forget_from(int v) { known = smaller(known, v); }

    // If not, the graph has too many independent sets, and what is listed may miss one.
    bool is_exact(const earsearch_graph &graph) const { return total[graph.order] <= Bits::width; }

    // Returns the end of the list, or null if the choice is too large and is better halved.
    Candidate *list(const earsearch_graph &graph, const Set *twins_of, const Set *conflicts_of,
                    Choice choice, const Quotas &given, Candidate *begin) {
        g = &graph;
        twins = twins_of;
        conflicts = conflicts_of;
        end = begin;
        full = begin + most_candidates;
        quotas = given;
        int wanted = choice.wanted();
        steps_left = has_more_ways(count(choice.pool), wanted, most_candidates) ? 2048 : 1 << 30;
        Set fixed = choice.chosen, pool = choice.pool;
        if (flip) {
            fixed = below(g->order) & ~choice.chosen & ~pool;
            wanted = count(pool) - wanted;
            quotas.total = 0;
        }
        while (met > 0 && known < g->order)
            learn_next_vertex();
        Bits unmet = listed[g->order];
        Set taken = 0, barred = 0;
        for (int w : each(fixed)) {
            barred |= barred_by(w, taken);
            taken |= only(w);
            unmet = unmet & ~holding[w];
        }
        if (!(fixed & barred))
            extend(taken, pool & ~barred, wanted, unmet);
        if (steps_left < 0)
            return nullptr;
        return !flip ? end : filter(begin, end, [&](const Candidate &c) {
            for (int i = 0; i < given.total; i++)
                if (count(c.neighbours & given.all[i].among) < given.all[i].least)
                    return false;
            return true;
        });
    }

  private:
    Course *course;
    Set flip;
    int avoided, met; // the sizes of those cliques and independent sets, or -1

    // The independent sets, in the order of their last vertices, so that a child's list goes on
    // from its parent's. Among the first k vertices there are total[k], which listed[k] marks.
    int known, total[65];
    Set sets[Bits::width];
    Bits listed[65], holding[64];

    const earsearch_graph *g;
    const Set *twins, *conflicts;
    Quotas quotas;
    Candidate *end, *full;
    int steps_left;

    Set row(int v) const { return (g->neighbours[v] ^ flip) & ~only(v); }

    void learn_next_vertex() {
        const int v = known++;
        for (int w = 0; w < v; w++)
            holding[w] = holding[w] & listed[v];
        holding[v] = {};
        total[known] = total[v];
        add_sets(only(v), below(v) & ~row(v), met - 1);
        for (int i = 0; i < Bits::words; i++)
            listed[known].word(i) = below(larger(total[known] - 64 * i, 0));
    }

    void add_sets(Set set, Set pool, int more) {
        if (more > 3 && must_stop(*course))
            return;
        while (count(pool) >= more && total[known] <= Bits::width) {
            const int w = least(pool);
            pool &= pool - 1;
            if (more > 1) {
                if (count(pool & ~row(w)) >= more - 1)
                    add_sets(set | only(w), pool & ~row(w), more - 1);
            } else if (const int place = total[known]++; place < Bits::width) {
                sets[place] = set | only(w);
                const Bits bit = Bits::single(place);
                for (int v : each(set | only(w)))
                    holding[v] = holding[v] | bit;
            }
        }
    }

    // The vertices that cannot be taken once w is.
    Set barred_by(int w, Set taken) {
        const Set barred = conflicts[w] & ~only(w);
        if (avoided <= 2)
            return avoided < 0 ? barred : barred | row(w);
        return barred | completing(row(w), taken & row(w), avoided - 2);
    }

    // Those of `common` that are joined to all of a clique of `more` vertices in `among`.
    Set completing(Set common, Set among, int more) {
        Set found = 0;
        if (more == 1) {
            for (int u : each(among))
                found |= row(u);
            return found & common;
        }
        while (count(among) >= more && (common & ~found) && !must_stop(*course)) {
            const int u = least(among);
            among &= among - 1;
            found |= completing(common & ~found & row(u), among & row(u), more - 1);
        }
        return found;
    }

    void emit(Set taken) {
        if (end == full)
            steps_left = -1;
        else
            *end++ = {(taken ^ flip) & below(g->order), 0};
    }

    // Of the twins in a pool, a neighbourhood has the first ones, and its complement the last.
    int next_twin(int w, Set pool) const {
        return flip ? greatest(twins[w] & pool) : least(twins[w] & pool);
    }

    void extend(Set taken, Set pool, int wanted, const Bits &unmet) {
        Set needed = pool; // one of these is taken
        for (int i = 0; i < quotas.total; i++) {
            const Set among = quotas.all[i].among;
            const int lacking = quotas.all[i].least - count(taken & among);
            if (lacking > smaller(wanted, count(pool & among)))
                return;
            pool &= lacking == wanted ? among : pool;
            needed = lacking > 0 ? among : needed;
        }
        const bool is_open = unmet.any();
        if (!wanted)
            return is_open ? void() : emit(taken);
        needed = is_open ? sets[unmet.first()] : needed;
        while ((needed & pool) && count(pool) >= wanted && --steps_left >= 0) {
            const int w = next_twin(least(needed & pool), pool);
            const Bits left = unmet & ~holding[w];
            if (wanted > 1)
                extend(taken | only(w), pool & ~only(w) & ~barred_by(w, taken), wanted - 1, left);
            else if (!left.any())
                emit(taken | only(w));
            pool &= ~twins[w];
        }
    }
};

} // namespace
