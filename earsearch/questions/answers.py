"""Answers a question about one graph, from whichever values of it are needed."""

from __future__ import annotations

from typing import NamedTuple, Protocol

from earsearch.errors import QuestionFailed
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


class Own(Protocol):
    """A user's own invariants."""

    def measure(self, name: str, graph: Graph) -> Value: ...


class Cell(NamedTuple):
    """What is counted of a solution."""

    values: tuple[Shown, ...]
    objective: Shown | None


class Undefined(Exception):
    def on(self, graph6: str) -> QuestionFailed:
        return QuestionFailed(f"{self} on the graph {graph6}")


class Answers:
    """Each method is given the graph's invariants, and asks only for those that it needs."""

    def __init__(self, question: Question, *more_parts: Node) -> None:
        self.sign = 1 if question.maximize else -1
        self.tallied = [parse(text) for text in question.tally]
        self.objective = parse(question.objective) if question.objective else None
        # A part that can fail keeps its place among those, and so behind whatever guards it.
        self.parts = sorted([*more_parts, *question.parts], key=cost)

    def unmet(self, values: Values) -> Node | None:
        return next((part for part in self.parts if not _value(part, values)), None)

    def cell(self, values: Values) -> Cell | None:
        """None for a graph that is no solution. Raises `Undefined`."""
        if self.unmet(values):
            return None
        objective = shown_value(self.objective, values) if self.objective else None
        return Cell(tuple(shown_value(one, values) for one in self.tallied), objective)

    def count(
        self, tally: Tally, order: int, size: int, cell: Cell, graphs: int, example: str
    ) -> None:
        """Adds graphs of one cell, which must be no better or worse than the tally's others."""
        tally.counts[order, size] = tally.counts.get((order, size), 0) + graphs
        if self.tallied:
            tally.add_cell((order, *cell.values), graphs, example)


def plain_value(term: Term, graph: Graph, own: Own | None) -> Value:
    if own and not term.of:
        return own.measure(term.name, graph)
    patterns = [read_subgraph(term.pattern, induced=True)] if term.pattern else []
    value: Value = PROPERTIES[term.name].value(graph, *patterns)
    return exact(value) if term.type == NUMBER else value


def shown(value: Value) -> Shown:
    return value if isinstance(value, int) else str(value)


def cost(part: Node) -> int:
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
