"""Finds figures of a job that cannot be true, by arithmetic alone."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from earsearch.errors import EarsearchError
from earsearch.expressions.parser import parse
from earsearch.expressions.tree import Node
from earsearch.questions.answers import Undefined, shown_value
from earsearch.questions.question import Question
from earsearch.questions.tally import Shown, Tally
from earsearch.searches.search import Search


def check_counts(search: Search, claimed: Tally) -> None:
    for (order, size), graphs in claimed.counts.items():
        if graphs < 1 or not search.covers(order, size) or 2 * size > order * (order - 1):
            raise EarsearchError(
                f"it counts {graphs} graphs on {order} vertices and {size} edges, which cannot be"
            )


def check_tables(question: Question, claimed: Tally) -> None:
    for cell, (graphs, _) in claimed.cells.items():
        if graphs < 1 or len(cell) - 1 != len(question.tally) or not question.tally:
            raise EarsearchError(f"its table has {graphs} graphs at {cell}, which cannot be")
    orders = {order for order, _ in claimed.counts} if question.objective else set()
    if orders != claimed.extremes.keys():
        raise EarsearchError("it has extremes for other orders than it has graphs")
    if question.objective:
        _check_extremes(question, claimed)
    cells = [(cell, graphs) for cell, (graphs, _) in claimed.cells.items()]
    for column, text in enumerate(question.tally, 1):
        # Where the counts do not tell a column's values, they still tell its total.
        known = [(n, _known_value(question, text, claimed, n, m)) for n, m in claimed.counts]
        is_known = all(value is not None for _, value in known)
        right = _added(zip(known, claimed.counts.values()))
        found = _added(((cell[0], cell[column] if is_known else None), n) for cell, n in cells)
        for order, value in [*right, *found]:
            if found[order, value] != right[order, value]:
                where = f" where {text} is {value}" * (value is not None)
                raise EarsearchError(
                    f"its table has {found[order, value]} graphs on {order} vertices{where}, "
                    f"but it counts {right[order, value]}"
                )


def _check_extremes(question: Question, claimed: Tally) -> None:
    for order, size in claimed.counts:
        sign, value, _ = claimed.extremes[order]
        if sign != (1 if question.maximize else -1):
            raise EarsearchError(
                f"its extreme on {order} vertices is not the {question.superlative}"
            )
        if _of_sizes(parse(question.objective), order, size) not in (None, value):
            raise EarsearchError(
                f"it gives {value} as the {question.superlative} {question.objective} on {order} "
                f"vertices, but counts graphs with {size} edges"
            )


def _known_value(
    question: Question, text: str, claimed: Tally, order: int, size: int
) -> Shown | None:
    if text == question.objective:
        return claimed.extremes[order].value
    return _of_sizes(parse(text), order, size)


def _of_sizes(expression: Node, order: int, size: int) -> Shown | None:
    """None if the vertices and the edges do not decide its value."""
    sizes = {"vertices": order, "edges": size}
    if any(term.name not in sizes for term in expression.terms):
        return None
    try:
        return shown_value(expression, lambda term: sizes[term.name])
    except Undefined as error:
        raise EarsearchError(f"it counts graphs with {size} edges, where {error}") from None


def _added(pairs: Iterable[tuple[Any, int]]) -> Counter[Any]:
    total: Counter[Any] = Counter()
    for key, graphs in pairs:
        total[key] += graphs
    return total
