"""Cuts a tree into the numbered parts of `run --part`."""

from __future__ import annotations

from collections import deque

from earsearch.engines.protocol import Engine
from earsearch.traversal.slices import Share

MOST_HANDS = 100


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
        hand = sum(end <= index for end in ends) - 1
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
