"""The copies of a small graph in another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from operator import or_

from earsearch.graph import Graph, members

Places = dict[int, int]
"""For each vertex of the pattern, the set of vertices where it may go."""


def copies(graph: Graph, pattern: Graph, induced: bool = False) -> Iterator[dict[int, int]]:
    """One embedding for each subgraph that is isomorphic to the pattern."""
    return _embeddings(graph, pattern, induced, _by_degree(graph, pattern), _later(pattern))


def _by_degree(graph: Graph, pattern: Graph) -> Places:
    degrees = graph.degrees
    return {
        x: sum(1 << v for v in graph if degrees[v] >= least)
        for x, least in enumerate(pattern.degrees)
    }


@lru_cache(maxsize=256)
def _later(pattern: Graph) -> list[int]:
    """For each x, the other vertices of its orbit under the automorphisms that fix all before it.

    The embeddings of one copy differ by automorphisms. Exactly one gives each x a lower image than
    these have: that settles the image of vertex 0, then that of vertex 1, and so on.
    """
    degrees, free = pattern.degrees, [0] * pattern.order
    places = {x: sum(1 << y for y in pattern if degrees[y] == degrees[x]) for x in pattern}
    later = []
    for x in pattern:
        others = members(places[x] >> x + 1 << x + 1)
        found = (_embeddings(pattern, pattern, True, {**places, x: 1 << y}, free) for y in others)
        later.append(sum(1 << y for y, maps in zip(others, found) if any(maps)))
        places[x] = 1 << x
    return later


def _embeddings(
    graph: Graph, pattern: Graph, induced: bool, places: Places, later: Sequence[int]
) -> Iterator[dict[int, int]]:
    if not places:
        yield {}
        return
    if len(members(reduce(or_, places.values()))) < len(places):
        return
    x = min(places, key=lambda y: len(members(places[y])))
    for v in members(places[x]):
        narrowed, row, below = {}, graph.rows[v], (1 << v) - 1
        for y, choices in places.items():
            if y != x:
                choices &= row if pattern.has_edge(x, y) else ~row if induced else -1
                choices &= ~below if later[x] >> y & 1 else below if later[y] >> x & 1 else -1
                narrowed[y] = choices & ~(1 << v)
        for rest in _embeddings(graph, pattern, induced, narrowed, later):
            yield {x: v, **rest}
