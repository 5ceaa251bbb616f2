"""Estimates the sizes of subtrees from a sampled frontier at each level.

The tree is deep and lopsided, so single dives die early. The sample is stratified by the kind that
the engine gives each node, after P. C. Chen's heuristic sampling. That keeps the rare nodes with
large subtrees in it, and gives a size for each kind, so that a planner can weigh millions of roots
by looking them up.
"""

from __future__ import annotations

import math
import time
from collections import Counter, defaultdict
from typing import TYPE_CHECKING, NamedTuple

from earsearch.engines.protocol import ANY_DEPTH, KINDS_PER_CLAN, Engine, Outcome
from earsearch.formats.units import YEAR

if TYPE_CHECKING:
    from random import Random

HOPELESS_NODES, HOPELESS_CPU_SECONDS = 1e24, 1000 * YEAR
_PASSES, _NARROWEST = 4, 24

Stratum = list[tuple[float, list[str]]]
"""Nodes of one kind, in groups, each with the number of nodes that a member stands for."""


class Estimate(NamedTuple):
    nodes: float
    at_least: bool
    """The survey stopped above the bottom of the tree, so there are more nodes than that."""
    seconds_per_node: float
    by_kind: dict[int, float]
    by_clan: dict[int, float]
    by_level: list[float]
    graphs: float = 0
    """How many the search counts. Rare ones are missed."""
    order: int = 0
    """The greatest among them, if it is not the search's own."""

    @property
    def cpu_seconds(self) -> float:
        return self.nodes * self.seconds_per_node

    def subtree_size(self, kind: int, level: int) -> float:
        """A kind that was never sampled gets the mean of its clan, or else of its level."""
        size = self.by_kind.get(kind) or self.by_clan.get(kind // KINDS_PER_CLAN)
        return size or self._level_mean(level)

    def feared_size(self, kind: int, level: int) -> float:
        """A sample can miss a kind's few large subtrees. Its clan may show them, and those that
        stay hidden are largest near the top of the tree. The exponent was found by trial."""
        size = max(self.subtree_size(kind, level), self.by_clan.get(kind // KINDS_PER_CLAN, 0))
        return size * math.pow(self._level_mean(level), 0.25)

    def _level_mean(self, level: int) -> float:
        return self.by_level[level] if level < len(self.by_level) else 1


class _Kind:
    """What the passes so far have shown of one kind of node at one level."""

    def __init__(self) -> None:
        self.weight = 0.0
        self.sampled = 0
        self.visited = 0
        self.graphs = 0
        self.child_kinds: Counter[int] = Counter()
        self.examples: list[str] = []


Level = dict[int, _Kind]


def nodes_by_kind(engine: Engine, nodes: list[str], levels_down: int) -> dict[int, list[str]]:
    """The nodes themselves (0) or their children (1)."""
    return _by_kind(engine.explore([(node, levels_down) for node in nodes], len(nodes)))


def _by_kind(outcome: Outcome) -> dict[int, list[str]]:
    groups = defaultdict(list)
    for (node, _), kind in zip(outcome.unfinished, outcome.kinds):
        groups[kind].append(node)
    return groups


def estimate_tree(engine: Engine, seconds: float = 1.2) -> Estimate:
    """Takes about ``seconds`` on a large tree, and some times that on a hopeless one."""
    from random import Random  # a run that needs no estimate starts sooner without it

    chance = Random(0)
    start = time.thread_time()
    tops = nodes_by_kind(engine, engine.tops, 0)
    levels: dict[int, Level] = defaultdict(dict)
    estimate, speed = Estimate(0, False, 0, {}, {}, []), 0.0
    # Each pass samples more where the earlier ones found more of the tree.
    for _ in range(_PASSES):
        frontier = {kind: [(1.0, nodes)] for kind, nodes in tops.items()}
        depth, width, reached, exploding = 0, _NARROWEST, 0.0, False
        while frontier and reached < HOPELESS_NODES:
            began = time.thread_time()
            # A tree that explodes is shown hopeless within a few levels, however slow the machine.
            if began - start >= 8 * seconds and not exploding:
                break
            weights = {kind: _weight(stratum) for kind, stratum in frontier.items()}
            reached += sum(weights.values())
            masses = {k: w * estimate.subtree_size(k, depth) for k, w in weights.items()}
            frontier, tried = _descend(engine, frontier, masses, width, levels[depth], chance)
            affordable = tried * seconds / (20 * _PASSES) / max(time.thread_time() - began, 1e-5)
            # Nodes with hundreds of children are slow to open, and a few of them show the growth.
            exploding = sum(map(_weight, frontier.values())) >= 200 * sum(weights.values())
            width = int(max(4 if exploding else _NARROWEST, min(8 * width, affordable)))
            depth += engine.stride
        estimate = _sizes(list(levels.values()), tops, engine.stride)
        if frontier:
            estimate = estimate._replace(nodes=max(estimate.nodes, reached), at_least=True)
        # No estimate is worth more time than the search itself.
        spent = time.thread_time() - start
        if frontier or spent > seconds:
            break
        speed = speed or _seconds_per_node(engine, levels, estimate, seconds / 50, chance)
        if spent > estimate.nodes * speed:
            break
    speed = _seconds_per_node(engine, levels, estimate, seconds / 10, chance)
    kinds = [seen for level in levels.values() for seen in level.values()]
    counted = sum(seen.weight * seen.graphs / seen.sampled for seen in kinds)
    visited = sum(seen.weight * seen.visited / seen.sampled for seen in kinds)
    share = counted / visited if kinds else 0
    # Where the survey did not get down to the graphs, nearly every node may be one.
    return estimate._replace(
        seconds_per_node=speed, graphs=estimate.nodes * (1 if estimate.at_least else share)
    )


def estimate_for_plan(engine: Engine) -> Estimate:
    """A short survey of a large tree comes out several times too low, so a longer one follows."""
    estimate = estimate_tree(engine)
    if estimate.at_least or estimate.nodes >= HOPELESS_NODES:
        return estimate
    seconds = min(8, estimate.cpu_seconds / 200)
    # Where words are costly to read, a second buys a far narrower sample. It can miss nearly all of
    # the tree, so a low estimate is no reason to trust it.
    if engine.stride > 1 and estimate.cpu_seconds > 0.5:
        seconds = min(12, max(4, estimate.cpu_seconds / 10))
    return estimate if seconds < 3 else estimate_tree(engine, seconds)


def _sizes(levels: list[Level], tops: dict[int, list[str]], stride: int) -> Estimate:
    """From the bottom up, so that the level below is always the first of ``by_level``."""
    sizes = Estimate(0, False, 0, {}, {}, [1.0])
    for level in reversed(levels):
        masses: dict[int, float] = defaultdict(float)
        weights: dict[int, float] = defaultdict(float)
        here: dict[int, float] = {}  # apart, since a child may be of a kind of this level
        for kind, seen in level.items():
            below = sum(n * sizes.subtree_size(k, 0) for k, n in seen.child_kinds.items())
            here[kind] = (seen.visited + below) / seen.sampled
            masses[kind // KINDS_PER_CLAN] += seen.weight * here[kind]
            weights[kind // KINDS_PER_CLAN] += seen.weight
        sizes.by_kind.update(here)
        sizes.by_clan.update({clan: mass / weights[clan] for clan, mass in masses.items()})
        sizes.by_level[:0] = [sum(masses.values()) / sum(weights.values())] * stride
    nodes = sum(len(nodes) * sizes.subtree_size(kind, 0) for kind, nodes in tops.items())
    return sizes._replace(nodes=nodes)


def _descend(
    engine: Engine,
    frontier: dict[int, Stratum],
    masses: dict[int, float],
    width: int,
    level: Level,
    chance: Random,
) -> tuple[dict[int, Stratum], int]:
    """Opens about ``width`` nodes by a stride. Returns the next frontier, and their number."""
    below: dict[int, Stratum] = defaultdict(list)
    total, tried, luck = sum(masses.values()), 0, chance.random()
    stride = engine.stride
    for kind, stratum in frontier.items():
        quota = width * (0.75 * masses[kind] / total + 0.25 / len(frontier))
        # Quotas below 1 are pooled, so that chance cannot pass over all of them.
        chosen, luck = divmod(luck + min(quota, 1), 1)
        if not chosen:
            continue
        nodes = _sample(stratum, max(1, round(quota)), chance)
        weight = _weight(stratum) / min(quota, 1)
        seen = level.setdefault(kind, _Kind())
        seen.weight += weight
        seen.sampled += len(nodes)
        seen.examples = nodes[:8]
        tried += len(nodes)
        outcome = engine.explore([(node, stride) for node in nodes], 1 << 62)
        seen.visited += outcome.tally.visited
        seen.graphs += outcome.tally.graphs
        for child_kind, children in _by_kind(outcome).items():
            seen.child_kinds[child_kind] += len(children)
            below[child_kind].append((weight / len(nodes), children))
    return below, tried


def _weight(stratum: Stratum) -> float:
    return sum(weight * len(group) for weight, group in stratum)


def _sample(stratum: Stratum, quota: int, chance: Random) -> list[str]:
    """Nodes at equal steps through the stratum's weight, so that each stands for an equal part."""
    step = _weight(stratum) / min(quota, 2 * sum(len(group) for _, group in stratum) - 1)
    position, chosen = chance.random() * step, []
    for weight, group in stratum:
        while position < weight * len(group):
            chosen.append(group[min(int(position / weight), len(group) - 1)])
            position += step
        position -= weight * len(group)
    return chosen or stratum[0][1][:1]


def _seconds_per_node(
    engine: Engine,
    levels: dict[int, Level],
    estimate: Estimate,
    seconds: float,
    chance: Random,
) -> float:
    """Times short walks from sampled nodes, chosen by how much of the tree lies below them."""
    sizes = [(estimate.by_kind[k], seen) for level in levels.values() for k, seen in level.items()]
    # In a small subtree the time would go into reading its root. In a huge one it would go into the
    # first leaves alone, and on the vertex tree those cost several times the mean.
    least = min(5000, max((size for size, _ in sizes), default=0) / 200)
    large = [(size, seen) for size, seen in sizes if size >= least]
    fitting = [(size, seen) for size, seen in large if size <= 40 * least] or large
    strata = [seen for _, seen in fitting]
    weights = [seen.weight * size for size, seen in fitting]
    start, visited, budget = time.thread_time(), 0, 16
    starts = chance.choices(strata, weights, k=4096) if strata else []
    for first in range(0, len(starts), 8):
        if time.thread_time() - start > seconds or visited > estimate.nodes:
            break
        roots = [(chance.choice(seen.examples), ANY_DEPTH) for seen in starts[first : first + 8]]
        began = time.thread_time()
        visited += engine.explore(roots, budget).tally.visited
        # In a short walk the time would go into handing back its rest.
        if budget < 10_000 or time.thread_time() - began < seconds / 12:
            budget *= 2
    return (time.thread_time() - start) / max(visited, 1)
