"""A small immutable graph."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from earsearch.formats import graph6


@lru_cache(maxsize=1 << 16)
def members(vertices: int) -> tuple[int, ...]:
    """The elements of a set of vertices that is given as a bit mask."""
    return tuple(v for v in range(vertices.bit_length()) if vertices >> v & 1)


class Graph(NamedTuple):
    """A simple graph on the vertices ``0`` to ``order - 1``.

    Two graphs are equal when they have the same labelled edges.

    >>> square = Graph.from_edges(4, [(0, 1), (1, 2), (2, 3), (0, 3)])
    >>> square.order, square.size, square.degrees, square.to_graph6()
    (4, 4, (2, 2, 2, 2), 'Cl')
    >>> square.edges
    ((0, 1), (0, 3), (1, 2), (2, 3))
    """

    rows: tuple[int, ...]
    """Bit ``w`` of ``rows[v]`` is set when ``v`` and ``w`` are adjacent."""

    @classmethod
    def from_edges(cls, order: int, edges: Iterable[tuple[int, int]]) -> Graph:
        rows = [0] * order
        for v, w in edges:
            rows[v] |= 1 << w
            rows[w] |= 1 << v
        return cls(tuple(rows))

    @classmethod
    def from_graph6(cls, text: str) -> Graph:
        """Reads graph6 or sparse6, and raises ``ValueError`` if it is neither."""
        return cls(graph6.decode(text))

    @classmethod
    def cycle(cls, order: int) -> Graph:
        return cls.from_edges(order, ((v, (v + 1) % order) for v in range(order)))

    @property
    def order(self) -> int:
        return len(self.rows)

    @property
    def size(self) -> int:
        return sum(self.degrees) // 2

    @property
    def degrees(self) -> tuple[int, ...]:
        return tuple([len(members(row)) for row in self.rows])

    @property
    def edges(self) -> tuple[tuple[int, int], ...]:
        return tuple([(v, w) for v, row in enumerate(self.rows) for w in members(row) if v < w])

    @property
    def non_edges(self) -> tuple[tuple[int, int], ...]:
        order = self.order
        pairs = ((v, w) for v in range(order) for w in range(v + 1, order))
        return tuple(pair for pair in pairs if not self.has_edge(*pair))

    def neighbours(self, v: int) -> tuple[int, ...]:
        return members(self.rows[v])

    def has_edge(self, v: int, w: int) -> bool:
        return bool(self.rows[v] >> w & 1)

    def toggled(self, v: int, w: int) -> Graph:
        """The graph with the edge ``vw`` added if it is missing, and removed if not."""
        rows = list(self.rows)
        rows[v] ^= 1 << w
        rows[w] ^= 1 << v
        return Graph(tuple(rows))

    def complement(self) -> Graph:
        everything = (1 << self.order) - 1
        return Graph(tuple(everything & ~row & ~(1 << v) for v, row in enumerate(self.rows)))

    def induced(self, vertices: Iterable[int]) -> Graph:
        """The subgraph on ``vertices``, which are numbered from 0 in the order given."""
        place = {v: i for i, v in enumerate(vertices)}
        return Graph(
            tuple(sum(1 << place[w] for w in self.neighbours(v) if w in place) for v in place)
        )

    def to_graph6(self) -> str:
        return graph6.encode(self.rows)

    def to_networkx(self) -> Any:
        """The same graph as a ``networkx.Graph``."""
        import networkx

        graph = networkx.empty_graph(self.order)
        graph.add_edges_from(self.edges)
        return graph

    def __repr__(self) -> str:
        return f"Graph.from_graph6({self.to_graph6()!r})"
