"""graph6 and sparse6 in quotes, or in one column of a table."""

from __future__ import annotations

import re

from earsearch.errors import BadInput
from earsearch.formats import graph6
from earsearch.formats.foreign import other_format
from earsearch.formats.line_reader import Found, LineReader

_SEPARATORS = ("\t", ",", ";", " ")
_TITLES = ("graph6", "g6", "sparse6", "s6")
_MISSING = ("", "?")
"""In a table, ? is rather no value than the graph with no vertex."""
_ADVICE = "give the table a header that calls one column graph6"


class Table(LineReader):
    """The first row settles the column. If none has a graph, ``otherwise`` gets the first line."""

    prints_lines = True

    def __init__(self, name: str, otherwise: LineReader) -> None:
        super().__init__(name)
        self._otherwise = otherwise
        self._held: tuple[int, str] | None = None
        """The first line, while it is not known to be a header."""
        self._header: list[str] | None = None
        self._separator, self._column, self._width = "", 0, 0

    def take(self, number: int, line: str) -> Found:
        if not line.strip(',;" \t'):
            return
        if not self._separator and not self._settle(number, line):
            if self._held:
                yield from self.end()
            self._held = number, line
            return
        cells = _cells(line, self._separator)
        if cells == self._header:
            return
        if len(cells) != self._width and not self._has_free_text(cells):
            raise self.fault(number, f"the table has {self._width} columns, and this {len(cells)}")
        try:
            graph = _graph(cells[self._column])
        except ValueError as error:
            raise self.fault(number, error) from None
        if self.lacks_newline and graph[0] == ":" and line.endswith(graph):
            raise self.may_be_cut(number)
        yield number, graph

    def end(self) -> Found:
        if self._held:
            number, line = self._held
            if any(_columns(_cells(line, separator)) for separator in _SEPARATORS):
                raise self.fault(number, f"this could be a header or a graph; {_ADVICE}")
            try:
                yield from self._otherwise.take(number, line)
            except BadInput as error:
                words = "; nor is this a table with a graph in its first row or below its header"
                raise BadInput(f"{error}{words * (not other_format(line.strip()))}") from None

    def _settle(self, number: int, line: str) -> bool:
        for separator in _SEPARATORS:
            cells = _cells(line, separator)
            columns, header = _columns(cells), None
            if self._held:
                header = _cells(self._held[1], separator)
                if not (_may_be_header(header) and len(header) == len(cells)):
                    continue
                if not all(_is_title(header[column]) for column in columns):
                    continue
            elif _may_be_header(cells) or any(_plain(cell) in _TITLES for cell in cells):
                columns = [i for i, cell in enumerate(cells) if _plain(cell).lower() in _TITLES]
                header = cells
            if len(columns) > 1:
                both = f"columns {columns[0] + 1} and {columns[1] + 1}"
                raise self.fault(number, f"{both} could each hold the graphs; {_ADVICE}")
            if columns:
                self._separator, self._column, self._width = separator, columns[0], len(cells)
                self._header, self._held = header, None
                return True
        return False

    def _has_free_text(self, cells: list[str]) -> bool:
        """After a graph and a space may come any number of words."""
        is_open = self._separator == " " and self._column == 0 and not self._header
        return is_open and len(cells) > 1 and not _columns(cells[1:])


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return re.findall(r'(?:"[^"]*"|\S)+', re.split(r"\s#", line)[0])
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    cells = re.findall(f'((?:"[^"]*"|[^{separator}])*){separator}', line + separator)
    return [cell.strip() for cell in cells]


def _plain(cell: str) -> str:
    return cell.strip("\"'")


def _columns(cells: list[str]) -> list[int]:
    """Those with a graph."""
    return [
        column
        for column, cell in enumerate(cells)
        if any(text not in _MISSING and graph6.is_graph(text) for text in _readings(cell))
    ]


def _may_be_header(cells: list[str]) -> bool:
    """Some words are graphs, such as Deg and Graphs."""
    words = (_plain(cells[column]) for column in _columns(cells))
    return not any(re.fullmatch(r"[-+.]?\d[-+\d.,e]*", _plain(cell)) for cell in cells) and all(
        len(word) > 2 and (word.istitle() or word.isupper()) and _is_word(word) for word in words
    )


def _is_title(cell: str) -> bool:
    """A damaged graph in the first row must not pass for one."""
    return not _columns([cell]) and (len(_plain(cell)) == 1 or _is_word(_plain(cell)))


def _is_word(text: str) -> bool:
    return bool(re.search("(?i)[aeiou6]", text)) and not re.search(r"[:?@\[-^`{-~]", text)


def _readings(cell: str) -> list[str]:
    """Within quotes a backslash may be doubled, and Python's b'...' says that it is."""
    text, is_quoted, is_bytes = cell, False, False
    while match := re.fullmatch(r"""(b?)(["'])(.*)\2""", text):
        text, is_quoted, is_bytes = match[3], True, is_bytes or bool(match[1])
    readings = [] if is_bytes else [text]
    if is_quoted and (match := re.fullmatch(r"((?:[^\\]|\\\\)*)(\\n)?", text)):
        readings.append(match[1].replace("\\\\", "\\"))
    return list(dict.fromkeys(map(graph6.strip, readings)))


def _graph(cell: str) -> str:
    readings = _readings(cell)
    graphs = list(filter(graph6.is_graph, readings)) if len(readings) > 1 else readings
    if len(graphs) > 1:
        raise ValueError("the backslashes may be escapes or not; write the graph without quotes")
    if not readings:
        raise ValueError("Python would have doubled a backslash within b'...'")
    if (graph := (graphs or readings)[0]) in _MISSING:
        raise ValueError("the graph is missing")
    graph6.check_characters(graph)
    return graph
