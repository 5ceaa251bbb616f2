"""DIMACS: ``p edge VERTICES EDGES`` begins a graph, and ``e U V`` is an edge."""

from __future__ import annotations

import re

from earsearch.formats.adjacency import BadList, check_list, from_edges
from earsearch.formats.line_reader import Found, LineReader
from earsearch.formats.units import plural

_LINE = re.compile(r"\s*(e|p\s+(?:edges?|col))\s+([0-9]{1,9})\s+([0-9]{1,9})\s*")


class Dimacs(LineReader):
    """All edges are listed once, or all in both directions. The count is of edges or of lines."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._start = self._order = self._count = 0
        self._arcs: dict[tuple[int, int], int] = {}
        """With their lines."""

    def take(self, number: int, line: str) -> Found:
        word = line.split()[0]
        if word == "c":
            return
        if word == "p" and self._start:
            yield from self.end()
        if not (match := _LINE.fullmatch(line)):
            raise self.fault(number, "this is none of DIMACS's lines c, p edge N M and e U V")
        u, v = int(match[2]), int(match[3])
        if word == "p":
            self._start, self._order, self._count, self._arcs = number, u, v, {}
        elif self._start:
            self._add(number, u, v)
        else:
            raise self.fault(number, "an edge comes before the line p edge N M")

    def _add(self, number: int, u: int, v: int) -> None:
        vertices = range(1, self._order + 1)
        try:
            check_list(u, [v, v] if (u, v) in self._arcs else [v], vertices)
            check_list(v, [u], vertices)
        except BadList as error:
            raise self.fault(number, error) from None
        if self.lacks_newline and 10 * v <= self._order and (v, u) not in self._arcs:
            raise self.may_be_cut(number)
        self._arcs[u, v] = number

    def end(self) -> Found:
        if not self._start:
            raise self.fault(1, "this begins like DIMACS, but has no line p edge N M")
        arcs = self._arcs
        edges = {(max(arc) - 1, min(arc) - 1) for arc in arcs}
        if self._count not in (len(arcs), len(edges)):
            words = f"{plural(self._count, 'edge')} should follow, and there are {len(edges)}"
            raise self.fault(
                self._start, words + f" on {len(arcs)} lines" * (len(arcs) > len(edges))
            )
        if len(edges) < len(arcs) < 2 * len(edges):
            again = min(line for (u, v), line in arcs.items() if arcs.get((v, u), line) < line)
            raise self.fault(again, "this edge is repeated, though others are listed only once")
        yield self._start, from_edges(self._order, edges)
