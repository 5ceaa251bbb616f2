"""Tables as the functions return them: lists of rows that show themselves in a notebook."""

from __future__ import annotations

from html import escape
from typing import Any

from earsearch.graph import Graph
from earsearch.pictures.tables import plain_table, tally_charts
from earsearch.questions.question import Question
from earsearch.questions.tables import extreme_rows, tally_rows
from earsearch.questions.tally import Tally, magnitude

MOST_DRAWINGS = 24


def charts(question: Question, tally: Tally) -> str:
    truths = {"false": 0, "true": 1}
    return tally_charts(tally_rows(question, tally), lambda text: magnitude(truths.get(text, text)))


class Table(list[dict[str, Any]]):
    """Each row has ``vertices``, ``values``, ``graphs`` and an ``example`` in graph6. With an
    extreme, ``extremes`` has the best values."""

    def __init__(self, question: Question, tally: Tally) -> None:
        super().__init__(tally.table())
        self._question, self._tally = question, tally
        self.extremes = tally.table_of_extremes()

    def _repr_html_(self) -> str:
        return charts(self._question, self._tally)


class Extremes(list[dict[str, Any]]):
    """Each row has ``vertices``, a ``value`` and the number of ``graphs`` that attain it. If a
    tally was asked for, ``tally`` is its table of those graphs."""

    def __init__(self, question: Question, tally: Tally) -> None:
        super().__init__(tally.table_of_extremes())
        self._rows = extreme_rows(question, tally)
        self.graphs = [Graph.from_graph6(text) for text in tally.extremal_graphs()]
        self.tally = Table(question, tally)

    def _repr_html_(self) -> str:
        drawings = (
            f'<figure style="display:inline-block;margin:.5em">{graph._repr_svg_()}'
            f"<figcaption>{escape(graph.to_graph6())}</figcaption></figure>"
            for graph in self.graphs[-MOST_DRAWINGS:]
        )
        table = self.tally._repr_html_() if self.tally else ""
        return plain_table(self._rows) + table + "".join(drawings)
