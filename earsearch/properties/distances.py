"""Distances. The eccentricity of a vertex is its greatest distance from another."""

from __future__ import annotations

from collections.abc import Iterator

from earsearch.graph import Graph, members
from earsearch.properties.property import FALLS, INFINITY, WHOLE, Property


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


def eccentricities(graph: Graph) -> list[float]:
    return [len([*layers(graph, v)]) - 1 for v in graph] if is_connected(graph) else [INFINITY]


PROPERTIES = tuple(
    Property(
        name,
        f"the {which} eccentricity, or inf if it is disconnected",
        value,
        WHOLE,
        with_edge=FALLS,
        cost=2,
        may_be_infinite=True,
    )
    for name, which, value in (
        ("diameter", "greatest", lambda graph: max(eccentricities(graph))),
        ("radius", "least", lambda graph: min(eccentricities(graph))),
    )
)
