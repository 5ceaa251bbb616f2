"""Estimates a search over files or over a generator's graphs, by trying some of them."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Iterable
from contextlib import suppress
from random import Random

from earsearch.engines.long_loops import LongLoops
from earsearch.engines.program import Program
from earsearch.engines.sources.generator import Generator, GeneratorFailed
from earsearch.engines.sources.judge import Judge, Unreadable
from earsearch.errors import Abandoned, BadInput, warn
from earsearch.traversal.estimate import Estimate
from earsearch.traversal.supply import graphs_in_files

SECONDS = 1.0
_SPLITS = ((1, 1.0), (100, 2.0), (10_000, 3.0))
"""The numbers of parts in which a generator is tried, and the seconds that a part may take."""
_MOST_TRIES = 8


class Sample:
    """Up to about 2 MB of graphs, at equal steps through all that it is shown."""

    def __init__(self) -> None:
        self.graphs, self.lines, self._step, self._size = 0, list[bytes](), 1, 0

    def add(self, lines: list[bytes]) -> None:
        chosen = lines[-self.graphs % self._step :: self._step]
        self.graphs += len(lines)
        self.lines += chosen
        self._size += sum(map(len, chosen)) + 40 * len(chosen)
        while self._size > 2 << 20 and self.lines[3:]:  # an odd step sees all of a period of two
            self.lines, self._step, self._size = self.lines[::3], 3 * self._step, self._size // 3

    def estimate(self, program: Program, graphs: float, seconds: float = 0) -> Estimate:
        """For so many graphs like these, which take ``seconds`` to make."""
        Random(0).shuffle(self.lines)
        text, deadline = b"".join(line + b"\n" for line in self.lines), time.monotonic() + SECONDS
        assert program.search.source
        LongLoops(program.search, program.search.source.has_orders).look_at(text)
        judge = Judge(_ending_after(program, 2 * SECONDS))
        # The first graphs pay for what the kernel then remembers, so the time is that of the last.
        start, judged, solutions, order, is_stuck = 0, 0, 0, 0, False
        times = [(0, time.thread_time())]
        try:
            while start < len(text) and time.monotonic() < deadline:
                judge.begin(judged // 4 + 1, deadline - time.monotonic())
                start = judge.take(text, start)
                judged, solutions = judged + judge.tally.visited, solutions + judge.tally.graphs
                order = max([order, *(key[0] for key in judge.tally.counts)])
                times.append((judged, time.thread_time()))
        except Unreadable as fault:
            raise GeneratorFailed(fault.about(program.search.source)) from None
        except Abandoned:
            is_stuck = True
            times.append((judged + 1, time.thread_time()))
        first, last = times[max(0, len(times) - 6) * (judged > 1000)], times[-1]
        each = (last[1] - first[1]) / max(1, last[0] - first[0]) + seconds / max(graphs, 1)
        share = solutions / max(judged, 1)
        return Estimate(max(graphs, 1), is_stuck, each, {}, {}, [], graphs * share, order)


def estimate_source(program: Program) -> Estimate:
    source = program.search.source
    assert source
    if source.command:
        return _estimate_generator(program, _SPLITS if source.can_split else _SPLITS[:1])
    sample = Sample()
    for lines in graphs_in_files(source):
        sample.add(lines.split())
    return sample.estimate(program, sample.graphs)


def _estimate_generator(program: Program, splits: Iterable[tuple[int, float]]) -> Estimate:
    """From the coarsest split whose parts end in time. Each part of a program repeats some work, so
    a fine split gives too much. If none ends, what they wrote is taken as a lower bound."""
    most, graphs, seconds_each = Sample(), 0, math.inf
    for parts, patience in splits:
        sample, ended, until, began = Sample(), 0, time.monotonic() + SECONDS, _cpu_of_children()
        for part in Random(0).sample(range(parts), min(parts, _MOST_TRIES)):
            if time.monotonic() > until or not _try(program, part, parts, patience, sample):
                break
            ended += 1
        seconds = _cpu_of_children() - began
        if ended:
            return sample.estimate(program, sample.graphs * parts / ended, seconds * parts / ended)
        seconds_each = min(seconds_each, seconds / max(sample.graphs, 1))
        if sample.graphs * parts > graphs:
            most, graphs = sample, sample.graphs * parts
    return most.estimate(program, graphs, max(graphs, 1) * seconds_each)._replace(at_least=True)


def _try(program: Program, part: int, parts: int, seconds: float, sample: Sample) -> bool:
    """Whether the part ended in time. A command that twice gives only an error is refused."""
    for is_last in (False, True):
        program = _ending_after(program, seconds)
        try:
            with Generator(program, part, parts) as one, suppress(Abandoned):
                for lines in one.graphs():
                    sample.add(lines.split())
                return True
            break
        except GeneratorFailed as error:
            if parts > 1 or sample.graphs:
                warn(f"in a trial, {error}")
                break
            if is_last:
                raise BadInput(str(error)) from None
    return False


def _ending_after(program: Program, seconds: float) -> Program:
    deadline = time.monotonic() + seconds
    return program._replace(is_abandoned=lambda: time.monotonic() > deadline)


def _cpu_of_children() -> float:
    return sum(os.times()[2:4])
