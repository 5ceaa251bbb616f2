"""Edge reconstruction. It counts the graphs that it checks, and its solutions are collisions:
pairs of different graphs with one edge deck."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

from earsearch.formats.units import plural
from earsearch.graph import Graph
from earsearch.questions.tally import STAGES, Tally
from earsearch.searches.biconnected import Biconnected


class Reconstruction(Biconnected):
    takes = ()
    trees = ("ears",)
    compares_decks = True
    counts_solutions = False
    is_rare = True
    solutions_title = "Collisions"
    counts_title = "Graphs checked"

    def default_sizes(self) -> tuple[int, int]:
        """Graphs with more than 1 + log2 N! edges are reconstructible by Müller's theorem."""
        fewest, most = self.possible_sizes()
        return fewest, min(most, math.factorial(self.search.max_order).bit_length())

    def count_solutions(self, tally: Tally) -> int:
        return tally.collisions

    def solution_fault(self, graphs: Sequence[Graph]) -> str | None:
        from earsearch.properties.nauty import is_collision

        if len(graphs) == 2 and is_collision(*graphs):
            return None
        return "it is no pair of different graphs with one deck"

    def why_in_no_solution(self, graph: Graph) -> str | None:
        from earsearch.properties.nauty import deck_partners

        fault = self.why_not(graph)
        return fault or (None if deck_partners(graph) else "its edge deck determines it")

    def headline(self, tally: Tally) -> str:
        checked = self.describe(tally.graphs)
        return f"{plural(tally.collisions, 'collision')} of edge decks among {checked}"

    def remarks(self, tally: Tally, number_format: str = "") -> list[str]:
        stages = zip(STAGES, tally.told_apart)
        figures = ", ".join(f"{pairs:{number_format}} by {stage}" for stage, pairs in stages)
        return [f"pairs of siblings told apart: {figures}"]

    def figures(self, tally: Tally) -> dict[str, Any]:
        return {
            "checked": tally.graphs,
            "collisions": tally.collisions,
            "told_apart": dict(zip(STAGES, tally.told_apart)),
        }

    def findings(self, solutions: Iterable[Sequence[Graph]]) -> tuple[dict[str, Any], list[str]]:
        pairs = [[graph.to_graph6() for graph in pair] for pair in solutions]
        return {"collision_pairs": pairs}, [f"collision: {' '.join(pair)}" for pair in pairs]

    def describe_checked(self, number: int, proviso: str) -> str:
        return f"{plural(number, 'collision')}, each two different graphs with one deck by nauty"
