"""Embeds one graph in another, or in itself."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from operator import or_

from earsearch.graph import Graph, members

Places = dict[int, int]
"""For each vertex of the pattern, the set of vertices where it may go."""


def copies(graph: Graph, pattern: Graph, induced: bool = False) -> Iterator[dict[int, int]]:
    """One embedding for each subgraph that is isomorphic to the pattern."""
    return _embeddings(
        graph, pattern, induced, _by_degree(graph, pattern), chain_of_orbits(pattern)
    )


def _by_degree(graph: Graph, pattern: Graph) -> Places:
    degrees = graph.degrees
    return {
        x: sum(1 << v for v in graph if degrees[v] >= least)
        for x, least in enumerate(pattern.degrees)
    }


@lru_cache(maxsize=256)
def chain_of_orbits(pattern: Graph) -> list[int]:
    """For each x, the other vertices of its orbit under the automorphisms that fix all before it.

    The embeddings of one copy differ by automorphisms. Exactly one gives each x a lower image than
    these have: that settles the image of vertex 0, then that of vertex 1, and so on.
    """
    return [orbit(pattern, x, fixed=x) & ~(1 << x) for x in pattern]


def orbit(graph: Graph, x: int, fixed: int) -> int:
    """Under the automorphisms that fix the vertices below ``fixed``."""
    rows, degrees = graph.rows, graph.degrees
    kinds = [(rows[v] % (1 << fixed), sorted(degrees[w] for w in graph[v])) for v in graph]
    places = {
        v: sum(1 << w for w in range(fixed, graph.order) if kinds[w] == kinds[v])
        for v in range(fixed, graph.order)
    }

    def is_image(y: int) -> bool:
        are_twins = not (rows[x] ^ rows[y]) & ~(1 << x | 1 << y)
        maps = _embeddings(graph, graph, True, {**places, x: 1 << y}, [0] * graph.order)
        return are_twins or any(maps)

    return sum(1 << y for y in members(places[x]) if is_image(y))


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
