// Looks for a copy of a small graph that uses a new vertex.
#pragma once
#include "constraints/constraint.hpp"
#include "core/labeller.hpp"

namespace {

template <int W> class RootedPattern {
  public:
    void prepare(const Graph<W> &pattern, bool must_be_induced, Labeller<W> &labeller) {
        order = pattern.order;
        is_induced = must_be_induced;
        plan_count = 0;
        labeller.run(pattern);
        for (int x = 0; x < order; x++) // the new vertex plays one vertex of each orbit
            if (labeller.group.orbit[x] == x)
                plans[plan_count++] = make_plan(pattern, x);
    }

    // See Constraint::obstructs.
    bool obstructs(const Graph<W> &g, Set within, Set neighbours, Set &witness) const {
        if (order > count(within) + 1)
            return false;
        Set anywhere[max_pattern_order];
        for (int i = 1; i < order; i++)
            anywhere[i] = within;
        int image[max_pattern_order];
        for (const Plan *plan = plans; plan != plans + plan_count; plan++)
            if (order == 1 || place(g, *plan, 0, neighbours, anywhere, 0, 0, image)) {
                witness = 0;
                for (int i = 1; i < order; i++)
                    witness |= Set{is_induced || !plan->unless[0][i]} << image[i];
                return true;
            }
        return false;
    }

  private:
    // An order in which to place the vertices. Once vertex i has the neighbours `row`, vertex j
    // must lie in (row ^ flip) | unless. Twins can swap their images, so these are taken to rise.
    struct Plan {
        int8_t flip[max_pattern_order][max_pattern_order],
            unless[max_pattern_order][max_pattern_order];
        int8_t twin[max_pattern_order][max_pattern_order];
    };
    Plan plans[max_pattern_order];
    int order, plan_count;
    bool is_induced;

    Plan make_plan(const Graph<W> &pattern, int x) const {
        Plan plan = {};
        int sequence[max_pattern_order] = {x};
        Set placed = only(x);
        for (int i = 1; i < order; i++) {
            int best = -1;
            for (int v : each(pattern.vertices() & ~placed))
                if (const int score =
                        16 * count(pattern.neighbours[v] & placed) + pattern.degree[v];
                    score > best) {
                    best = score;
                    sequence[i] = v;
                }
            placed |= only(sequence[i]);
            for (int j = 0; j < i; j++) {
                const bool joined = has(pattern.neighbours[sequence[i]], sequence[j]);
                plan.flip[j][i] = joined ? 0 : -1;
                plan.unless[j][i] = joined || is_induced ? 0 : -1;
                plan.twin[j][i] = pattern.twins(sequence[i], sequence[j]) ? -1 : 0;
            }
        }
        return plan;
    }

    // Narrows where the later vertices can go, given that vertex i is `itself`, and goes on.
    __attribute__((always_inline)) bool place(const Graph<W> &g, const Plan &plan, int i, Set row,
                                              const Set *places, Set itself, Set lower,
                                              int *image) const {
        Set narrowed[max_pattern_order];
        bool is_stuck = false;
        for (int j = i + 1; j < order; j++) {
            const Set fitting = (row ^ Set(plan.flip[i][j])) | Set(plan.unless[i][j]);
            narrowed[j] = places[j] & fitting & ~itself & ~(lower & Set(plan.twin[i][j]));
            is_stuck |= !narrowed[j];
        }
        if (is_stuck)
            return false;
        if (i + 2 < order)
            return extend(g, plan, i + 1, narrowed, image);
        image[i + 1] = least(narrowed[i + 1]);
        return true;
    }

    bool extend(const Graph<W> &g, const Plan &plan, int i, const Set *places, int *image) const {
        for (int v : each(places[i]))
            if (place(g, plan, i, g.neighbours[v], places, only(v), only(v) - 1, image)) {
                image[i] = v;
                return true;
            }
        return false;
    }
};

} // namespace
