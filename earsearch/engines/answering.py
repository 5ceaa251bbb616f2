"""A plain tree as an engine. It asks a question of each graph that the tree finds, and never prunes
by it, so it is an oracle for the kernel's prunes as well as for its values."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from earsearch.engines.definition import Definition
from earsearch.engines.program import Program
from earsearch.engines.protocol import Outcome, Root
from earsearch.graph import Graph


class Answering:
    def __init__(self, tree_class: Any, program: Program, prune: bool) -> None:
        search, self._keep_graphs = program.search, program.keep_graphs
        self._loaded = program.family.load(search, prune)
        self._asked = Definition(program, self._loaded) if any(search.question) else None
        self._tree = tree_class(search, self._keep_graphs or bool(self._asked), self._loaded)
        self.rule, self.stride = self._tree.rule, 1

    @property
    def tops(self) -> list[str]:
        return list(self._tree.tops)

    def explore(
        self, roots: Sequence[Root], budget: int, seconds: float = math.inf, total: object = None
    ) -> Outcome:
        outcome: Outcome = self._tree.explore(roots, budget)
        if self._asked:
            outcome.tally.counts, kept = {}, []
            for line in outcome.solutions.splitlines(keepends=True):
                own = self._asked.tally(Graph.from_graph6(line), self._keep_graphs)
                outcome.tally.add(own)
                if own.graphs and self._keep_graphs and not own.extremes:
                    kept.append(line)
            outcome = outcome._replace(solutions=b"".join(kept))
        if self._loaded:
            outcome.tally.add_habits(self._loaded.habits)
        return outcome
