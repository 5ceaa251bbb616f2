"""Cuts a tree into shares that together hold every node exactly once."""

from __future__ import annotations

import heapq
import time
from bisect import bisect_right
from collections import defaultdict, deque

from earsearch.engines.protocol import Engine
from earsearch.traversal.estimate import HOPELESS_NODES, Estimate, nodes_by_kind
from earsearch.traversal.slices import ROOTS_PER_SLICE, Share

MOST_HANDS = 100


def balanced_shares(engine: Engine, estimate: Estimate, wanted: int) -> list[Share]:
    """Up to ``wanted`` shares of about equal size, the largest first."""
    # Many subtrees to a share even out the errors of their estimates, but each costs some nodes.
    affordable = min(200, max(40, estimate.nodes / wanted / 20_000))
    per_share = max(2, min(affordable, 200_000 // wanted))
    largest = max(1.0, estimate.nodes / (wanted * per_share))
    batch = max(1, min(ROOTS_PER_SLICE, int(1e-4 / max(estimate.seconds_per_node, 1e-9))))
    # In nodes of 100 bytes, which the planner holds all at once, and each worker its share of.
    room = min(wanted, 10) * 40_000.0 + 10 * wanted
    if estimate.nodes >= HOPELESS_NODES:
        room = 20 * wanted
    deadline = time.thread_time() + 10 + wanted / 2000

    singles: list[str] = []
    groups: list[tuple[float, list[str]]] = []
    # The kinds with the largest subtrees are opened first, so that room is left for them.
    waiting: dict[tuple[int, int], list[str]] = defaultdict(list)
    queue: list[tuple[float, int, int]] = []

    def enqueue(by_kind: dict[int, list[str]], level: int) -> None:
        nonlocal room
        for kind, nodes in by_kind.items():
            if (level, kind) not in waiting:
                heapq.heappush(queue, (-estimate.feared_size(kind, level), level, kind))
            waiting[level, kind] += nodes
            room -= len(nodes) * max(1, len(nodes[0]) / 100)

    enqueue(nodes_by_kind(engine, engine.tops, 0), 0)
    while queue:
        negative_size, level, kind = heapq.heappop(queue)
        nodes = waiting.pop((level, kind))
        while nodes and -negative_size > largest and room > 0 and time.thread_time() < deadline:
            opened = nodes[-batch:]
            del nodes[-batch:]
            singles += opened
            enqueue(nodes_by_kind(engine, opened, 1), level + 1)
        groups.append((estimate.subtree_size(kind, level), nodes))
    return _pack(groups, singles, wanted)


def _pack(groups: list[tuple[float, list[str]]], singles: list[str], wanted: int) -> list[Share]:
    """Gives each subtree, the largest first, to the share that has least."""
    number = max(1, min(wanted, len(singles) + sum(len(nodes) for _, nodes in groups)))
    # Singles go from the last share and subtrees from the first, so that none is left empty.
    shares = [Share([], singles[i::number]) for i in reversed(range(number))]
    loads = [(0.0, i) for i in range(number)]
    for size, nodes in sorted(groups, key=lambda group: -group[0]):
        for node in nodes:
            load, i = loads[0]
            shares[i].subtrees.append(node)
            heapq.heapreplace(loads, (load + size, i))
    return [shares[i] for _, i in sorted(loads, reverse=True)]


def numbered_share(engine: Engine, index: int, parts: int) -> Share:
    """Share ``index`` of ``parts``. It uses no clock and no estimate, so all machines agree.

    The nodes are dealt among up to `MOST_HANDS` ranges of parts, and those of the range with
    ``index`` are opened and dealt again. So the memory does not grow with the number of parts.
    """
    nodes, singles = engine.tops, list[str]()
    while parts > 1:
        hands = min(parts, MOST_HANDS)
        nodes = _opened(engine, nodes, singles, 1000 * hands)
        ends = [parts * hand // hands for hand in range(hands + 1)]
        hand = bisect_right(ends, index) - 1
        low, high = ends[hand], ends[hand + 1]
        # Steps by the golden ratio give each range its due, evenly from all over the tree.
        nodes, singles = (
            [
                node
                for i, node in enumerate(some)
                if low <= (i * 2654435769 % 2**32) * parts >> 32 < high
            ]
            for some in (nodes, singles)
        )
        index, parts = index - low, high - low
    return Share(nodes, singles)


def _opened(engine: Engine, nodes: list[str], singles: list[str], wanted: int) -> list[str]:
    """Replaces nodes by their children until there are enough. The former join ``singles``."""
    waiting = deque(nodes)
    while 0 < len(waiting) < wanted and len(singles) < 2 * MOST_HANDS * 1000:
        batch = [waiting.popleft() for _ in range(min(len(waiting), 32))]
        singles += batch
        outcome = engine.explore([(node, 1) for node in batch], len(batch))
        waiting += (node for node, _ in outcome.unfinished)
    return list(waiting)
