"""Walks subtrees in short slices, so that memory stays small and the walk can stop at any time."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from earsearch.engines.protocol import Engine, Outcome, Root
from earsearch.searches.search import Search

ROOTS_PER_SLICE = 256
SLICE_SECONDS = 0.04


class Share(NamedTuple):
    """A part of a tree."""

    subtrees: list[str]
    singles: list[str]
    """Nodes to visit without their descendants, which belong to other shares."""


class Pace:
    """Finds the number of visits that takes about `SLICE_SECONDS`."""

    def __init__(self, limit: int, first: int = 64) -> None:
        self.limit = limit
        self.budget = min(first, limit)

    @classmethod
    def for_search(cls, search: Search) -> Pace:
        """The graphs of one slice take at most 8 MB as text. A source's are seldom of the
        greatest order, and it may have just a few slow ones."""
        if search.source:
            return cls(1 << 16, first=1)
        return cls((8 << 20) // (search.max_order**2 // 12 + 2))

    def record(self, visited: int, seconds: float) -> None:
        if seconds > 3 * SLICE_SECONDS:
            self.budget = max(1, self.budget // 2)
        elif seconds < SLICE_SECONDS / 2 and 2 * visited > self.budget:
            self.budget = min(self.limit, 4 * self.budget)


def timed_slice(
    engine: Engine, roots: Sequence[Root], budget: int, total: object
) -> tuple[Outcome, float]:
    start = time.perf_counter()
    outcome = engine.explore(roots, budget, 10 * SLICE_SECONDS, total)
    return outcome, time.perf_counter() - start


def visit_singles(engine: Engine, nodes: Sequence[str]) -> Iterator[Outcome]:
    for start in range(0, len(nodes), ROOTS_PER_SLICE):
        roots = [(node, 1) for node in nodes[start : start + ROOTS_PER_SLICE]]
        yield engine.explore(roots, len(roots))


class Walk:
    """One walk in the engine's own order. Where it is cut into slices makes no difference to the
    sum of their outcomes."""

    def __init__(self, engine: Engine, roots: Sequence[Root], pace: Pace) -> None:
        self.engine, self.pace = engine, pace
        self.stack = list(reversed(roots))
        self.too_deep: list[str] = []
        self._total = object()  # the engine keeps it, so the walk itself would make a cycle

    def step(self, most: int = 1 << 62) -> Outcome:
        roots = self.stack[: -ROOTS_PER_SLICE - 1 : -1]
        budget = min(most, self.pace.budget)
        outcome, seconds = timed_slice(self.engine, roots, budget, self._total)
        del self.stack[-ROOTS_PER_SLICE:]
        self.pace.record(outcome.tally.visited, seconds)
        self.stack += [root for root in reversed(outcome.unfinished) if root[1]]
        self.too_deep += [node for node, depth in outcome.unfinished if not depth]
        return outcome

    def unfinished(self) -> list[str]:
        return sorted(self.too_deep + [node for node, _ in self.stack])
