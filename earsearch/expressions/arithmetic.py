"""Exact arithmetic on integers, fractions and infinity."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Union

from earsearch.properties.property import INFINITY

Value = Union[int, Fraction, float]  # noqa: UP007 (nodes may have Python 3.9)
"""A float is always infinite."""
MOST_BITS = 1000


def exact(value: Any) -> Value:
    """Raises `ArithmeticError` for what is no number or is too large."""
    if isinstance(value, float):
        if math.isnan(value):
            raise ArithmeticError("arithmetic with inf that has no value")
        if math.isinf(value):
            return value
        value = Fraction(value)
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > MOST_BITS:
        raise OverflowError(f"an overflow: numbers have at most {MOST_BITS} bits")
    number: Value = value.numerator if value.denominator == 1 else value
    return number


def _divide(a: Value, b: Value) -> Value:
    if not b:
        raise ZeroDivisionError("a division by zero")
    return a / b if INFINITY in (abs(a), abs(b)) else Fraction(a) / b


def floor(value: Value) -> Value:
    return value if isinstance(value, float) else math.floor(value)


def _modulo(a: Value, b: Value) -> Value:
    return a - b * floor(exact(_divide(a, b)))


def _power(base: Value, exponent: Value) -> Value:
    if not isinstance(exponent, int):
        raise ArithmeticError("a power whose exponent is no integer")
    if exponent < 0:
        return _divide(1, _power(base, -exponent))
    if not isinstance(base, float) and abs(base) not in (0, 1):
        exponent = min(exponent, MOST_BITS)  # which overflows too, and is quick
    result: Value = base**exponent
    return result


def whole(value: Value) -> int:
    if not isinstance(value, int):
        raise ArithmeticError(f"{value} in the place of an integer")
    return value


def _natural(value: Value) -> int:
    if value < 0:
        raise ArithmeticError("a factorial or a binomial of a negative number")
    return whole(value)


def _binomial(top: Value, bottom: Value) -> Value:
    chosen = min(whole(bottom), _natural(top) - whole(bottom), MOST_BITS)  # which overflows too
    return math.comb(whole(top), chosen) if chosen >= 0 else 0


BINARY: dict[str, Callable[[Value, Value], Value]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "//": lambda a, b: floor(exact(_divide(a, b))),
    "%": _modulo,
    "**": _power,
    "binomial": _binomial,
}
"""Each result goes through `exact`."""
FUNCTIONS: dict[str, Callable[..., Value]] = {
    "min": min,
    "max": max,
    "abs": abs,
    "floor": floor,
    "ceil": lambda value: -floor(-value),
    "factorial": lambda value: exact(math.factorial(min(_natural(value), MOST_BITS))),
    "not": operator.not_,
    "negative": operator.neg,
    "positive": operator.pos,
}
COMPARISONS: dict[str, Callable[[Value, Value], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
