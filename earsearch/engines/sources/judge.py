"""Judges lines of graph6 or sparse6 that came from elsewhere."""

from __future__ import annotations

import math
import time

from earsearch.engines.kernel import library as c
from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.program import REFERENCE, Program
from earsearch.engines.protocol import Outcome
from earsearch.errors import EarsearchError
from earsearch.formats import graph6
from earsearch.graph import Graph
from earsearch.questions.tally import Tally
from earsearch.searches.source import Source


class Unreadable(EarsearchError):
    """A line is no graph that can be judged."""

    def __init__(self, text: str, error: ValueError) -> None:
        super().__init__(text, error)
        self.text, self.error = text, error

    @property
    def cause(self) -> str:
        is_large = isinstance(self.error, graph6.TooLarge)
        return str(self.error) + "; give -n to pass over such graphs" * is_large

    def about(self, source: Source | None) -> str:
        shown = self.text[:60] + "..." * (len(self.text) > 60)
        return f"{source.name if source else 'the list'} has the line {shown}: {self.cause}"


class Judge:
    """It adds up what it judges, until that is taken. Solutions are in graph6."""

    def __init__(self, program: Program, prune: bool = True) -> None:
        self._program, self._kernel = program, Kernel.checker(program, prune)
        self._copy = c.AS_GRAPH6 if program.keep_graphs else c.NO_COPY
        self._definition = None
        if program.engine == REFERENCE:
            from earsearch.engines.definition import Definition

            self._definition = Definition(program)
        self.begin(0)

    def begin(self, budget: int, seconds: float = math.inf, total: object = None) -> None:
        """A slice, with the arguments of `Engine.explore`."""
        self.tally, self._solutions = Tally(), list[bytes]()
        self._budget, self._deadline, self._total = budget, time.monotonic() + seconds, total

    @property
    def may_go_on(self) -> bool:
        visited = self.tally.visited
        return visited < self._budget and not (visited and time.monotonic() > self._deadline)

    def take(self, lines: bytes, start: int = 0, most: int = 1 << 62) -> int:
        """Judges up to ``most`` lines while the slice lasts, and returns where it stopped."""
        goal = min(self._budget, self.tally.visited + most)
        while start < len(lines) and self.tally.visited < goal:
            end = start if self._definition else self._by_kernel(lines, start, goal)
            start = end if end > start else self._by_python(lines, start)
            if not self.may_go_on:
                break
        return start

    def outcome(self, unfinished: list[tuple[str, int]]) -> Outcome:
        if self._definition:
            self._definition.add_habits_to(self.tally)
        return Outcome(self.tally, b"".join(self._solutions), unfinished, [0] * len(unfinished))

    def _add(self, tally: Tally, solutions: bytes) -> None:
        tally.given = tally.visited
        self.tally.add(tally)
        self._solutions.append(solutions)

    def _by_kernel(self, lines: bytes, start: int, goal: int) -> int:
        reading = c.Reading(goal - self.tally.visited, False, self._copy)
        seconds = self._deadline - time.monotonic()
        end, judged = self._kernel.check(lines, start, reading, self._total, seconds)
        self._add(judged.tally, judged.solutions)
        return end

    def _by_python(self, lines: bytes, start: int) -> int:
        end = lines.index(b"\n", start)
        text, source = lines[start:end].decode(errors="replace"), self._program.search.source
        try:
            graph = Graph(graph6.decode(text))
        except ValueError as error:
            if not (isinstance(error, graph6.TooLarge) and source and source.has_orders):
                raise Unreadable(text, error) from None
            graph = None
        tally, line = self._alone(graph) if graph else (Tally(), b"")
        tally.visited = 1
        self._add(tally, line * bool(tally.counts and not tally.extremes))
        return end + 1

    def _alone(self, graph: Graph) -> tuple[Tally, bytes]:
        line, keeps = graph.to_graph6().encode() + b"\n", self._program.keep_graphs
        if not (plain := self._definition):
            return self._kernel.check(line)[1].tally, line * keeps
        fault = self._program.search.problem.why_not(graph) or plain.family_fault(graph)
        return Tally() if fault else plain.tally(graph, keeps), line * keeps
