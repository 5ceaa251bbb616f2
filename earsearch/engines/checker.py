"""Judges files of graphs. The kernel takes the plain lines, and Python all others."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.kernel.library import Reading
from earsearch.engines.long_loops import LongLoops
from earsearch.engines.opening import empty_total
from earsearch.engines.program import Program
from earsearch.errors import BadInput
from earsearch.formats import graph6
from earsearch.formats.graph_files import Block, malformed
from earsearch.graph import Graph
from earsearch.questions.tally import Tally

_SHOWN = 60
"""Characters of a graph that is too large, in a message."""
_SLICE_SECONDS = 0.2


class Checker:
    """With ``explain``, every graph is judged by the plain definitions, and each fault is told."""

    def __init__(
        self,
        program: Program,
        has_orders: bool,
        explain: bool,
        tell: Callable[[str], object],
        keeps_classes: bool = False,
    ) -> None:
        if program.wants_one and program.search.question.objective:
            raise BadInput("an extreme needs every graph given, so check cannot stop at --first")
        self.tally, self.unjudged = empty_total(program, keeps_classes), 0
        """Each graph is a visit."""
        self._has_orders, self._explain, self._tell = has_orders, explain, tell
        self._problem, self._wants_one = program.search.problem, program.wants_one
        self._kernel = Kernel.checker(program)
        self._at: tuple[Block, str, int, Reading] | None = None
        self._best: list[tuple[str, bytes]] = []
        """The extremal graphs so far whose lines have more, with those lines."""
        self._long_loops = LongLoops(program.search, has_orders)
        self._is_plain = explain or not self._problem.counts_solutions
        if self._is_plain:
            from earsearch.engines.definition import Definition

            self._definition = Definition(program)

    @property
    def is_done(self) -> bool:
        return self._wants_one and bool(self.tally.counts)

    def solutions_in(self, blocks: Iterable[Block], name: str, prefix: str = "") -> Iterator[bytes]:
        """Yields the lines of the solutions, but for extremal ones, which stay in the tally.
        ``prefix`` goes before a line number that is told."""
        for block in blocks:
            self._long_loops.look_at(block.lines)
            found = self._judge(block, name, prefix)
            if block.whole:
                rows = zip(block.lines.split(), block.whole)
                try:
                    yield from (_whole_lines(lines, rows) for lines in found)
                finally:
                    self._keep_best(zip(block.lines.split(), block.whole))
            else:
                yield from found
            if self._is_plain:
                self._definition.add_habits_to(self.tally)
            if self.is_done:
                return

    def extremal_lines(self) -> bytes:
        whole: dict[str, list[bytes]] = {}
        for graph, line in reversed(self._best):
            whole.setdefault(graph, []).append(line)
        graphs = self.tally.extremal_graphs()
        return b"".join((whole.get(g) or [g.encode()]).pop() + b"\n" for g in graphs)

    def _keep_best(self, rows: Iterable[tuple[bytes, bytes]]) -> None:
        if best := {graph for one in self.tally.extremes.values() for graph in one.graphs}:
            new = ((_as_graph6(graph.decode()), line) for graph, line in rows)
            self._best = [row for row in chain(self._best, new) if row[0] in best]

    def place(self) -> str:
        """Of the graph that is being judged, if one is. Any thread may ask."""
        if not (at := self._at):
            return ""
        block, prefix, start, reading = at
        index = block.lines.count(b"\n", 0, start + reading.used)
        return f"{prefix}{block.unit} {block.numbers[index]}" if index < len(block.numbers) else ""

    def _judge(self, block: Block, name: str, prefix: str) -> Iterator[bytes]:
        lines, start, index = block.lines, 0, 0
        while start < len(lines) and not self.is_done:
            end, reading = start, Reading(1 << 62, self._wants_one)
            self._at, before = (block, prefix, start, reading), self.tally.visited
            try:
                if not self._is_plain:
                    end, found = self._by_kernel(lines, start, reading)
                if end == start:
                    end, place = lines.index(b"\n", start), f"{block.unit} {block.numbers[index]}"
                    text, end = lines[start:end].decode(), end + 1
                    found = self._line(text, prefix + place)
            except _Malformed as error:
                raise malformed(name, place, text, error) from None
            except KeyboardInterrupt:
                if self.tally.visited == before:  # the quick graphs before the one that was cut
                    yield self._by_kernel(lines[start : start + reading.used], 0, None)[1]
                raise
            self._at, index, start = None, index + self.tally.visited - before, end
            yield found

    def _by_kernel(self, lines: bytes, start: int, reading: Reading | None) -> tuple[int, bytes]:
        """With a ``reading`` it soon returns, so that solutions are not held back for long."""
        seconds = _SLICE_SECONDS if reading else math.inf
        end, outcome = self._kernel.check(lines, start, reading, self.tally, seconds)
        self.tally.add(outcome.tally)
        return end, outcome.solutions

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
        fault = self._problem.why_in_no_solution(graph) or self._definition.family_fault(graph)
        own = Tally() if fault else self._definition.tally(graph)
        if self._explain and not own.counts:
            self._tell(f"{title} is no solution: {fault or self._definition.question_fault(graph)}")
        return own


def _whole_lines(solutions: bytes, rows: Iterator[tuple[bytes, bytes]]) -> bytes:
    """The solutions come in the order of the rows, and equal graphs are judged alike."""
    lines = (next(line for graph, line in rows if graph == one) for one in solutions.split())
    return b"".join(line + b"\n" for line in lines)


def _as_graph6(text: str) -> str:
    """Only sparse6 and the long form of an order have several spellings."""
    try:
        return graph6.encode(graph6.decode(text)) if text[0] in ":~" else text
    except ValueError:
        return text


class _Malformed(ValueError):
    pass
