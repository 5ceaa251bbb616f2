"""Which way a condition moves as a graph grows, and what follows for critical and maximal graphs.
docs/critical.md has the arguments."""

from __future__ import annotations

import ast
from collections.abc import Iterable
from typing import Any

from earsearch.properties import PROPERTIES
from earsearch.properties.property import BY_EARS, BY_EDGES, BY_VERTICES, FALLS, RISES
from earsearch.questions.bounds import bound_of
from earsearch.questions.expression import Expression, is_negation, parse
from earsearch.questions.question import Question

Trend = frozenset[int]
"""Those of `RISES` and `FALLS` that hold. Both do for a constant, and true is above false."""
Side = tuple[Trend, Trend]
"""The trends of a claim with a new vertex and with a new edge."""
_CONSTANT, _UNKNOWN = frozenset({RISES, FALLS}), frozenset[int]()


def _opposite(trend: Trend) -> Trend:
    return frozenset(-move for move in trend)


class _Reader:
    def __init__(self, expression: Expression, by_vertex: bool) -> None:
        self._expression, self._by_vertex = expression, by_vertex

    def truth(self, node: ast.expr) -> Trend:
        if isinstance(node, ast.BoolOp):
            return _CONSTANT.intersection(*map(self.truth, node.values))
        is_never_negative = isinstance(node, ast.Compare) or self._expression.term(node)
        trend = self.value(node)
        return trend if is_never_negative or is_negation(node) or trend == _CONSTANT else _UNKNOWN

    def halves(self, node: ast.Compare) -> list[Trend]:
        """Of claims that all hold just when the comparison does."""
        sides, found = [node.left, *node.comparators], []
        for left, op, right in zip(sides, node.ops, sides[1:]):
            above = self.value(left) & _opposite(self.value(right))
            name, is_zero = type(op).__name__, self._constant(right) == 0
            if is_zero and self._expression.term(left):  # no property is negative
                name = {"Eq": "LtE", "NotEq": "Gt"}.get(name, name)
            found += [above] * (name[0] != "L") + [_opposite(above)] * (name[0] != "G")
            found += [above & _opposite(above)] * (name == "NotEq")
        return found

    def value(self, node: ast.expr) -> Trend:
        if self._constant(node) is not None:
            return _CONSTANT
        if term := self._expression.term(node):
            if term.name == "vertices":
                return frozenset({RISES}) if self._by_vertex else _CONSTANT
            one = PROPERTIES.get(term.name)
            move = one and (one.with_vertex if self._by_vertex else one.with_edge)
            return frozenset({move}) if move else _UNKNOWN
        if isinstance(node, ast.Compare):
            return _CONSTANT.intersection(*self.halves(node))
        if isinstance(node, ast.UnaryOp):
            if isinstance(node.op, ast.Not):
                return _opposite(self.truth(node.operand))
            trend = self.value(node.operand)
            return _opposite(trend) if isinstance(node.op, ast.USub) else trend
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") != "abs":
            return _CONSTANT.intersection(*map(self.value, node.args))
        return self._arithmetic(node) if isinstance(node, ast.BinOp) else _UNKNOWN

    def _arithmetic(self, node: ast.BinOp) -> Trend:
        left, right, name = self.value(node.left), self.value(node.right), type(node.op).__name__
        if name in ("Add", "Sub"):
            return left & (right if name == "Add" else _opposite(right))
        if name == "Mult" and (self._constant(node.left) or 0) > 0:
            return right
        is_scaled = name in ("Mult", "Div", "FloorDiv") and (self._constant(node.right) or 0) > 0
        return left if is_scaled else _UNKNOWN

    def _constant(self, node: ast.expr) -> Any:
        part = parse(self._expression.source(node))
        try:
            return None if part.terms else part.evaluate(lambda _: 0)
        except ArithmeticError:
            return None


def _sides(texts: Iterable[str]) -> list[Side]:
    """An equation is two claims, which move in opposite ways."""
    sides: list[Side] = []
    for part in map(parse, texts):
        # Arithmetic on inf may fail on a graph that the definition does not ask about.
        is_risky = part.may_fail and any(
            term.name not in PROPERTIES or PROPERTIES[term.name].may_be_infinite
            for term in part.terms
        )
        node, readers = part.tree, (_Reader(part, True), _Reader(part, False))
        if is_risky:
            sides.append((_UNKNOWN, _UNKNOWN))
        elif isinstance(node, ast.Compare):
            sides += zip(readers[0].halves(node), readers[1].halves(node))
        else:
            sides.append((readers[0].truth(node), readers[1].truth(node)))
    return sides


def _survives(side: Side, deletion: str) -> bool:
    return FALLS in side[deletion == "edges"]


def ends_critical_graphs(question: Question, way: int) -> bool:
    """Whether a graph that meets the condition grows into no critical one in that way. Each claim
    must then last from that graph on, or else survive the deletion from the larger one."""
    steps = {BY_VERTICES: (0,), BY_EDGES: (1,), BY_EARS: (0, 1)}[way]
    return any(
        all(
            all(RISES in side[step] for step in steps) or _survives(side, deletion)
            for side in _sides(question.where)
        )
        for deletion in question.critical
        if (deletion, way) != ("vertices", BY_EDGES)
    )


def lasts_with_edges(question: Question) -> bool:
    return all(RISES in with_edge for _, with_edge in _sides(question.where))


def known_of_critical(question: Question, has_isolated: bool, least_order: int) -> dict[str, int]:
    """Constraints that the critical graphs meet, by what a property knows of its own."""
    for deletion in question.critical:
        lost = [t for t in question.where if not all(_survives(s, deletion) for s in _sides([t]))]
        bound = bound_of(parse(lost[0])) if len(lost) == 1 else None
        if not bound or not bound.of.when_critical or (deletion == "edges" and has_isolated):
            continue
        return bound.of.when_critical(bound.low, bound.high, deletion, least_order)
    return {}
