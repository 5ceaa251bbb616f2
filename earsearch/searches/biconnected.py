"""The 2-connected graphs."""

from __future__ import annotations

from collections.abc import Sequence

from earsearch.searches.constraints import Constraints
from earsearch.searches.problem import Oracle, Problem


class Biconnected(Problem):
    least_order = 3
    connectivity = 2
    unconstrained = Constraints(min_degree=2)
    trees: Sequence[str] = ("ears", *Problem.trees)
    kind = "2-connected"
    in_kernel = True
    keeps_graphs = False

    def oracle(self) -> Oracle:
        from earsearch.searches.formulas import robinson

        self.require_formula("Robinson's formula counts only all 2-connected graphs")
        counts = robinson.biconnected_counts(self.search.max_order, self.search.max_size)
        return Oracle("Robinson's formula", counts)
