"""Finds an `and` or `or` that was written as in English, and so means something else in Python."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from earsearch.expressions.tree import COMPARISON, CONSTANT, INVARIANT, Node
from earsearch.properties.property import TRUTH

_JUNCTIONS = ("and", "or")


class _Operand(NamedTuple):
    word: str
    """The one before it."""
    node: Node
    is_denied: bool = False


def probable_meanings(whole: Node) -> Iterator[str]:
    """Advice for each part that was probably meant otherwise.

    >>> from earsearch.expressions.parser import parse
    >>> print(*probable_meanings(parse("girth == 3 or 4")))
    'girth == 3 or girth == 4'
    >>> print(*probable_meanings(parse("regular and girth != (3 or 4)")))
    '(girth != 3 and girth != 4)' for a part of it
    """
    inner = {one for node in whole.walk() if node.op in _JUNCTIONS for one in node.operands}
    for node in whole.walk():
        if node.op == COMPARISON:
            yield from _about_sides(node, node is whole)
        elif node.op in _JUNCTIONS and node not in inner:
            yield from _about_operands(node, node is whole)


def _operands(node: Node, word: str = "") -> Iterator[_Operand]:
    """In the order of the text, whatever binds more tightly."""
    if node.op in _JUNCTIONS:
        for place, one in enumerate(node.operands):
            yield from _operands(one, node.op if place else word)
    elif node.op == "not" and node.operands[0].op == COMPARISON:
        yield _Operand(word, node.operands[0], True)
    else:
        yield _Operand(word, node)


def _about_sides(node: Node, is_all: bool) -> Iterator[str]:
    """A side that joins numbers gives a comparison for each."""
    for side in node.operands:
        values = [*_operands(side)]
        if len(values) > 1 and all(_is_number(one.node) for one in values):
            cases = [(one.word, _with_side(node, side, one.node)) for one in values]
            yield _advice(_Operand("", node), cases, is_all)


def _about_operands(junction: Node, is_all: bool) -> Iterator[str]:
    """A constant continues the comparison before it, and an invariant begins the next."""
    operands, taken = [*_operands(junction)], 0
    models = [i for i, one in enumerate(operands) if one.node.op == COMPARISON]
    for place in models:
        model = operands[place]
        before = _completing(model, operands[taken:place][::-1], True)[::-1]
        after = _completing(model, operands[place + 1 :], place == models[-1])
        taken = place + 1 + len(after)
        if before or after:
            cases = [(one.word, _completed(model.node, one.node, 1)) for one in before]
            cases.append((model.word, model.node.text))
            cases += [(one.word, _completed(model.node, one.node, -1)) for one in after]
            counts = (one.node for one in before + after if one.node.op == INVARIANT)
            others = "".join(f", or else '{one.text} > 0'" for one in counts)
            yield _advice(model, cases, is_all and len(cases) == len(operands)) + others


def _completing(model: _Operand, row: list[_Operand], takes_all: bool) -> list[_Operand]:
    """The numbers with which a row begins. A name that the comparison has too is a guard."""

    def completes(one: _Operand) -> bool:
        may_take = takes_all and one.node.value not in model.node.terms
        return _is_number(one.node) and (one.node.op != INVARIANT or may_take)

    return [*takewhile(completes, row)]


def _advice(model: _Operand, cases: list[tuple[str, str]], is_all: bool) -> str:
    """Whoever says that a value is not 3 or 4 means neither."""
    text = cases[0][1]
    for word, case in cases[1:]:
        text += f" {'and' if '!=' in model.node.value else word} {case}"
    if model.is_denied:
        text = f"not ({text})"
    elif not is_all:
        text = f"({text})"
    return repr(text) + " for a part of it" * (not is_all)


def _is_number(node: Node) -> bool:
    """A remainder that stands for a truth is a common habit."""
    return node.type != TRUTH if node.op == CONSTANT else not node.may_be_truth and node.op != "%"


def _completed(model: Node, bare: Node, way: int) -> str:
    """The number takes the place of the nearest side that is as constant as itself."""
    sides = model.operands[::way]
    alike = (side for side in sides if bool(side.terms) == bool(bare.terms))
    return _with_side(model, next(alike, sides[0]), bare)


def _with_side(model: Node, old: Node, new: Node) -> str:
    sides = (new if side is old else side for side in model.operands)
    signs = ("", *(f" {sign} " for sign in model.value))
    return "".join(sign + side.as_operand for sign, side in zip(signs, sides))
