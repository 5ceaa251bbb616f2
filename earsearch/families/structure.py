"""Properties of graphs, computed straight from their definitions."""

from __future__ import annotations

from collections.abc import Iterator

from earsearch.families.copies import copies
from earsearch.graph import Graph, members


def layers(graph: Graph, start: int) -> Iterator[int]:
    """The sets of vertices at distance 0, 1, 2, ... from ``start``, as bit masks."""
    layer, seen = 1 << start, 0
    while layer:
        yield layer
        seen |= layer
        reached = 0
        for v in members(layer):
            reached |= graph.rows[v]
        layer = reached & ~seen


def is_connected(graph: Graph) -> bool:
    return sum(layers(graph, 0)) == (1 << graph.order) - 1


def is_biconnected(graph: Graph) -> bool:
    rows, everything = graph.rows, (1 << graph.order) - 1

    def is_connected_without(v: int) -> bool:
        fresh = 1 if v else 2
        seen = fresh | 1 << v
        while fresh:
            reached = 0
            for w in members(fresh):
                reached |= rows[w]
            fresh = reached & ~seen
            seen |= fresh
        return seen == everything

    return graph.order >= 3 and all(map(is_connected_without, range(graph.order)))


def has_removable_edge(graph: Graph) -> bool:
    return any(is_biconnected(graph.toggled(*edge)) for edge in graph.edges)


def is_bipartite(graph: Graph) -> bool:
    left = (1 << graph.order) - 1
    while left:
        for layer in layers(graph, members(left)[0]):
            if any(graph.rows[v] & layer for v in members(layer)):
                return False
            left &= ~layer
    return True


def girth(graph: Graph) -> float:
    """Infinite for a forest."""
    lengths = (
        distance + 1
        for v, w in graph.edges
        for distance, layer in enumerate(layers(graph.toggled(v, w), v))
        if layer >> w & 1
    )
    return min(lengths, default=float("inf"))


def count_cliques(graph: Graph, size: int, within: int) -> int:
    if size == 0:
        return 1
    return sum(
        count_cliques(graph, size - 1, within & graph.rows[v] & ((1 << v) - 1))
        for v in members(within)
    )


def has_subgraph(graph: Graph, pattern: Graph, induced: bool = False) -> bool:
    return next(copies(graph, pattern, induced), None) is not None
