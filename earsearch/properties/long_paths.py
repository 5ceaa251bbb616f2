"""The longest paths and cycles. A length counts edges."""

from __future__ import annotations

from functools import cache

from earsearch.graph import Graph, members
from earsearch.properties.holes import holes
from earsearch.properties.property import INFINITY, RISES, WHOLE, Property
from earsearch.properties.sizes import triangles


def _longest(graph: Graph, starts: int, within: int, ends: int, is_induced: bool = False) -> float:
    """The most vertices of a path within that set, from one of ``starts`` to one of ``ends``."""

    @cache
    def most(choices: int, left: int) -> float:
        best = -INFINITY
        for v in members(choices & left):
            # An induced path cannot come back to another neighbour of the vertex before.
            rest = left & ~(choices if is_induced and left != within else 1 << v)
            best = max(best, 1 + most(graph.rows[v] & rest, rest), 1 if ends >> v & 1 else best)
            if best == len(members(left)):
                break
        return best

    return most(starts, within)


def longest_path(graph: Graph, is_induced: bool = False) -> int:
    everything = (1 << graph.order) - 1
    return int(_longest(graph, everything, everything, everything, is_induced)) - 1


def circumference(graph: Graph) -> int:
    """A cycle is its last vertex, and a path between two earlier neighbours of that."""
    best = 0.0
    for v in reversed(graph):
        if best <= v:
            length = 1 + _longest(graph, graph.rows[v], (1 << v) - 1, graph.rows[v])
            best = max(best, length if length > 2 else 0)
    return int(best)


def longest_induced_cycle(graph: Graph) -> int:
    return max(holes(graph), default=3 * bool(triangles(graph)))


PROPERTIES = tuple(
    Property(
        name,
        definition,
        value,
        WHOLE,
        with_vertex=RISES,
        with_edge=0 if "induced" in name else RISES,
        cost=4,
        is_reserved=False,
    )
    for name, definition, value in (
        ("circumference", "the length of a longest cycle, or 0 for a forest", circumference),
        ("longest_path", "the most edges of a path", longest_path),
        (
            "longest_induced_path",
            "the most edges of an induced path",
            lambda graph: longest_path(graph, is_induced=True),
        ),
        (
            "longest_induced_cycle",
            "the length of a longest induced cycle, or 0 for a forest",
            longest_induced_cycle,
        ),
    )
)
