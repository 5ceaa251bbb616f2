// Forbidden subgraphs, induced or not. A new copy uses the new edge or vertex, so only those are
// looked for.
#pragma once
#include "constraints/constraint.hpp"
#include "constraints/rooted_pattern.hpp"

namespace {

template <int W> class Pattern {
  public:
    void prepare(const Graph<W> &pattern, Labeller<W> &labeller) {
        order = pattern.order;
        plan_count = 0;
        labeller.run(pattern);
        Set edges[W];
        memcpy(edges, pattern.neighbours, sizeof edges);
        // The given edge plays one edge of each orbit, either way round.
        for (int x = 0; x < order; x++)
            while (edges[x]) {
                const int y = least(edges[x]);
                labeller.group.strike_orbit(Pair(x, y), edges);
                plans[plan_count++] = make_plan(pattern, x, y);
                if (!pattern.twins(x, y))
                    plans[plan_count++] = make_plan(pattern, y, x);
            }
    }

    bool found_on(const Graph<W> &g, int u, int v) const {
        if (order > g.order)
            return false;
        int image[max_pattern_order] = {u, v};
        for (const Plan *plan = plans; plan != plans + plan_count; plan++)
            if (g.degree[u] >= plan->degree[0] && g.degree[v] >= plan->degree[1] &&
                extend(g, *plan, image, 2, only(u) | only(v)))
                return true;
        return false;
    }

  private:
    // An order in which to place the pattern's vertices, with each one's earlier neighbours.
    struct Plan {
        uint16_t earlier[max_pattern_order];
        uint8_t degree[max_pattern_order];
    };
    Plan plans[max_pattern_order * (max_pattern_order - 1)];
    int order, plan_count;

    static Plan make_plan(const Graph<W> &pattern, int x, int y) {
        Plan plan = {};
        int sequence[max_pattern_order] = {x, y};
        Set placed = 0;
        for (int i = 0; i < pattern.order; i++) {
            int most = -1;
            for (int v : each(i < 2 ? 0 : pattern.vertices() & ~placed))
                if (count(pattern.neighbours[v] & placed) > most) {
                    most = count(pattern.neighbours[v] & placed);
                    sequence[i] = v;
                }
            placed |= only(sequence[i]);
            plan.degree[i] = uint8_t(pattern.degree[sequence[i]]);
            for (int j = 0; j < i; j++)
                if (has(pattern.neighbours[sequence[i]], sequence[j]))
                    plan.earlier[i] |= uint16_t(only(j));
        }
        return plan;
    }

    bool extend(const Graph<W> &g, const Plan &plan, int *image, int next, Set used) const {
        if (next == order)
            return true;
        Set choices = g.at_least[plan.degree[next]] & ~used;
        for (int i : each(plan.earlier[next]))
            choices &= g.neighbours[image[i]];
        for (int v : each(choices)) {
            image[next] = v;
            if (extend(g, plan, image, next + 1, used | only(v)))
                return true;
        }
        return false;
    }
};

template <int W> class NoSubgraph : public Constraint<W> {
  public:
    void prepare(const earsearch_options &options) {
        Labeller<W> labeller;
        each_forbidden<W>(options.forbidden, [&](const Graph<W> &h) {
            if (is_cycle(h, 3) || is_cycle(h, 4)) // cycles.hpp is quicker with those
                return;
            patterns[total].prepare(h, labeller);
            rooted[total].prepare(h, false, labeller);
            total++;
        });
    }

    bool tests_edges() const { return total; }

    bool allows_edge(const Graph<W> &g, int u, int v) const {
        for (int i = 0; i < total; i++)
            if (patterns[i].found_on(g, u, v))
                return false;
        return true;
    }

    bool tests_vertices() const { return total; }

    bool obstructs(const Graph<W> &g, Set within, Set neighbours, Set &witness) const {
        for (int i = 0; i < total; i++)
            if (rooted[i].obstructs(g, within, neighbours, witness))
                return true;
        return false;
    }

  private:
    Pattern<W> patterns[max_patterns];
    RootedPattern<W> rooted[max_patterns];
    int total;
};

} // namespace
