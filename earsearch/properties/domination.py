"""Dominating sets: those that hold each vertex or one of its neighbours."""

from __future__ import annotations

from itertools import count

from earsearch.graph import Graph, members
from earsearch.properties.property import FALLS, WHOLE, Property


def domination_number(graph: Graph) -> int:
    closed = [row | 1 << v for v, row in enumerate(graph.rows)]
    most = max(graph.degrees) + 1

    def suffice(size: int, left: int) -> bool:
        if not left or len(members(left)) > size * most:
            return not left
        choices = min((members(closed[v]) for v in members(left)), key=len)
        return any(suffice(size - 1, left & ~closed[v]) for v in choices)

    return next(size for size in count(1) if suffice(size, (1 << graph.order) - 1))


PROPERTIES = (
    Property(
        "domination_number",
        "the fewest vertices such that each other vertex has a neighbour among them",
        domination_number,
        WHOLE,
        with_edge=FALLS,
        rises_by_one=True,
        cost=2,
    ),
)
