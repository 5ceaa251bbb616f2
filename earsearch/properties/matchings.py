"""Matchings: sets of edges of which no two meet."""

from __future__ import annotations

from functools import cache

from earsearch.graph import Graph, members
from earsearch.properties.property import RISES, WHOLE, Property


def matching_number(graph: Graph) -> int:
    import networkx

    return len(networkx.max_weight_matching(graph.to_networkx()))


def perfect_matchings(graph: Graph) -> int:
    @cache
    def within(left: int) -> int:
        """Partners that are twins leave the same number, which is found for the first of them."""
        if not left:
            return 1
        rest = left & left - 1
        first: dict[int, list[int]] = {}
        for w in members(graph.rows[members(left)[0]] & rest):
            keys = graph.rows[w] & rest, ~((graph.rows[w] | 1 << w) & rest)
            known = first.get(keys[0]) or first.get(keys[1]) or [w]
            first[keys[0]] = first[keys[1]] = known
            known.append(w)
        classes = {twins[0]: len(twins) - 1 for twins in first.values()}
        return sum(size * within(rest & ~(1 << w)) for w, size in classes.items())

    return 0 if graph.order % 2 else within((1 << graph.order) - 1)


PROPERTIES = (
    Property(
        "matching_number",
        "the most edges of which no two meet",
        matching_number,
        WHOLE,
        with_vertex=RISES,
        with_edge=RISES,
        rises_by_one=True,
        needs=("networkx",),
    ),
    Property(
        "perfect_matchings",
        "the number of matchings that cover all vertices",
        perfect_matchings,
        WHOLE,
        with_edge=RISES,
        cost=3,
        of_no_vertices=1,
        exponent=None,
    ),
)
