"""Vertices, edges, degrees, components and triangles."""

from __future__ import annotations

from itertools import combinations

from earsearch.graph import Graph, members
from earsearch.properties.distances import layers
from earsearch.properties.property import FALLS, RISES, TRUTH, WHOLE, Option, Property


def components(graph: Graph) -> int:
    left, total = (1 << graph.order) - 1, 0
    while left:
        left, total = left & ~sum(layers(graph, members(left)[0])), total + 1
    return total


def triangles(graph: Graph) -> int:
    corners = (pair for v in graph for pair in combinations(graph.neighbours(v), 2))
    return sum(graph.has_edge(*pair) for pair in corners) // 3


_DEGREE = "it has a vertex of degree {value}"
PROPERTIES = (
    Property(
        "vertices",
        "the number of vertices",
        len,
        WHOLE,
        cost=0,
        other_names=("n", "order", "number_of_nodes"),
    ),
    Property(
        "edges",
        "the number of edges",
        lambda graph: graph.size,
        WHOLE,
        with_vertex=RISES,
        with_edge=RISES,
        cost=0,
        other_names=("m", "size", "number_of_edges"),
        exponent=2,
    ),
    Property(
        "min_degree",
        "the least degree",
        lambda graph: min(graph.degrees),
        WHOLE,
        with_edge=RISES,
        rises_by_one=True,
        cost=0,
        option=Option(
            "min_degree", "No lower degree.", "minimum degree at least {}", _DEGREE, metavar="D"
        ),
        other_names=("minimum_degree",),
    ),
    Property(
        "max_degree",
        "the greatest degree",
        lambda graph: max(graph.degrees),
        WHOLE,
        with_vertex=RISES,
        with_edge=RISES,
        cost=0,
        option=Option(
            "max_degree",
            "No higher degree.",
            "maximum degree at most {}",
            _DEGREE,
            is_upper=True,
            idle=63,
            metavar="D",
        ),
        other_names=("maximum_degree",),
    ),
    Property(
        "components",
        "the number of connected components",
        components,
        WHOLE,
        with_edge=FALLS,
        rises_by_one=True,
        at_most=lambda most: {"connectivity": 1} if most == 1 else None,
        other_names=("number_connected_components",),
    ),
    Property(
        "triangles",
        "the number of triangles",
        triangles,
        WHOLE,
        with_vertex=RISES,
        with_edge=RISES,
        at_most=lambda most: None if most else {"girth": 4},
        exponent=3,
    ),
    Property(
        "regular",
        "all degrees are equal",
        lambda graph: len({*graph.degrees}) == 1,
        TRUTH,
        cost=0,
        of_no_vertices=True,
    ),
    Property(
        "eulerian",
        "it is connected, and all degrees are even",
        lambda graph: components(graph) == 1 and not any(degree % 2 for degree in graph.degrees),
        TRUTH,
        cost=0,
    ),
)
