"""The automorphism group. It is found without nauty, whose orders are rounded."""

from __future__ import annotations

from math import prod

from earsearch.graph import Graph, members
from earsearch.properties.embeddings import chain_of_orbits, orbit
from earsearch.properties.property import TRUTH, WHOLE, Property


def group_order(graph: Graph) -> int:
    return prod(len(members(others)) + 1 for others in chain_of_orbits(graph))


def orbits(graph: Graph) -> int:
    left, total = (1 << graph.order) - 1, 0
    while left:
        left, total = left & ~orbit(graph, members(left)[0], fixed=0), total + 1
    return total


PROPERTIES = (
    Property("group_order", "the number of automorphisms", group_order, WHOLE, cost=2),
    Property(
        "orbits", "the number of orbits of the automorphisms on the vertices", orbits, WHOLE, cost=2
    ),
    Property(
        "vertex_transitive", "the vertices form one orbit", lambda graph: orbits(graph) == 1, TRUTH
    ),
)
