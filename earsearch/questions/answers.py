"""Answers a question about one graph, from whichever values of it are needed."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

from earsearch.errors import BadInput, QuestionFailed
from earsearch.expressions.analysis import bound_of
from earsearch.expressions.arithmetic import Value, exact
from earsearch.expressions.evaluator import evaluate
from earsearch.expressions.parser import parse
from earsearch.expressions.tree import Node, Term, Values
from earsearch.graph import Graph
from earsearch.properties import PROPERTIES
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import NUMBER
from earsearch.questions.question import Question
from earsearch.questions.tally import Shown, Tally

MOST_INVARIANTS = 63
Own = Mapping[str, Callable[[Graph], Value]]
"""A user's own invariants."""


class Cell(NamedTuple):
    """What is counted of a solution."""

    values: tuple[Shown, ...]
    objective: Shown | None


class Undefined(Exception):
    def on(self, graph6: str) -> QuestionFailed:
        return QuestionFailed(f"{self} on the graph {graph6}")


class Inquiry:
    def __init__(self, question: Question) -> None:
        self.sign = 1 if question.maximize else -1
        self.tallied = [parse(text) for text in question.tally]
        self.objective = parse(question.objective) if question.objective else None
        # A part that can fail keeps its place among those, and so behind whatever guards it.
        self.parts = sorted(map(parse, question.where), key=_cost)
        self.bounds = [bound for bound in map(bound_of, self.parts) if bound]
        expressions = [*self.parts, *self.tallied, *filter(None, [self.objective])]
        self.terms = list(dict.fromkeys(term for one in expressions for term in one.terms))
        if len(self.terms) > MOST_INVARIANTS:
            raise BadInput(f"a question can name at most {MOST_INVARIANTS} invariants")

    @property
    def names(self) -> list[str]:
        return [term.name for term in self.terms]

    def unmet(self, values: Values) -> Node | None:
        return next((part for part in self.parts if not _value(part, values)), None)

    def cell(self, values: Values) -> Cell | None:
        """None for a graph that is no solution. Raises `Undefined`."""
        if self.unmet(values):
            return None
        objective = shown_value(self.objective, values) if self.objective else None
        return Cell(tuple(shown_value(one, values) for one in self.tallied), objective)

    def may_grow(self, way: int, to_come: int, values: Values) -> bool:
        return not any(bound.excludes(way, to_come, values) for bound in self.bounds)

    def prunes(self, way: int) -> bool:
        return any(bound.lasts(way) or bound.looks_ahead(way) for bound in self.bounds)

    def count(
        self, tally: Tally, order: int, size: int, cell: Cell, graphs: int, example: str
    ) -> None:
        """Adds graphs of one cell, which must be no better or worse than the tally's others."""
        tally.counts[order, size] = tally.counts.get((order, size), 0) + graphs
        if self.tallied:
            tally.add_cell((order, *cell.values), graphs, example)


class Surroundings(NamedTuple):
    """What is asked of the graphs next to a solution, besides the condition."""

    is_accepted: Callable[[Graph], bool]
    """By the family's `is_solution`."""
    is_allowed: Callable[[Graph], bool]
    """By the search, whatever its range of edges, and by the family's prunes."""


class PlainInquiry:
    """Uses the definitions in Python, and nothing of the kernel."""

    def __init__(self, question: Question, own: Own, surroundings: Surroundings) -> None:
        self.inquiry, self._own, self._question = Inquiry(question), own, question
        self._surroundings = surroundings

    def values(self, graph: Graph) -> Values:
        return cache(lambda term: plain_value(term, graph, self._own))

    def _unmet(self, graph: Graph, values: Values | None = None) -> Node | None:
        try:
            return self.inquiry.unmet(values or self.values(graph))
        except Undefined as error:
            raise error.on(graph.to_graph6()) from None

    def why_not(self, graph: Graph) -> str | None:
        values = self.values(graph)
        if not (part := self._unmet(graph, values)):
            return self._why_not_alone(graph)
        known = ", ".join(f"{term} is {shown(values(term))}" for term in part.terms)
        return f"it fails {part.text}" + f" ({known})" * bool(known)

    def _why_not_alone(self, graph: Graph) -> str | None:
        """The definitions of critical and maximal."""
        question, (is_accepted, is_allowed) = self._question, self._surroundings

        def meets(other: Graph) -> bool:
            return is_accepted(other) and not self._unmet(other)

        for v in graph if "vertices" in question.critical and graph.order > 1 else ():
            if meets(graph.induced([w for w in graph if w != v])):
                return f"it is not critical: it meets the condition without the vertex {v}"
        for v, w in graph.edges if "edges" in question.critical else ():
            if meets(graph.toggled(v, w)):
                return f"it is not critical: it meets the condition without the edge {v}-{w}"
        for v, w in graph.non_edges if question.maximal else ():
            if is_allowed(larger := graph.toggled(v, w)) and meets(larger):
                return f"it is not maximal: it stays in the search with the edge {v}-{w}"
        return None

    def tally(self, graph: Graph, keeps_graph: bool = True) -> Tally:
        """Of this one graph, which is counted only if it is a solution."""
        tally, text = Tally(), graph.to_graph6()
        if self._question.compares and self.why_not(graph):
            return tally
        try:
            cell = self.inquiry.cell(self.values(graph))
        except Undefined as error:
            raise error.on(text) from None
        if cell:
            self.inquiry.count(tally, graph.order, graph.size, cell, 1, text)
        if cell and cell.objective is not None:
            tally.set_extreme(graph.order, self.inquiry.sign, cell.objective, [text] * keeps_graph)
        return tally


def plain_value(term: Term, graph: Graph, own: Own) -> Value:
    if term.name not in PROPERTIES:
        return own[term.name](graph)
    patterns = [read_subgraph(term.pattern, induced=True)] if term.pattern else []
    value: Value = PROPERTIES[term.name].value(graph, *patterns)
    return exact(value) if term.type == NUMBER else value


def shown(value: Value) -> Shown:
    return value if isinstance(value, int) else str(value)


def _cost(part: Node) -> int:
    return (
        9 if part.may_fail else max((PROPERTIES[term.name].cost for term in part.terms), default=0)
    )


def _value(expression: Node, values: Values) -> Value:
    try:
        return evaluate(expression, values)
    except ArithmeticError as error:
        raise Undefined(f"{expression.text} meets {error}") from None


def shown_value(expression: Node, values: Values) -> Shown:
    value = _value(expression, values)
    return shown(value if expression.may_be_truth else value + 0)
