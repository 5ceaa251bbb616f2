"""Canonical forms, groups and edge decks, by nauty."""

from __future__ import annotations

from typing import NamedTuple

import pynauty

from earsearch.formats.nauty_graph import Cells, for_nauty
from earsearch.graph import Graph

Pair = frozenset[int]


class Group(NamedTuple):
    generators: list[list[int]]
    order: int
    """nauty gives it as a float, so it is exact only below 10^10."""
    orbits: list[int]

    def orbit_of(self, pair: Pair) -> set[Pair]:
        orbit, fresh = {pair}, [pair]
        for known in fresh:
            images = {frozenset(image[v] for v in known) for image in self.generators} - orbit
            orbit |= images
            fresh.extend(images)
        return orbit


def _convert(graph: Graph, cells: Cells) -> pynauty.Graph:
    return for_nauty([graph.neighbours(v) for v in graph], cells)


def canonical_order(graph: Graph, cells: Cells = ()) -> list[int]:
    """The vertices in the order of their canonical labels."""
    return list(pynauty.canon_label(_convert(graph, cells)))


def canonical_form(graph: Graph) -> Graph:
    """The labelling that nauty's labelg prints."""
    return graph.induced(canonical_order(graph))


def certificate(graph: Graph, cells: Cells = ()) -> bytes:
    """Equal for two graphs exactly when they are isomorphic."""
    return bytes(pynauty.certificate(_convert(graph, cells)))


def group(graph: Graph, cells: Cells = ()) -> Group:
    generators, mantissa, exponent, orbits, _ = pynauty.autgrp(_convert(graph, cells))
    return Group(generators, round(mantissa * 10**exponent), orbits)


def deck(graph: Graph) -> list[bytes]:
    return sorted(certificate(graph.toggled(*edge)) for edge in graph.edges)


def is_collision(first: Graph, second: Graph) -> bool:
    return certificate(first) != certificate(second) and deck(first) == deck(second)


def deck_partners(graph: Graph) -> list[Graph]:
    """One graph of each other isomorphism class with this deck. Each is a card plus an edge."""
    if not graph.size:
        return []
    card = graph.toggled(*graph.edges[0])
    others = {certificate(other): other for other in (card.toggled(*e) for e in card.non_edges)}
    return [other for other in others.values() if is_collision(graph, other)]
