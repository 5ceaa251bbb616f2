// Applies given decisions to a state, so that tests can examine the propagation on its own.
#pragma once
#include "completions/stage_two.hpp"
#include "earsearch.h"

namespace {

template <class Rules> bool decide(Rules &rules, const earsearch_decision &decision) {
    const int u = decision.u, v = decision.v;
    if (decision.kind == EARSEARCH_EDGE || decision.kind == EARSEARCH_NON_EDGE) {
        const bool is_edge = decision.kind == EARSEARCH_EDGE;
        if (!has(rules.state->open[u], v))
            return has(rules.state->edges[u], v) == is_edge;
        if (is_edge)
            return rules.join(u, v);
        rules.part(u, v);
    } else if constexpr (Rules::can_focus) {
        if (has(rules.state->owing[u], v))
            rules.rule_out({u, v, 0, 0}, only(decision.w), decision.kind == EARSEARCH_OUTSIDE);
    }
    return true;
}

// Calls `report` with the resulting state, unless no solution is left.
template <int W, int Digits, class Report>
void run_trial(StageTwo<W, Digits> &two, const Options &o, const earsearch_trial &trial,
               Report report) {
    const Bounds bounds = {o.max_order, o.clique,   o.min_degree, o.max_degree,
                           o.min_size,  o.max_size, false};
    State<W> state;
    state.reset(bounds.order);
    CliqueRules<W> plain = {&state, &bounds};
    for (int i = 0; i < trial.at_once; i++)
        if (!decide(plain, trial.decisions[i]))
            return;
    if (!plain.settle() || !two.begin(state, bounds, trial.allows_table))
        return;
    two.with_rules([&](auto rules) {
        for (int i = trial.at_once; i < trial.total; i++) {
            rules.tidy();
            if (!decide(rules, trial.decisions[i]) || !rules.settle())
                return;
        }
        report(*rules.state);
    });
}

} // namespace
