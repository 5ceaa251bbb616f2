"""The edge reconstruction check of the paper's section 4."""

from __future__ import annotations

from collections import Counter

from earsearch.engines.reference.ears import Ear, ears
from earsearch.graph import Graph
from earsearch.properties import nauty


def is_detectably_reconstructible(graph: Graph) -> bool:
    """It is regular, has an ear with two inner vertices, or a branch vertex with only degree-2
    neighbours."""
    degrees = graph.degrees
    return (
        len(set(degrees)) == 1
        or any(len(ear.inner) >= 2 for ear in ears(graph))
        or any(
            degree >= 3 and all(degrees[w] == 2 for w in graph.neighbours(v))
            for v, degree in enumerate(degrees)
        )
    )


def is_deck_deletion(graph: Graph, ear: Ear, shortest: list[Ear]) -> bool:
    """Whether ``ear`` has the rarest degrees among ``shortest``, and then the least card."""
    degrees = graph.degrees

    def end_degrees(ear: Ear) -> tuple[int, ...]:
        return tuple(sorted(degrees[v] for v in ear.ends))

    def least_card(ear: Ear) -> bytes:
        edges = [(v, ear.inner[0]) for v in ear.ends] if ear.inner else [tuple(ear.ends)]
        return min(nauty.certificate(graph.toggled(*edge)) for edge in edges)

    multiplicity = Counter(map(end_degrees, shortest))
    rarest = min(multiplicity, key=lambda pair: (multiplicity[pair], pair))
    return end_degrees(ear) == rarest and least_card(ear) == min(
        least_card(other) for other in shortest if end_degrees(other) == rarest
    )


def degree_sequence(graph: Graph) -> object:
    """From four edges on, the deck determines it. Below that, only the order is used."""
    return sorted(graph.degrees) if graph.size >= 4 else graph.order


def neighbourhood_degrees(graph: Graph) -> object:
    """The degrees of each vertex's neighbours, which the vertex deck determines.

    The edge deck determines the vertex deck if there are four edges and no isolated vertex.
    """
    degrees = graph.degrees
    if graph.size < 4 or 0 in degrees:
        return None
    return sorted(sorted(degrees[w] for w in graph.neighbours(v)) for v in range(graph.order))


def first_difference(first: Graph, second: Graph) -> int | None:
    """The first of the three comparisons that tells two decks apart, or None if they are equal."""
    for stage, invariant in enumerate((degree_sequence, neighbourhood_degrees, nauty.deck)):
        if invariant(first) != invariant(second):
            return stage
    return None
