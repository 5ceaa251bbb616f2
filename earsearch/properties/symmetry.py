"""The automorphism group. It is found without nauty, whose orders are rounded."""

from __future__ import annotations

from math import prod

from earsearch.graph import Graph, members
from earsearch.properties.embeddings import chain_of_orbits, copies, orbit
from earsearch.properties.property import TRUTH, WHOLE, Property


def group_order(graph: Graph) -> int:
    return prod(len(members(others)) + 1 for others in chain_of_orbits(graph))


def orbits(graph: Graph) -> int:
    left, total = (1 << graph.order) - 1, 0
    while left:
        left, total = left & ~orbit(graph, members(left)[0], fixed=0), total + 1
    return total


def is_self_complementary(graph: Graph) -> bool:
    other = graph.complement()
    return sorted(graph.degrees) == sorted(other.degrees) and any(copies(graph, other, True))


PROPERTIES = (
    Property(
        "group_order",
        "the number of automorphisms",
        group_order,
        WHOLE,
        cost=2,
        of_no_vertices=1,
        exponent=None,
    ),
    Property(
        "orbits", "the number of orbits of the automorphisms on the vertices", orbits, WHOLE, cost=2
    ),
    Property(
        "vertex_transitive", "the vertices form one orbit", lambda graph: orbits(graph) == 1, TRUTH
    ),
    Property(
        "self_complementary",
        "it is isomorphic to its complement",
        is_self_complementary,
        TRUTH,
        is_reserved=False,
        of_no_vertices=True,
    ),
)
