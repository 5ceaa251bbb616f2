"""What results hold of the value of an expression. A real becomes a decimal."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

from earsearch.expressions.analysis import constant
from earsearch.expressions.tree import INVARIANT, OF_REALS, REAL, REALS, Node
from earsearch.properties.property import NUMBER, WHOLE
from earsearch.questions.scores import RealScore, Score
from earsearch.questions.values import PLACES_OF_A_SUM, Shown, shown
from earsearch.reals.floats import Rough, fraction_near
from earsearch.reals.real import Real, Reckoning, ends, middle, require_digits
from earsearch.reals.rounding import as_cell, as_decimal


@lru_cache(maxsize=1024)
def _is_real(expression: Node) -> bool:
    """If so, even a value that is rational is shown as a decimal. A power whose exponent only may
    be a fraction does not count, since earsearch 0.3.0 gave fractions for those."""

    def is_root(node: Node) -> bool:
        return node.op == "**" and isinstance(constant(node.operands[1]), Fraction)

    return expression.type in (REAL, REALS) and (
        expression.has_formula
        or any(one.op in OF_REALS or is_root(one) for one in expression.walk())
    )


def _exactly(value: Any, expression: Node) -> Shown | None:
    """None for a value that is to be a decimal."""
    if isinstance(value, bool) and expression.type in (WHOLE, NUMBER, REAL):
        return value if expression.may_be_truth else int(value)
    if isinstance(value, Real):
        near = None if _is_real(expression) else _fraction_near(value, expression)
        return None if near is None else shown(near)
    return None if isinstance(value, Fraction) and _is_real(expression) else shown(value)


def _fraction_near(value: Real, expression: Node) -> Fraction | None:
    """The exact values of this expression are shown as fractions, and one that is equal to such a
    value must share its cell. A user's float on its own is exact only if it is binary."""
    if isinstance(value, Rough):
        is_alone = expression.op == INVARIANT and expression.value.is_own
        if is_alone or value.exact is not None:
            return value.exact
        return fraction_near(value.middle, is_binary=False)
    near: Fraction = value.middle.limit_denominator(10**20)
    if not value.low <= near <= value.high:
        return None
    require_digits(*ends(value - near))  # a wide interval holds some fraction by chance
    return near


def in_a_cell(value: Any, expression: Node) -> Shown:
    """A real is rounded, and is an integer if that makes it one."""
    if isinstance(value, tuple):
        return tuple(in_a_cell(item, expression) for item in value)
    return as_cell(value) if (text := _exactly(value, expression)) is None else text


def in_a_sum(value: Any, expression: Node) -> Shown:
    """A real has so many places that those of the sum are right."""
    text = _exactly(value, expression)
    return as_decimal(value, PLACES_OF_A_SUM) if text is None else text


def as_score(value: Any, expression: Node) -> Score:
    if isinstance(value, RealScore):
        return value
    if isinstance(value, Real) and value.is_rough:  # few of which are ever shown
        return RealScore(value.middle, value.high - value.low, partial(_in_full, value, expression))
    text = None if isinstance(value, Real) else _exactly(value, expression)
    return _in_full(value, expression) if text is None else text


def _in_full(value: Any, expression: Node) -> RealScore:
    """A real that only rounds to an integer keeps its places."""
    if isinstance(value, Real) and not value.is_rough:
        require_digits(*ends(value))
    text = in_a_cell(value, expression)
    with Reckoning():
        text = as_decimal(text) if isinstance(text, int) and value != text else text
    return RealScore(centre := Fraction(middle(value)), Fraction(ends(value)[1]) - centre, text)
