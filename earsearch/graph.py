"""A small immutable graph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from operator import index
from typing import Any, NamedTuple, SupportsIndex

from earsearch.errors import BadGraph
from earsearch.errors import EarsearchError as EarsearchError
from earsearch.formats import graph6
from earsearch.formats.values import whole_number, wrong


@lru_cache(maxsize=1 << 16)
def members(vertices: int) -> tuple[int, ...]:
    """The elements of a set of vertices that is given as a bit mask."""
    return tuple(v for v in range(vertices.bit_length()) if vertices >> v & 1)


class _Rows(NamedTuple):
    rows: tuple[int, ...]
    """Bit ``w`` of ``rows[v]`` is set when ``v`` and ``w`` are adjacent."""


class Graph(_Rows):
    """A simple graph on the vertices ``0`` to ``order - 1``.

    Two graphs are equal when they have the same labelled edges. As in networkx, a graph is a
    collection of its vertices, and ``graph[v]`` gives the neighbours of ``v``.

    >>> square = Graph.from_edges(4, [(0, 1), (1, 2), (2, 3), (0, 3)])
    >>> square.order, square.size, square.degrees, square.to_graph6()
    (4, 4, (2, 2, 2, 2), 'Cl')
    >>> square.edges
    ((0, 1), (0, 3), (1, 2), (2, 3))
    >>> len(square), list(square), 3 in square, square[0]
    (4, [0, 1, 2, 3], True, (1, 3))
    """

    __slots__ = ()

    @classmethod
    def from_edges(cls, order: SupportsIndex, edges: Iterable[Iterable[SupportsIndex]]) -> Graph:
        order = whole_number(order, "order")
        if order < 0:
            raise BadGraph(f"a graph cannot have {order} vertices")
        if not isinstance(edges, Iterable):
            raise wrong(edges, "edges", "a list of pairs")
        rows = [0] * order
        for edge in edges:
            try:
                v, w = map(index, edge)
            except (TypeError, ValueError):
                raise BadGraph(f"an edge is a pair of integers, not {edge!r}") from None
            if v == w:
                raise BadGraph(f"the edge ({v}, {w}) is a loop")
            if not (0 <= v < order and 0 <= w < order):
                raise BadGraph(f"the edge ({v}, {w}) is not within the vertices 0 to {order - 1}")
            rows[v] |= 1 << w
            rows[w] |= 1 << v
        return cls(tuple(rows))

    @classmethod
    def from_graph6(cls, text: str | bytes) -> Graph:
        """Reads graph6 or sparse6, with or without a header. Raises ``ValueError`` for all else."""
        if not isinstance(text, (str, bytes, bytearray, memoryview)):
            raise wrong(text, "from_graph6", "text or bytes")
        line = text if isinstance(text, str) else bytes(text).decode(errors="replace")
        try:
            return cls(graph6.decode(graph6.strip(line)))
        except ValueError as error:
            raise BadGraph(str(error)) from None

    @classmethod
    def from_networkx(cls, graph: Any) -> Graph:
        """The nodes may have any labels, and are numbered in the order of ``graph.nodes``."""
        if not hasattr(graph, "number_of_edges"):
            raise wrong(graph, "from_networkx", "a graph of networkx")
        if graph.is_directed():
            raise BadGraph("the graph is directed; use its to_undirected()")
        place = {node: v for v, node in enumerate(graph.nodes)}
        if loops := [node for node in place if graph.has_edge(node, node)]:
            raise BadGraph(f"the graph has a loop at {loops[0]!r}")
        simple = cls.from_edges(len(place), ((place[a], place[b]) for a, b in graph.edges()))
        if simple.size != graph.number_of_edges():
            raise BadGraph("the graph has repeated edges; use networkx.Graph(graph)")
        return simple

    @classmethod
    def cycle(cls, order: SupportsIndex) -> Graph:
        order = whole_number(order, "order")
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
        try:
            return members(self.rows[v])
        except TypeError:
            raise wrong(v, "neighbours", "a vertex") from None

    def has_edge(self, v: int, w: int) -> bool:
        try:
            return bool(self.rows[v] >> index(w) & 1)
        except TypeError:
            raise wrong((v, w), "has_edge", "two vertices") from None

    def toggled(self, v: int, w: int) -> Graph:
        """The graph with the edge ``vw`` added if it is missing, and removed if not."""
        rows = list(self.rows)
        try:
            rows[v] ^= 1 << index(w)
            rows[w] ^= 1 << index(v)
        except TypeError:
            raise wrong((v, w), "toggled", "two vertices") from None
        return Graph(tuple(rows))

    def complement(self) -> Graph:
        everything = (1 << self.order) - 1
        return Graph(tuple(everything & ~row & ~(1 << v) for v, row in enumerate(self.rows)))

    def induced(self, vertices: Iterable[int]) -> Graph:
        """The subgraph on ``vertices``, which are numbered from 0 in the order given."""
        try:
            place = {index(v): i for i, v in enumerate(vertices)}
        except TypeError:
            raise wrong(vertices, "induced", "a list of vertices") from None
        return Graph(
            tuple(sum(1 << place[w] for w in self.neighbours(v) if w in place) for v in place)
        )

    def value(self, expression: str, define: str | Sequence[str] = ()) -> Any:
        """That of any expression, by the plain definitions. It is an integer, a truth, a
        ``Fraction``, ``inf``, the float nearest to a real, a list of those, a set of vertices, or a
        graph.

        >>> Graph.cycle(5).value("sum(degree(v) * eccentricity(v) for v in V) / 8")
        Fraction(5, 2)
        """
        from earsearch.expressions.value import value_of

        return value_of(self, expression, define)

    def to_graph6(self) -> str:
        return graph6.encode(self.rows)

    def to_networkx(self) -> Any:
        """The same graph as a ``networkx.Graph``."""
        import networkx

        graph = networkx.empty_graph(self.order)
        graph.add_edges_from(self.edges)
        return graph

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[int]:  # type: ignore[override]
        return iter(range(len(self.rows)))

    def __reversed__(self) -> Iterator[int]:  # type: ignore[override]
        return reversed(range(len(self.rows)))

    def __contains__(self, vertex: object) -> bool:
        return vertex in range(len(self.rows))

    def __getitem__(self, v: int) -> tuple[int, ...]:  # type: ignore[override]
        if v not in range(len(self.rows)):
            raise KeyError(v)
        return self.neighbours(v)

    # A named tuple does these four by iterating, which now gives the vertices.

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.rows,)

    def _asdict(self) -> dict[str, Any]:
        return {"rows": self.rows}

    def _replace(self, **fields: Any) -> Graph:
        return Graph(**{"rows": self.rows, **fields})

    @classmethod
    def _make(cls, fields: Iterable[Any]) -> Graph:  # type: ignore[override]
        return cls(*fields)

    def _repr_svg_(self) -> str | None:
        """For notebooks."""
        from earsearch.pictures.svg import picture

        return picture(self).svg if self.order <= graph6.MAX_ORDER else None

    def __repr__(self) -> str:
        return f"Graph.from_graph6({self.to_graph6()!r})"
