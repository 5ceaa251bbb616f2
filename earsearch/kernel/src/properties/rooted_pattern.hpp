// Finds and counts the copies of a small graph that use a new vertex.
#pragma once
#include "core/graph6.hpp"
#include "core/labeller.hpp"
#include "properties/property.hpp"

namespace {

constexpr int max_pattern_order = 16;

class Pattern {
  public:
    explicit Pattern(const char *graph6) {
        h.prepare();
        is_read = graph6 && read_graph6(graph6, max_pattern_order, h);
    }

    // Null if the text is no graph within the limit.
    const Graph<16> *graph() const { return is_read ? &h : nullptr; }

    // For a length up to 5, where every 2-regular graph is connected.
    bool is_cycle(int length) const {
        return h.order == length && h.at_least[2] == h.vertices() && !h.at_least[3];
    }

    // Whether each vertex is next to an end of each edge.
    bool edges_dominate() const {
        for (int u = 0; u < h.order; u++)
            for (int v : each(h.neighbours[u]))
                if ((h.neighbours[u] | h.neighbours[v]) != h.vertices())
                    return false;
        return true;
    }

  private:
    Graph<16> h;
    bool is_read;
};

class RootedPattern {
  public:
    void prepare(const Graph<16> &pattern, bool must_be_induced, Course &given) {
        order = pattern.order;
        is_induced = must_be_induced;
        course = &given;
        plan_count = pair_plan_count = 0;
        Labeller<16> labeller;
        labeller.run(pattern);
        for (int x = 0; x < order; x++) // the new vertex plays one vertex of each orbit
            if (labeller.group.orbit[x] == x)
                plans[plan_count++] = make_plan(pattern, x);
        for (int x = 0; x < order && lists_obstacles(); x++) {
            if (labeller.group.orbit[x] != x)
                continue;
            Labeller<16> fixing; // and the parent's last vertex one of each orbit that is left
            fixing.run(pattern, pattern.lane_of[x] & Lanes<16>::all(1));
            for (int y = 0; y < order; y++)
                if (y != x && fixing.group.orbit[y] == y)
                    pair_plans[pair_plan_count++] = make_plan(pattern, x, y);
        }
    }

    bool lists_obstacles() const { return is_induced && order > 2 && order <= most_listed; }

    // See Constraint::add_obstacles.
    void add_obstacles(const earsearch_graph &g, int v, Obstacles &list) const {
        Set before[max_pattern_order];
        for (int i = 2; i < order; i++)
            before[i] = below(v);
        for (int i = 0; i < pair_plan_count; i++)
            list_from(g, pair_plans[i], 1, v, before, 0, 0, list);
    }

    // How many copies there are on a new vertex with these neighbours and the vertices `within`.
    Value copies(const earsearch_graph &g, Set within, Set neighbours) const {
        Set anywhere[max_pattern_order];
        for (int i = 1; i < order; i++)
            anywhere[i] = within;
        Value total = order == 1;
        for (int i = 0; i < plan_count && order > 1; i++)
            total += count_from(g, plans[i], 0, neighbours, anywhere, 0, 0);
        return total;
    }

    // See Constraint::obstructs.
    bool obstructs(const earsearch_graph &g, Set within, Set neighbours, Set &witness) const {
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
    // must lie in (row ^ flip) | unless. It also lies `later` than vertex i if an automorphism
    // that fixes all before i takes i to j. Of the embeddings of one copy, exactly one does so.
    struct Plan {
        int8_t flip[max_pattern_order][max_pattern_order],
            unless[max_pattern_order][max_pattern_order];
        int8_t later[max_pattern_order][max_pattern_order];
    };
    static constexpr int most_listed = 7;
    Plan plans[max_pattern_order], pair_plans[most_listed * (most_listed - 1)];
    int order, plan_count, pair_plan_count;
    bool is_induced;
    Course *course;

    Plan make_plan(const Graph<16> &pattern, int x, int second = -1) const {
        Plan plan = {};
        int sequence[max_pattern_order] = {x};
        Set placed = only(x);
        for (int i = 1; i < order; i++) {
            int best = -1;
            for (int v : each(i == 1 && second >= 0 ? only(second) : pattern.vertices() & ~placed))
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
            }
        }
        Labeller<16> labeller;
        Lanes<16> fixed = Lanes<16>::all(0);
        for (int i = 1; i < order; i++) {
            fixed.put(sequence[i - 1], unsigned(i));
            labeller.run(pattern, fixed);
            const uint8_t *orbit = labeller.group.orbit;
            for (int j = i + 1; j < order; j++)
                plan.later[i][j] = orbit[sequence[i]] == orbit[sequence[j]] ? -1 : 0;
        }
        return plan;
    }

    // Narrows where the later vertices can go, given that vertex i is `itself`.
    __attribute__((always_inline)) bool narrow(const Plan &plan, int i, Set row, const Set *places,
                                               Set itself, Set lower, Set *narrowed) const {
        bool is_stuck = false;
        if (i + 1 >= order)
            __builtin_unreachable();
        for (int j = i + 1; j < order; j++) {
            const Set fitting = (row ^ Set(plan.flip[i][j])) | Set(plan.unless[i][j]);
            narrowed[j] = places[j] & fitting & ~itself & ~(lower & Set(plan.later[i][j]));
            is_stuck |= !narrowed[j];
        }
        return !is_stuck;
    }

    __attribute__((always_inline)) bool place(const earsearch_graph &g, const Plan &plan, int i,
                                              Set row, const Set *places, Set itself, Set lower,
                                              int *image) const {
        Set narrowed[max_pattern_order];
        if (!narrow(plan, i, row, places, itself, lower, narrowed))
            return false;
        if (i + 2 < order)
            return extend(g, plan, i + 1, narrowed, image);
        image[i + 1] = least(narrowed[i + 1]);
        return true;
    }

    bool extend(const earsearch_graph &g, const Plan &plan, int i, const Set *places,
                int *image) const {
        if (i > 2 && must_stop(*course))
            return false;
        for (int v : each(places[i]))
            if (place(g, plan, i, g.neighbours[v], places, only(v), only(v) - 1, image)) {
                image[i] = v;
                return true;
            }
        return false;
    }

    // Vertex i is v. Vertex 0 is the new one, whose neighbours are what is asked for.
    void list_from(const earsearch_graph &g, const Plan &plan, int i, int v, const Set *places,
                   Set used, Set outside, Obstacles &list) const {
        Set narrowed[max_pattern_order];
        if (!narrow(plan, i, g.neighbours[v], places, only(v), i > 1 ? below(v) : 0, narrowed))
            return;
        used |= only(v);
        outside |= only(v) & Set(plan.flip[0][i]);
        for (int w : each(narrowed[i + 1])) {
            const Set all_outside = outside | (only(w) & Set(plan.flip[0][i + 1]));
            if (i + 2 < order)
                list_from(g, plan, i + 1, w, narrowed, used, outside, list);
            else
                add_obstacle(list, (used | only(w)) & ~all_outside, all_outside);
        }
    }

    Value count_from(const earsearch_graph &g, const Plan &plan, int i, Set row, const Set *places,
                     Set itself, Set lower) const {
        Set narrowed[max_pattern_order];
        if (!narrow(plan, i, row, places, itself, lower, narrowed) || must_stop(*course))
            return 0;
        const int last = order - 1;
        if (i + 1 == last)
            return count(narrowed[last]);
        Value total = 0;
        if (i + 2 < last) {
            for (int v : each(narrowed[i + 1]))
                total +=
                    count_from(g, plan, i + 1, g.neighbours[v], narrowed, only(v), only(v) - 1);
            return total;
        }
        const Set flip = Set(plan.flip[i + 1][last]), unless = Set(plan.unless[i + 1][last]);
        const Set later = Set(plan.later[i + 1][last]);
        for (int v : each(narrowed[i + 1]))
            total += count(narrowed[last] & ((g.neighbours[v] ^ flip) | unless) & ~only(v) &
                           ~((only(v) - 1) & later));
        return total;
    }
};

} // namespace
