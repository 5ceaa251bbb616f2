"""Drawings without crossings."""

from __future__ import annotations

from earsearch.graph import Graph
from earsearch.properties.property import FALLS, TRUTH, Option, Property


def is_planar(graph: Graph) -> bool:
    import networkx

    return bool(networkx.is_planar(graph.to_networkx()))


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
    ),
)
