"""The depth-first walk of a tree whose nodes each have at most one solution."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from earsearch.engines.protocol import Outcome, Root
from earsearch.graph import Graph
from earsearch.questions.tally import Tally

if TYPE_CHECKING:
    from earsearch.families.python_file import PythonFamily
    from earsearch.searches.search import Search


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


class PlainTree:
    """The base of a tree whose nodes each have at most one solution."""

    stride = 1

    def __init__(self, search: Search, keep_graphs: bool, user: PythonFamily | None = None) -> None:
        self.search, self.keep_graphs, self.user = search, keep_graphs, user

    def visit(self, word: str) -> Visit:
        raise NotImplementedError

    def kind(self, word: str) -> int:
        return len(word)

    def explore(self, roots: Sequence[Root], budget: int) -> Outcome:
        return explore(roots, budget, self.keep_graphs, self.visit, self.kind)

    def ask(self, test: str, graph: Graph, default: bool) -> bool:
        return self.user.ask(test, graph, default) if self.user else default

    def is_solution(self, graph: Graph) -> bool:
        """For a tree that leaves the constraints and a family's prunes to the end."""
        return not (
            self.search.problem.why_not(graph)
            or self.ask("prune_induced", graph, False)
            or self.ask("prune", graph, False)
        ) and self.ask("is_solution", graph, True)
