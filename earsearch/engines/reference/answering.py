"""A plain tree as an engine. It asks a question of each graph that the tree finds, and never prunes
by it, so it is an oracle for the kernel's prunes as well as for its values."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from earsearch.engines.protocol import Outcome, Root
from earsearch.graph import Graph
from earsearch.questions.answers import PlainInquiry


class Answering:
    """With a question, the tree must keep its graphs."""

    def __init__(self, tree: Any, inquiry: PlainInquiry | None, keep_graphs: bool) -> None:
        self._tree, self._keep_graphs, self._inquiry = tree, keep_graphs, inquiry
        self.rule, self.stride = tree.rule, tree.stride

    @property
    def tops(self) -> list[str]:
        return list(self._tree.tops)

    def explore(self, roots: Sequence[Root], budget: int, seconds: float = math.inf) -> Outcome:
        outcome: Outcome = self._tree.explore(roots, budget)
        if not self._inquiry:
            return outcome
        outcome.tally.counts, kept = {}, []
        for line in outcome.solutions.splitlines(keepends=True):
            own = self._inquiry.tally(Graph.from_graph6(line), self._keep_graphs)
            outcome.tally.add(own)
            if own.graphs and self._keep_graphs and not own.extremes:
                kept.append(line)
        return outcome._replace(solutions=b"".join(kept))
