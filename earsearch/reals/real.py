"""A real number that is known only to lie between two ends, and how two of them compare."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

AGREED_DIGITS = 50
"""Values that cannot be told apart count as equal only if they are known to so many digits."""
MOST_DIGITS = 1000
"""Before the point."""
Matrix = Sequence[Sequence[int]]


class _Thread(threading.local):
    close_calls = 0
    kind: type[Precise] | None = None


_thread = _Thread()


class Reckoning:
    """Within it, this thread's new reals are of that ``kind``, and its close calls are counted
    here alone."""

    def __init__(self, kind: type[Precise] | None = None) -> None:
        self._kind, self.close_calls = kind, 0

    def __enter__(self) -> Reckoning:
        self._before = _thread.close_calls, _thread.kind
        _thread.close_calls, _thread.kind = 0, self._kind or _thread.kind
        return self

    def __exit__(self, *_: object) -> None:
        self.close_calls = _thread.close_calls
        _thread.close_calls, _thread.kind = self._before


def count_close_calls(number: int = 1) -> None:
    _thread.close_calls += number


def chosen_kind() -> type[Precise] | None:
    return _thread.kind


class Real(ABC):
    """Its other operand may be an integer, a fraction or infinite."""

    low: Any
    high: Any
    is_rough = False
    """It comes from a user's float, so more digits of it cannot be had."""
    root: Hashable = None
    """Of an eigenvalue: which root of which polynomial it is."""

    @classmethod
    @abstractmethod
    def between(cls, low: Fraction | int, high: Fraction | int) -> Real: ...

    @abstractmethod
    def apply(self, operation: str, other: Any = None) -> Real:
        """One of add, multiply, negate, invert, sqrt, log and exp, where that is defined."""

    @abstractmethod
    def overflows(self) -> bool: ...

    def made_by(self, operation: str, other: Any = None) -> Real:
        if other is not None and not isinstance(other, Real):
            other = self.between(other, other)
        is_other_rough = other is not None and other.is_rough
        made = other.apply(operation, self) if is_other_rough else self.apply(operation, other)
        if made.overflows():
            raise OverflowError("an overflow: a real is too large")
        return made

    @property
    def middle(self) -> Any:
        return (Fraction(self.low) + Fraction(self.high)) / 2

    @property
    def identity(self) -> Hashable:
        """Reals that share it behave alike."""
        return self.root or (self.low, self.high, self.is_rough)

    def __add__(self, other: Any) -> Any:
        return other if isinstance(other, float) else self.made_by("add", other)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, float):
            return compare(self, 0) * other
        return self.made_by("multiply", other) if isinstance(other, Real) or other else 0

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Real:
        return self.made_by("negate")

    def __pos__(self) -> Real:
        return self

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, float):
            return 0
        return self * (1 / other if isinstance(other, Real) else Fraction(1, other))

    def __rtruediv__(self, other: Any) -> Any:
        if not self:
            raise ZeroDivisionError("a division by zero")
        return self.made_by("invert") * other

    def __pow__(self, exponent: int) -> Any:
        """For one that is not negative."""
        product: Any = self if exponent else 1
        for bit in f"{exponent:b}"[1:]:
            product = product * product * self if bit == "1" else product * product
        return product

    def __abs__(self) -> Real:
        if self.low >= 0 or self.high <= 0:
            return self if self.low >= 0 else -self
        return self.between(0, max(-Fraction(self.low), Fraction(self.high)))

    def __floor__(self) -> int:
        nearest: int = round(self.middle)
        if nearest - 1 < self.low <= self.high < nearest + 1:
            return nearest - (compare(self - nearest, 0) < 0)
        raise _too_wide()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, (Real, int, Fraction)) and not compare(self, other)

    __hash__ = None  # type: ignore[assignment]

    def __lt__(self, other: Any) -> bool:
        return compare(self, other) < 0

    def __le__(self, other: Any) -> bool:
        return compare(self, other) <= 0

    def __gt__(self, other: Any) -> bool:
        return compare(self, other) > 0

    def __ge__(self, other: Any) -> bool:
        return compare(self, other) >= 0

    def __bool__(self) -> bool:
        return bool(compare(self, 0))

    def __float__(self) -> float:
        return float(self.middle)

    def __str__(self) -> str:
        top, bottom = self.middle.as_integer_ratio()
        return f"{Decimal(top) / bottom:.10g}"


class Precise(Real):
    """A kind of real that has well over `AGREED_DIGITS`."""

    @classmethod
    @abstractmethod
    def spectrum(cls, matrix: Matrix) -> tuple[Real | int, ...]:
        """Of a symmetric matrix, greatest first. Each eigenvalue that is an integer is one."""


def compare(a: Any, b: Any) -> int:
    """The sign of a - b. Where their ends overlap it is 0, and that is a close call."""
    if isinstance(a, Real) and isinstance(b, Real) and a.root and a.root == b.root:
        return 0
    (a_low, a_high), (b_low, b_high) = ends(a), ends(b)
    if a_high < b_low or b_high < a_low:
        return -1 if a_high < b_low else 1
    if not any(isinstance(one, Real) and one.is_rough for one in (a, b)):
        require_digits(min(a_low, b_low), max(a_high, b_high))
    count_close_calls(a_low != a_high or b_low != b_high)
    return 0


def require_digits(low: Any, high: Any) -> None:
    """Of values that are to count as equal if they lie between these."""
    low, high = Fraction(low), Fraction(high)
    if (high - low) * 10**AGREED_DIGITS > max(1, low, -high):
        raise _too_wide()


def ends(value: Any) -> tuple[Any, Any]:
    return (value.low, value.high) if isinstance(value, Real) else (value, value)


def middle(value: Any) -> Any:
    return value.middle if isinstance(value, Real) else value


def _too_wide() -> ArithmeticError:
    return ArithmeticError("a real number of which too few digits are known to decide")
