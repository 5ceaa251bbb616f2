"""Checks a job's tables and graphs against a campaign's question, by the plain definitions."""

from __future__ import annotations

from typing import Any

from earsearch.engines.definition import Definition
from earsearch.engines.kernel.binding import Kernel
from earsearch.errors import BadInput, EarsearchError
from earsearch.graph import Graph
from earsearch.questions.tally import Tally
from earsearch.searches.search import Search


class QuestionCheck:
    def __init__(self, search: Search, definition: Definition) -> None:
        self._search, self._definition = search, definition

    def graph(self, graph: Graph, claimed: Tally) -> Tally:
        """One of the graphs that ``claimed`` counts. Returns its own tally."""
        own, text = self._definition.tally(graph), graph.to_graph6()
        if not own.counts:
            raise EarsearchError(
                f"{text} is given as a solution, but {self._definition.question_fault(graph)}"
            )
        for group, extreme in own.extremes.items():
            if group not in claimed.extremes or not claimed.extremes[group].ties(extreme):
                raise EarsearchError(
                    f"{text} is given as extremal, but has the value {extreme.value}"
                )
        return own

    def example(self, cell: tuple[Any, ...], claimed: Tally) -> Graph:
        try:
            graph = Graph.from_graph6(text := claimed.cells[cell][1])
        except BadInput as error:
            raise EarsearchError(f"the example for {cell} is no graph: {error}") from None
        if fault := self._search.problem.why_not(graph):
            raise EarsearchError(f"{text} is given as an example, but {fault}")
        if cell not in (own := self.graph(graph, claimed).cells):
            raise EarsearchError(
                f"{text} is given as an example for {cell}, but belongs to {min(own)}"
            )
        if (graph.order, graph.size) not in claimed.counts:
            raise EarsearchError(f"{text} is given as an example, but its size is not counted")
        return graph


def has_right_examples(checker: Kernel, claimed: Tally) -> bool:
    """By the kernel, which is quick enough for every cell of every job."""
    examples = {cell: (1, str(example)) for cell, (_, example) in claimed.cells.items()}
    found = checker.check("".join(f"{text}\n" for _, text in examples.values()).encode())[1].tally
    ours, theirs = ({(g, best.value) for g, best in t.extremes.items()} for t in (found, claimed))
    are_counted = found.counts.keys() <= claimed.counts.keys()
    return found.cells == examples and ours <= theirs and are_counted
