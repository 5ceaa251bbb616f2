"""Copies of a pattern. They are subgraphs, and not embeddings."""

from __future__ import annotations

from earsearch.graph import Graph
from earsearch.properties.embeddings import copies
from earsearch.properties.property import OF_PATTERN, RISES, Option, Property


def has_subgraph(graph: Graph, pattern: Graph, induced: bool = False) -> bool:
    return next(copies(graph, pattern, induced), None) is not None


PROPERTIES = (
    Property(
        "copies",
        "the number of subgraphs that are isomorphic to H",
        lambda graph, pattern: sum(1 for _ in copies(graph, pattern)),
        OF_PATTERN,
        with_vertex=RISES,
        with_edge=RISES,
        cost=3,
        exponent=None,
        option=Option(
            "forbid",
            "No such subgraph: K4, 2K2, claw, graph6 or @FILE. Repeatable.",
            "no {}",
            "it contains {given}",
            is_upper=True,
            metavar="H",
            is_met=lambda graph, pattern: not has_subgraph(graph, pattern),
        ),
    ),
    Property(
        "induced_copies",
        "the number of induced subgraphs that are isomorphic to H",
        lambda graph, pattern: sum(1 for _ in copies(graph, pattern, induced=True)),
        OF_PATTERN,
        with_vertex=RISES,
        cost=3,
        exponent=None,
        option=Option(
            "forbid_induced",
            "No such induced subgraph. Repeatable.",
            "no induced {}",
            "it contains an induced {given}",
            is_upper=True,
            metavar="H",
            is_met=lambda graph, pattern: not has_subgraph(graph, pattern, induced=True),
        ),
    ),
)
