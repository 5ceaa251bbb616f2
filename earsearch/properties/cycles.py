"""Short and odd cycles."""

from __future__ import annotations

from earsearch.graph import Graph, members
from earsearch.properties.distances import layers
from earsearch.properties.property import FALLS, INFINITY, TRUTH, WHOLE, Option, Property


def girth(graph: Graph) -> float:
    """Infinite for a forest."""
    lengths = (
        distance + 1
        for v, w in graph.edges
        for distance, layer in enumerate(layers(graph.toggled(v, w), v))
        if layer >> w & 1
    )
    return min(lengths, default=INFINITY)


def is_bipartite(graph: Graph) -> bool:
    left = (1 << graph.order) - 1
    while left:
        for layer in layers(graph, members(left)[0]):
            if any(graph.rows[v] & layer for v in members(layer)):
                return False
            left &= ~layer
    return True


PROPERTIES = (
    Property(
        "girth",
        "the length of a shortest cycle, or inf for a forest",
        girth,
        WHOLE,
        with_vertex=FALLS,
        with_edge=FALLS,
        may_be_infinite=True,
        of_no_vertices=INFINITY,
        option=Option(
            "girth",
            "No shorter cycle.",
            "girth at least {}",
            "it has a cycle of length {value}",
            idle=3,
            metavar="G",
        ),
    ),
    Property(
        "bipartite",
        "it has no odd cycle",
        is_bipartite,
        TRUTH,
        with_vertex=FALLS,
        with_edge=FALLS,
        option=Option("bipartite", "No odd cycle.", "bipartite", "it is not bipartite"),
        of_no_vertices=True,
    ),
)
