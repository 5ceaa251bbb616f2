"""Tables as the functions return them: lists of rows that show themselves in a notebook."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from itertools import groupby
from math import isfinite
from typing import Any

from earsearch.formats.units import plural
from earsearch.graph import Graph
from earsearch.pictures.plots import Point, plot
from earsearch.pictures.tables import MOST_ROWS, plain_table, tally_charts
from earsearch.questions.question import Question
from earsearch.questions.tables import class_rows, extreme_rows, sum_rows, tally_rows
from earsearch.questions.tally import Extreme, Group, Tally
from earsearch.questions.values import as_text, magnitude

MOST_DRAWINGS = 24


def charts(question: Question, tally: Tally) -> str:
    """The sums, the classes, and the tally."""
    ranks = {as_text(key[-1]): magnitude(key[-1]) for key in tally.cells}
    sums = plain_table(sum_rows(question, tally)) if question.sum else ""
    sums += plain_table(class_rows(question, tally)) if question.distinct else ""
    return sums + (tally_charts(tally_rows(question, tally), ranks.get) if question.tally else "")


def extremes(question: Question, tally: Tally) -> str:
    """With ``--per``, each order has a chart, and the largest a graph for each of its points."""
    orders = groupby(tally.sorted_extremes() if question.per else (), lambda item: item[0][0])
    plots, groups = [], []
    for order, items in orders:
        groups = list(items)[:MOST_ROWS]
        title = f"The {question.superlative} {question.objective} on {order} vertices"
        plots.append(f"<p>{escape(title)}</p>{_plot(question, groups)}")
    drawn = [(group, best) for group, best in groups if best.graphs][: 2 * MOST_DRAWINGS]
    gallery = _gallery((best.graphs[0], _about(question, group, best)) for group, best in drawn)
    return "".join(plots) + gallery + plain_table(extreme_rows(question, tally))


def _about(question: Question, group: Group, best: Extreme) -> str:
    given = ", ".join(f"{text} = {as_text(value)}" for text, value in zip(question.per, group[1:]))
    return f"{given}: {as_text(best.value)} ({plural(best.share.graphs, 'graph')})"


def _plot(question: Question, groups: list[tuple[Group, Extreme]]) -> str:
    """Values that are no finite numbers stand at equal steps."""
    places = [magnitude(group[1]) for group, _ in groups]
    if question.per[1:] or not all(not isinstance(x, tuple) and isfinite(x) for x in places):
        places = [*range(len(groups))]
    points = [
        Point(
            *(float(x), float(magnitude(best.value)), ", ".join(map(as_text, group[1:]))),
            *(as_text(best.value), _about(question, group, best)),
        )
        for x, (group, best) in zip(places, groups)
    ]
    return plot(points, ", ".join(question.per), question.objective)


def _gallery(graphs: Iterable[tuple[str, str]]) -> str:
    """Each in graph6, with a caption."""
    return "".join(
        f'<figure style="display:inline-block;margin:.5em">{Graph.from_graph6(text)._repr_svg_()}'
        f"<figcaption>{escape(caption)}{'<br>' * bool(caption)}{escape(text)}</figcaption></figure>"
        for text, caption in graphs
    )


class Table(list[dict[str, Any]]):
    """Each row has ``vertices``, ``values``, ``graphs`` and an ``example`` in graph6. ``extremes``,
    ``sums`` and ``distinct`` have those rows of the JSON summary."""

    def __init__(self, question: Question, tally: Tally) -> None:
        super().__init__(tally.table())
        self._question, self._tally = question, tally
        self.extremes, self.sums = tally.table_of_extremes(), tally.table_of_sums()
        self.distinct = tally.table_of_classes()

    def _repr_html_(self) -> str:
        return charts(self._question, self._tally)


class Extremes(list[dict[str, Any]]):
    """Each row has ``vertices``, perhaps ``per``, a ``value`` and the number of ``graphs`` that
    attain it. If a tally or sums were asked for, ``tally`` and ``sums`` are of those graphs."""

    def __init__(self, question: Question, tally: Tally) -> None:
        super().__init__(tally.table_of_extremes())
        self._question, self._tally = question, tally
        self.graphs = [Graph.from_graph6(text) for text in tally.extremal_graphs()]
        self.tally, self.sums = Table(question, tally), tally.table_of_sums()

    def _repr_html_(self) -> str:
        question, tally = self._question, self._tally
        last = () if question.per else tally.extremal_graphs()[-MOST_DRAWINGS:]
        return extremes(question, tally) + charts(question, tally) + _gallery((g, "") for g in last)


class Solutions(list[Graph]):
    """Those among some given graphs. ``tally``, ``extremes``, ``sums`` and ``distinct`` have their
    tables."""

    def __init__(self, graphs: Iterable[Graph], question: Question, tally: Tally) -> None:
        super().__init__(graphs)
        self.tally = Table(question, tally)
        self.extremes, self.sums = self.tally.extremes, self.tally.sums
        self.distinct = self.tally.distinct
