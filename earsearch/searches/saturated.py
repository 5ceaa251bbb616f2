"""The uniquely K_r-saturated graphs with no dominating vertex."""

from __future__ import annotations

from collections.abc import Iterator

from earsearch.errors import BadInput
from earsearch.formats.graph6 import MAX_ORDER
from earsearch.graph import Graph
from earsearch.properties.cliques import count_cliques
from earsearch.searches.biconnected import Biconnected
from earsearch.searches.problem import Problem


class Saturated(Biconnected):
    takes = ("min_degree", "max_degree")
    trees = ("completions", "completions-max", "ears")
    keeps_graphs = True
    is_rare = True

    def check_clique(self, r: int | None) -> None:
        if r is None:
            raise BadInput("-r goes with the family saturated, which needs it, as in -r 4")
        if not 3 <= r <= MAX_ORDER:
            raise BadInput(f"-r must be from 3 to {MAX_ORDER}, not {r}")

    def shape_fault(self, graph: Graph) -> str | None:
        fault = super().shape_fault(graph)
        return fault or ("it has a dominating vertex" if _is_dominated(graph) else None)

    def lasting_fault(self, graph: Graph) -> str | None:
        r = self.search.clique
        if count_cliques(graph, r, (1 << graph.order) - 1):
            return f"it contains K{r}"
        for v, w, number in self._completions(graph):
            if number > 1:
                return f"adding the edge {v}-{w} makes {number} copies of K{r}"
        return None

    def curable_fault(self, graph: Graph) -> str | None:
        for v, w, number in self._completions(graph):
            if number == 0:
                return f"adding the edge {v}-{w} makes no K{self.search.clique}"
        return None

    def _completions(self, graph: Graph) -> Iterator[tuple[int, int, int]]:
        for v, w in graph.non_edges:
            yield v, w, count_cliques(graph, self.search.clique - 2, graph.rows[v] & graph.rows[w])

    def ends_ears(self, graph: Graph) -> bool:
        # Beyond the triangle, a graph with a dominating vertex has a removable edge. Then so have
        # its descendants, which therefore gain no vertex.
        return (graph.order > 3 and _is_dominated(graph)) or super().ends_ears(graph)

    oracle = Problem.oracle

    def noun(self, number: int) -> str:
        return f"uniquely K{self.search.clique}-saturated graph{'s' * (number != 1)}"

    def conditions(self) -> list[str]:
        return ["no dominating vertex", *super().conditions()]


def _is_dominated(graph: Graph) -> bool:
    return graph.order - 1 in graph.degrees
