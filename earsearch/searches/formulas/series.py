"""Power series that count graphs, and the cycle index of all graphs.

A series is a list of its coefficients in t, which counts vertices. Each is a polynomial in x,
which counts edges. G is the cycle index of all graphs in the power sums p_k, and G' its derivative
by p_1.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import factorial, gcd, lcm

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

Series = list[fmpq_poly]


def as_counts(series: Series, least_order: int) -> dict[tuple[int, int], int]:
    return {
        (order, size): int(number)
        for order in range(least_order, len(series))
        for size, number in enumerate(series[order].coeffs())
        if number
    }


class Ring:
    """Arithmetic on series whose polynomials are cut off at ``sizes`` coefficients."""

    def __init__(self, sizes: int) -> None:
        self.sizes = sizes

    def cut(self, polynomial: fmpq_poly) -> fmpq_poly:
        return polynomial.truncate(self.sizes)

    def multiply(self, f: Series, g: Series, length: int) -> Series:
        product = [fmpq_poly()] * length
        nonzero = [(j, c) for j, c in enumerate(g) if c]
        for i, left in enumerate(f[:length]):
            for j, right in nonzero if left else ():
                if i + j < length:
                    product[i + j] = product[i + j] + left * right
        return [self.cut(c) for c in product]

    def divide(self, f: Series, g: Series) -> Series:
        """For g with the constant term 1."""
        quotient: Series = []
        for n, coefficient in enumerate(f):
            known = sum((quotient[i] * g[n - i] for i in range(n)), fmpq_poly())
            quotient.append(self.cut(coefficient - known))
        return quotient

    def stretch(self, f: Series, k: int, length: int) -> Series:
        """f(t^k, x^k)."""
        result = [fmpq_poly()] * length
        for n, c in enumerate(f[: (length - 1) // k + 1]):
            result[n * k] = self.cut(fmpq_poly(c.numer().inflate(k)) / c.denom())
        return result

    def log(self, f: Series) -> Series:
        """The plethystic logarithm."""
        scaled = self.divide([c * n for n, c in enumerate(f)], f)
        plain = [c / max(n, 1) for n, c in enumerate(scaled)]
        result = [fmpq_poly()] * len(f)
        for k in range(1, len(f)):
            weight = fmpq(fmpz(k).moebius_mu(), k)
            result = [r + c * weight for r, c in zip(result, self.stretch(plain, k, len(f)))]
        return result

    def evaluate(self, coefficients: list[Series], a: Series, length: int) -> Series:
        """The sum of coefficients[j] * a^j, by Horner's rule."""
        total: Series = []
        for j in reversed(range(min(length, len(coefficients)))):
            total = [p + c for p, c in zip(self.multiply(total, a, length - j), coefficients[j])]
        return total

    def graph_index(self, a: Series, length: int) -> list[Series]:
        """G at p_k = a(t^k) for k > 1, as the coefficients of the powers of p_1.

        Each is right as far as G and G' need it for ``length`` terms.
        """
        powers = {k: self.stretch(a, k, length) for k in range(2, length)}
        index = [[fmpq_poly()] * length for _ in range(length + 1)]
        for cycles, product in self._partitions((), [fmpq_poly([1])], powers, length):
            fixed, by_fixed_point = self._fixed_graphs(cycles)
            for j in range(length - sum(cycles) + 1):
                for n, c in enumerate(product[: length - j + 1]):
                    if c:
                        index[j][n] = index[j][n] + c * fixed
                # One more fixed point, with its edges to the cycles and to the other fixed points.
                fixed = self.cut(fixed * by_fixed_point * fmpq_poly([1, 1]) ** j) / (j + 1)
        return [[self.cut(c) for c in part] for part in index]

    def _partitions(
        self, cycles: tuple[int, ...], product: Series, powers: dict[int, Series], length: int
    ) -> Iterator[tuple[tuple[int, ...], Series]]:
        yield cycles, product
        for k in range(cycles[-1] if cycles else 2, length - sum(cycles)):
            longer = self.multiply(product, powers[k], length)
            yield from self._partitions((*cycles, k), longer, powers, length)

    def _fixed_graphs(self, cycles: tuple[int, ...]) -> tuple[fmpq_poly, fmpq_poly]:
        """For a permutation with these cycles: the graphs that it fixes, over the order of its
        centraliser, and the neighbourhoods that a further fixed point can have."""
        orbits: Counter[int] = Counter()
        for place, k in enumerate(cycles):
            orbits[k] += (k - 1) // 2
            orbits[k // 2] += k % 2 == 0
            for other in cycles[:place]:
                orbits[lcm(k, other)] += gcd(k, other)
        centraliser = 1
        for k, times in Counter(cycles).items():
            centraliser *= k**times * factorial(times)
        return self._unions(orbits) / centraliser, self._unions(Counter(cycles))

    def _unions(self, orbits: Counter[int]) -> fmpq_poly:
        result = fmpq_poly([1])
        for size, times in orbits.items():
            result = self.cut(result * fmpq_poly((fmpz_poly([1, 1]) ** times).inflate(size)))
        return result
