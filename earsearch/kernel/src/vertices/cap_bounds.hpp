// Whether a graph can still grow into one with nearly the most edges, given the most that each
// smaller order can have. It serves the tree that deletes a vertex of least degree, and one with a
// neighbour of that degree if there is any.
#pragma once
#include "vertices/degree_bounds.hpp"

namespace {

// What the graphs of one order, size and least degree s must meet to lead to a solution.
struct Requirement {
    static constexpr int span = 3, unlimited = 4096;

    int8_t aim;            // the order for which this was worked out
    int8_t top;            // the greatest degree, or -1 if no graph leads to a solution
    int16_t deficit[span]; // the greatest, for the degrees s + 1, s + 2 and so on
};

// Valid when zeroed.
template <int W> class CapBounds {
  public:
    void prepare(DegreeBounds<W> &given, const Facts &known) {
        degree_bounds = &given;
        facts = known;
    }

    Requirement of(int k, int e, int s) {
        const int slack = degree_bounds->most_edges[k] - e;
        if (slack < 0 || s * k > 2 * e)
            return none();
        if (slack >= most_slack)
            return degree_bounds->most_deficit(k, s, e) < 0 ? none() : any(k - 1);
        Requirement &entry = table[k][slack][s];
        if (entry.aim != degree_bounds->order)
            entry = work_out(k, e, s);
        return entry;
    }

  private:
    static constexpr int most_slack = 64, span = Requirement::span,
                         unlimited = Requirement::unlimited;

    DegreeBounds<W> *degree_bounds;
    Facts facts;
    Requirement table[W + 1][most_slack][W];

    Requirement none() const { return {int8_t(degree_bounds->order), -1, {}}; }
    Requirement any(int top) const {
        return {int8_t(degree_bounds->order), int8_t(top), {unlimited, unlimited, unlimited}};
    }

    // Without a 4-cycle, the paths of two edges from a vertex end at different vertices, and
    // without a triangle too, none of those is its neighbour. A neighbour has s - 1 such paths.
    int most_degree(int k, int s) const {
        const int each_takes = !facts.lacks_squares ? 1 : facts.clique == 3 ? s : s - 1;
        return smaller((k - 1) / larger(each_takes, 1), degree_bounds->highest);
    }

    // How many vertices of the least degree s there can be if no two are adjacent, or 0.
    int most_apart(int k, int e, int s, int top) const {
        for (int t = k; t >= larger(1, k * (s + 1) - 2 * e); t--) {
            const int rest = k - t, inner = e - t * s;
            if (inner < 0 || inner > degree_bounds->most_edges[rest] || 2 * e > t * s + rest * top)
                continue;
            // Two vertices on one side are the ends of at most one path of two edges.
            if (!facts.lacks_squares ||
                (paths(t * s, rest) <= t * (t - 1) / 2 &&
                 paths(t * s, t) + paths(2 * inner, rest) <= rest * (rest - 1) / 2))
                return t;
        }
        return 0;
    }

    // The fewest paths of two edges through so many vertices, whose degrees have this sum.
    static int paths(int sum, int vertices) {
        const int mean = vertices ? sum / vertices : 0;
        return vertices * mean * (mean - 1) / 2 + (sum - mean * vertices) * mean;
    }

    Requirement work_out(int k, int e, int s) {
        const int own_top = most_degree(k, s);
        if (degree_bounds->most_deficit(k, s, e) < 0 || 2 * e > s + (k - 1) * own_top)
            return none();
        if (k == degree_bounds->order)
            return any(own_top);
        Requirement best = none();
        for (int next = 0; next <= s + 1; next++) {
            Requirement child = of(k + 1, e + next, next);
            // The least degree did not rise, so the deleted vertex had no neighbour of its degree.
            if (child.top >= 0 && next <= s) {
                const int apart = most_apart(k + 1, e + next, next, child.top);
                child.deficit[0] = int16_t(smaller(child.deficit[0], apart));
            }
            const int top = smaller(own_top, child.top);
            bool leads_on = top >= s && child.deficit[0] > 0 && 2 * e <= s + (k - 1) * top;
            int deficit[span];
            for (int i = 0; i < span; i++) {
                // The new vertex lifts `next` others, and lacks `above` edges itself.
                const int d = s + 1 + i, above = d - next;
                const int after = !above ? 0 : above > span ? unlimited : child.deficit[above - 1];
                deficit[i] = smaller(after + next - above, unlimited);
                leads_on &= deficit[i] >= larger(d * k - 2 * e, d - s);
            }
            if (!leads_on)
                continue;
            best.top = int8_t(larger(best.top, top));
            for (int i = 0; i < span; i++)
                best.deficit[i] = int16_t(larger(best.deficit[i], deficit[i]));
        }
        return best;
    }
};

} // namespace
