"""Durations and amounts, as users type and read them."""

from __future__ import annotations

import re
from contextlib import suppress

from earsearch.errors import BadInput
from earsearch.formats.values import whole_number

YEAR = 365.25 * 86400
_SECONDS = {"": 1, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}


def parse_duration(text: str | float, what: str) -> float:
    """Seconds.

    >>> parse_duration("1h30m", "--job-time")
    5400.0
    """
    part = r"(\d+(?:\.\d+)?(?:e-\d+)?)\s*(min|[smhd]|$)\s*"
    given: object = text
    with suppress(BadInput):
        given = whole_number(text, what)
    cleaned = str(given).strip().lower()
    if re.fullmatch(f"(?:{part})+", cleaned):
        seconds = sum(float(number) * _SECONDS[unit] for number, unit in re.findall(part, cleaned))
        if 0 < seconds <= YEAR:
            return float(seconds)
    raise BadInput(f"{what} takes a time above 0 and up to a year, like 90s or 2h, not {text!r}")


def format_duration(seconds: float) -> str:
    """A duration in its largest fitting unit.

    >>> format_duration(5400)
    '1.5 h'
    """
    for unit, length in (("years", YEAR), ("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 1.5 * length:
            amount = seconds / length
            return f"{amount:.1f} {unit}" if amount < 1e4 else f"{amount:.1e} {unit}"
    return f"{seconds:.1f} s" if seconds >= 1 else f"{seconds:.2f} s"


def format_size(size: float) -> str:
    """A number of bytes.

    >>> format_size(2.2e12), format_size(5e4)
    ('2.2 TB', '0.1 MB')
    """
    unit, length = ("TB", 1e12) if size >= 1e12 else ("GB", 1e9) if size >= 1e9 else ("MB", 1e6)
    amount = max(size / length, 0.1)
    return f"{amount:.1f} {unit}" if amount < 1e4 else f"{amount:.1e} {unit}"


def format_estimate(number: float) -> str:
    """To two digits.

    >>> format_estimate(243.7), format_estimate(1234567), format_estimate(3.14e15)
    ('240', '1,200,000', '3.1e+15')
    """
    return f"{float(f'{number:.2g}'):,.0f}" if number < 1e12 else f"{number:.1e}"


def plural(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def printable(text: str) -> str:
    """Text from elsewhere, made safe for a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)
