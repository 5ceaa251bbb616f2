"""The same search on one order, which may be below its own."""

from __future__ import annotations

from math import comb

from earsearch.searches.search import Search


def at_order(search: Search, order: int) -> Search:
    """Below the search's own orders, its bounds on the edges shrink too."""
    small = search.on(order)
    if order >= search.min_order:
        return small
    (fewest, most), (low, high) = search.problem.possible_sizes(), small.problem.possible_sizes()
    if search.min_size > fewest:
        low = max(low, _scaled(search.min_size, search.max_order, order))
    if search.max_size < most:
        high = min(high, _scaled(search.max_size, search.max_order, order))
    return small._replace(min_size=low, max_size=max(low, high))


def _scaled(size: int, order: int, to: int) -> int:
    """It keeps the edges at a vertex, or in a dense graph the non-edges.

    >>> _scaled(25, 26, 10), _scaled(45, 30, 10), _scaled(60, 12, 8)
    (9, 15, 24)
    """
    if 2 * size <= comb(order, 2):
        return min(size * to // order, comb(to, 2))
    return max(comb(to, 2) - (comb(order, 2) - size) * to // order, 0)
