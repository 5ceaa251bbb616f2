"""Finds bounds for an extreme of `edges` by smaller searches. See docs/proofs/edge-caps.md."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Generator
from contextlib import closing
from functools import partial

from earsearch.compiler.pruning import pruned
from earsearch.engines.caps import EdgeCaps
from earsearch.engines.opening import open_engine
from earsearch.engines.program import KERNEL, Program
from earsearch.engines.protocol import Outcome
from earsearch.errors import EarsearchError, warn
from earsearch.formats.progress import Progress
from earsearch.properties.property import BY_VERTICES
from earsearch.questions.tally import Tally
from earsearch.searches.constraints import Constraints
from earsearch.searches.search import Search
from earsearch.traversal.parallel import walk_share
from earsearch.traversal.slices import Share

_LATE_SECONDS = 0.2
"""For each probe once the time is up."""
_FEW_VISITS = 20_000


def needs_caps(program: Program) -> bool:
    is_served = program.engine == KERNEL and bool(program.tree.ways) and not program.plain
    return is_served and program.search.question.ranks_edges


def _ancestors_of(search: Search) -> Search:
    """With only those constraints and bounds that pass to induced subgraphs."""
    from earsearch.expressions.analysis import bound_of, stays_false
    from earsearch.expressions.extents import can_fail

    keys = {one.option.key for one in search.constraints if one.bound.lasts(BY_VERTICES)}
    # A bound is written anew, so its name must be one that the user cannot have taken.
    bounds = (b for b in map(bound_of, search.question.parts) if b and b.of.is_reserved)
    where = [part.text for bound in bounds for part in bound.lasting(BY_VERTICES).conditions()]
    safe = (part for part in search.question.parts if not can_fail(part))
    where += [part.text for part in safe if stays_false(part, BY_VERTICES)]
    constraints = Constraints(**{key: search.constraints[key] for key in keys})
    return search._replace(
        constraints=constraints, question=search.question.only(where=tuple(where))
    )


def _has_only_ancestors(program: Program) -> bool:
    search = program.search
    return (
        search.problem.in_kernel
        and not (search.problem.connectivity or search.question.narrows or program.family.tests)
        and _ancestors_of(search).constraints == search.constraints
    )


def _most_edges(order: int, caps: tuple[int, ...]) -> int:
    """Some vertex has at most the mean degree, and the graph without it is within its cap."""
    if order < 3 or len(caps) < order - 1:
        return order * (order - 1) // 2
    below = caps[order - 2]
    return min(below * order // (order - 2), below + order - 1) if below >= 0 else -1


def with_caps(
    program: Program, workers: int, shows_progress: bool = False, seconds: float = math.inf
) -> Program:
    """The last step of compiling, for a search that `needs_caps`."""
    if not needs_caps(program):
        return program
    finder = CapFinder(program, partial(_walk, workers), shows_progress, seconds)
    caps = finder.find()
    if finder.unsettled:
        warn(
            f"the planner had no time to settle the edges from {finder.unsettled} vertices on, so "
            "the search looks at more graphs than it must. If you know a good one, give its edges "
            "with -e"
        )
    return program._replace(caps=caps)


def _walk(workers: int, program: Program) -> Generator[Outcome, None, None]:
    engine = open_engine(program)
    return walk_share(program, engine, Share(engine.tops, []), workers)


class CapFinder:
    """A probe is a search of one order and a range of edges, which stops at its first graph."""

    def __init__(
        self,
        program: Program,
        walk: Callable[[Program], Generator[Outcome, None, None]],
        shows_progress: bool = False,
        seconds: float = math.inf,
    ) -> None:
        question = program.search.question._replace(tally=(), sum=(), maximize="", minimize="")
        unranked = program.search._replace(question=question)
        self._search = program.narrowed
        self._program = program._replace(search=unranked, keep_graphs=False)
        self._walk, self._progress = walk, Progress(shows_progress)
        self._deadline = time.monotonic() + seconds
        self.visited = 0
        self.unsettled: int | None = None
        """The least order at which the time was too short."""

    def find(self) -> EdgeCaps:
        search, sign = self._search, 1 if self._search.question.maximize else -1
        caps: tuple[int, ...] = ()
        found = []
        has_caps = sign > 0 and self._program.tree.takes_caps
        is_inherited = has_caps and _has_only_ancestors(self._program)
        with self._progress:
            for order in range(1, search.max_order + 1):
                size, most = None, min(_most_edges(order, caps), search.max_size)
                is_last = order == search.max_order
                if has_caps and not is_last:
                    size, most = self._settle(self._prober(order, caps, True), 0, most, 1)
                    caps += (most,)
                if order < search.min_order:
                    continue
                if is_last or not is_inherited or (size or 0) < search.min_size:
                    probe = self._prober(order, caps, False)
                    size, _ = self._settle(probe, search.min_size, most, sign)
                found.append(size)
        return EdgeCaps(caps, tuple(found))

    def breaks_cap(self, order: int, caps: tuple[int, ...]) -> int | None:
        """Relies on the caps of the smaller orders."""
        most = min(_most_edges(order, caps), self._search.max_size)
        probe = self._prober(order, caps[: order - 1], True)
        return probe(caps[order - 1] + 1, most)[0] if caps[order - 1] < most else None

    def _settle(
        self, probe: Callable[[int, int], tuple[int | None, bool]], low: int, high: int, sign: int
    ) -> tuple[int | None, int]:
        """The best size that was found, and one that no graph beats."""
        worst, bound = sorted((sign * low, sign * high)) if low <= high else (0, -1)
        best, top, width, cost = None, bound, 1, 0
        while top >= worst:
            bottom, before = max(worst, top - width + 1), self.visited
            size, is_whole = probe(*sorted((sign * bottom, sign * top)))
            if size is not None:
                best, worst = size, sign * size + 1
            else:
                if is_whole and top == bound:
                    bound = bottom - 1
                top = bottom - 1
            # Where an edge more or less hardly changes the cost, each probe would pay it again.
            is_flat = _FEW_VISITS < self.visited - before < 2 * cost
            width, cost = width * (2 if is_flat or not is_whole else 1), self.visited - before
            width = max(1, (top - worst + 1) // 2) if size is not None else width
        return best, sign * bound

    def _prober(
        self, order: int, caps: tuple[int, ...], only_ancestors: bool
    ) -> Callable[[int, int], tuple[int | None, bool]]:
        def probe(low: int, high: int) -> tuple[int | None, bool]:
            """The size of a graph, or else None and whether the search was finished."""
            search = self._program.search.on(order)._replace(min_size=low, max_size=high)
            end = max(self._deadline, time.monotonic() + _LATE_SECONDS)
            program = pruned(self._program, _ancestors_of(search) if only_ancestors else search)
            program = program._replace(caps=EdgeCaps(caps), only_ancestors=only_ancestors)
            with closing(self._walk(program)) as walk:
                for outcome in walk:
                    self.visited += outcome.tally.visited
                    if outcome.tally.counts:
                        return next(iter(outcome.tally.counts))[1], True
                    if time.monotonic() > end:
                        self.unsettled = self.unsettled or order
                        return None, False
                    self._progress.show(f"trying {order} vertices and {low} edges", 0)
            return None, True

        return probe


def check_caps(program: Program, total: Tally, workers: int) -> None:
    """For a finished search. A size that the planner found is borne out by any solution."""
    assert program.caps
    caps, found = program.caps
    for order, size in enumerate(found, program.search.min_order):
        if size is not None and not total.graphs_on(order):
            raise EarsearchError(
                f"the plan counts on a graph with {order} vertices and {size} edges, "
                "but the search found none"
            )
    finder = CapFinder(program, partial(_walk, workers))
    for order, cap in enumerate(caps, 1):
        if (size := finder.breaks_cap(order, caps)) is not None:
            raise EarsearchError(
                f"the plan allows {cap} edges on {order} vertices, but a graph has {size}"
            )
