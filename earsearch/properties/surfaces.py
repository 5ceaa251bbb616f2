"""Drawings without crossings."""

from __future__ import annotations

from earsearch.graph import Graph
from earsearch.properties.property import FALLS, TRUTH, Option, Property


def is_planar(graph: Graph) -> bool:
    import networkx

    return bool(networkx.is_planar(graph.to_networkx()))


def is_outerplanar(graph: Graph) -> bool:
    apex = graph.order
    return is_planar(Graph.from_edges(apex + 1, [*graph.edges, *((v, apex) for v in graph)]))


PROPERTIES = (
    Property(
        "planar",
        "it can be drawn in the plane without crossings",
        is_planar,
        TRUTH,
        with_vertex=FALLS,
        with_edge=FALLS,
        cost=3,
        needs=("networkx",),
        # A graph is planar if all its blocks are.
        when_critical=lambda _, high, *__: {"connectivity": 2} if high == 0 else {},
        option=Option(
            "planar",
            "No K5 or K3,3 minor.",
            "planar",
            "it is not planar",
        ),
        of_no_vertices=True,
    ),
    Property(
        "outerplanar",
        "it can be drawn without crossings, with all vertices on the outer face",
        is_outerplanar,
        TRUTH,
        with_vertex=FALLS,
        with_edge=FALLS,
        cost=3,
        needs=("networkx",),
        is_reserved=False,
        of_no_vertices=True,
    ),
)
