"""Cuts a tree into shares that together hold every node exactly once."""

from __future__ import annotations

import heapq
import time
from collections import defaultdict

from earsearch.engines.protocol import Engine
from earsearch.traversal.estimate import HOPELESS_NODES, Estimate, nodes_by_kind
from earsearch.traversal.slices import ROOTS_PER_SLICE, Share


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
