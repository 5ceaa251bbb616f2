"""Judges one graph by the plain definitions, and by a user's own tests."""

from __future__ import annotations

from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.setup import Setup
from earsearch.graph import Graph
from earsearch.questions.question import Question


class FamilyJudge:
    """Asks a user's family about a graph that is otherwise a solution, as a walk would."""

    def __init__(self, setup: Setup) -> None:
        self._setup = setup._replace(search=setup.search._replace(question=Question()))
        self._kernel, self.habits = self._setup.open_checker()
        self._unpruned: Kernel | None = None

    def accepts(self, graph: Graph) -> bool:
        return _accepts(self._kernel, graph)

    def why_not(self, graph: Graph) -> str | None:
        if not self._setup.search.language or self.accepts(graph):
            return None
        self._unpruned = self._unpruned or self._setup.open_checker(prune=False)[0]
        pruned = _accepts(self._unpruned, graph)
        return "the family prunes it" if pruned else "the family does not accept it"


def _accepts(kernel: Kernel, graph: Graph) -> bool:
    return bool(kernel.check(graph.to_graph6().encode() + b"\n")[1].solutions)
