"""Counts unlabelled 2-connected graphs by cycle indices, without generating any.

The method is R. W. Robinson's, Enumeration of non-separable graphs (1970). In the language of
species, let G, C and B be all, the connected and the 2-connected graphs (with K2). Then

    C = Log G,    C' = G'/G,    B'(X C') = Log C',    B(X C') = C + X C' B'(X C') - X C'.

Let a(t) be the series for which X C' becomes t when each power sum p_k is replaced by a(t^k).
That substitution turns B(X C') into the wanted series:

    a = t G(a) / G'(a),    B(t) = Log G(a) + t Log(t / a) - t.
"""

from __future__ import annotations

from flint import fmpq_poly

from earsearch.searches.formulas.series import Ring, as_counts


def biconnected_counts(max_order: int, max_size: int) -> dict[tuple[int, int], int]:
    """The number of graphs at each (vertices, edges) that has any.

    >>> biconnected_counts(4, 6)
    {(3, 3): 1, (4, 4): 1, (4, 5): 1, (4, 6): 1}
    """
    ring = Ring(max_size + 1)
    a = [fmpq_poly(), fmpq_poly([1])]
    while len(a) <= max_order:
        # G's terms in p_2, p_3, ... need a to only half the precision, so they are seldom redone.
        terms = min(2 * len(a) - 1, max_order)
        by_fixed_points = ring.graph_index(a, terms + 1)
        derived = [[c * j for c in part] for j, part in enumerate(by_fixed_points)][1:]
        while len(a) <= terms:
            graphs = ring.evaluate(by_fixed_points, a, len(a))
            a = [fmpq_poly(), *ring.divide(graphs, ring.evaluate(derived, a, len(a)))]
    connected = ring.log(ring.evaluate(by_fixed_points, a, max_order + 1))
    rooted = ring.log(a[1:])
    return as_counts([c - r for c, r in zip(connected, [fmpq_poly(), *rooted])], 3)
