"""A graph's values of ``--distinct``, as a record. earsearch.h has the form, and the kernel writes
the same."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator

from earsearch.questions.values import Shown, magnitude


def record_of(order: int, values: Iterable[Shown], graph6: str) -> bytes:
    key = bytes([order, *(byte for one in values for n in _numbers(one) for byte in _bytes_of(n))])
    key = key.ljust(4, b"\0")
    return len(key).to_bytes(4, sys.byteorder) + key + graph6.encode() + b"\0"


def _numbers(value: Shown) -> Iterator[int]:
    items = magnitude(value if isinstance(value, tuple) else (value,))
    pairs = [
        (1 if one > 0 else -1, 0) if isinstance(one, float) else (one.numerator, one.denominator)
        for one in items
    ]
    has_fractions = any(bottom != 1 for _, bottom in pairs)
    yield 2 * len(pairs) + has_fractions
    for top, bottom in pairs:
        yield 2 * top if top >= 0 else -2 * top - 1
        yield from [bottom] * has_fractions


def _bytes_of(number: int) -> Iterator[int]:
    while number >> 7:
        yield number & 127 | 128
        number >>= 7
    yield number
