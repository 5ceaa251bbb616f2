"""A tally's tables as rows of text, for a terminal, a file or a page."""

from __future__ import annotations

from collections.abc import Sequence

from earsearch.questions.question import Question
from earsearch.questions.tally import Tally


def as_text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def tally_rows(question: Question, tally: Tally) -> list[list[str]]:
    """With the heading first, like the next."""
    rows = ([r["vertices"], *r["values"], r["graphs"], r["example"]] for r in tally.table())
    return [["vertices", *question.tally, "graphs", "example"], *([*map(as_text, r)] for r in rows)]


def extreme_rows(question: Question, tally: Tally) -> list[list[str]]:
    heading = ["vertices", f"{question.superlative} {question.objective}", "graphs"]
    return [heading, *([*map(as_text, row.values())] for row in tally.table_of_extremes())]


def tables(question: Question, tally: Tally) -> list[list[list[str]]]:
    """Those that the question asks for."""
    extremes = [extreme_rows(question, tally)] if question.objective else []
    return extremes + ([tally_rows(question, tally)] if question.tally else [])


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Numbers stand to the right, and graphs to the left."""
    widths = [0 if column[0] == "example" else max(map(len, column)) for column in zip(*rows)]
    return ["  ".join(cell.rjust(width) for cell, width in zip(row, widths)) for row in rows]
