"""A short trial of the trees that could serve a search.

It counts work and never looks at a clock, so all machines choose alike. A wrong choice costs time,
and never a graph.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from earsearch.engines.kernel.binding import SAMPLES, WALKS, Kernel
from earsearch.engines.kernel.library import Survey
from earsearch.engines.program import Program
from earsearch.engines.protocol import ANY_DEPTH, Outcome
from earsearch.engines.trees import EARS, VERTICES, Tree
from earsearch.errors import Abandoned, QuestionFailed

# Work is in nanoseconds of the machine on which `Tree.costs` were measured.
CALL, OPENING, POLL = 70e3, 300e3, 3e6
"""What the trial itself pays for a call, an engine, and each poll of a long call."""
WORD_HERE, WORD_IN_KERNEL = 1200, 40
"""What it pays for a node's word. In the kernel, that is for each vertex."""
RACES = (1e6, 8e6, 60e6)
"""The work that each tree gets in turn to finish a search that may end early."""
NARROWEST, LEAST_GROWTH, MOST_GROWTH = 40, 1.5, 8
"""The nodes of each level in the first sample, and the factor from one sample to the next."""
LARGE_ORDER = 24
"""Beyond it the first sample is narrower still, so that it can afford to reach the last level.
If it finds no solution there, it says little."""
MOST_WORK, LONGEST_SAMPLE = 150e6, 100e6
"""Samples are planned to stay within the one, and each is given up at the other."""
SHARE, SHARE_IN_DOUBT = 0.04, 0.4
"""The most that sampling may cost, of the search itself. In doubt, no solution has been seen."""
DOUBT = 1
"""Over the root of a sample's width, it is the share by which another tree must beat the first."""
NEGLIGIBLE, HOPELESS = 30e6, 1e24
"""Below the one, the first tree is good enough. Beyond the other, no search will end."""
SHORTFALL = 4
"""The factor by which an estimate may be too low, unless its sample has died out."""
LOST_CAUSE = 100
"""A tree that looks larger by this factor is not sampled further for the sake of its solutions."""
NOISE = 1.5
"""The factor by which two samples may differ in their solutions by chance alone."""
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
        self.has_dwindled = False
        """Its last level had few nodes. Otherwise the solutions may just be too rare to draw."""

    @property
    def is_trusted(self) -> bool:
        return self.is_exact or self.graphs > 0

    def _is_over(self, more: float = POLL) -> bool:
        self.spent += more
        return self.spent > self.limit

    def _open(self, program: Program, purpose: str = WALKS) -> Kernel:
        self.spent += OPENING
        return Kernel(program._replace(is_abandoned=self._is_over), purpose=purpose)

    def _walk(self, program: Program) -> Generator[Outcome, None, None]:
        engine, visits = self._open(program), 16
        stack = [(top, ANY_DEPTH) for top in reversed(engine.tops)]
        while stack:
            if self._is_over(CALL):
                raise Abandoned
            outcome = engine.explore(stack[:-65:-1], visits)
            stack[-64:] = reversed(outcome.unfinished)
            work = sum(count * cost for count, cost in zip(outcome.efforts, program.tree.costs))
            self.spent += work + WORD_HERE * len(outcome.unfinished)
            visits = 4 * visits if work < RACES[0] else max(1, visits // 2)
            yield outcome

    def finishes(self, work: float, wants_one: bool = False) -> bool:
        self.limit = self.spent + work
        with suppress(Abandoned):
            if self.program.search.question.objective:
                from earsearch.compiler.caps import CapFinder

                CapFinder(self.program, self._walk).find()
            else:
                any(wants_one and outcome.tally.counts for outcome in self._walk(self.program))
            return True
        return False

    @cached_property
    def _sampler(self) -> Kernel:
        return self._open(self.program, SAMPLES)

    def levels(self, width: int) -> Iterator[None]:
        """Adds up `work` and `graphs` from a sample of each level in turn."""
        self.work, self.graphs, self.limit = 0.0, 0.0, self.spent + LONGEST_SAMPLE
        self.is_exact, order = False, self.program.search.max_order
        survey = Survey(width, order, self.program.tree.costs, WORD_IN_KERNEL * order, waiting=1)
        while survey.waiting and self.work < HOPELESS:
            self.has_dwindled = 2 * survey.waiting <= width
            yield
            survey.spent, survey.limit = CALL / 2, self.limit - self.spent
            try:
                self._sampler.descend(survey)
            except Abandoned:  # the levels that are left likely hold the most
                self.work = SHORTFALL * max(self.work, MOST_WORK)
                return
            finally:
                self.spent += survey.spent
            self.work, self.graphs = survey.work, survey.graphs
        self.is_exact = not survey.has_missed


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
    steadiest = next((trial for trial in trials if trial.program.tree == VERTICES), trials[0])
    order = trials[0].program.search.max_order
    width = NARROWEST * LARGE_ORDER**2 // max(order, LARGE_ORDER) ** 2
    while True:
        before = sum(trial.spent for trial in trials)
        best, work = _least_estimate(trials, steadiest, width)
        # A sample without a solution may have died out above the bulk of its tree.
        at_stake = work if best.is_trusted else max(work, steadiest.work)
        if at_stake >= HOPELESS:  # the best bet is the first tree to show a graph
            return _race(trials, True) or (best if work < HOPELESS else None)
        spent = sum(trial.spent for trial in trials)
        allowed = min(MOST_WORK, at_stake * (SHARE if best.is_trusted else SHARE_IN_DOUBT))
        growth = min((allowed - spent) / (spent - before), MOST_GROWTH)
        if best.is_exact or growth < LEAST_GROWTH:
            break
        width = int(width * growth)
    if best.is_trusted:
        return best
    # A large search that ears soon find a graph of is hopeless, or else has long ears.
    ears = [trial for trial in trials if trial.program.tree == EARS and order > LARGE_ORDER]
    if showing := _race(ears, True):
        return showing
    if best is steadiest is trials[0]:
        return best
    # Where a tree looks short, a walk can show whether it is.
    for trial in sorted(trials, key=lambda trial: (trial is not best, trial.work)):
        allowed = min(SHORTFALL * trial.work + RACES[1], MOST_WORK)
        if trial.work < min(MOST_WORK, SHORTFALL * at_stake) and trial.finishes(allowed):
            return trial
    return steadiest if work < MOST_WORK and steadiest.work < SHORTFALL * MOST_WORK else best


def _least_estimate(trials: list[_Trial], steadiest: _Trial, width: int) -> tuple[_Trial, float]:
    """Goes a level deeper in the tree that has least so far, until that one has no more.

    A sample that misses the rare nodes with the largest subtrees also misses their solutions, and
    all trees have the same solutions. So an estimate is scaled up toward the most that any sample
    shows, and a tree whose sample dwindles without any is taken to be larger than one whose sample
    has some. The sample of the least lopsided tree is finished, unless the best one is its whole
    tree.
    """
    first, unfinished = trials[0], {trial: trial.levels(width) for trial in trials}
    for levels in unfinished.values():
        next(levels)

    def estimate(trial: _Trial) -> float:
        if trial in unfinished or trial.is_exact:
            return trial.work
        if trial.has_dwindled and not trial.graphs:
            showing = (estimate(t) for t in trials if t.graphs >= TELLING and t not in unfinished)
            return max(trial.work, 2 * min(showing, default=0))
        missed = max(0, max(other.graphs for other in trials) / NOISE - trial.graphs)
        return trial.work + missed * min(trial.work / max(trial.graphs, 1), DEAREST_GRAPH)

    def handicapped(trial: _Trial) -> float:
        if trial is first:
            return estimate(trial)
        least = NEGLIGIBLE * (first.is_trusted or first in unfinished)
        return max(estimate(trial) * (1 + DOUBT / math.sqrt(width)), least)

    while True:
        best = min(trials, key=handicapped)
        doubted = 0 if best.is_trusted else LOST_CAUSE * max(best.work, NEGLIGIBLE)
        owed = [t for t in unfinished if t is steadiest or t.work < doubted]
        if best not in unfinished and (best.is_exact or not owed):
            return best, estimate(best)
        going_on = best if best in unfinished else owed[0]
        if next(unfinished[going_on], "ended"):
            del unfinished[going_on]
