// Breaks the ties of the rule of deletion, by ever dearer invariants and at last by the labeller.
#pragma once
#include "core/labeller.hpp"

namespace {

// Twins of the new vertex are in its orbit, so a tie with them is harmless.
template <int W> Set twins_of_new(const Graph<W> &parent, Set neighbours, Set tied) {
    Set twins = 0;
    for (int u : each(tied))
        twins |= Set{parent.neighbours[u] == (neighbours & ~only(u))} << u;
    return twins;
}

template <int W> class Deletion {
    using L = Lanes<W>;

  public:
    CountedLabeller<W> labeller;

    // Whether the last vertex is in the orbit of the canonical one among itself and `given`.
    bool accepts(const Graph<W> &child, Set given, Set its_twins) {
        g = &child;
        last = child.order - 1;
        tied = given;
        twins = its_twins;
        colour = scramble(child.around + child.degree);
        const bool is_regular = count(tied) == last;
        if (!is_regular && (refine() || refine()))
            return verdict;
        if (count(tied) > 3 && (count_walks() || refine() || refine()))
            return verdict;

        labeller.run(child, L::mask(tied | only(last)) & L::all(1), colour);
        int canonical = last;
        for (int v : each(tied))
            canonical = labeller.labels()[v] > labeller.labels()[canonical] ? v : canonical;
        return labeller.group.orbit[canonical] == labeller.group.orbit[last];
    }

  private:
    const Graph<W> *g;
    int last;
    Set tied, twins;
    L colour;
    bool verdict;
    L two_steps[W];

    // The greatest colour wins. This and the next two return true if that gives the verdict.
    bool compare() {
        const L own = colour.spread(size_t(last));
        verdict = !(tied & (colour > own).set());
        tied &= (colour == own).set();
        return !verdict || !(tied & ~twins);
    }

    bool refine() {
        colour = scramble((colour >> 1) + g->neighbour_sums(colour));
        return compare();
    }

    // Refinement sees nothing in a regular graph. The numbers of short walks see its cycles.
    bool count_walks() {
        const auto sum_around = [&](int v, const L *rows) {
            L sum = L::all(0);
            for (int w : each(g->neighbours[v]))
                sum = sum + rows[w];
            return sum;
        };
        for (int v = 0; v < g->order; v++) {
            two_steps[v] = sum_around(v, g->adjacent);
            colour = colour + scramble(two_steps[v] + (g->adjacent[v] << 7));
        }
        if (compare())
            return true;
        for (int v = 0; v < g->order; v++)
            colour = colour + scramble(sum_around(v, two_steps) + (two_steps[v] << 6) +
                                       (g->adjacent[v] << 12));
        return compare();
    }
};

} // namespace
