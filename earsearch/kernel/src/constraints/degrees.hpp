// The bounds on the degrees.
#pragma once
#include "constraints/constraint.hpp"

namespace {

template <int W> class Degrees : public Constraint<W> {
  public:
    void prepare(const earsearch_options &options) {
        lowest = smaller(options.min_degree, W);
        highest = smaller(options.max_degree, W);
        can_fill = highest < options.max_order - 1;
    }

    bool narrows() const { return can_fill; }
    bool tests_solutions() const { return lowest > 2; }

    Set partners(const Graph<W> &g, int u, Set wanted) const {
        const Set full = g.at_least[highest];
        return has(full, u) ? 0 : wanted & ~full;
    }

    bool admit(const Graph<W> &g) const { return !g.at_least[highest + 1]; }
    bool is_met(const Graph<W> &g) const { return g.at_least[lowest] == g.vertices(); }

  private:
    int lowest, highest;
    bool can_fill;
};

} // namespace
