"""Finds an `and` or `or` that was written as in English, and so means something else in Python."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator

from earsearch.questions.expression import (
    COMPARISONS,
    Expression,
    is_negation,
    may_be_only_truth,
    parse,
)


def probable_meaning(expression: Expression) -> str | None:
    """The expression as it was probably meant, if that is not what it says.

    >>> probable_meaning(parse("girth == 3 or 4"))
    'girth == 3 or girth == 4'
    >>> probable_meaning(parse("regular and girth != (3 or 4)"))
    'regular and (girth != 3 and girth != 4)'
    """
    changes = {node.col_offset: (node, meant) for node, meant in _changes(expression)}
    text, end = expression.text, len(expression.text)
    for start, (node, meant) in sorted(changes.items(), reverse=True):
        if (stop := start + len(expression.source(node))) <= end:  # not around another change
            text, end = text[:start] + meant + text[stop:], start
    # "Not 3 or 4" means neither.
    return re.sub(r"\b(\w+ != )(\S+) or (?=\1)", r"\1\2 and ", text) if changes else None


def _changes(expression: Expression) -> Iterator[tuple[ast.expr, str]]:
    for node in ast.walk(expression.tree):
        if isinstance(node, ast.BoolOp):
            yield from _completed(expression, [*_operands(node)])
        elif isinstance(node, ast.Compare):
            yield from _spread(expression, node)


def _operands(node: ast.expr) -> Iterator[ast.expr]:
    for value in node.values if isinstance(node, ast.BoolOp) else ():
        denied = getattr(value, "operand", None) if is_negation(value) else None
        value = denied if isinstance(denied, ast.Compare) else value
        yield from _operands(value) if isinstance(value, ast.BoolOp) else [value]


def _is_number(expression: Expression, node: ast.expr) -> bool:
    """A remainder that stands for a truth is a common habit."""
    if isinstance(node, ast.Constant) or expression.source(node) == "inf":
        return expression.source(node) not in ("True", "False")
    return not may_be_only_truth(node) and not isinstance(getattr(node, "op", None), ast.Mod)


def _completed(expression: Expression, operands: list[ast.expr]) -> Iterator[tuple[ast.expr, str]]:
    """A number beside a comparison takes the place of one of its sides."""

    def terms(node: ast.expr) -> set[object]:
        return {*parse(expression.source(node)).terms}

    for place, bare in enumerate(operands):
        before = [one for one in operands[:place] if isinstance(one, ast.Compare)]
        after = [one for one in operands[place:] if isinstance(one, ast.Compare)]
        is_guard = expression.term(bare) and any(terms(bare) <= terms(one) for one in after)
        if _is_number(expression, bare) and (before or after) and not is_guard:
            model = before[-1] if before and not (after and terms(bare)) else after[0]
            sides = [model.left, *model.comparators][:: -1 if model in before else 1]
            alike = (side for side in sides if bool(terms(side)) == bool(terms(bare)))
            yield bare, _with_side(expression, model, next(alike, sides[0]), bare)


def _spread(expression: Expression, node: ast.Compare) -> Iterator[tuple[ast.expr, str]]:
    """A side that joins numbers gives a comparison for each."""
    for side in (node.left, *node.comparators):
        if isinstance(side, ast.BoolOp) and all(_is_number(expression, v) for v in side.values):
            word = " or " if isinstance(side.op, ast.Or) else " and "
            meant = word.join(_with_side(expression, node, side, value) for value in side.values)
            yield node, meant if node is expression.tree else f"({meant})"


def _with_side(expression: Expression, model: ast.Compare, old: ast.expr, new: ast.expr) -> str:
    sides = (new if side is old else side for side in (model.left, *model.comparators))
    signs = ("", *(f" {COMPARISONS[type(op).__name__][0]} " for op in model.ops))
    return "".join(sign + expression.as_operand(side) for sign, side in zip(signs, sides))
