"""The 2-connected graphs."""

from __future__ import annotations

from earsearch.searches.problem import NoOracle, Oracle, Problem


class Biconnected(Problem):
    in_kernel = True
    keeps_graphs = False

    def oracle(self) -> Oracle:
        from earsearch.searches import robinson

        search = self.search
        if search.constraints != self.unconstrained:
            return super().oracle()
        if search.max_order > robinson.MAX_ORDER:
            raise NoOracle(f"the formula is computed for at most {robinson.MAX_ORDER} vertices")
        counts = robinson.biconnected_counts(search.max_order, search.max_size)
        return Oracle("Robinson's formula", counts)
