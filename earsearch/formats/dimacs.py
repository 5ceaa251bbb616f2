"""DIMACS: ``p edge VERTICES EDGES`` begins a graph, and ``e U V`` is an edge."""

from __future__ import annotations

import re
from collections import Counter

from earsearch.formats.adjacency import BadList, check_list, from_edges
from earsearch.formats.line_reader import Found, LineReader
from earsearch.formats.units import plural

_LINE = re.compile(r"\s*(e|p\s+(?:edges?|col))\s+([0-9]{1,9})\s+([0-9]{1,9})\s*")


class Dimacs(LineReader):
    """An edge may be listed again. The count is of edges, or of lines if all are listed alike."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._start = self._order = self._count = 0
        self._arcs: Counter[tuple[int, int]] = Counter()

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
            self._start, self._order, self._count, self._arcs = number, u, v, Counter()
        elif self._start:
            self._add(number, u, v)
        else:
            raise self.fault(number, "an edge comes before the line p edge N M")

    def _add(self, number: int, u: int, v: int) -> None:
        vertices = range(1, self._order + 1)
        try:
            check_list(u, [v], vertices)
            check_list(v, [u], vertices)
        except BadList as error:
            raise self.fault(number, error) from None
        if self.lacks_newline and 10 * v <= self._order and (v, u) not in self._arcs:
            raise self.may_be_cut(number)
        self._arcs[u, v] += 1

    def end(self) -> Found:
        if not self._start:
            raise self.fault(1, "this begins like DIMACS, but has no line p edge N M")
        times = Counter((max(arc) - 1, min(arc) - 1) for arc in self._arcs.elements())
        lines = sum(times.values())
        if self._count not in (lines, len(times)):
            words = f"{plural(self._count, 'edge')} should follow, and there are {len(times)}"
            raise self.fault(self._start, words + f" on {lines} lines" * (lines > len(times)))
        if self._count != len(times) and len({*times.values()}) > 1:
            raise self.fault(
                self._start,
                "some edges are repeated and others not, so the file may be cut or damaged. If it "
                f"is right, give the number of different edges here, which is {len(times)}",
            )
        yield self._start, from_edges(self._order, times)
