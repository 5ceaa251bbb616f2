"""A table of counts as a chart, in HTML that needs no style sheet."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from html import escape
from itertools import groupby
from typing import Any

MOST_ROWS, MOST_COLUMNS = 200, 40
_CELL = "padding:.15em .6em;text-align:right;white-space:nowrap;border:0"
Row = Sequence[str]


def plain_table(rows: Sequence[Row]) -> str:
    """The first row is the heading."""
    lines = [_row(rows[0], "th"), *(_row(row, "td") for row in rows[1 : MOST_ROWS + 1])]
    return _table(lines, len(rows) - 1)


def tally_charts(rows: Sequence[Row], magnitude: Callable[[str], Any]) -> str:
    """For each order: bars for one expression, a heat map for two, and else the plain table. The
    rows are the heading, and then vertices, values, graphs and an example."""
    names, charts = rows[0][1:-2], []
    for order, group in groupby(rows[1:], lambda row: row[0]):
        cells = {tuple(row[1:-2]): int(row[-2]) for row in group}
        columns = sorted({key[-1] for key in cells}, key=magnitude)
        if len(names) == 1:
            chart = _bars(names[0], cells)
        elif len(names) == 2 and len(columns) <= MOST_COLUMNS:
            chart = _heat_map(names, cells, columns)
        else:
            chart = plain_table([[*names, "graphs"], *([*k, f"{n:,}"] for k, n in cells.items())])
        charts.append(f"<p>{sum(cells.values()):,} graphs on {escape(order)} vertices</p>{chart}")
    return "".join(charts) or "<p>No graph was found.</p>"


def _bars(name: str, cells: dict[tuple[str, ...], int]) -> str:
    most, lines = max(cells.values()), [_row([name, "graphs"], "th")]
    for (value,), graphs in [*cells.items()][:MOST_ROWS]:
        width = f"{max(20 * graphs / most, 0.07):.2f}em"
        bar = f'<div class="bar" style="width:{width};height:1.1em;background:#3674b5"></div>'
        lines.append(_row([value, f"{graphs:,}"], "td", f'<td style="{_CELL}">{bar}</td>'))
    return _table(lines, len(cells))


def _heat_map(names: Row, cells: dict[tuple[str, ...], int], columns: Row) -> str:
    """The shade follows the logarithm of the count."""
    most, firsts = max(cells.values()), [*dict.fromkeys(key[0] for key in cells)]

    def shaded(graphs: int) -> str:
        depth = math.log(graphs + 1) / math.log(most + 1)
        ink = "#fff" if depth > 0.65 else "#000"
        colours = f"background:hsl(210,55%,{95 - 62 * depth:.0f}%);color:{ink}"
        return (
            f'<td class="heat" style="{_CELL};{colours}">{graphs:,}</td>'
            if graphs
            else f'<td style="{_CELL}"></td>'
        )

    top = f'<th colspan="{len(columns)}" style="{_CELL};text-align:center">{escape(names[1])}</th>'
    lines = [_row([""], "th", top), _row([names[0], *columns], "th")]
    for first in firsts[:MOST_ROWS]:
        lines.append(
            _row([first], "th", "".join(shaded(cells.get((first, c), 0)) for c in columns))
        )
    return _table(lines, len(firsts))


def _row(texts: Row, tag: str, more: str = "") -> str:
    cells = "".join(f'<{tag} style="{_CELL}">{escape(text)}</{tag}>' for text in texts)
    return f"<tr>{cells}{more}</tr>"


def _table(lines: Sequence[str], rows: int) -> str:
    rest = f"<p>These are the first {MOST_ROWS} of {rows:,} rows.</p>" * (rows > MOST_ROWS)
    table = f'<table style="border-collapse:collapse">{"".join(lines)}</table>'
    return f'<div style="overflow-x:auto">{table}</div>{rest}'
