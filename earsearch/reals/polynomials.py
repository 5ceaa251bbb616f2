"""Polynomials with integer coefficients, as tuples whose item k belongs to x^k."""

from __future__ import annotations

from math import gcd, isqrt, prod

from earsearch.reals.real import Matrix

Polynomial = tuple[int, ...]


def characteristic_polynomial(matrix: Matrix) -> Polynomial:
    """By Faddeev and LeVerrier's recurrence. A row is one integer, with an entry in each digit.

    >>> characteristic_polynomial([[0, 1, 1], [1, 0, 1], [1, 1, 0]])
    (-2, -3, 0, 1)
    """
    order = len(matrix)
    # No sum of minors exceeds this product, and an entry is at most two such sums.
    width = prod(1 + sum(map(abs, row)) for row in matrix).bit_length() + 2
    half, found = 1 << width - 1, [1]
    offset = sum(half << width * place for place in range(order))
    terms = [[(w, entry) for w, entry in enumerate(row) if entry] for row in matrix]
    rows = [0] * order
    for step in range(1, order + 1):
        rows = [row + (found[-1] << width * v) for v, row in enumerate(rows)]
        rows = [sum([entry * rows[w] for w, entry in row]) for row in terms]
        digits = ((row + offset >> width * v) % (2 * half) for v, row in enumerate(rows))
        found.append((order * half - sum(digits)) // step)
    return tuple(reversed(found))


def derivative(p: Polynomial) -> Polynomial:
    return tuple(k * c for k, c in enumerate(p))[1:]


def divided(p: Polynomial, by: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The quotient, which must have integer coefficients, and the remainder."""
    rest, quotient = list(p), []
    while len(rest) >= len(by):
        quotient.append(times := rest.pop() // by[-1])
        for place, c in enumerate(by[:-1], len(rest) + 1 - len(by)):
            rest[place] -= times * c
    while rest and not rest[-1]:
        rest.pop()
    return tuple(reversed(quotient)), tuple(rest)


def reach_of_roots(p: Polynomial) -> int:
    """Of a monic one whose roots are real. Each is less than this from 0."""
    _, second, third, *_ = *reversed(p), 0, 0
    return isqrt(second * second - 2 * third) + 1  # of the sum of their squares


def without_integer_roots(p: Polynomial) -> tuple[Polynomial, list[int]]:
    """What is left of one like that, and those roots."""
    found, reach = [], reach_of_roots(p)
    for k in sorted(range(-reach, reach), key=abs):
        while p[1:] and not (p[0] % k if k else p[0]) and not (parts := divided(p, (-k, 1)))[1]:
            found.append(k)
            p = parts[0]
    return p, found


def common_divisor(p: Polynomial, q: Polynomial) -> Polynomial:
    """The greatest. It is monic if p is, whose degree must be above that of q."""
    while q:
        content = gcd(*q) * (1 if q[-1] > 0 else -1)
        q = tuple(c // content for c in q)
        scale = q[-1] ** (len(p) - len(q) + 1)
        p, q = q, divided(tuple(scale * c for c in p), q)[1]
    return p
