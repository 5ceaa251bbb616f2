"""What a float from a user's own function stands for."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from earsearch.reals.real import Real, ends

_ERROR, _ERROR_OF_A_SINGLE, _NOISE = 1e-9, 1e-6, 1e-12
_LARGEST_BOTTOM, _MOST_BITS = 10_000, 10_000


class Rough(Real):
    """No more digits of it can be had, so doubles are enough for its arithmetic."""

    is_rough = True

    def __init__(self, middle: float, radius: float, exact: Fraction | None = None) -> None:
        self._middle, self.radius = middle, radius + abs(middle) * 2**-50
        self.low, self.high = middle - self.radius, middle + self.radius
        self.exact = exact
        """If each float in it misses a short binary fraction only by noise: what those give."""

    @property
    def middle(self) -> float:
        return self._middle

    @classmethod
    def between(cls, low: Any, high: Any) -> Rough:
        exact = Fraction(low) if low == high else None
        return Rough(float(low) / 2 + float(high) / 2, (float(high) - float(low)) / 2, exact)

    def overflows(self) -> bool:
        return not math.isfinite(self.high - self.low)

    def apply(self, operation: str, other: Any = None) -> Real:
        middle, radius, exact = self._middle, self.radius, self._exactly(operation, other)
        if other is None:
            function = _FUNCTIONS[operation]
            value = function(middle)
            return Rough(value, max(abs(function(end) - value) for end in ends(self)), exact)
        other = other if other.is_rough else self.between(*ends(other))
        if operation == "add":
            return Rough(middle + other.middle, radius + other.radius, exact)
        spread = abs(middle) * other.radius + (abs(other.middle) + other.radius) * radius
        return Rough(middle * other.middle, spread, exact)

    def _exactly(self, operation: str, other: Any) -> Fraction | None:
        operands = [getattr(one, "exact", None) for one in (self, other) if one is not None]
        if operation not in _RATIONAL or None in operands:
            return None
        made = _RATIONAL[operation](*operands)
        return None if made.denominator >> _MOST_BITS else made

    def __abs__(self) -> Real:
        return Rough(abs(self._middle), self.radius, self.exact and abs(self.exact))


_FUNCTIONS: dict[str, Any] = {"negate": float.__neg__, "invert": (1.0).__truediv__}
_FUNCTIONS |= {"sqrt": math.sqrt, "log": math.log, "exp": math.exp}
_RATIONAL: dict[str, Callable[..., Fraction]] = {"add": operator.add, "multiply": operator.mul}
_RATIONAL |= {"negate": operator.neg, "invert": Fraction(1).__truediv__}


def from_float(number: Any) -> Real | float:
    """A short binary fraction, such as 2.5, is most likely just what was meant, and stays a float.

    >>> from_float(2.5), from_float(0.1) == Fraction(1, 10)
    (2.5, True)
    """
    value, is_single = float(number), getattr(number, "itemsize", 8) < 8  # numpy's float32
    bits = 24 if is_single else 53
    if not math.isfinite(value) or (value.is_integer() and abs(value) < 2**bits):
        return value
    top, bottom = value.as_integer_ratio()
    if 1 < bottom <= 2**16 and abs(top) < 2 ** (bits - 13):
        return value
    radius = max(1, abs(value)) * (_ERROR_OF_A_SINGLE if is_single else _ERROR)
    return Rough(value, radius, fraction_near(value, is_binary=True))


def fraction_near(value: float, is_binary: bool) -> Fraction | None:
    """A short one from which it differs only by noise."""
    size = max(1, abs(value))
    bottom = 1 << min(16, max(0, 20 - int(size).bit_length()))
    top = round(value * bottom)
    if abs(top / bottom - value) >= _NOISE * size and not is_binary:
        most = max(1, int(_LARGEST_BOTTOM / math.sqrt(size)))
        top, bottom = Fraction(value).limit_denominator(most).as_integer_ratio()
    return Fraction(top, bottom) if abs(top / bottom - value) < _NOISE * size < 0.1 else None
