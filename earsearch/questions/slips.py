"""Finds an `and` or `or` that was written as in English, and so means something else in Python."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from earsearch.questions.expression import (
    COMPARISONS,
    Expression,
    Term,
    is_negation,
    may_be_only_truth,
    parse,
)


class _Operand(NamedTuple):
    word: str
    """The one before it."""
    node: ast.expr
    is_denied: bool = False


def probable_meanings(expression: Expression) -> Iterator[str]:
    """Advice for each part that was probably meant otherwise.

    >>> print(*probable_meanings(parse("girth == 3 or 4")))
    'girth == 3 or girth == 4'
    >>> print(*probable_meanings(parse("regular and girth != (3 or 4)")))
    '(girth != 3 and girth != 4)' for a part of it
    """
    reader, inner = _Reader(expression), set[ast.AST]()
    for node in ast.walk(expression.tree):
        if isinstance(node, ast.Compare):
            yield from reader.about_sides(node)
        elif isinstance(node, ast.BoolOp):
            if node not in inner:
                yield from reader.about_operands(node)
            inner.update(node.values)


def _operands(node: ast.expr, word: str = "") -> Iterator[_Operand]:
    """In the order of the text, whatever binds more tightly."""
    if isinstance(node, ast.BoolOp):
        for place, value in enumerate(node.values):
            yield from _operands(value, type(node.op).__name__.lower() if place else word)
    elif is_negation(node) and isinstance(denied := getattr(node, "operand", None), ast.Compare):
        yield _Operand(word, denied, True)
    else:
        yield _Operand(word, node)


class _Reader:
    def __init__(self, expression: Expression) -> None:
        self._expression = expression

    def about_sides(self, node: ast.Compare) -> Iterator[str]:
        """A side that joins numbers gives a comparison for each."""
        for side in (node.left, *node.comparators):
            values = [*_operands(side)]
            if len(values) > 1 and all(self._is_number(one.node) for one in values):
                cases = [(one.word, self._with_side(node, side, one.node)) for one in values]
                yield self._advice(_Operand("", node), cases, node is self._expression.tree)

    def about_operands(self, whole: ast.BoolOp) -> Iterator[str]:
        """A constant continues the comparison before it, and an invariant begins the next."""
        operands, taken = [*_operands(whole)], 0
        models = [i for i, one in enumerate(operands) if isinstance(one.node, ast.Compare)]
        for place in models:
            model = operands[place]
            before = self._completing(model, operands[taken:place][::-1], True)[::-1]
            after = self._completing(model, operands[place + 1 :], place == models[-1])
            taken = place + 1 + len(after)
            if before or after:
                cases = [(one.word, self._completed(model.node, one.node, 1)) for one in before]
                cases.append((model.word, self._expression.source(model.node)))
                cases += [(one.word, self._completed(model.node, one.node, -1)) for one in after]
                is_all = whole is self._expression.tree and len(cases) == len(operands)
                counts = (one.node for one in before + after if self._expression.term(one.node))
                others = (f", or else '{self._expression.source(one)} > 0'" for one in counts)
                yield self._advice(model, cases, is_all) + "".join(others)

    def _completing(self, model: _Operand, row: list[_Operand], takes_all: bool) -> list[_Operand]:
        """The numbers with which a row begins. A name that the comparison has too is a guard."""

        def completes(one: _Operand) -> bool:
            is_name = self._expression.term(one.node)
            is_guard = is_name and self._terms(one.node) <= self._terms(model.node)
            return self._is_number(one.node) and not is_guard and (takes_all or not is_name)

        return [*takewhile(completes, row)]

    def _advice(self, model: _Operand, cases: list[tuple[str, str]], is_all: bool) -> str:
        """Whoever says that a value is not 3 or 4 means neither."""
        is_unequal = any(isinstance(op, ast.NotEq) for op in getattr(model.node, "ops", ()))
        text = cases[0][1]
        for word, case in cases[1:]:
            text += f" {'and' if is_unequal else word} {case}"
        if model.is_denied:
            text = f"not ({text})"
        elif not is_all:
            text = f"({text})"
        return repr(text) + " for a part of it" * (not is_all)

    def _is_number(self, node: ast.expr) -> bool:
        """A remainder that stands for a truth is a common habit."""
        if isinstance(node, ast.Constant) or self._expression.source(node) == "inf":
            return self._expression.source(node) not in ("True", "False")
        return not may_be_only_truth(node) and not isinstance(getattr(node, "op", None), ast.Mod)

    def _terms(self, node: ast.expr) -> set[Term]:
        return {*parse(self._expression.source(node)).terms}

    def _completed(self, model: ast.expr, bare: ast.expr, way: int) -> str:
        """The number takes the place of the nearest side that is as constant as itself."""
        assert isinstance(model, ast.Compare)
        sides = [model.left, *model.comparators][::way]
        alike = (side for side in sides if bool(self._terms(side)) == bool(self._terms(bare)))
        return self._with_side(model, next(alike, sides[0]), bare)

    def _with_side(self, model: ast.Compare, old: ast.expr, new: ast.expr) -> str:
        sides = (new if side is old else side for side in (model.left, *model.comparators))
        signs = ("", *(f" {COMPARISONS[type(op).__name__][0]} " for op in model.ops))
        return "".join(sign + self._expression.as_operand(side) for sign, side in zip(signs, sides))
