"""The tree of `--generator` in a campaign: a path for each part of the program's work.

The node ``part:k:sum`` is the place in that part's output after k graphs, whose checksum is given.
A visit judges the next graph. If there is none, and the program has succeeded, the node is a leaf.
No program can be resumed, so a job that begins in the middle runs it again, and passes over the
first k graphs. Their checksum shows that they are those which were judged.
"""

from __future__ import annotations

import math
from binascii import crc32
from collections.abc import Sequence

from earsearch.engines.program import Program
from earsearch.engines.protocol import ANY_DEPTH, Outcome, Root
from earsearch.engines.sources.generator import Generator, GeneratorFailed
from earsearch.engines.sources.judge import Judge, Unreadable
from earsearch.errors import Abandoned


class _Place:
    """In the output of a running program."""

    def __init__(self, generator: Generator, part: int) -> None:
        self.generator, self._blocks = generator, generator.graphs()
        self.part, self.graphs, self.checksum = part, 0, 0
        self.lines, self.start = b"", 0

    @property
    def word(self) -> str:
        return f"{self.part}:{self.graphs}:{self.checksum:x}"

    def has_more(self) -> bool:
        if self.start == len(self.lines):
            self.lines, self.start = next(self._blocks, b""), 0
        return bool(self.lines)

    def advance(self, end: int, graphs: int) -> None:
        self.checksum = crc32(memoryview(self.lines)[self.start : end], self.checksum)
        self.start, self.graphs = end, self.graphs + graphs

    def pass_over(self, graphs: int) -> None:
        while self.graphs < graphs and self.has_more():
            here, end = self.lines.count(b"\n"), len(self.lines)
            if here > graphs - self.graphs:
                here = graphs - self.graphs
                end -= len(self.lines.split(b"\n", here)[-1])
            self.advance(end, here)


class GeneratorTree:
    rule, stride = "generator-1", 1

    def __init__(self, program: Program, prune: bool) -> None:
        assert program.search.source
        self._program, self._source = program, program.search.source
        self._judge = Judge(program, prune)
        self._place: _Place | None = None

    @property
    def tops(self) -> list[str]:
        return [f"{part}:0:0" for part in range(self._source.parts)]

    def close(self) -> None:
        if self._place:
            self._place.generator.close()
        self._place = None

    def explore(
        self, roots: Sequence[Root], budget: int, seconds: float = math.inf, total: object = None
    ) -> Outcome:
        judge, stack, too_deep = self._judge, list(reversed(roots)), []
        judge.begin(budget, seconds, total)
        while stack and judge.may_go_on:
            word, depth = stack[-1]
            if not depth:
                too_deep.append(stack.pop())
                continue
            try:
                has_more = (place := self._go_to(word)).has_more()
            except Abandoned:
                self.close()
                if not judge.tally.visited:
                    raise
                break
            if has_more:
                stack[-1] = self._descend(place, depth)
            else:
                judge.tally.visited += 1
                stack.pop()
                self.close()
        return judge.outcome(too_deep + stack[::-1])

    def _descend(self, place: _Place, depth: int) -> Root:
        """A path may be longer than `ANY_DEPTH`."""
        judge, is_bounded = self._judge, depth < ANY_DEPTH
        before = judge.tally.visited
        try:
            end = judge.take(place.lines, place.start, depth if is_bounded else len(place.lines))
        except Unreadable as fault:
            raise GeneratorFailed(fault.about(self._source)) from None
        place.advance(end, graphs := judge.tally.visited - before)
        return place.word, depth - graphs * is_bounded

    def _go_to(self, word: str) -> _Place:
        if self._place and self._place.word == word:
            return self._place
        self.close()
        part, graphs = map(int, word.split(":")[:2])
        self._place = place = _Place(Generator(self._program, part, self._source.parts), part)
        with self._program.catching_up():
            place.pass_over(graphs)
            place.has_more()  # to give up before the next graph would gain nothing
        if place.word != word:
            raise GeneratorFailed(
                f"the first {graphs} graphs of part {part} are not those that {self._source.name} "
                "wrote before. A part can go on only if each run writes the same; plan with a "
                "longer --job-time, so that none has to"
            )
        return place
