"""The depth-first walk of a tree whose nodes each have at most one solution."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from earsearch.engines.protocol import Outcome, Root
from earsearch.graph import Graph
from earsearch.questions.tally import Tally


class Visit(NamedTuple):
    solution: Graph | None
    children: list[str]


def explore(
    roots: Sequence[Root],
    budget: int,
    keep_graphs: bool,
    visit: Callable[[str], Visit],
    kind: Callable[[str], int],
) -> Outcome:
    tally, solutions, unfinished = Tally(), [], []
    stack = list(reversed(roots))
    while stack:
        word, depth = stack.pop()
        if depth == 0 or tally.visited == budget:
            unfinished.append((word, depth))
            continue
        tally.visited += 1
        graph, children = visit(word)
        if graph is not None:
            key = graph.order, graph.size
            tally.counts[key] = tally.counts.get(key, 0) + 1
            if keep_graphs:
                solutions.append(graph.to_graph6() + "\n")
        stack += [(child, depth - 1) for child in reversed(children)]
    kinds = [kind(word) for word, _ in unfinished]
    return Outcome(tally, "".join(solutions).encode(), unfinished, kinds)
