"""Judges one graph by the plain definitions, and by a user's own tests."""

from __future__ import annotations

from contextlib import suppress
from functools import cache, cached_property
from typing import TYPE_CHECKING

from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.program import Program
from earsearch.expressions.plain import plain_value
from earsearch.expressions.tree import INVARIANT, Node, Values
from earsearch.graph import Graph
from earsearch.questions.answers import Answers, Undefined
from earsearch.questions.question import Question
from earsearch.questions.showing import in_a_cell
from earsearch.questions.tally import Tally
from earsearch.questions.values import as_text
from earsearch.reals.real import Reckoning

if TYPE_CHECKING:
    from earsearch.engines.kernel.hooks import Loaded


class Definition:
    """It answers the question with nothing of the kernel. The family is run only if it must be."""

    def __init__(self, program: Program, loaded: Loaded | None = None) -> None:
        self._program, self._search = program, program.search
        self._question, self._answers = self._search.question, Answers(self._search.question)
        is_needed = self._question.own_names or self._question.compares
        self._loaded = loaded or (program.family.load(self._search) if is_needed else None)

    @cached_property
    def _family(self) -> Kernel:
        """The kernel asks as a walk would, and names the graph if a family in C crashes."""
        unasked = self._search._replace(question=Question())
        return Kernel.checker(self._program._replace(search=unasked))

    def family_accepts(self, graph: Graph) -> bool:
        """For a graph that is otherwise a solution."""
        return not self._program.family.tests or _accepts(self._family, graph)

    def family_fault(self, graph: Graph) -> str | None:
        if self.family_accepts(graph):
            return None
        return f"the family {'prunes' if _accepts(self._unpruned, graph) else 'does not accept'} it"

    @cached_property
    def _unpruned(self) -> Kernel:
        return Kernel.checker(self._family.program, prune=False)

    def add_habits_to(self, tally: Tally) -> None:
        for source in filter(None, (self._loaded, self._family.loaded)):
            tally.add_habits(source.habits)

    def question_fault(self, graph: Graph) -> str | None:
        with Reckoning(self._program.reals):
            values, known = self._values(graph), []
            if not (part := self._unmet(graph, values)):
                return self._why_not_alone(graph)
            for term in part.terms:
                node = term.formula or Node(INVARIANT, str(term), value=term)
                with suppress(ArithmeticError):  # behind a guard
                    known.append(f"{term} is {as_text(in_a_cell(values(term), node))}")
        return f"it fails {part.text}" + f" ({', '.join(known)})" * bool(known)

    def tally(self, graph: Graph, keeps_graph: bool = True) -> Tally:
        """Of this one graph, which is counted only if the question has no fault with it."""
        with Reckoning(self._program.reals) as reckoning:
            tally = self._tally(graph, keeps_graph)
        tally.close_calls += reckoning.close_calls
        return tally

    def _tally(self, graph: Graph, keeps_graph: bool) -> Tally:
        text, values = graph.to_graph6(), self._values(graph)
        if self._unmet(graph, values) or self._why_not_alone(graph):
            return Tally()
        try:
            tally = self._answers.alone(
                graph.order, graph.size, self._answers.cell(values), 1, text
            )
            if self._question.distinct:
                tally.records.append(self._answers.record(graph, values))
        except Undefined as error:
            raise error.on(text) from None
        for extreme in tally.extremes.values():
            extreme.graphs.extend([text] * keeps_graph)
        return tally

    def _values(self, graph: Graph) -> Values:
        return cache(
            lambda term: plain_value(term, graph, self._loaded, self._program.is_abandoned)
        )

    def _unmet(self, graph: Graph, values: Values | None = None) -> Node | None:
        try:
            return self._answers.unmet(values or self._values(graph))
        except Undefined as error:
            raise error.on(graph.to_graph6()) from None

    def _ask(self, test: str, graph: Graph, default: bool) -> bool:
        return self._loaded.ask(test, graph, default) if self._loaded else default

    def _meets(self, graph: Graph) -> bool:
        return self._ask("is_solution", graph, True) and not self._unmet(graph)

    def _is_allowed(self, graph: Graph) -> bool:
        """By the search, whatever its range of edges, and by the family's prunes."""
        return not (
            self._search._replace(min_size=0, max_size=graph.size).problem.why_not(graph)
            or not self._ask("contains", graph, True)
            or self._ask("prune_induced", graph, False)
            or self._ask("prune", graph, False)
        )

    def _why_not_alone(self, graph: Graph) -> str | None:
        """The definitions of critical and maximal."""
        question = self._question
        for v in graph if "vertices" in question.critical and graph.order > 1 else ():
            if self._meets(graph.induced([w for w in graph if w != v])):
                return f"it is not critical: it meets the condition without the vertex {v}"
        for v, w in graph.edges if "edges" in question.critical else ():
            if self._meets(graph.toggled(v, w)):
                return f"it is not critical: it meets the condition without the edge {v}-{w}"
        for v, w in graph.non_edges if question.maximal else ():
            if self._is_allowed(larger := graph.toggled(v, w)) and self._meets(larger):
                return f"it is not maximal: it stays in the search with the edge {v}-{w}"
        return None


def _accepts(kernel: Kernel, graph: Graph) -> bool:
    return bool(kernel.check(graph.to_graph6().encode() + b"\n")[1].tally.counts)
