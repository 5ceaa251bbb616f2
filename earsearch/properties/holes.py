"""Classes that are defined by their holes, the induced cycles of 4 or more vertices."""

from __future__ import annotations

from collections.abc import Iterator

from earsearch.graph import Graph, members
from earsearch.properties.property import FALLS, TRUTH, Option, Property


def holes(graph: Graph) -> Iterator[int]:
    """The length of each induced cycle of 4 or more vertices, some more than once."""

    def extend(start: int, last: int, length: int, allowed: int) -> Iterator[int]:
        for v in members(graph.rows[last] & allowed):
            if not graph.has_edge(start, v):
                yield from extend(start, v, length + 1, allowed & ~graph.rows[last])
            elif length >= 3:
                yield length + 1

    for start in range(graph.order):
        earlier = (1 << start) - 1
        for second in members(graph.rows[start] & earlier):
            yield from extend(start, second, 2, earlier & ~(1 << second))


def is_chordal(graph: Graph) -> bool:
    """Such a graph, and no other, can be taken apart at vertices whose neighbours form a clique."""
    rows, left = graph.rows, (1 << graph.order) - 1

    def is_simplicial(v: int) -> bool:
        around = rows[v] & left
        return all(around & ~rows[w] == 1 << w for w in members(around))

    while removable := sum(1 << v for v in members(left) if is_simplicial(v)):
        left &= ~removable
    return not left


def is_perfect(graph: Graph) -> bool:
    """By the strong perfect graph theorem."""
    return not any(length % 2 for g in (graph, graph.complement()) for length in holes(g))


def is_split(graph: Graph) -> bool:
    """By Hammer and Simeone: the highest degrees make a clique, and the rest has no edge."""
    degrees = sorted(graph.degrees, reverse=True)
    clique = sum(degree >= place for place, degree in enumerate(degrees))
    return sum(degrees[:clique]) == clique * (clique - 1) + sum(degrees[clique:])


PROPERTIES = tuple(
    Property(
        name,
        definition,
        value,
        TRUTH,
        with_vertex=FALLS,
        cost=2,
        of_no_vertices=True,
        option=Option(name, summary, name, f"it is not {name}"),
    )
    for name, value, definition, summary in (
        (
            "perfect",
            is_perfect,
            "neither it nor its complement has an odd hole",
            "No odd hole or antihole.",
        ),
        (
            "split",
            is_split,
            "its vertices are a clique and an independent set",
            "A clique and an independent set.",
        ),
        (
            "chordal",
            is_chordal,
            "it has no induced cycle but triangles",
            "No induced cycle but C3.",
        ),
    )
)
