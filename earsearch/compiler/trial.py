"""A short trial of the trees that could serve a search.

It counts work and never looks at a clock, so all machines choose alike. A wrong choice costs time,
and never a graph.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress

from earsearch.engines.opening import open_engine
from earsearch.engines.program import Program
from earsearch.engines.protocol import ANY_DEPTH, Engine, Outcome, Root
from earsearch.engines.trees import VERTICES, Tree
from earsearch.errors import Abandoned, QuestionFailed

# Work is in nanoseconds of the machine on which `Tree.costs` were measured.
CALL, WORD, OPENING, POLL = 70e3, 1200, 300e3, 3e6
"""What the trial itself pays for a call, a node's word, an engine, and each poll of a long call."""
RACES = (1e6, 8e6, 60e6)
"""The work that each tree gets in turn to finish. Only a search that may end early gets all."""
NARROWEST = 32
"""The nodes of each level in the first sample."""
MOST_WORK, SHARE = 300e6, 0.04
"""The most that sampling may cost: in all, and of the search itself."""
DOUBT = 2
"""Over the root of a sample's width, it is the share by which another tree must beat the first."""
NEGLIGIBLE, HOPELESS = 30e6, 1e24
"""Below the one, the first tree is good enough. Beyond the other, no search will end."""
TELLING = 10
"""The fewest solutions that speak for a sample. One or two may be trivial, as K_n is."""
DEAREST_GRAPH = 100e3
"""The most work that a solution which a sample has missed is taken to cost."""


class _Trial:
    def __init__(self, program: Program) -> None:
        self.program, self.spent, self.limit = program, 0.0, 0.0
        self.work = self.graphs = 0.0
        """Of the whole search, by the latest sample. The graphs are those of the largest order."""
        self.is_exact = False

    @property
    def is_trusted(self) -> bool:
        return self.is_exact or self.graphs > 0

    def _is_over(self, more: float = POLL) -> bool:
        self.spent += more
        return self.spent > self.limit

    def _open(self, program: Program) -> Engine:
        self.spent += OPENING
        return open_engine(program._replace(is_abandoned=self._is_over))

    def _explore(self, engine: Engine, roots: Sequence[Root], visits: int) -> tuple[Outcome, float]:
        if self._is_over(CALL):
            raise Abandoned
        outcome = engine.explore(roots, visits)
        work = sum(count * cost for count, cost in zip(outcome.efforts, self.program.tree.costs))
        self.spent += work + WORD * len(outcome.unfinished)
        return outcome, work

    def _walk(self, program: Program) -> Generator[Outcome, None, None]:
        engine, visits = self._open(program), 16
        stack = [(top, ANY_DEPTH) for top in reversed(engine.tops)]
        while stack:
            before = self.spent
            outcome, _ = self._explore(engine, stack[:-65:-1], visits)
            stack[-64:] = reversed(outcome.unfinished)
            visits = 4 * visits if self.spent - before < RACES[0] else max(1, visits // 2)
            yield outcome

    def finishes(self, work: float, wants_one: bool) -> bool:
        self.limit = self.spent + work
        with suppress(Abandoned):
            if self.program.search.question.objective:
                from earsearch.compiler.caps import CapFinder

                CapFinder(self.program, self._walk).find()
            else:
                any(wants_one and outcome.tally.counts for outcome in self._walk(self.program))
            return True
        return False

    def levels(self, width: int) -> Iterator[None]:
        """Adds up `work` and `graphs` from a sample of each level in turn."""
        self.work, self.graphs, self.limit = 0.0, 0.0, self.spent + MOST_WORK / 2
        luck, order = math.sqrt(width + 2) % 1, self.program.search.max_order
        self.is_exact = True
        try:
            engine = self._open(self.program)
            sample = {1.0: engine.tops}
            while sample and self.work < HOPELESS:
                yield
                kinds: dict[int, list[tuple[float, str]]] = defaultdict(list)
                for weight, nodes in _batches(sample, order):
                    outcome, work = self._explore(engine, [(node, 1) for node in nodes], len(nodes))
                    self.work += weight * work
                    self.graphs += weight * outcome.tally.graphs_on(order)
                    for kind, (child, _) in zip(outcome.kinds, outcome.unfinished):
                        kinds[kind].append((weight, child))
                sample, luck = _sample(kinds, width, luck)
                self.is_exact &= len(sample.get(1.0, ())) == sum(map(len, kinds.values()))
        except Abandoned:  # the levels that are left likely hold the most
            self.work, self.is_exact = 4 * max(self.work, MOST_WORK), False


def _batches(sample: dict[float, list[str]], order: int) -> Iterator[tuple[float, list[str]]]:
    """A visit to a large graph can take long, and a trial can stop only between calls."""
    most = 256 if order <= 32 else 4
    for weight, nodes in sample.items():
        yield from ((weight, nodes[start : start + most]) for start in range(0, len(nodes), most))


def _sample(
    kinds: dict[int, list[tuple[float, str]]], width: int, luck: float
) -> tuple[dict[float, list[str]], float]:
    """About ``width`` nodes, by how many each stands for. A kind's share is the root of its size,
    since rare kinds can have the largest subtrees. Few weights keep the calls few."""
    # All of this rounds alike on every machine and Python, as `sum`, `log` and `**` do not.
    roots = {kind: math.sqrt(math.fsum(w for w, _ in kinds[kind])) for kind in sorted(kinds)}
    scale = math.fsum(roots.values()) / width
    sample: dict[float, list[str]] = defaultdict(list)
    for kind, root in roots.items():
        step = math.ldexp(1, math.frexp(root * scale)[1] // 2 * 2)  # the nearest power of 4
        for weight, node in kinds[kind]:
            luck += min(weight / step, 1)
            if luck >= 1:
                luck -= 1
                sample[max(weight, step)].append(node)
    return sample, luck


def quickest(programs: Sequence[Program], wants_one: bool) -> Tree:
    """They differ in their trees. Where the trial cannot tell, the first is taken."""
    trials = list(map(_Trial, programs))
    has_extreme = bool(programs[0].search.question.objective)
    with suppress(QuestionFailed):  # which the search itself will show
        best = _race(trials, wants_one) if wants_one or has_extreme else None
        if best or (not has_extreme and (best := _by_samples(trials))):
            return best.program.tree
    return programs[0].tree


def _race(trials: list[_Trial], wants_one: bool) -> _Trial | None:
    return next((t for work in RACES for t in trials if t.finishes(work, wants_one)), None)


def _by_samples(trials: list[_Trial]) -> _Trial | None:
    """Ever wider ones, for as long as that can pay. None if all trees are hopeless."""
    width = NARROWEST
    while True:
        before = sum(trial.spent for trial in trials)
        best, work = _least_estimate(trials, width)
        # A sample without a solution may have died out, and the search be as large as any tree.
        at_stake = work if best.is_trusted else max(trial.work for trial in trials)
        if at_stake >= HOPELESS:  # the best bet is the first tree to show a graph
            return _race(trials, True) or (best if work < HOPELESS else None)
        spent = sum(trial.spent for trial in trials)
        if spent + 3 * (spent - before) > min(MOST_WORK, SHARE * at_stake):
            looks_short = not best.is_trusted and work < MOST_WORK
            return (_race(trials, False) if looks_short else None) or best
        width *= 4


def _least_estimate(trials: list[_Trial], width: int) -> tuple[_Trial, float]:
    """Goes a level deeper in the tree that has least so far, until that one has no more.

    A sample that misses the rare nodes with the largest subtrees also misses their solutions, and
    all trees have the same solutions. So an estimate is scaled up to the most that any sample
    shows, and a tree whose sample shows none is taken to be larger than one whose sample does. The
    vertex tree is the least lopsided, so its sample is always finished.
    """
    unfinished = {trial: trial.levels(width) for trial in trials}
    for levels in unfinished.values():
        next(levels, None)

    def estimate(trial: _Trial) -> float:
        if trial in unfinished or trial.is_exact:
            return trial.work
        if not trial.graphs:
            showing = (estimate(t) for t in trials if t.graphs >= TELLING and t not in unfinished)
            return max(trial.work, 2 * min(showing, default=0))
        missed = max(other.graphs for other in trials) - trial.graphs
        return trial.work + missed * min(trial.work / trial.graphs, DEAREST_GRAPH)

    def handicapped(trial: _Trial) -> float:
        if trial is trials[0]:
            return estimate(trial)
        return max(
            estimate(trial) * (1 + DOUBT / math.sqrt(width)), NEGLIGIBLE * trials[0].is_trusted
        )

    while True:
        best = min(trials, key=handicapped)
        owed = [t for t in unfinished if t.program.tree == VERTICES or not best.is_trusted]
        if best not in unfinished and (best.is_exact or not owed):
            return best, estimate(best)
        going_on = best if best in unfinished else owed[0]
        if next(unfinished[going_on], "ended"):
            del unfinished[going_on]
