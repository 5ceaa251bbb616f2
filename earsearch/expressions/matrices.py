"""The five matrices of a graph that have a spectrum in the language."""

from __future__ import annotations

from earsearch.graph import Graph
from earsearch.reals.real import Matrix

_ENTRIES = {
    "adjacency": (0, 1, 0),
    "laplacian": (1, -1, 0),
    "signless": (1, 1, 0),
    "seidel": (0, -1, 1),
}
"""What the degree is multiplied by on the diagonal, and the entries of an edge and a non-edge."""


def matrix_of(graph: Graph, name: str) -> Matrix:
    if name == "distance":
        return [_distances_from(graph, v) for v in graph]
    own, joined, apart = _ENTRIES[name]
    return [
        [own * degree if v == w else joined if row >> w & 1 else apart for w in graph]
        for v, (row, degree) in enumerate(zip(graph.rows, graph.degrees))
    ]


def _distances_from(graph: Graph, start: int) -> list[int]:
    found, waiting = {start: 0}, [start]
    for v in waiting:
        for w in {*graph[v]}.difference(found):
            found[w] = found[v] + 1
            waiting.append(w)
    if len(found) < graph.order:
        raise ArithmeticError("the distance spectrum of a graph that is not connected")
    return [found[w] for w in graph]
