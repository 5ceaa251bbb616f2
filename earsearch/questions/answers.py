"""Answers a question about one graph, from whichever values of it are needed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from earsearch.errors import QuestionFailed
from earsearch.expressions.arithmetic import Value
from earsearch.expressions.evaluator import evaluate
from earsearch.expressions.tree import INVARIANT, REAL, REALS, Node, Term, Values
from earsearch.graph import Graph
from earsearch.questions.question import Question
from earsearch.questions.scores import Score
from earsearch.questions.showing import as_score, in_a_cell, in_a_sum
from earsearch.questions.tally import Extreme, Tally
from earsearch.questions.values import Shown
from earsearch.reals.real import Reckoning, count_close_calls

Recast = Callable[[Node, str], Node]
"""May give an expression another form. It is told if a real is needed only `rounded`, or at first
only `roughly`."""


class Cell(NamedTuple):
    """What is counted of a solution."""

    per: tuple[Shown, ...]
    objective: Score | None
    values: tuple[Shown, ...]
    sums: tuple[Shown, ...]
    close_calls: int
    """In the last two, if there is an extreme. They count only if the graph attains it."""


class Undefined(Exception):
    def on(self, graph6: str) -> QuestionFailed:
        return QuestionFailed(f"{self} on the graph {graph6}")


class Answers:
    """Each method is given the graph's invariants, and asks only for those that it needs."""

    def __init__(
        self, question: Question, *more_parts: Node, recast: Recast = lambda node, _: node
    ) -> None:
        self.sign = 1 if question.maximize else -1
        self.per = [recast(question.parse(text), "rounded") for text in question.per]
        self.tallied = [recast(question.parse(text), "rounded") for text in question.tally]
        self.summed = [recast(question.parse(text), "") for text in question.sum]
        self.distinct = [_as_formula(question.parse(text)) for text in question.distinct]
        text = question.objective
        self.objective = recast(question.parse(text), "roughly") if text else None
        self.parts = [recast(one, "") for one in cheapest_first([*more_parts, *question.parts])]

    @property
    def expressions(self) -> list[Node]:
        objective = filter(None, [self.objective])
        return [*self.parts, *self.per, *objective, *self.tallied, *self.summed, *self.distinct]

    def unmet(self, values: Values) -> Node | None:
        return next((part for part in self.parts if not value_of(part, values, _as_truth)), None)

    def cell(self, values: Values) -> Cell:
        """Of a solution. Raises `Undefined`."""
        per = shown_values(self.per, values)
        objective = value_of(self.objective, values, as_score) if self.objective else None
        with Reckoning() as later:
            counted = (
                shown_values(self.tallied, values),
                shown_values(self.summed, values, in_a_sum),
            )
        count_close_calls(0 if self.objective else later.close_calls)
        return Cell(per, objective, *counted, later.close_calls * bool(self.objective))

    def record(self, graph: Graph, values: Values) -> bytes:
        """Of a solution, for ``--distinct``. Raises `Undefined`."""
        from earsearch.questions.records import record_of

        return record_of(graph.order, shown_values(self.distinct, values), graph.to_graph6())

    def add(self, tally: Tally, order: int, cell: Cell, graphs: int, example: str) -> None:
        """To the table and the sums."""
        if cell.values:
            tally.add_cell((order, *cell.values), graphs, example)
        if cell.sums:
            tally.add_terms(order, cell.sums, graphs)

    def alone(self, order: int, size: int, cell: Cell, graphs: int, example: str) -> Tally:
        """The tally of some graphs of one cell. An extreme has none of the graphs yet."""
        tally, share = Tally(), Tally()
        share.counts[order, size], share.close_calls = graphs, graphs * cell.close_calls
        self.add(share, order, cell, graphs, example)
        if cell.objective is None:
            return share
        tally.add_extremes([((order, *cell.per), Extreme(self.sign, cell.objective, [], share))])
        return tally


def _as_formula(node: Node) -> Node:
    """Even a simple one, since it may have too many values for the kernel to ask about each."""
    if node.type in (REAL, REALS):
        return Node("rounded", node.text, node, type=node.type)
    return Node(INVARIANT, node.text, value=Term(node.text, formula=node))


def cheapest_first(parts: Sequence[Node]) -> list[Node]:
    """A part that can fail keeps its place among those, and so behind whatever guards it."""
    if not any(part.has_formula for part in parts):
        return sorted(parts, key=lambda part: 9 if part.may_fail else _cost(part))
    from earsearch.expressions.extents import can_fail  # so that harmless arithmetic goes first

    return sorted(parts, key=lambda part: 9 if can_fail(part) else _cost(part))


def _cost(part: Node) -> int:
    if any(node.op == "subsets" for node in part.walk()):
        return 8
    costs = (term.of.cost for term in part.invariants if term.of)
    return max(costs, default=0) + 2 * part.has_formula


def _as_truth(value: Value, _: Node) -> bool:
    return bool(value)


def value_of(expression: Node, values: Values, form: Callable[[Any, Node], Any]) -> Any:
    try:
        return form(evaluate(expression, values), expression)
    except ArithmeticError as error:
        raise Undefined(f"{expression.text} meets {error}") from None


def shown_values(
    expressions: Iterable[Node], values: Values, form: Callable[[Any, Node], Shown] = in_a_cell
) -> tuple[Shown, ...]:
    return tuple([value_of(one, values, form) for one in expressions])
