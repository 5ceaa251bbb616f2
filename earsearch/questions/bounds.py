"""The parts of a condition, the bounds that they put on a property, and the prunes that follow.

A solution meets every part of the top-level ``and``. So a node can go if some part bounds a
property, and no descendant can be within that bound. docs/questions.md has the argument.
"""

from __future__ import annotations

import ast
from contextlib import suppress
from typing import NamedTuple

from earsearch.properties import PROPERTIES
from earsearch.properties.property import BY_EDGES, BY_VERTICES, FALLS, INFINITY, RISES, Property
from earsearch.questions.arithmetic import FUNCTIONS, Value
from earsearch.questions.expression import COMPARISONS, Expression, Term, Values, is_negation, parse

_MIRRORED = {"Lt": "Gt", "LtE": "GtE", "Gt": "Lt", "GtE": "LtE", "Eq": "Eq", "NotEq": "NotEq"}
_NEGATED = {"Lt": "GtE", "LtE": "Gt", "Gt": "LtE", "GtE": "Lt", "Eq": "NotEq", "NotEq": "Eq"}


def parts_of(whole: Expression) -> list[str]:
    """Texts that all hold just when the whole does.

    >>> parts_of(parse("2 < girth <= 5 and (regular or edges == 9)"))
    ['2 < girth', 'girth <= 5', 'regular or edges == 9']
    """

    def split(node: ast.expr) -> list[str]:
        if isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
            return [part for value in node.values for part in split(value)]
        if isinstance(node, ast.Compare) and len(node.ops) > 1:
            sides = [whole.as_operand(one) for one in (node.left, *node.comparators)]
            signs = (COMPARISONS[type(op).__name__][0] for op in node.ops)
            return [f"{a} {sign} {b}" for a, sign, b in zip(sides, signs, sides[1:])]
        return [whole.source(node)]

    return split(whole.tree)


class Bound(NamedTuple):
    """Says the same as a part. Every property is a truth, a whole number from 0, or infinite."""

    term: Term
    low: Value = 0
    high: Value = INFINITY

    @property
    def of(self) -> Property:
        return PROPERTIES[self.term.name]

    def _move(self, way: int) -> int:
        return {BY_VERTICES: self.of.with_vertex, BY_EDGES: self.of.with_edge}.get(
            way, self.of.on_ears
        )

    def lasts(self, way: int) -> bool:
        """Whether a graph can be beyond it for good."""
        move = self._move(way)
        return (move == RISES and self.high < INFINITY) or (move == FALLS and self.low > 0)

    def inherited(self) -> str | None:
        """The part of it that passes to induced subgraphs, as a condition."""
        if not self.lasts(BY_VERTICES):
            return None
        is_upper = self.of.with_vertex == RISES
        return f"{self.term} <= {self.high}" if is_upper else f"{self.term} >= {self.low}"

    def looks_ahead(self, way: int) -> bool:
        return way == BY_VERTICES and self.of.rises_by_one and self.low > 0

    def excludes(self, way: int, to_come: int, values: Values) -> bool:
        """True only if no graph that grows from this one in that way is within the bound."""
        if self.lasts(way):
            value = values(self.term)
            if value > self.high if self._move(way) == RISES else value < self.low:
                return True
        return self.looks_ahead(way) and to_come < self.low > values(self.term) + to_come


def bound_of(part: Expression) -> Bound | None:
    node, is_negated = part.tree, False
    while is_negation(node):
        node, is_negated = node.operand, not is_negated  # type: ignore[attr-defined]
    if len(part.terms) != 1 or part.terms[0].name not in PROPERTIES:
        return None
    relation, limit = ("NotEq", 0) if part.term(node) else _comparison(part, node)
    relation, term = _NEGATED.get(relation, "") if is_negated else relation, part.terms[0]
    if abs(limit) == INFINITY:
        return Bound(term, low=INFINITY) if limit > 0 and relation in ("Eq", "GtE") else None
    below, above = FUNCTIONS["floor"](limit), FUNCTIONS["ceil"](limit)
    ranges = {
        "Lt": (0, above - 1),
        "LtE": (0, below),
        "Gt": (below + 1, INFINITY),
        "GtE": (above, INFINITY),
        "Eq": (above, below),
        **({"NotEq": (1, INFINITY)} if limit == 0 else {}),
    }
    return Bound(term, *ranges[relation]) if relation in ranges else None


def _comparison(part: Expression, node: ast.expr) -> tuple[str, Value]:
    """How the part's one invariant compares with a constant, or no relation."""
    if isinstance(node, ast.Compare) and len(node.ops) == 1:
        relation, left, right = type(node.ops[0]).__name__, node.left, node.comparators[0]
        if part.term(right):
            relation, left, right = _MIRRORED[relation], right, left
        if part.term(left) and not (constant := parse(part.source(right))).terms:
            with suppress(ArithmeticError):
                return relation, constant.evaluate(lambda _: 0) + 0
    return "", 0
