"""Decides which given graphs are solutions of a search, by a user's own tests too."""

from __future__ import annotations

from earsearch.engines.protocol import Engine
from earsearch.engines.setup import Setup
from earsearch.engines.trees import EARS
from earsearch.graph import Graph
from earsearch.searches.search import Search


class FamilyJudge:
    """Asks a user's family about one graph, as a walk would. Any 2-connected graph is a node of
    the ear tree, and any graph one of the reference's vertex tree, so those do the asking."""

    def __init__(self, setup: Setup) -> None:
        if EARS in setup.search.problem.trees:
            self._setup = setup._replace(tree=EARS)
        else:
            self._setup = setup._replace(tree="vertices", engine="reference")
        self._engine = self._setup.open()
        self._unpruned: Engine | None = None

    def accepts(self, graph: Graph) -> bool:
        return _counts(self._engine, graph)

    def why_not(self, graph: Graph) -> str | None:
        if self.accepts(graph):
            return None
        self._unpruned = self._unpruned or self._setup.open(prune=False)
        pruned = _counts(self._unpruned, graph)
        return "the family prunes it" if pruned else "the family does not accept it"


def _counts(engine: Engine, graph: Graph) -> bool:
    return bool(engine.explore([(graph.to_graph6(), 1)], 1).tally.graphs)


class Judge:
    def __init__(self, search: Search) -> None:
        self._problem = search.problem
        self._family = FamilyJudge(Setup.choose(search, None, False)) if search.language else None

    def why_not(self, graph: Graph) -> str | None:
        """None for a solution."""
        fault = self._problem.why_in_no_solution(graph)
        return fault or (self._family.why_not(graph) if self._family else None)
