"""What a float from a user's own function stands for."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from earsearch.reals.real import Real, count_close_calls, ends

_ERROR, _NOISE = 1e-9, 1e-12


class Rough(Real):
    """No more digits of it can be had, so doubles are enough for its arithmetic."""

    is_rough = True

    def __init__(self, middle: float, radius: float) -> None:
        self._middle, self.radius = middle, radius + abs(middle) * 2**-50
        self.low, self.high = middle - self.radius, middle + self.radius

    @property
    def middle(self) -> float:
        return self._middle

    @classmethod
    def between(cls, low: Any, high: Any) -> Rough:
        return Rough(float(low) / 2 + float(high) / 2, (float(high) - float(low)) / 2)

    def overflows(self) -> bool:
        return not math.isfinite(self.high - self.low)

    def apply(self, operation: str, other: Any = None) -> Real:
        middle, radius = self._middle, self.radius
        if other is None:
            function = _FUNCTIONS[operation]
            value = function(middle)
            return Rough(value, max(abs(function(end) - value) for end in ends(self)))
        other = other if other.is_rough else self.between(*ends(other))
        if operation == "add":
            return Rough(middle + other.middle, radius + other.radius)
        spread = abs(middle) * other.radius + (abs(other.middle) + other.radius) * radius
        return Rough(middle * other.middle, spread)

    def __abs__(self) -> Real:
        return Rough(abs(self._middle), self.radius)


_FUNCTIONS: dict[str, Any] = {"negate": float.__neg__, "invert": (1.0).__truediv__}
_FUNCTIONS |= {"sqrt": math.sqrt, "log": math.log, "exp": math.exp}


def is_short(value: float) -> bool:
    """A short binary fraction, such as 2.5, is most likely just what was meant."""
    if not math.isfinite(value) or (value.is_integer() and abs(value) < 2**53):
        return True
    top, bottom = value.as_integer_ratio()
    return 1 < bottom <= 2**16 and abs(top) < 2**40


def from_float(value: float) -> Real | Fraction:
    """For one that is not short. One that misses a very short one only by noise is that, so that
    2.5 and 2.5000000000000004 stay one value in all that is made of them.

    >>> from_float(2.5000000000000004), from_float(0.1) == Fraction(1, 10)
    (Fraction(5, 2), True)
    """
    if (short := short_fraction_near(value)) is None:
        return Rough(value, max(1, abs(value)) * _ERROR)
    count_close_calls()
    return short


def short_fraction_near(value: float) -> Fraction | None:
    if (size := max(1, abs(value))) > 1e11:
        return None
    bottom = 1 << min(16, max(0, 20 - int(size).bit_length()))
    top = round(value * bottom)
    return Fraction(top, bottom) if abs(top / bottom - value) < _NOISE * size else None
