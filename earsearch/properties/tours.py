"""Paths and cycles through all vertices."""

from __future__ import annotations

from functools import cache
from itertools import combinations

from earsearch.graph import Graph, members
from earsearch.properties.property import RISES, TRUTH, WHOLE, Property


def _some_independent_set(graph: Graph, order: list[int]) -> int:
    chosen = 0
    for v in order:
        chosen |= (not graph.rows[v] & chosen) << v
    return chosen


def _has_path(graph: Graph, within: int, starts: int, ends: int) -> bool:
    rows = graph.rows

    @cache
    def goes_on(choices: int, left: int) -> bool:
        if not left & left - 1:
            return bool(left & choices & ends)
        degrees = {v: len(members(rows[v] & left)) for v in members(left)}
        if 0 in degrees.values() or [*degrees.values()].count(1) > 2:
            return False
        # At most every second vertex of a path is independent.
        apart = _some_independent_set(graph, sorted(degrees, key=degrees.__getitem__))
        if 2 * len(members(apart)) > len(degrees) + bool(apart & choices):
            return False
        steps = sorted(members(choices), key=degrees.__getitem__)
        return any(goes_on(rows[v] & left, left & ~(1 << v)) for v in steps)

    return goes_on(starts, within)


def is_hamiltonian(graph: Graph) -> bool:
    return graph.order > 2 and _has_path(graph, (1 << graph.order) - 2, *[graph.rows[0]] * 2)


def is_traceable(graph: Graph) -> bool:
    return _has_path(graph, *[(1 << graph.order) - 1] * 3)


def is_hamiltonian_connected(graph: Graph) -> bool:
    everything = (1 << graph.order) - 1
    return all(
        _has_path(graph, everything, 1 << v, 1 << w) for v, w in combinations(range(graph.order), 2)
    )


def hamiltonian_cycles(graph: Graph) -> int:
    @cache
    def paths(last: int, left: int) -> int:
        """Through all that is left, and back to vertex 0. Twins leave the same number."""
        alike: dict[int, list[int]] = {}
        for v in members(graph.rows[last] & left):
            row = graph.rows[v] & (left | 1)
            twins = alike.get(row) or alike.get(~(row | 1 << v)) or []
            alike[row] = alike[~(row | 1 << v)] = twins
            twins.append(v)
        sizes = {twins[0]: len(twins) for twins in alike.values()}
        total = sum(size * paths(v, left & ~(1 << v)) for v, size in sizes.items())
        return total if left else graph.rows[last] & 1

    return paths(0, (1 << graph.order) - 2) // 2 if graph.order > 2 else 0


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
    Property(
        "hamiltonian_connected",
        "any two vertices are the ends of a path through all vertices",
        is_hamiltonian_connected,
        TRUTH,
        with_edge=RISES,
        cost=4,
        is_reserved=False,
    ),
    Property(
        "hamiltonian_cycles",
        "the number of cycles through all vertices",
        hamiltonian_cycles,
        WHOLE,
        with_edge=RISES,
        cost=5,
        is_reserved=False,
        exponent=None,
    ),
)
