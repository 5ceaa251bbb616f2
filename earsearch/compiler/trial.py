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
from earsearch.engines.trees import Tree
from earsearch.errors import Abandoned, QuestionFailed

# Work is in nanoseconds of the machine on which `Tree.costs` were measured.
CALL, WORD, OPENING, POLL = 70e3, 1200, 300e3, 3e6
"""What the trial itself pays for a call, a node's word, an engine, and each poll of a long call."""
RACES = (1e6, 8e6, 60e6)
"""The work that each tree gets in turn to finish. Only a search that may end early gets all."""
NARROWEST, EVENNESS = 32, 0.5
"""The nodes of each level in the first sample, and the power of a kind's size that is its share."""
MOST_WORK, SHARE = 300e6, 0.04
"""The most that sampling may cost: in all, and of the search itself."""
DOUBT = 2
"""Over the root of a sample's width, it is the share by which another tree must beat the first."""
NEGLIGIBLE, HOPELESS = 30e6, 1e20
"""Below the one, the first tree is good enough. Beyond the other, no search will end."""


class _Trial:
    def __init__(self, program: Program) -> None:
        self.program, self.spent, self.limit = program, 0.0, 0.0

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
        engine, visits = self._open(program), 64
        stack = [(top, ANY_DEPTH) for top in reversed(engine.tops)]
        while stack:
            outcome, work = self._explore(engine, stack[:-65:-1], visits)
            stack[-64:] = reversed(outcome.unfinished)
            visits = max(1, min(8 * visits, int(visits * self.limit / 8 / max(work, 1))))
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

    def estimates(self, width: int) -> Iterator[float]:
        """The work down to each level, from a sample of that level."""
        total, luck = 0.0, math.sqrt(width + 2) % 1
        engine = self._open(self.program)
        sample = {1.0: engine.tops}
        while sample and total < HOPELESS:
            kinds: dict[int, list[tuple[float, str]]] = defaultdict(list)
            for weight, nodes in sample.items():
                outcome, work = self._explore(engine, [(node, 1) for node in nodes], len(nodes))
                total += weight * work
                for kind, (child, _) in zip(outcome.kinds, outcome.unfinished):
                    kinds[kind].append((weight, child))
            yield total
            sample, luck = _sample(kinds, width, luck)


def _sample(
    kinds: dict[int, list[tuple[float, str]]], width: int, luck: float
) -> tuple[dict[float, list[str]], float]:
    """About ``width`` nodes, by how many each stands for. Rare kinds get far more than their share,
    since they can have the largest subtrees. Few different weights keep the calls few."""
    masses = {kind: sum(weight for weight, _ in kinds[kind]) for kind in sorted(kinds)}
    scale = sum(mass**EVENNESS for mass in masses.values()) / width
    sample: dict[float, list[str]] = defaultdict(list)
    for kind, mass in masses.items():
        step = 4.0 ** round(math.log(mass ** (1 - EVENNESS) * scale, 4))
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
        # Of a search that is hopeless on every tree, only the first graphs can be wanted.
        if best or (not has_extreme and (best := _by_samples(trials) or _race(trials, True))):
            return best.program.tree
    return programs[0].tree


def _race(trials: list[_Trial], wants_one: bool) -> _Trial | None:
    return next((t for work in RACES for t in trials if t.finishes(work, wants_one)), None)


def _by_samples(trials: list[_Trial]) -> _Trial | None:
    """Ever wider ones, for as long as that can pay. Any tree but the first must win twice in a row.
    None if all trees are hopeless."""
    width, last = NARROWEST, trials[0]
    while True:
        before = sum(trial.spent for trial in trials)
        best, work = _least_estimate(trials, width)
        if work >= HOPELESS:
            return None
        spent = sum(trial.spent for trial in trials)
        affordable = min(MOST_WORK, SHARE * work) if best in (last, trials[0]) else MOST_WORK
        if spent + 2 * (spent - before) > affordable:
            return best
        width, last = 2 * width, best


def _least_estimate(trials: list[_Trial], width: int) -> tuple[_Trial, float]:
    """Always goes a level deeper in the tree that has least so far, until that one has no more.
    The first tree is given the benefit of the doubt, which a wider sample lessens."""
    levels = {trial: trial.estimates(width) for trial in trials}
    work, handicap = dict.fromkeys(trials, 0.0), 1 + DOUBT / math.sqrt(width)
    for trial in trials:
        trial.limit = trial.spent + MOST_WORK
    while True:
        best = min(
            trials,
            key=lambda t: max(work[t] * handicap, NEGLIGIBLE) if t is not trials[0] else work[t],
        )
        try:
            work[best] = next(levels[best])
        except StopIteration:
            return best, work[best]
        except Abandoned:  # at a node that is too hard for a trial
            work[best], levels[best] = max(1000 * work[best], 100 * MOST_WORK), iter(())
