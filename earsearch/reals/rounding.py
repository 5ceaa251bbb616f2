"""Rounds a real to decimal places, in such a way that equal values never part."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from earsearch.reals.real import Real, Reckoning

PLACES = 9
_ROUGH_DIGITS = 11


def rounded(value: Any, places: int = PLACES) -> Fraction:
    """A finite value, to the nearest multiple of 10^-places, and up if two are as near."""
    if isinstance(value, Real) and value.is_rough:
        value = value.middle
        if places == PLACES:
            # Rounding twice moves the point where values part away from all round numbers.
            places = min(places, _ROUGH_DIGITS - len(str(abs(int(value)))))
            value = _nearest(value, places + 3)
    return _nearest(value, places)


def _nearest(value: Any, places: int) -> Fraction:
    scale = Fraction(10) ** places
    with Reckoning():
        units: int = math.floor(value * scale + Fraction(1, 2))
    return units / scale


def as_cell(value: Any) -> int | str:
    """It is an integer if rounding makes it one."""
    near = rounded(value)
    return int(near) if near.denominator == 1 else as_decimal(near)


def as_decimal(value: Fraction | int, places: int = PLACES) -> str:
    """
    >>> as_decimal(Fraction(-2, 3))
    '-0.666666667'
    """
    units = int(_nearest(value, places) * 10**places)
    whole, part = divmod(abs(units), 10**places)
    return f"{'-' * (units < 0)}{whole}.{part:0{places}}"
