"""Answers a question about one graph, from whichever values of it are needed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from earsearch.errors import QuestionFailed
from earsearch.expressions.arithmetic import Value
from earsearch.expressions.evaluator import evaluate
from earsearch.expressions.tree import Node, Values
from earsearch.properties.property import NUMBER, WHOLE
from earsearch.questions.question import Question
from earsearch.questions.tally import Extreme, Tally
from earsearch.questions.values import Shown, magnitude, shown


class Cell(NamedTuple):
    """What is counted of a solution."""

    per: tuple[Shown, ...]
    objective: Shown | None
    values: tuple[Shown, ...]
    sums: tuple[Shown, ...]


class Undefined(Exception):
    def on(self, graph6: str) -> QuestionFailed:
        return QuestionFailed(f"{self} on the graph {graph6}")


class Answers:
    """Each method is given the graph's invariants, and asks only for those that it needs."""

    def __init__(
        self, question: Question, *more_parts: Node, recast: Callable[[Node], Node] = lambda n: n
    ) -> None:
        """``recast`` may give each expression another form."""
        self.sign = 1 if question.maximize else -1
        self.per, self.tallied, self.summed = (
            [recast(question.parse(text)) for text in texts]
            for texts in (question.per, question.tally, question.sum)
        )
        self.objective = recast(question.parse(question.objective)) if question.objective else None
        self.parts = [*map(recast, cheapest_first([*more_parts, *question.parts]))]

    def unmet(self, values: Values) -> Node | None:
        return next((part for part in self.parts if not _value(part, values)), None)

    def cell(self, values: Values) -> Cell:
        """Of a solution. Raises `Undefined`."""
        per = shown_values(self.per, values)
        objective = shown_values([self.objective], values)[0] if self.objective else None
        return Cell(per, objective, *(shown_values(x, values) for x in (self.tallied, self.summed)))

    def add(self, tally: Tally, order: int, cell: Cell, graphs: int, example: str) -> None:
        """To the table and the sums."""
        if cell.values:
            tally.add_cell((order, *cell.values), graphs, example)
        if cell.sums:
            tally.add_sums(order, (graphs * magnitude(one) for one in cell.sums))

    def alone(self, order: int, size: int, cell: Cell, graphs: int, example: str) -> Tally:
        """The tally of some graphs of one cell. An extreme has none of the graphs yet."""
        tally, share = Tally(), Tally()
        share.counts[order, size] = graphs
        self.add(share, order, cell, graphs, example)
        if cell.objective is None:
            return share
        tally.add_extremes([((order, *cell.per), Extreme(self.sign, cell.objective, [], share))])
        return tally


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


def _value(expression: Node, values: Values) -> Value:
    try:
        return evaluate(expression, values)
    except ArithmeticError as error:
        raise Undefined(f"{expression.text} meets {error}") from None


def shown_values(expressions: Iterable[Node], values: Values) -> tuple[Shown, ...]:
    found = []
    for one in expressions:
        value = _value(one, values)
        is_number = isinstance(value, bool) and one.type in (WHOLE, NUMBER) and not one.may_be_truth
        found.append(int(value) if is_number else shown(value))
    return tuple(found)
