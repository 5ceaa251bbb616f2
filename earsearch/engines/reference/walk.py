"""The depth-first walk of a tree whose nodes each have at most one solution."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from earsearch.engines.protocol import Outcome, Root
from earsearch.graph import Graph
from earsearch.questions.tally import Tally

if TYPE_CHECKING:
    from earsearch.engines.kernel.hooks import Loaded
    from earsearch.searches.search import Search


class Visit(NamedTuple):
    solution: Graph | None
    children: list[str]
    told_apart: Sequence[int] = ()
    """For each pair of children whose decks differ, the stage that shows it."""
    collisions: Sequence[str] = ()


class PlainTree:
    """The base of a tree whose nodes each have at most one solution."""

    def __init__(self, search: Search, keep_graphs: bool, user: Loaded | None = None) -> None:
        self.search, self.problem = search, search.problem
        self.keep_graphs, self.user = keep_graphs, user

    def visit(self, word: str) -> Visit:
        raise NotImplementedError

    def kind(self, word: str) -> int:
        return len(word)

    def explore(self, roots: Sequence[Root], budget: int) -> Outcome:
        tally, solutions, unfinished = Tally(), list[str](), []
        stack = list(reversed(roots))
        while stack:
            word, depth = stack.pop()
            if depth == 0 or tally.visited == budget:
                unfinished.append((word, depth))
                continue
            tally.visited += 1
            graph, children, stages, collisions = self.visit(word)
            if graph is not None:
                key = graph.order, graph.size
                tally.counts[key] = tally.counts.get(key, 0) + 1
                solutions += [graph.to_graph6()] if self.keep_graphs else []
            for stage in stages:
                tally.told_apart[stage] += 1
            tally.collisions += len(collisions)
            solutions += collisions
            stack += [(child, depth - 1) for child in reversed(children)]
        lines = "".join(line + "\n" for line in solutions).encode()
        return Outcome(tally, lines, unfinished, [self.kind(word) for word, _ in unfinished])

    def ask(self, test: str, graph: Graph, default: bool) -> bool:
        return self.user.ask(test, graph, default) if self.user else default

    def is_solution(self, graph: Graph) -> bool:
        """For a tree that leaves the constraints and a family's prunes to the end."""
        return not (
            self.problem.why_not(graph)
            or self.ask("prune_induced", graph, False)
            or self.ask("prune", graph, False)
        ) and self.ask("is_solution", graph, True)
