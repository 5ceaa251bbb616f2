"""Counts all graphs by Pólya's formula, and the connected ones by its plethystic logarithm."""

from __future__ import annotations

from flint import fmpq_poly

from earsearch.searches.formulas.series import Ring, Series, as_counts


def graph_counts(max_order: int, max_size: int) -> dict[tuple[int, int], int]:
    """The number of graphs at each (vertices, edges) that has any.

    >>> graph_counts(3, 2)
    {(1, 0): 1, (2, 0): 1, (2, 1): 1, (3, 0): 1, (3, 1): 1, (3, 2): 1}
    """
    return as_counts(_all_graphs(Ring(max_size + 1), max_order), 1)


def connected_counts(max_order: int, max_size: int) -> dict[tuple[int, int], int]:
    ring = Ring(max_size + 1)
    return as_counts(ring.log(_all_graphs(ring, max_order)), 1)


def _all_graphs(ring: Ring, max_order: int) -> Series:
    vertex = [fmpq_poly(), fmpq_poly([1])]
    return ring.evaluate(ring.graph_index(vertex, max_order + 1), vertex, max_order + 1)
