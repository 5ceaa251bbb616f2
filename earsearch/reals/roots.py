"""The roots of a monic polynomial that has only real ones, in exact arithmetic."""

from __future__ import annotations

from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from earsearch.reals.polynomials import (
    Polynomial,
    common_divisor,
    derivative,
    divided,
    reach_of_roots,
    without_integer_roots,
)


class Root(NamedTuple):
    """The only root of a polynomial between ``start`` / 2^bits and the next such fraction. It is
    simple and irrational."""

    of: Polynomial
    start: int
    bits: int


@lru_cache(maxsize=1 << 12)
def isolate(p: Polynomial) -> tuple[Root | int, ...]:
    """Greatest first, and each as often as it is a root.

    >>> isolate((0, -2, 0, 1))
    (Root(of=(-2, 0, 1), start=1, bits=0), 0, Root(of=(-2, 0, 1), start=-2, bits=0))
    """
    p, integers = without_integer_roots(p)
    found: list[Root | int] = [*integers]
    size = reach_of_roots(p).bit_length()
    # The layer of the place i has each root once that is one more than i times.
    layers = []
    while p[1:]:
        layers.append(divided(p, repeated := common_divisor(p, derivative(p)))[0])
        p = repeated
    for root in _separated(layers[0], size) if layers else ():
        found += [root for layer in layers if layer is root.of or _changes_sign(layer, root)]
    finest = max((one.bits for one in found if isinstance(one, Root)), default=0)
    return tuple(sorted(found, key=lambda one: _place(one, finest), reverse=True))


def _place(root: Root | int, bits: int) -> int:
    return 2 * root << bits if isinstance(root, int) else 2 * root.start + 1 << bits - root.bits


def _separated(p: Polynomial, size: int) -> list[Root]:
    """By halving, for roots that are simple, irrational, and within 2^size of 0. A part has its
    start and its bits, and the numbers of roots above its two ends."""
    found, above_zero = [], _roots_above(p, 0, 0)
    parts = [(-1, -size, len(p) - 1, above_zero), (0, -size, above_zero, 0)]
    while parts:
        start, bits, first, last = parts.pop()
        if first - last == 1 and bits >= 0:
            found.append(Root(p, start, bits))
        elif first > last:
            start, bits = 2 * start, bits + 1
            between = _roots_above(p, start + 1 << max(-bits, 0), max(bits, 0))
            parts += [(start, bits, first, between), (start + 1, bits, between, last)]
    return found


def _roots_above(p: Polynomial, top: int, bits: int) -> int:
    """Those above top / 2^bits, by Descartes' rule, which is exact if all roots are real."""
    rest, signs = [c << bits * k for k, c in enumerate(reversed(p))], []
    while rest:
        *rest, coefficient = accumulate(rest, lambda before, c: before * top + c)
        signs += [coefficient > 0] * bool(coefficient)
    return sum(a != b for a, b in zip(signs, signs[1:]))


def _value(p: Polynomial, top: int, bits: int) -> int:
    """At top / 2^bits, times a power of 2."""
    total = 0
    for k, c in enumerate(reversed(p)):
        total = total * top + (c << bits * k)
    return total


def _changes_sign(p: Polynomial, root: Root) -> bool:
    return (_value(p, root.start, root.bits) > 0) != (_value(p, root.start + 1, root.bits) > 0)


@lru_cache(maxsize=1 << 14)
def refine(root: Root, bits: int) -> int:
    """The floor of the root times 2^bits. Newton's method only chooses where to look, and the signs
    of exact values decide."""
    p, slope, known = root.of, derivative(root.of), root.bits
    low, is_rising = root.start, _value(p, root.start, root.bits) < 0
    while known < bits:
        finer = min(bits, max(16, 2 * known))
        low, high, known = low << finer - known, low + 1 << finer - known, finer
        guess = (low + high) // 2
        while high - low > 1:
            value, width = _value(p, guess, known), high - low
            low, high = (guess, high) if (value < 0) == is_rising else (low, guess)
            step = value // (_value(slope, guess, known) or 1)
            guess -= step if guess == low else step + 1
            if not low < guess < high or 2 * abs(step) > width:
                guess = (low + high) // 2
    return low >> known - bits
