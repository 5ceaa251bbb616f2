"""The value of any expression on one graph, for `Graph.value`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from earsearch.errors import QuestionFailed
from earsearch.expressions.extents import warn_of_long_loops
from earsearch.expressions.parser import parse
from earsearch.expressions.plain import plain_value
from earsearch.expressions.tree import SEQUENCES, SET, Node, Term
from earsearch.formats import values
from earsearch.graph import Graph
from earsearch.reals.real import Real


def value_of(graph: Graph, text: str, define: str | Sequence[str] = ()) -> Any:
    given = define if isinstance(define, (list, tuple)) else [define]
    node = parse(values.text(text, "value"), tuple(values.text(one, "define") for one in given))
    if node.has_formula:
        warn_of_long_loops(node, max(graph.order, 1), max(graph.degrees, default=0))
    found = exact_value(graph, node)
    if node.type in SEQUENCES:
        return [_in_python(item) for item in found]
    return set(found) if node.type == SET else _in_python(found)


def exact_value(graph: Graph, node: Node) -> Any:
    try:
        return plain_value(Term(node.text, formula=node), graph)
    except ArithmeticError as error:
        raise QuestionFailed(
            f"{node.text} meets {error} on the graph {graph.to_graph6()}"
        ) from None


def _in_python(value: Any) -> Any:
    """A real is the nearest float, unless it is an integer."""
    if not isinstance(value, Real):
        return value
    return nearest if value == (nearest := round(value.middle)) else float(value)
