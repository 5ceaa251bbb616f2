"""Reals as python-flint's balls, for `verify`. They share no arithmetic with our intervals, and
have more than twice their digits."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from flint import arb, ctx, fmpq, fmpz_mat, fmpz_poly

from earsearch.reals.real import MOST_DIGITS, Matrix, Precise, Real

_BITS = 1024
_HUGE = arb(10**MOST_DIGITS)


def _as_fraction(exact: Any) -> Fraction:
    mantissa, exponent = map(int, exact.man_exp())
    return Fraction(mantissa << max(exponent, 0), 1 << max(-exponent, 0))


@lru_cache(maxsize=1 << 12)
def _roots(coefficients: tuple[int, ...]) -> list[Any]:
    found: Any = fmpz_poly(list(coefficients)).complex_roots()
    return [root.real for root, _ in found]


class Ball(Precise):
    def __init__(self, ball: Any) -> None:
        self._ball = ball

    @cached_property
    def _ends(self) -> tuple[Fraction, Fraction]:
        middle, radius = _as_fraction(self._ball.mid()), _as_fraction(self._ball.rad())
        return middle - radius, middle + radius

    low = property(lambda self: self._ends[0])
    high = property(lambda self: self._ends[1])

    @classmethod
    def between(cls, low: Fraction | int, high: Fraction | int) -> Real:
        ctx.prec = _BITS
        first, last = (arb(fmpq(end.numerator, end.denominator)) for end in (low, high))
        return Ball(first.union(last) if low != high else first)

    @classmethod
    def spectrum(cls, matrix: Matrix) -> tuple[Real | int, ...]:
        ctx.prec = _BITS
        found: list[Any] = []
        for factor, times in fmpz_mat(matrix).charpoly().factor()[1] if matrix else ():
            name = tuple(map(int, factor.coeffs()))
            if len(name) == 2:
                found += [-name[0]] * times
                continue
            for place, root in enumerate(_roots(name)):
                (ball := Ball(root)).root = name, place
                found += [ball] * times
        return tuple(sorted(found, key=lambda one: getattr(one, "low", one), reverse=True))

    def overflows(self) -> bool:
        return not abs(self._ball) < _HUGE

    def apply(self, operation: str, other: Any = None) -> Real:
        ball = self._ball
        if other is not None:
            return Ball(ball + other._ball if operation == "add" else ball * other._ball)
        if operation in ("negate", "invert"):
            return Ball(-ball if operation == "negate" else 1 / ball)
        return Ball(getattr(ball, operation)())
