"""Judges files of graphs. The kernel takes the plain lines, and Python all others."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from earsearch.engines.judge import FamilyJudge
from earsearch.engines.setup import Setup
from earsearch.formats import graph6
from earsearch.formats.graph_files import graph_text, malformed
from earsearch.graph import Graph
from earsearch.searches.search import Search
from earsearch.searches.tally import Tally

_SHOWN = 60
"""Characters of a graph that is too large, in a message."""


class Checker:
    """With ``explain``, every graph is judged by the plain definitions, and each fault is told."""

    def __init__(
        self, search: Search, has_orders: bool, explain: bool, tell: Callable[[str], object]
    ) -> None:
        self.graphs = self.solutions = self.unjudged = 0
        self._has_orders, self._explain, self._tell = has_orders, explain, tell
        self._problem, self._family = search.problem, FamilyJudge(Setup.choose(search, None, False))
        self._kernel = None if explain else self._family.kernel

    def doubts(self) -> list[str]:
        tally = Tally()
        tally.answered = self._family.answered
        return tally.doubts()

    def solutions_in(self, blocks: Iterable[bytes], name: str, prefix: str = "") -> Iterator[bytes]:
        """Yields the lines of the solutions. ``prefix`` goes before a line number that is told."""
        number = 0
        for block in blocks:
            start = 0
            while start < len(block):
                if self._kernel:
                    end, graphs, accepted = self._kernel.check(block, start)
                    number += block.count(b"\n", start, end)
                    self.graphs += graphs
                    yield self._confirm(accepted)
                    start = end
                if start < len(block):
                    end, number = block.index(b"\n", start), number + 1
                    yield self._plain(graph_text(block[start:end]), name, prefix, number)
                    start = end + 1

    def _confirm(self, accepted: bytes) -> bytes:
        if not self._problem.counts_solutions:
            lines = accepted.splitlines(keepends=True)
            accepted = b"".join([g for g in lines if not self._why_not(Graph.from_graph6(g))])
        self.solutions += accepted.count(b"\n")
        return accepted

    def _why_not(self, graph: Graph) -> str | None:
        return self._problem.why_in_no_solution(graph) or self._family.why_not(graph)

    def _plain(self, text: str, name: str, prefix: str, number: int) -> bytes:
        if not text:
            return b""
        self.graphs += 1
        place = f"{prefix}line {number}"
        try:
            graph = Graph(graph6.decode(text))
        except graph6.TooLarge as error:
            shown = text[:_SHOWN] + "..." * (len(text) > _SHOWN)
            if not self._has_orders:
                self.unjudged += 1
                self._tell(f"{place}: {shown} was not judged: {error}")
            elif self._explain:
                self._tell(f"{place}: {shown} is no solution: it has {error.order} vertices")
            return b""
        except ValueError as error:
            raise malformed(name, number, text, error) from None
        if not (fault := self._why_not(graph)):
            self.solutions += 1
            return text.encode() + b"\n"
        if self._explain:
            self._tell(f"{place}: {text} is no solution: {fault}")
        return b""
