"""Ears, and the default canonical deletion (Algorithm 1 of the paper)."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

from earsearch.graph import Graph
from earsearch.properties import nauty
from earsearch.properties.cuts import is_biconnected


class Ear(NamedTuple):
    ends: nauty.Pair
    inner: tuple[int, ...]


def ears(graph: Graph) -> Iterator[Ear]:
    degrees = graph.degrees
    for x in (v for v in range(graph.order) if degrees[v] >= 3):
        for second in graph.neighbours(x):
            path = [x, second]
            while degrees[path[-1]] == 2:
                path.extend([v for v in graph.neighbours(path[-1]) if v != path[-2]])
            if x < path[-1]:
                yield Ear(frozenset((x, path[-1])), tuple(path[1:-1]))


def without(graph: Graph, ear: Ear) -> Graph:
    if not ear.inner:
        return graph.toggled(*ear.ends)
    return graph.induced(v for v in range(graph.order) if v not in ear.inner)


def augmentations(graph: Graph, longest: int) -> Iterator[tuple[Graph, Ear]]:
    """The graph with each new ear of up to ``longest`` inner vertices, once for each orbit."""
    group = nauty.group(graph)
    seen: set[nauty.Pair] = set()
    for x, y in combinations(range(graph.order), 2):
        ends = frozenset((x, y))
        if ends in seen:
            continue
        seen |= group.orbit_of(ends)
        for order in range(graph.has_edge(x, y), longest + 1):
            inner = tuple(range(graph.order, graph.order + order))
            edges = graph.edges + tuple(zip((x, *inner), (*inner, y)))
            yield Graph.from_edges(graph.order + order, edges), Ear(ends, inner)


def shortest_deletable(graph: Graph, contains: Callable[[Graph], bool]) -> list[Ear]:
    """The shortest of the ears whose deletion leaves a 2-connected graph of the family."""
    found: list[Ear] = []
    for ear in sorted(ears(graph), key=lambda ear: len(ear.inner)):
        if found and len(ear.inner) > len(found[0].inner):
            break
        rest = without(graph, ear)
        if is_biconnected(rest) and contains(rest):
            found.append(ear)
    return found


def is_default_deletion(graph: Graph, ear: Ear, shortest: list[Ear]) -> bool:
    """Whether ``ear``, one of ``shortest``, is the canonical ear up to an automorphism.

    The paper compares orbits in the parent. The ear that is canonical in the child need not lie in
    the parent, so the orbits must be the child's.
    """
    label = {v: place for place, v in enumerate(nauty.canonical_order(graph))}
    canonical = min(shortest, key=lambda other: sorted(label[v] for v in other.ends))
    return canonical.ends in nauty.group(graph).orbit_of(ear.ends)
