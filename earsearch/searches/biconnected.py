"""The 2-connected graphs."""

from __future__ import annotations

from earsearch.searches.problem import Oracle, Problem


class Biconnected(Problem):
    in_kernel = True
    keeps_graphs = False

    def oracle(self) -> Oracle:
        from earsearch.searches.formulas import robinson

        self.require_formula("Robinson's formula counts only all 2-connected graphs")
        counts = robinson.biconnected_counts(self.search.max_order, self.search.max_size)
        return Oracle("Robinson's formula", counts)
