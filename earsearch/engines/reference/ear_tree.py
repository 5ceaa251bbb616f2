"""The search by canonical ear augmentation (Algorithm 2 of the paper)."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.metadata import version
from itertools import combinations
from typing import TYPE_CHECKING

from earsearch.engines.protocol import Outcome, Root
from earsearch.engines.reference import ears, reconstruction
from earsearch.graph import Graph
from earsearch.properties import nauty
from earsearch.questions.tally import Tally
from earsearch.searches.search import Search

if TYPE_CHECKING:
    from earsearch.families.python_file import PythonFamily


class EarTree:
    stride = 1

    def __init__(self, search: Search, keep_graphs: bool, user: PythonFamily | None = None) -> None:
        self.search, self.keep_graphs, self.user = search, keep_graphs, user
        self.problem = search.problem
        self.checks_decks = self.problem.compares_decks
        # The tree depends on nauty's canonical labels, which may change with its version.
        self.rule = f"paper-1, pynauty {version('pynauty')}"
        self.tops = [Graph.cycle(order).to_graph6() for order in range(3, search.max_order + 1)]

    def explore(self, roots: Sequence[Root], budget: int) -> Outcome:
        tally = Tally()
        solutions: list[str] = []
        unfinished: list[tuple[Graph, int]] = []
        stack = [(Graph.from_graph6(root), depth) for root, depth in reversed(roots)]
        while stack:
            graph, depth = stack.pop()
            if depth == 0 or tally.visited == budget:
                unfinished.append((graph, depth))
                continue
            tally.visited += 1
            if self._prune(graph):
                continue
            if self._is_solution(graph):
                key = graph.order, graph.size
                tally.counts[key] = tally.counts.get(key, 0) + 1
                if self.keep_graphs:
                    solutions.append(graph.to_graph6() + "\n")
            children = self._children(graph)
            if self.checks_decks:
                solutions += self._compare(children, tally)
            stack += [(child, depth - 1) for child in reversed(children)]
        return Outcome(
            tally,
            "".join(solutions).encode(),
            [(graph.to_graph6(), depth) for graph, depth in unfinished],
            [hash((graph.order, graph.size, min(graph.degrees))) for graph, _ in unfinished],
        )

    def _ask(self, test: str, graph: Graph, default: bool) -> bool:
        return self.user.ask(test, graph, default) if self.user else default

    def _contains(self, graph: Graph) -> bool:
        return self._ask("contains", graph, True)

    def _out_of_reach(self, graph: Graph) -> bool:
        """Missing vertices cost an edge each and one more, but only while some are missing."""
        missing = self.search.min_order - graph.order
        return graph.size + (missing + 1 if missing > 0 else 0) > self.search.max_size

    def _prune(self, graph: Graph) -> bool:
        return (
            self._out_of_reach(graph)
            or self.problem.ends_ears(graph)
            or not self._contains(graph)
            or self._ask("prune", graph, False)
        )

    def _is_solution(self, graph: Graph) -> bool:
        return (
            not self.problem.why_not(graph)
            and not self._ask("prune_induced", graph, False)
            and self._ask("is_solution", graph, True)
        )

    def _children(self, graph: Graph) -> list[Graph]:
        children: dict[Graph | bytes, Graph] = {}
        for child, ear in ears.augmentations(graph, self.search.max_order - graph.order):
            if self._out_of_reach(child):
                continue
            shortest = ears.shortest_deletable(child, self._contains)
            if len(ear.inner) > len(shortest[0].inner):
                continue
            if not self.checks_decks or reconstruction.is_detectably_reconstructible(child):
                if ears.is_default_deletion(child, ear, shortest):
                    children[child] = child
            elif reconstruction.is_deck_deletion(child, ear, shortest):
                # Pseudo-similar ears give one child twice.
                children.setdefault(nauty.certificate(child), child)
        return list(children.values())

    def _compare(self, children: list[Graph], tally: Tally) -> list[str]:
        doubtful = [
            child
            for child in children
            if self.search.covers(child.order, child.size)
            and not reconstruction.is_detectably_reconstructible(child)
        ]
        collisions = []
        for first, second in combinations(doubtful, 2):
            stage = reconstruction.first_difference(first, second)
            if stage is None:
                tally.collisions += 1
                collisions.append(f"{first.to_graph6()} {second.to_graph6()}\n")
            else:
                tally.told_apart[stage] += 1
        return collisions
