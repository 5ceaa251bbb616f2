// Copies of a small graph, induced or not. A new copy uses the new edge or vertex, so only those
// are looked for.
#pragma once
#include "properties/cycles.hpp"
#include "properties/rooted_pattern.hpp"

namespace {

// Looks for a copy that uses a given edge.
class EdgePattern {
  public:
    void prepare(const Graph<16> &pattern, Course &given) {
        Labeller<16> labeller;
        course = &given;
        order = pattern.order;
        plan_count = 0;
        labeller.run(pattern);
        Set edges[16];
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

    bool found_on(const earsearch_graph &g, int u, int v) const {
        if (order > g.order)
            return false;
        int image[max_pattern_order] = {u, v};
        for (const Plan *plan = plans; plan != plans + plan_count; plan++)
            if (count(g.neighbours[u]) >= plan->degree[0] &&
                count(g.neighbours[v]) >= plan->degree[1] &&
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
    Course *course;

    static Plan make_plan(const Graph<16> &pattern, int x, int y) {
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

    bool extend(const earsearch_graph &g, const Plan &plan, int *image, int next, Set used) const {
        if (next == order || must_stop(*course))
            return true;
        Set choices = vertices_of(g) & ~used;
        for (int i : each(plan.earlier[next]))
            choices &= g.neighbours[image[i]];
        for (int v : each(choices)) {
            image[next] = v;
            if (count(g.neighbours[v]) >= plan.degree[next] &&
                extend(g, plan, image, next + 1, used | only(v)))
                return true;
        }
        return false;
    }
};

template <bool is_induced> class Copies : public Hereditary {
  public:
    bool prepare(const earsearch_property &given, const Options &) override {
        const Pattern pattern(given.pattern);
        if (!pattern.graph())
            return false;
        rooted.prepare(*pattern.graph(), is_induced, *course);
        const Graph<16> &h = *pattern.graph();
        clique = h.order > 2 && 2 * h.size == h.order * (h.order - 1) ? h.order : 0;
        independent = h.order > 2 && is_induced && !h.size ? h.order : 0;
        ends_reached = clique ? 2 : is_induced ? 0 : pattern.edges_dominate();
        if (!is_induced) {
            on_edge.prepare(*pattern.graph(), *course);
            short_cycle = pattern.is_cycle(3) ? 3 : pattern.is_cycle(4) ? 4 : 0;
            no_triangle.bound = 4;
        }
        return true;
    }

    Value of(const Rows &g) override {
        Value total = 0;
        for (int v = 0; v < g.order; v++)
            total += rooted.copies(g, below(v), g.neighbours[v] & below(v));
        return total;
    }

    void see_parent(const Rows &g) override { in_parent = of(g); }
    Value of_child(Child &child) override {
        const Rows &g = *child.parent;
        return in_parent + rooted.copies(g, vertices_of(g), child.neighbours);
    }

    // As a constraint: there is no copy. Masks are quicker for the two shortest cycles.
    unsigned roles() const override {
        if (short_cycle)
            return narrows | conflicts;
        return (is_induced ? Hereditary::roles() : tests_edges | obstacles) |
               (clique || independent      ? is_a_fact
                : rooted.lists_obstacles() ? lists_obstacles
                                           : 0);
    }

    // A further edge makes no independent set.
    void tell(Facts &facts) const override {
        if (clique)
            lower(facts.clique, clique);
        if (independent)
            lower(facts.independent, independent);
        else
            facts.ends_reached = smaller(facts.ends_reached, ends_reached);
        facts.lacks_squares |= short_cycle == 4;
    }

    bool allows_edge(const Rows &g, int u, int v) const override {
        return !on_edge.found_on(g, u, v);
    }

    bool obstructs(const Rows &g, Set within, Set neighbours, Set &witness) const override {
        return rooted.obstructs(g, within, neighbours, witness);
    }

    void add_obstacles(const Rows &g, int v, Obstacles &list) const override {
        rooted.add_obstacles(g, v, list);
    }

    // A walk of three edges between non-adjacent vertices is a path.
    Set partners(const Rows &g, int u, Set wanted) const override {
        return short_cycle == 3 ? no_triangle.partners(g, u, wanted)
                                : wanted & ~neighbours_of(g, neighbours_of(g, g.neighbours[u]));
    }

    void add_conflicts(const Rows &g, Set *conflicting) const override {
        for (int v = 0; v < g.order; v++)
            conflicting[v] |=
                short_cycle == 3 ? g.neighbours[v] : neighbours_of(g, g.neighbours[v]);
    }

    int most_edges(int order) const override {
        return short_cycle == 3 ? no_triangle.most_edges(order) : order * order;
    }

  private:
    RootedPattern rooted;
    EdgePattern on_edge;
    Girth no_triangle;
    int short_cycle, clique, independent, ends_reached;
    Value in_parent;
};

} // namespace
