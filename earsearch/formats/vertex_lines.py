"""Adjacency lists and matrices, which have a line for each vertex."""

from __future__ import annotations

import re

from earsearch.formats.adjacency import BadList, from_lists
from earsearch.formats.line_reader import Found, LineReader

_LIST = re.compile(r"\s*([0-9]{1,9})\s*:((?:[\s,]*[0-9]{1,9}\b)*)\s*")


class _VertexLines(LineReader):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._lists: list[list[int]] = []
        self._start, self._first = 0, 1
        """The line at which this graph begins, and the number of its first vertex."""

    def _follows(self, number: int) -> bool:
        return number == self._start + len(self._lists)

    def _add(self, number: int, neighbours: list[int]) -> None:
        self._start = number - len(self._lists)
        self._lists.append(neighbours)

    def _finish(self) -> Found:
        lists, self._lists = self._lists, []
        try:
            if lists:
                yield self._start, from_lists(lists, self._first)
        except BadList as error:
            raise self.fault(self._start + error.vertex - self._first, error) from None


class Lists(_VertexLines):
    """The vertices come in order, from 0 in all graphs or from 1 in all."""

    def take(self, number: int, line: str) -> Found:
        match = _LIST.fullmatch(line)
        vertex = int(match[1]) if match else None
        if vertex == 0 and not self._start:
            self._first = 0
        if vertex == self._first or not self._follows(number):
            yield from self._finish()
        if not match:
            raise self.fault(number, "this is no line of an adjacency list, such as 1: 2 3")
        if vertex != (due := self._first + len(self._lists)):
            raise self.fault(number, f"this is the list of vertex {vertex}, but {due} is next")
        neighbours = list(map(int, match[2].replace(",", " ").split()))
        if self.lacks_newline and not neighbours:
            raise self.may_be_cut(number)
        self._add(number, neighbours)

    def end(self) -> Found:
        return self._finish()


class Matrices(_VertexLines):
    _order = _last = 0

    def take(self, number: int, line: str) -> Found:
        row = "".join(line.replace(",", " ").replace(";", " ").split())
        if not self._follows(number):
            yield from self.end()
        if not row or row.strip("01") or re.search(r"\d\d[\s,;]+\d|\d[\s,;]+\d\d", line):
            words = "this is no row of a matrix of 0 and 1, and edge lists are read only as DIMACS"
            raise self.fault(number, words)
        if not self._lists:
            if self._last and number == self._last + 1:
                raise self.fault(number, f"the matrix has more rows than its {self._order} columns")
            if self.lacks_newline:
                raise self.may_be_cut(number)
            self._order = len(row)
        if len(row) != self._order:
            raise self.fault(number, f"this row's length is {len(row)}, and not {self._order}")
        self._add(number, [v for v, entry in enumerate(row, 1) if entry == "1"])
        self._last = number
        if len(self._lists) == self._order:
            yield from self._finish()

    def end(self) -> Found:
        if self._lists:
            words = f"the matrix stops after {len(self._lists)} of its {self._order} rows"
            raise self.fault(self._last, words)
        return iter(())
