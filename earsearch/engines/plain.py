"""The plain search: a tree lists graphs and knows nothing of the question, and each graph is then
judged afresh, as in `check`."""

from __future__ import annotations

import math
from collections.abc import Sequence

from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.protocol import Engine, Outcome, Root
from earsearch.questions.tally import Tally

FIRST_RULE = "1"
"""Asks a tree for its first rule, which has the fewest shortcuts."""


class PlainSearch:
    """``source`` must keep its graphs. ``habits`` notes how the family answers the ``checker``."""

    def __init__(self, source: Engine, checker: Kernel, habits: Tally, keep_graphs: bool) -> None:
        self._source, self._checker, self._habits = source, checker, habits
        self._keep_graphs = keep_graphs
        self.rule, self.stride = f"plain-{source.rule}", source.stride

    @property
    def tops(self) -> list[str]:
        return self._source.tops

    def explore(self, roots: Sequence[Root], budget: int, seconds: float = math.inf) -> Outcome:
        listed = self._source.explore(roots, budget, seconds)
        used, judged = self._checker.check(listed.solutions)
        assert used == len(listed.solutions)
        judged.tally.visited = listed.tally.visited
        judged.tally.add_habits(self._habits)
        return listed._replace(
            tally=judged.tally, solutions=judged.solutions if self._keep_graphs else b""
        )
