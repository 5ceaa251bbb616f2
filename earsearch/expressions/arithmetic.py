"""Arithmetic on integers, fractions, reals and infinity. Rounding changes no result."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Union

from earsearch.reals import functions
from earsearch.reals.real import Real

Exact = Union[int, Fraction, float]  # noqa: UP007 (nodes may have Python 3.9)
"""A float is always infinite."""
Value = Union[Exact, Real]  # noqa: UP007
MOST_BITS = 1000


def exact(value: Any) -> Value:
    """Raises `ArithmeticError` for what is no number or is too large."""
    if isinstance(value, Real):
        return value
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
    return Fraction(a, b) if isinstance(a, int) and isinstance(b, int) else a / b


def floor(value: Value) -> Exact:
    return value if isinstance(value, float) else math.floor(value)


def _modulo(a: Value, b: Value) -> Value:
    return a - b * floor(exact(_divide(a, b)))


def _power(base: Value, exponent: Value) -> Value:
    if isinstance(exponent, Real) and base < 0:
        exponent = whole(exponent)
    if not isinstance(exponent, int):
        return exact(functions.power(base, exponent, _power))
    if exponent < 0:
        return _divide(1, _power(base, -exponent))
    if not isinstance(base, (float, Real)) and abs(base) not in (0, 1):
        exponent = min(exponent, MOST_BITS)  # which overflows too, and is quick
    result: Value = base**exponent
    return result


def whole(value: Value) -> int:
    if isinstance(value, Real) and value == (below := math.floor(value)):
        return below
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
    "min": lambda *values: functions.in_order(values)[0],
    "max": lambda *values: functions.in_order(values[::-1])[-1],
    "sqrt": lambda value: exact(functions.sqrt(value)),
    "log": functions.log,
    "exp": functions.exp,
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
