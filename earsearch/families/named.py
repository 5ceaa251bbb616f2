"""Small graphs by name."""

from __future__ import annotations

import re
from itertools import combinations

from earsearch.errors import BadInput
from earsearch.graph import Graph

MAX_SUBGRAPH_ORDER = 16


def read_subgraph(text: str, induced: bool = False) -> Graph:
    """K4, K2,3 (any number of parts), C5, P6 (the path on 6 vertices), or graph6.

    graph6 has no digits, so a name is never mistaken for it.

    >>> read_subgraph("K2,3").degrees
    (3, 3, 2, 2, 2)
    """
    match = re.fullmatch(r"([KCP])_?\{?([0-9]{1,4}(?:,[0-9]{1,4})*)\}?", text.upper())
    try:
        graph = _named(match[1], match[2]) if match else Graph.from_graph6(text)
        _check_order(graph.order)
        if not (graph.order if induced else graph.size):
            raise ValueError(f"it has no {'vertex' if induced else 'edge'}")
    except ValueError as error:
        raise BadInput(
            f"{text!r} is no usable subgraph ({error}); give a name like K4, C5, K2,3 or P6, "
            "or graph6"
        ) from None
    return graph


def _check_order(order: int) -> None:
    if order > MAX_SUBGRAPH_ORDER:
        raise ValueError(f"the limit is {MAX_SUBGRAPH_ORDER} vertices")


def _named(letter: str, numbers: str) -> Graph:
    sizes = [int(number) for number in numbers.split(",")]
    order = sum(sizes)
    _check_order(order)
    if letter == "K":
        parts = sizes if len(sizes) > 1 else [1] * order
        part = [i for i, size in enumerate(parts) for _ in range(size)]
        pairs = combinations(range(order), 2)
        return Graph.from_edges(order, ((v, w) for v, w in pairs if part[v] != part[w]))
    if len(sizes) > 1 or (letter == "C" and order < 3):
        raise ValueError("there is no such graph")
    if letter == "C":
        return Graph.cycle(order)
    return Graph.from_edges(order, zip(range(order), range(1, order)))
