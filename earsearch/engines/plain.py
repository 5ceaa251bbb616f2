"""The plain search: a tree lists graphs and knows nothing of the question, and each graph is then
judged afresh, as in `check`."""

from __future__ import annotations

import math
from collections.abc import Sequence

from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.protocol import Engine, Outcome, Root


class PlainSearch:
    """``source`` must keep its graphs."""

    def __init__(self, source: Engine, checker: Kernel, keep_graphs: bool) -> None:
        self._source, self._checker = source, checker
        self._keep_graphs = keep_graphs
        self.rule, self.stride = f"plain-{source.rule}", source.stride

    @property
    def tops(self) -> list[str]:
        return self._source.tops

    def explore(
        self, roots: Sequence[Root], budget: int, seconds: float = math.inf, total: object = None
    ) -> Outcome:
        listed = self._source.explore(roots, budget, seconds)
        used, judged = self._checker.check(listed.solutions, total=total)
        assert used == len(listed.solutions)
        judged.tally.visited = listed.tally.visited
        return listed._replace(
            tally=judged.tally, solutions=judged.solutions if self._keep_graphs else b""
        )
