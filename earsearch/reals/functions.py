"""Roots, logarithms and powers, of reals and of exact values. A result that is plainly rational is
exact."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from earsearch.reals.real import Precise, Real, chosen_kind, compare, ends, middle

_LARGEST_EXPONENT = 2400


def kind_of_reals() -> type[Precise]:
    from earsearch.reals.intervals import Interval  # which a question without reals is spared

    return chosen_kind() or Interval


def _as_real(value: Any) -> Real:
    return value if isinstance(value, Real) else kind_of_reals().between(value, value)


def _sign(value: Any) -> int:
    return compare(value, 0)


def _rational_root(value: Any, degree: int) -> Fraction | None:
    if isinstance(value, Real):
        return None
    root = Fraction(_floor_of_root(value.numerator, degree))
    root /= _floor_of_root(value.denominator, degree)
    return root if root**degree == value else None


def _floor_of_root(number: int, degree: int) -> int:
    """Of a positive number, by Newton's method from above."""
    if degree >= number.bit_length():
        return 1
    root: int = 2 << number.bit_length() // degree
    while (less := ((degree - 1) * root + number // root ** (degree - 1)) // degree) < root:
        root = less
    return root


def sqrt(value: Any) -> Any:
    """
    >>> print(sqrt(Fraction(9, 4)), sqrt(2))
    3/2 1.414213562
    """
    if (sign := _sign(value)) < 0:
        raise ArithmeticError("the root of a negative number")
    if not sign or isinstance(value, float):
        return value if sign else 0
    return _rational_root(value, 2) or _as_real(value).made_by("sqrt")


def log(value: Any) -> Any:
    if _sign(value) <= 0:
        raise ArithmeticError("the logarithm of a number that is not positive")
    if isinstance(value, float):
        return value
    return 0 if not isinstance(value, Real) and value == 1 else _as_real(value).made_by("log")


def exp(value: Any) -> Any:
    if isinstance(value, float):
        return max(value, 0)
    if not isinstance(value, Real) and not value:
        return 1
    if (real := _as_real(value)).high > _LARGEST_EXPONENT or real.low < -_LARGEST_EXPONENT:
        raise OverflowError(f"an overflow: the exponent of e is from -{_LARGEST_EXPONENT} to that")
    return real.made_by("exp")


def power(base: Any, exponent: Any, whole_power: Callable[[Any, int], Any]) -> Any:
    """For an exponent that is no integer."""
    if (sign := _sign(base)) < 0:
        raise ArithmeticError("a power of a negative number whose exponent is no integer")
    if not sign or isinstance(base, float):
        return whole_power(base if sign else 0, _sign(exponent))
    if isinstance(exponent, float):
        return exp(compare(base, 1) * exponent) if base != 1 else 1
    if isinstance(exponent, Fraction):
        top, bottom = exponent.numerator, exponent.denominator
        if (root := sqrt(base) if bottom == 2 else _rational_root(base, bottom)) is not None:
            return whole_power(root, top)
    return exp(exponent * log(base))


def in_order(values: Iterable[Any]) -> list[Any]:
    """Least first. This takes no close call: the item k lies between the k-th of the lower ends and
    the k-th of the upper ones."""
    found = list(values)
    reals = [one for one in found if isinstance(one, Real)]
    if not reals or any(one.is_rough for one in reals):
        return sorted(found, key=middle if reals else None)
    found.sort(key=ends)
    highs = sorted(ends(one)[1] for one in found)
    return [
        one if ends(one)[1] == high else reals[0].between(Fraction(ends(one)[0]), Fraction(high))
        for one, high in zip(found, highs)
    ]
