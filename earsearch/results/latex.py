"""Tables for a paper: the orders go down, and the values across. They need no package."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from earsearch.questions.question import Question
from earsearch.questions.tally import Tally
from earsearch.questions.values import Shown, as_text, magnitude

_WIDTH = 58
"""Roughly the digits that fit across a page, beside the orders."""
Key = tuple[Any, ...]


def latex_lines(question: Question, tally: Tally) -> Iterator[str]:
    """The question's tables, or else the counts by edges."""
    for place, line in enumerate(_tables(question, tally)):
        yield "\\medskip\n" * (place > 0 and line.startswith("\\begin")) + line


def _tables(question: Question, tally: Tally) -> Iterator[str]:
    if not tally.counts:
        yield "No graph was found."
        return
    if question.objective:
        title = f"{question.superlative} {_head(question.objective)}"
        best = tally.sorted_extremes()
        if question.per:
            yield from _across(question.per, {group: one.value for group, one in best}, title)
        else:
            rows = [[*group, one.value, one.share.graphs] for group, one in best]
            yield from _listing([title, "graphs"], rows)
    if question.sum:
        rows = [[row["vertices"], *row["values"]] for row in tally.table_of_sums()]
        yield from _listing([f"sum of {_head(text)}" for text in question.sum], rows)
    if question.tally:
        yield from _across(question.tally, {key: n for key, (n, _) in tally.cells.items()})
    elif not (question.objective or question.sum):
        yield from _across(["edges"], tally.counts)


def _head(text: str) -> str:
    r"""
    >>> print(_head("chromatic_number"), _head("n % 2"))
    chromatic number \texttt{n \symbol{37} 2}
    """
    if text.isidentifier():
        return text.replace("_", " ").strip()
    # In the typewriter font, each sign of ASCII is at its own place.
    literal = re.sub(r"[#$%&\\^_`{}~\"']", lambda sign: f"\\symbol{{{ord(sign[0])}}}", text)
    return f"\\texttt{{{literal}}}"


def _cell(value: Shown) -> str:
    text = as_text(value).replace("[", "(").replace("]", ")").replace("inf", r"\infty")
    return text if text.isalnum() else f"${text}$"


def _row(cells: Sequence[str], is_ruled: bool = False) -> str:
    return " & ".join(cells) + r" \\" + r" \hline" * is_ruled


def _listing(heads: list[str], rows: list[list[Any]]) -> Iterator[str]:
    yield f"\\begin{{tabular}}{{r|{'r' * len(heads)}}}"
    yield _row(["$n$", *heads], True)
    yield from (_row([*map(_cell, row)]) for row in rows)
    yield "\\end{tabular}\n"


def _across(texts: Sequence[str], cells: Mapping[Any, Shown], title: str = "") -> Iterator[str]:
    """A key is an order and the values of the texts, and the last of those goes across. Without a
    ``title`` the cells are counts, which get totals."""
    keys = sorted({key[:-1] for key in cells}, key=magnitude)
    values = sorted({key[-1] for key in cells}, key=magnitude)
    columns: list[list[Any]] = [[v, *(cells.get((*key, v), "") for key in keys)] for v in values]
    sides = [[*map(_cell, key)] for key in keys]
    if not title:
        rows = zip(*(column[1:] for column in columns))
        columns.append(["total", *(sum(filter(None, row)) for row in rows)])
    if has_last_row := not title and len(keys) > 1:
        columns = [[*column, sum(filter(None, column[1:]))] for column in columns]
        sides.append(["total", *[""] * (len(texts) - 1)])
    head = f"{title}, by " * bool(title) + _head(texts[-1])
    for part in _pages(columns):
        has_totals = not title and part[-1] is columns[-1]
        across = len(part) - has_totals
        yield f"\\begin{{tabular}}{{{'r' * len(texts)}|{'r' * across}{'|r' * has_totals}}}"
        if across:
            span = f"\\multicolumn{{{across}}}{{c{'|' * has_totals}}}{{{head}}}"
            yield _row([*[""] * len(texts), span, *[""] * has_totals])
        for place, side in enumerate([["$n$", *map(_head, texts[:-1])], *sides]):
            numbers = (_cell(column[place]) if column[place] != "" else "" for column in part)
            yield _row([*side, *numbers], not place or (has_last_row and place == len(keys)))
        yield "\\end{tabular}\n"


def _pages(columns: list[list[Any]]) -> Iterator[list[list[Any]]]:
    page: list[list[Any]] = []
    used = 0
    for column in columns:
        width = 3 + max(len(as_text(cell)) for cell in column)
        if page and used + width > _WIDTH:
            yield page
            page, used = [], 0
        page.append(column)
        used += width
    yield page
