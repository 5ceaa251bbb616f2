"""Invariants that take a graph apart, one vertex after another."""

from __future__ import annotations

from functools import cache
from itertools import combinations, count

from earsearch.graph import Graph, members
from earsearch.properties.property import RISES, WHOLE, Property


def degeneracy(graph: Graph) -> int:
    left, most = {*range(graph.order)}, 0
    while left:
        degree, v = min((len(left.intersection(graph[v])), v) for v in left)
        left, most = left - {v}, max(most, degree)
    return most


def residue(graph: Graph) -> int:
    degrees = list(graph.degrees)
    while any(degrees):
        top, *rest = sorted(degrees, reverse=True)
        degrees = [degree - (place < top) for place, degree in enumerate(rest)]
    return len(degrees)


def treewidth(graph: Graph) -> int:
    """The least k such that the vertices can go one by one, each with at most k neighbours, which
    then become a clique. If they are one already, that vertex may as well go first."""

    @cache
    def comes_apart(rest: Graph, width: int) -> bool:
        gaps = {
            v: [pair for pair in combinations(rest[v], 2) if not rest.has_edge(*pair)]
            for v in rest
            if len(rest[v]) <= width
        }
        choices = [v for v in gaps if len(gaps[v]) <= (len(rest[v]) == 2)][:1] or gaps
        filled = ((v, Graph.from_edges(rest.order, [*rest.edges, *gaps[v]])) for v in choices)
        smaller = (more.induced(w for w in rest if w != v) for v, more in filled)
        return rest.order <= width + 1 or any(comes_apart(less, width) for less in smaller)

    return next(width for width in count(degeneracy(graph)) if comes_apart(graph, width))


def zero_forcing_number(graph: Graph) -> int:
    def fills_all(chosen: tuple[int, ...]) -> bool:
        empty = sum(1 << v for v in graph if v not in chosen)
        while forced := next((s for s in unfilled_neighbours(empty) if len(members(s)) == 1), 0):
            empty ^= forced
        return not empty

    def unfilled_neighbours(empty: int) -> list[int]:
        return [row & empty for v, row in enumerate(graph.rows) if not empty >> v & 1]

    sizes = count(min(graph.degrees))  # the first vertex that fills another needs so many
    return next(k for k in sizes if any(map(fills_all, combinations(range(graph.order), k))))


PROPERTIES = (
    Property(
        "degeneracy",
        "the greatest minimum degree of a subgraph",
        degeneracy,
        WHOLE,
        with_vertex=RISES,
        with_edge=RISES,
        rises_by_one=True,
        is_reserved=False,
    ),
    Property(
        "residue",
        "the number of zeros that Havel and Hakimi's steps leave of the degree sequence",
        residue,
        WHOLE,
        is_reserved=False,
    ),
    Property(
        "treewidth",
        "the least width of a tree decomposition",
        treewidth,
        WHOLE,
        with_vertex=RISES,
        with_edge=RISES,
        rises_by_one=True,
        cost=4,
        is_reserved=False,
    ),
    Property(
        "zero_forcing_number",
        "the fewest filled vertices that fill all, if one with a single empty neighbour fills that",
        zero_forcing_number,
        WHOLE,
        cost=4,
        is_reserved=False,
    ),
)
