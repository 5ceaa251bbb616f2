"""Paths and cycles through all vertices."""

from __future__ import annotations

from functools import cache

from earsearch.graph import Graph, members
from earsearch.properties.property import RISES, TRUTH, Property


def _has_path(graph: Graph, within: int, starts: int, ends: int) -> bool:
    rows = graph.rows

    @cache
    def goes_on(choices: int, left: int) -> bool:
        if not left & left - 1:
            return bool(left & choices & ends)
        degrees = {v: len(members(rows[v] & left)) for v in members(left)}
        if 0 in degrees.values() or [*degrees.values()].count(1) > 2:
            return False
        steps = sorted(members(choices), key=degrees.__getitem__)
        return any(goes_on(rows[v] & left, left & ~(1 << v)) for v in steps)

    return goes_on(starts, within)


def is_hamiltonian(graph: Graph) -> bool:
    return graph.order > 2 and _has_path(graph, (1 << graph.order) - 2, *[graph.rows[0]] * 2)


def is_traceable(graph: Graph) -> bool:
    return _has_path(graph, *[(1 << graph.order) - 1] * 3)


def _when_critical(_: float, high: float, deletion: str, least_order: int) -> dict[str, int]:
    """A hypohamiltonian graph is 2-connected without any one vertex."""
    return {"connectivity": 3} if (high, deletion) == (0, "vertices") and least_order > 1 else {}


PROPERTIES = (
    Property(
        "hamiltonian",
        "a cycle goes through all vertices",
        is_hamiltonian,
        TRUTH,
        when_critical=_when_critical,
        with_edge=RISES,
        cost=3,
    ),
    Property(
        "traceable",
        "a path goes through all vertices",
        is_traceable,
        TRUTH,
        with_edge=RISES,
        cost=3,
    ),
)
