"""The value of any expression on one graph, for `Graph.value`."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from earsearch.errors import QuestionFailed
from earsearch.expressions.arithmetic import whole
from earsearch.expressions.extents import warn_of_long_loops
from earsearch.expressions.parser import parse
from earsearch.expressions.plain import plain_value
from earsearch.expressions.tree import REAL, REALS, SEQUENCES, SET, Term
from earsearch.formats import values
from earsearch.graph import Graph
from earsearch.reals.real import Real, ends, require_digits


def value_of(graph: Graph, text: str, define: str | Sequence[str] = ()) -> Any:
    given = define if isinstance(define, (list, tuple)) else [define]
    node = parse(values.text(text, "value"), tuple(values.text(one, "define") for one in given))
    if node.has_formula:
        warn_of_long_loops(node, max(graph.order, 1), max(graph.degrees, default=0))
    try:
        found = plain_value(Term(node.text, formula=node), graph)
        form = _as_float if node.type in (REAL, REALS) else lambda value: value
        if node.type in SEQUENCES:
            return [*map(form, found)]
        return set(found) if node.type == SET else form(found)
    except ArithmeticError as error:
        raise QuestionFailed(
            f"{node.text} meets {error} on the graph {graph.to_graph6()}"
        ) from None


def _as_float(real: Any) -> float:
    """Unless it is an integer."""
    if isinstance(real, Real) and not real.is_rough:
        require_digits(*ends(real))
    with suppress(ArithmeticError):
        return whole(real)
    return float(real)
