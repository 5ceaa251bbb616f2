"""Checks a job's tables and graphs against a campaign's question, by the plain definitions."""

from __future__ import annotations

from collections import Counter
from typing import Any

from earsearch.errors import EarsearchError
from earsearch.graph import Graph
from earsearch.questions.inquiry import PlainInquiry
from earsearch.questions.tally import Tally
from earsearch.searches.search import Search


class QuestionCheck:
    def __init__(self, search: Search, inquiry: PlainInquiry) -> None:
        self._search, self._inquiry = search, inquiry

    def graph(self, graph: Graph, claimed: Tally) -> Tally:
        """One of the graphs that ``claimed`` counts. Returns its own tally."""
        own, text = self._inquiry.tally(graph), graph.to_graph6()
        if not own.counts:
            raise EarsearchError(
                f"{text} is given as a solution, but {self._inquiry.why_not(graph)}"
            )
        for order, extreme in own.extremes.items():
            if order not in claimed.extremes or claimed.extremes[order][:2] != extreme[:2]:
                raise EarsearchError(
                    f"{text} is given as extremal, but has the value {extreme.value}"
                )
        return own

    def totals(self, claimed: Tally) -> None:
        by_order: Counter[int] = Counter()
        for (order, *_), (graphs, _) in claimed.cells.items():
            by_order[order] += graphs
        orders, question = {order for order, _ in claimed.counts}, self._search.question
        for order in {*orders, *by_order} if question.tally else ():
            if by_order[order] != claimed.graphs_on(order):
                raise EarsearchError(
                    f"its table has {by_order[order]} graphs on {order} vertices, "
                    f"but it counts {claimed.graphs_on(order)}"
                )
        if question.objective and orders != claimed.extremes.keys():
            raise EarsearchError("it has extremes for other orders than it has graphs")

    def example(self, cell: tuple[Any, ...], claimed: Tally) -> Graph:
        try:
            graph = Graph.from_graph6(text := claimed.cells[cell][1])
        except ValueError as error:
            raise EarsearchError(f"the example for {cell} is no graph: {error}") from None
        if fault := self._search.problem.why_not(graph):
            raise EarsearchError(f"{text} is given as an example, but {fault}")
        if cell not in (own := self.graph(graph, claimed).cells):
            raise EarsearchError(
                f"{text} is given as an example for {cell}, but belongs to {min(own)}"
            )
        return graph
