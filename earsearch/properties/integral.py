"""Whether all eigenvalues are integers."""

from __future__ import annotations

from earsearch.graph import Graph
from earsearch.properties.property import TRUTH, Property


def is_integral(graph: Graph) -> bool:
    from earsearch.reals.polynomials import characteristic_polynomial, without_integer_roots

    matrix = [[row >> w & 1 for w in graph] for row in graph.rows]
    return without_integer_roots(characteristic_polynomial(matrix))[0] == (1,)


PROPERTIES = (
    Property(
        "integral",
        "all eigenvalues of its adjacency matrix are integers",
        is_integral,
        TRUTH,
        cost=2,
        is_reserved=False,
        of_no_vertices=True,
    ),
)
