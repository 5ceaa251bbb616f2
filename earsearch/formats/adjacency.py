"""Makes a line of graph6 or sparse6 from lists of neighbours, which must be a simple graph's."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from earsearch.formats import graph6


class BadList(ValueError):
    def __init__(self, vertex: int, words: str) -> None:
        super().__init__(f"vertex {vertex} {words}")
        self.vertex = vertex


def check_list(vertex: int, neighbours: Sequence[int], vertices: range) -> None:
    for other in neighbours:
        if other not in vertices:
            span = f"{vertices.start} to {vertices.stop - 1}"
            raise BadList(vertex, f"is joined to {other}, but the vertices are {span}")
    if vertex in neighbours:
        raise BadList(vertex, "has a loop")
    if len(set(neighbours)) < len(neighbours):
        raise BadList(vertex, "has a repeated edge")


def from_lists(lists: Sequence[Sequence[int]], first: int) -> str:
    """The vertices are numbered from ``first``, and each edge is listed at both its ends."""
    vertices, sets = range(first, first + len(lists)), list(map(set, lists))
    for v, neighbours in zip(vertices, lists):
        check_list(v, neighbours, vertices)
    for v, neighbours in zip(vertices, lists):
        for u in neighbours:
            if v not in sets[u - first]:
                raise BadList(v, f"is joined to {u}, but {u} is not joined to {v}")
    edges = ((v - first, u - first) for v, one in zip(vertices, lists) for u in one if u < v)
    return from_edges(len(lists), edges)


def from_edges(order: int, edges: Iterable[tuple[int, int]]) -> str:
    """Each has its greater end first. A large graph is in sparse6, which is as long as they are."""
    if order > graph6.MAX_ORDER:
        return graph6.encode_edges(order, sorted(edges))
    rows = [0] * order
    for v, u in edges:
        rows[v] |= 1 << u
    return graph6.encode(rows)
