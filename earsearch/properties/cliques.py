"""Cliques, and independent sets, which are the cliques of the complement."""

from __future__ import annotations

from functools import cache

from earsearch.graph import Graph, members
from earsearch.properties.patterns import MAX_SUBGRAPH_ORDER
from earsearch.properties.property import FALLS, RISES, WHOLE, Property


def count_cliques(graph: Graph, size: int, within: int) -> int:
    if size == 0:
        return 1
    return sum(
        count_cliques(graph, size - 1, within & graph.rows[v] & ((1 << v) - 1))
        for v in members(within)
    )


def independence_number(graph: Graph) -> int:
    """A largest independent set has a vertex of least degree, or one of its neighbours."""

    @cache
    def within(left: int) -> int:
        closed = [(graph.rows[v] | 1 << v) & left for v in members(left)]
        choices = min(map(members, closed), key=len, default=())
        return max((1 + within(left & ~graph.rows[v] & ~(1 << v)) for v in choices), default=0)

    return within((1 << graph.order) - 1)


def clique_number(graph: Graph) -> int:
    return independence_number(graph.complement())


PROPERTIES = (
    Property(
        "clique_number",
        "the most vertices of a complete subgraph",
        clique_number,
        WHOLE,
        with_vertex=RISES,
        with_edge=RISES,
        rises_by_one=True,
        at_most=lambda most: (
            {"forbid": (f"K{most + 1}",)} if 0 < most < MAX_SUBGRAPH_ORDER else None
        ),
    ),
    Property(
        "independence_number",
        "the most vertices of which no two are adjacent",
        independence_number,
        WHOLE,
        with_vertex=RISES,
        with_edge=FALLS,
        rises_by_one=True,
        at_most=lambda most: (
            {"forbid_induced": (f"{most + 1}K1",)} if 0 < most < MAX_SUBGRAPH_ORDER else None
        ),
        other_names=("stability_number",),
    ),
)
