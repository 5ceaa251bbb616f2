"""Values as results hold them."""

from __future__ import annotations

from typing import Any, Union

Shown = Union[int, str, tuple[Any, ...]]  # noqa: UP007 (nodes may have Python 3.9)
"""An integer, a truth, text such as "7/2", "1.618033989" and "inf", or a tuple of those."""
PLACES_OF_A_SUM = 30
"""Of each real term. Their errors stay below the 9 places shown, for up to 10^20 graphs."""


def shown(value: Any) -> Shown:
    if isinstance(value, int):
        return value
    if isinstance(value, tuple):
        return tuple(map(shown, value))
    return int(value) if getattr(value, "denominator", 0) == 1 else str(value)


def magnitude(value: Shown) -> Any:
    """It refuses what is no value."""
    if isinstance(value, int):
        return value
    if isinstance(value, tuple):
        return tuple(map(magnitude, value))
    from fractions import Fraction

    return float(value) if value in ("inf", "-inf") else Fraction(value)


def to_json(values: Any) -> list[Any]:
    return [list(value) if isinstance(value, tuple) else value for value in values]


def from_json(values: Any) -> tuple[Shown, ...]:
    found = tuple(tuple(value) if isinstance(value, list) else value for value in values)
    magnitude(found)
    return found


def as_text(value: object) -> str:
    """Without spaces, so that it is one column."""
    if isinstance(value, (tuple, list)):
        return f"[{','.join(map(as_text, value))}]"
    return str(value).lower() if isinstance(value, bool) else str(value)
