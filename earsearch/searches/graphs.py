"""All graphs, connected or not."""

from __future__ import annotations

from earsearch.searches.problem import Oracle, Problem


class Graphs(Problem):
    in_kernel = True
    keeps_graphs = False

    def oracle(self) -> Oracle:
        from earsearch.searches.formulas import polya

        self.require_formula("Pólya's formula counts only graphs with no constraint")
        counts = polya.connected_counts if self.connectivity else polya.graph_counts
        return Oracle("Pólya's formula", counts(self.search.max_order, self.search.max_size))
