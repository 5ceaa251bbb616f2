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
        Set rows[max_pattern_order];
        int image[max_pattern_order];
        rows[0] = neighbours;
        for (const Plan *plan = plans; plan != plans + plan_count; plan++)
            if (order == 1 || extend(g, *plan, rows, image, 1, within)) {
                witness = 0;
                for (int i = 1; i < order; i++)
                    witness |= Set{is_induced || (plan->joined[i] & 1)} << image[i];
                return true;
            }
        return false;
    }

  private:
    // An order in which to place the vertices, with the earlier ones that each is joined to, those
    // that it must not be joined to, and its last earlier twin or else 0.
    struct Plan {
        uint16_t joined[max_pattern_order], apart[max_pattern_order];
        uint8_t twin[max_pattern_order];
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
                if (has(pattern.neighbours[sequence[i]], sequence[j]))
                    plan.joined[i] |= uint16_t(only(j));
                else if (is_induced)
                    plan.apart[i] |= uint16_t(only(j));
                if (pattern.twins(sequence[i], sequence[j]))
                    plan.twin[i] = uint8_t(j);
            }
        }
        return plan;
    }

    bool extend(const Graph<W> &g, const Plan &plan, Set *rows, int *image, int next,
                Set unused) const {
        // Twins can swap their images, so these may be taken to rise.
        Set choices = plan.twin[next] ? unused & ~below(image[plan.twin[next]]) : unused;
        for (int i : each(plan.joined[next]))
            choices &= rows[i];
        for (int i : each(plan.apart[next]))
            choices &= ~rows[i];
        for (int v : each(choices)) {
            image[next] = v;
            rows[next] = g.neighbours[v];
            if (next + 1 == order || extend(g, plan, rows, image, next + 1, unused & ~only(v)))
                return true;
        }
        return false;
    }
};

} // namespace
