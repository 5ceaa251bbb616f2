"""Rounds a real to decimal places, in such a way that equal values never part."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from earsearch.reals.real import Real, Reckoning

PLACES = 9
_ROUGH_DIGITS, _GUARD_DIGITS = 11, 4


def as_cell(value: Any) -> int | str:
    """Of a finite value. It is an integer if rounding makes it one."""
    is_rough = isinstance(value, Real) and value.is_rough
    units = _rough_units(value.middle) if is_rough else _units(value, PLACES)
    return _text(units, PLACES) if units % 10**PLACES else units // 10**PLACES


def as_decimal(value: Any, places: int = PLACES) -> str:
    """
    >>> as_decimal(Fraction(-2, 3))
    '-0.666666667'
    """
    is_rough = isinstance(value, Real) and value.is_rough
    return _text(_units(value.middle if is_rough else value, places), places)


def _units(value: Any, places: int) -> int:
    """The nearest multiple of 10^-places, and the greater if two are as near."""
    if isinstance(value, Real):
        with Reckoning():
            units: int = math.floor(value * 10**places + Fraction(1, 2))
        return units
    top, bottom = value.as_integer_ratio()
    top, bottom = top * 10 ** max(places, 0), bottom * 10 ** max(-places, 0)
    return int((2 * top + bottom) // (2 * bottom))


def _rough_units(value: float) -> int:
    """A large one has fewer places. Rounding twice moves the point at which values part away from
    all round numbers."""
    places, guard = min(PLACES, _ROUGH_DIGITS - len(str(int(abs(value))))), 10**_GUARD_DIGITS
    units: int = (_units(value, places + _GUARD_DIGITS) + guard // 2) // guard
    return int(units * 10 ** (PLACES - places))


def _text(units: int, places: int) -> str:
    whole, part = divmod(abs(units), 10**places)
    return f"{'-' * (units < 0)}{whole}.{part:0{places}}"
