"""Reals as intervals of decimals. This needs only the standard library, so a bare node has it."""

from __future__ import annotations

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from earsearch.reals import roots
from earsearch.reals.polynomials import characteristic_polynomial
from earsearch.reals.real import MOST_DIGITS, Matrix, Precise, Real

DIGITS = 120
_DOWN, _UP = (Context(DIGITS, way, -3000, 3000) for way in (ROUND_FLOOR, ROUND_CEILING))
_BITS = 4 + DIGITS * 10 // 3


class Interval(Precise):
    def __init__(self, low: Decimal, high: Decimal) -> None:
        self.low, self.high = low, high

    @classmethod
    def between(cls, low: Fraction | int, high: Fraction | int) -> Real:
        return Interval(
            _DOWN.divide(low.numerator, low.denominator),
            _UP.divide(high.numerator, high.denominator),
        )

    @classmethod
    def spectrum(cls, matrix: Matrix) -> tuple[Real | int, ...]:
        found = roots.isolate(characteristic_polynomial(matrix))
        return tuple(one if isinstance(one, int) else _Eigenvalue(one) for one in found)

    def overflows(self) -> bool:
        return any(end.adjusted() >= MOST_DIGITS for end in (self.low, self.high))

    def apply(self, operation: str, other: Any = None) -> Real:
        low, high = self.low, self.high
        if operation == "add":
            return Interval(_DOWN.add(low, other.low), _UP.add(high, other.high))
        if operation == "multiply":
            pairs = [(a, b) for a in (low, high) for b in (other.low, other.high)]
            return Interval(
                min(_DOWN.multiply(*pair) for pair in pairs),
                max(_UP.multiply(*pair) for pair in pairs),
            )
        if operation == "negate":
            return Interval(high.copy_negate(), low.copy_negate())
        if operation == "invert":
            return Interval(_DOWN.divide(1, high), _UP.divide(1, low))
        # These rise, and are rounded to the nearest decimal whatever the context says.
        function = {"sqrt": _UP.sqrt, "log": _UP.ln, "exp": _UP.exp}[operation]
        least = function(low)
        most = least if low == high else function(high)
        return Interval(_DOWN.next_minus(least), _UP.next_plus(most))


class _Eigenvalue(Interval):
    """Its digits are found when they are first needed."""

    def __init__(self, root: roots.Root) -> None:
        self.root = self._isolated = root

    @cached_property
    def _ends(self) -> Real:
        below = roots.refine(self._isolated, _BITS)
        return self.between(Fraction(below, 1 << _BITS), Fraction(below + 1, 1 << _BITS))

    low = property(lambda self: self._ends.low)
    high = property(lambda self: self._ends.high)
