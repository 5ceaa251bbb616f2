"""Judges files of graphs. The kernel takes the plain lines, and Python all others."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from earsearch.engines.judge import FamilyJudge
from earsearch.engines.setup import Setup
from earsearch.formats import graph6
from earsearch.formats.graph_files import graph_text, malformed
from earsearch.graph import Graph
from earsearch.questions.tally import Tally
from earsearch.searches.search import Search

_SHOWN = 60
"""Characters of a graph that is too large, in a message."""


class Checker:
    """With ``explain``, every graph is judged by the plain definitions, and each fault is told."""

    def __init__(
        self,
        search: Search,
        has_orders: bool,
        explain: bool,
        tell: Callable[[str], object],
        wants_one: bool = False,
    ) -> None:
        self.tally, self.unjudged = Tally(), 0
        """Each graph is a visit."""
        self._has_orders, self._explain, self._tell = has_orders, explain, tell
        self._problem, self._wants_one = search.problem, wants_one
        setup = Setup.choose(search, None, True)
        self._kernel, habits = setup.open_checker()
        self._habits = [habits]
        self._is_plain = explain or not self._problem.counts_solutions
        if self._is_plain:
            self._family, functions = FamilyJudge(setup), setup.python_family()
            self._inquiry = setup.plain_inquiry(functions)
            self._habits += [one.habits for one in (self._family, functions) if one]

    @property
    def is_done(self) -> bool:
        return self._wants_one and bool(self.tally.counts)

    def solutions_in(self, blocks: Iterable[bytes], name: str, prefix: str = "") -> Iterator[bytes]:
        """Yields the lines of the solutions, but for extremal ones, which stay in the tally.
        ``prefix`` goes before a line number that is told."""
        number = 0
        for block in blocks:
            start = 0
            while start < len(block) and not self.is_done:
                if not self._is_plain:
                    end, outcome = self._kernel.check(block, start, self._wants_one)
                    number, start = number + block.count(b"\n", start, end), end
                    self.tally.add(outcome.tally)
                    yield outcome.solutions
                if start < len(block) and not self.is_done:
                    end, number = block.index(b"\n", start), number + 1
                    text = graph_text(block[start:end])
                    try:
                        yield self._line(text, f"{prefix}line {number}") if text else b""
                    except _Malformed as error:
                        raise malformed(name, number, text, error) from None
                    start = end + 1
            for habits in self._habits:
                self.tally.add_habits(habits)
            if self.is_done:
                return

    def _line(self, text: str, place: str) -> bytes:
        line = text.encode() + b"\n"
        try:
            graph = Graph(graph6.decode(text))
        except graph6.TooLarge as error:
            self.tally.visited += 1
            shown = text[:_SHOWN] + "..." * (len(text) > _SHOWN)
            if not self._has_orders:
                self.unjudged += 1
                self._tell(f"{place}: {shown} was not judged: {error}")
            elif self._explain:
                self._tell(f"{place}: {shown} is no solution: it has {error.order} vertices")
            return b""
        except ValueError as error:
            raise _Malformed(error) from None
        if self._is_plain:
            own = self._plain(graph, f"{place}: {text}")
        else:
            own = self._kernel.check(graph.to_graph6().encode() + b"\n")[1].tally
        own.visited = 1
        self.tally.add(own)
        return line if own.counts and not own.extremes else b""

    def _plain(self, graph: Graph, title: str) -> Tally:
        fault = self._problem.why_in_no_solution(graph) or self._family.why_not(graph)
        if not fault and (own := self._inquiry.tally(graph)).counts:
            return own
        if self._explain:
            self._tell(f"{title} is no solution: {fault or self._inquiry.why_not(graph)}")
        return Tally()


class _Malformed(ValueError):
    pass
