"""A tally's tables as rows of text, for a terminal, a file or a page."""

from __future__ import annotations

from collections.abc import Sequence

from earsearch.questions.question import Question
from earsearch.questions.tally import Tally
from earsearch.questions.values import as_text


def tally_rows(question: Question, tally: Tally) -> list[list[str]]:
    """With the heading first, like the next."""
    rows = ([r["vertices"], *r["values"], r["graphs"], r["example"]] for r in tally.table())
    return [["vertices", *question.tally, "graphs", "example"], *([*map(as_text, r)] for r in rows)]


def extreme_rows(question: Question, tally: Tally) -> list[list[str]]:
    heading = ["vertices", *question.per, f"{question.superlative} {question.objective}", "graphs"]
    rows = ([*group, best.value, best.share.graphs] for group, best in tally.sorted_extremes())
    return [heading, *([*map(as_text, row)] for row in rows)]


def sum_rows(question: Question, tally: Tally) -> list[list[str]]:
    rows = ([row["vertices"], *row["values"]] for row in tally.table_of_sums())
    heading = ["vertices", *(f"sum of {text}" for text in question.sum)]
    return [heading, *([*map(as_text, row)] for row in rows)]


def class_rows(question: Question, tally: Tally) -> list[list[str]]:
    heading = ["vertices", "graphs", f"values of {' and '.join(question.distinct)}"]
    rows = ([*map(str, row.values())] for row in tally.table_of_classes())
    return [[*heading, "graphs with a mate", "largest class"], *rows]


def tables(question: Question, tally: Tally) -> list[list[list[str]]]:
    """Those that the question asks for."""
    kinds = {extreme_rows: question.objective, sum_rows: question.sum, tally_rows: question.tally}
    kinds[class_rows] = question.distinct
    return [rows_of(question, tally) for rows_of, is_asked in kinds.items() if is_asked]


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Numbers stand to the right, and graphs to the left."""
    widths = [0 if column[0] == "example" else max(map(len, column)) for column in zip(*rows)]
    return ["  ".join(cell.rjust(width) for cell, width in zip(row, widths)) for row in rows]
