"""Judges files of graphs. The kernel takes the plain lines, and Python all others."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from earsearch.engines.judge import Judge
from earsearch.engines.kernel.binding import Kernel
from earsearch.errors import BadInput
from earsearch.formats import graph6
from earsearch.formats.graph_files import graph_text, other_format
from earsearch.graph import Graph
from earsearch.searches.search import Search

_SHOWN = 60
"""Characters of a graph that is too large, in a message."""


class Checker:
    """With ``explain``, every graph is judged by the plain definitions, and each fault is told."""

    def __init__(
        self, search: Search, has_orders: bool, explain: bool, tell: Callable[[str], object]
    ) -> None:
        self.graphs = self.solutions = self.unjudged = 0
        self._has_orders, self._explain, self._tell = has_orders, explain, tell
        self._judge, problem = Judge(search), search.problem
        self._kernel = None if explain else Kernel(search, tree="check")
        self._kernel_decides = (
            problem.in_kernel and problem.counts_solutions and not search.language
        )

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
                    try:
                        yield self._plain(graph_text(block[start:end]), f"{prefix}line {number}")
                    except _Malformed as error:
                        raise BadInput(f"{name}, line {number}: {error}") from None
                    start = end + 1

    def _confirm(self, accepted: bytes) -> bytes:
        if not self._kernel_decides:
            lines = accepted.splitlines(keepends=True)
            accepted = b"".join([g for g in lines if not self._judge.why_not(Graph.from_graph6(g))])
        self.solutions += accepted.count(b"\n")
        return accepted

    def _plain(self, text: str, place: str) -> bytes:
        if not text:
            return b""
        self.graphs += 1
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
            kind = other_format(text)
            raise _Malformed(f"this {kind}" if kind else error) from None
        if not (fault := self._judge.why_not(graph)):
            self.solutions += 1
            return text.encode() + b"\n"
        if self._explain:
            self._tell(f"{place}: {text} is no solution: {fault}")
        return b""


class _Malformed(Exception):
    pass
