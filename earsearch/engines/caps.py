"""What a search for the most or the fewest edges has found out before its walk."""

from __future__ import annotations

from typing import NamedTuple

from earsearch.searches.search import Search


class EdgeCaps(NamedTuple):
    caps: tuple[int, ...] = ()
    """From one vertex on: no induced subgraph of a solution has more edges."""
    found: tuple[int | None, ...] = ()
    """From the least order on: the edges of some solution, if one is known."""

    def sizes(self, search: Search, order: int) -> tuple[int, int]:
        """The range of edges that holds the best graphs of an order."""
        place = order - search.min_order
        size = self.found[place] if 0 <= place < len(self.found) else None
        if size is None:
            return search.min_size, search.max_size
        return (size, search.max_size) if search.question.maximize else (search.min_size, size)

    def narrow(self, search: Search) -> Search:
        ranges = [self.sizes(search, n) for n in range(search.min_order, search.max_order + 1)]
        return search._replace(min_size=min(ranges)[0], max_size=max(high for _, high in ranges))

    def cap(self, order: int) -> int | None:
        return self.caps[order - 1] if 0 < order <= len(self.caps) else None
