"""What a float from a user's own function stands for."""

from __future__ import annotations

import math
from fractions import Fraction

from earsearch.reals.functions import kind_of_reals
from earsearch.reals.real import Real, count_close_calls

GOOD_DIGITS = 9
_NOISE = 1e-12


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
    if (short := short_fraction_near(exact := Fraction(value))) is not None:
        count_close_calls()
        return short
    radius = max(Fraction(1), abs(exact)) / 10**GOOD_DIGITS
    real = kind_of_reals().between(exact - radius, exact + radius)
    real.is_rough = True
    return real


def short_fraction_near(value: Fraction) -> Fraction | None:
    size = max(Fraction(1), abs(value))
    bottom = 1 << min(16, max(0, 20 - int(size).bit_length()))
    short = Fraction(round(value * bottom), bottom)
    return short if size < 10**11 and abs(short - value) < _NOISE * float(size) else None
