"""Finds figures of a job that cannot be true, by arithmetic alone."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from earsearch.errors import EarsearchError
from earsearch.expressions.tree import EDGES, VERTICES
from earsearch.questions.answers import Undefined, shown_values
from earsearch.questions.question import Question
from earsearch.questions.showing import in_a_cell, in_a_sum
from earsearch.questions.tally import Tally
from earsearch.questions.values import Shown, magnitude, shown
from earsearch.reals.rounding import PLACES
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
    orders = {order for order, _ in claimed.counts}
    if (orders if question.objective else set()) != {group[0] for group in claimed.extremes}:
        raise EarsearchError("it has extremes for other orders than it has graphs")
    if question.objective:
        _check_extremes(question, claimed)
    _check_sums(question, claimed, orders)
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
    (merged := Tally()).add(claimed)
    if any(getattr(merged, name) != getattr(claimed, name) for name in ("counts", "sums")):
        raise EarsearchError("its extremes do not add up to its figures")
    for (order, *per), best in claimed.extremes.items():
        if best.sign != (1 if question.maximize else -1) or len(per) != len(question.per):
            raise EarsearchError(
                f"its extreme on {order} vertices is not the {question.superlative}"
            )
        for n, size in best.share.counts:
            known = zip((question.objective, *question.per), (_as_cell(best.value), *per))
            if n != order or any(
                _of_sizes(question, t, n, size) not in (None, v) for t, v in known
            ):
                raise EarsearchError(
                    f"it gives {best.value} as the {question.superlative} {question.objective} on "
                    f"{order} vertices, but counts graphs with {size} edges"
                )


def _check_sums(question: Question, claimed: Tally, orders: set[int]) -> None:
    shapes = {order: len(sums) for order, sums in claimed.sums.items()}
    if shapes != dict.fromkeys(orders if question.sum else (), len(question.sum)):
        raise EarsearchError("it has sums for other orders than it has graphs")
    for order, sums in claimed.sums.items():
        sizes = {size: graphs for (n, size), graphs in claimed.counts.items() if n == order}
        for text, total in zip(question.sum, sums):
            known = [(_of_sizes(question, text, order, m, in_a_sum), n) for m, n in sizes.items()]
            right = sum(magnitude(value) * n for value, n in known if value is not None)
            if right != total and all(value is not None for value, _ in known):
                raise EarsearchError(f"its sum of {text} on {order} vertices is not {right}")


def _known_value(
    question: Question, text: str, claimed: Tally, order: int, size: int
) -> Shown | None:
    if text == question.objective and not question.per:
        return _as_cell(claimed.extremes[order,].value)
    return _of_sizes(question, text, order, size)


def _as_cell(extreme: Shown) -> Shown:
    return shown(magnitude(extreme)) if str(extreme).endswith("." + "0" * PLACES) else extreme


def _of_sizes(
    question: Question, text: str, order: int, size: int, form: Any = in_a_cell
) -> Shown | None:
    """None if the vertices and the edges do not decide its value."""
    sizes, expression = {VERTICES: order, EDGES: size}, question.parse(text)
    if any(term not in sizes for term in expression.terms):
        return None
    try:
        return shown_values([expression], sizes.__getitem__, form)[0]
    except Undefined as error:
        raise EarsearchError(f"it counts graphs with {size} edges, where {error}") from None


def _added(pairs: Iterable[tuple[Any, int]]) -> Counter[Any]:
    total: Counter[Any] = Counter()
    for key, graphs in pairs:
        total[key] += graphs
    return total
