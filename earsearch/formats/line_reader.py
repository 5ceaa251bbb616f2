"""What the readers of all text formats share."""

from __future__ import annotations

from collections.abc import Iterator

from earsearch.errors import BadInput

Found = Iterator[tuple[int, str]]
"""Graphs in graph6 or sparse6, each after the number of the line at which it begins."""


class LineReader:
    """Is given the lines one by one, but for blank lines and remarks."""

    prints_lines = False
    """Whether a line with more than its graph is printed whole."""
    lacks_newline = False
    """Becomes true before a last line that has none."""

    def __init__(self, name: str) -> None:
        self.name = name

    def take(self, number: int, line: str) -> Found:
        raise NotImplementedError

    def end(self) -> Found:
        return iter(())

    def fault(self, number: int, words: object) -> BadInput:
        return BadInput(f"{self.name}, line {number}: {words}")

    def may_be_cut(self, number: int) -> BadInput:
        words = "the last line has no newline, so it may be cut off and give another graph"
        return self.fault(number, f"{words}. If the file is whole, add the newline")
