"""The search by canonical ear augmentation (Algorithm 2 of the paper)."""

from __future__ import annotations

from importlib.metadata import version
from itertools import combinations

from earsearch.engines.reference import ears, reconstruction
from earsearch.engines.reference.walk import PlainTree, Visit
from earsearch.graph import Graph
from earsearch.properties import nauty


class EarTree(PlainTree):
    # The tree depends on nauty's canonical labels, which may change with its version.
    rule = f"paper-1, pynauty {version('pynauty')}"

    @property
    def tops(self) -> list[str]:
        return [Graph.cycle(order).to_graph6() for order in range(3, self.search.max_order + 1)]

    def kind(self, word: str) -> int:
        graph = Graph.from_graph6(word)
        return hash((graph.order, graph.size, min(graph.degrees)))

    def visit(self, word: str) -> Visit:
        graph = Graph.from_graph6(word)
        if self._prune(graph):
            return Visit(None, [])
        solution, children = graph if self._is_solution(graph) else None, self._children(graph)
        decks = self._compare(children if self.problem.compares_decks else [])
        return Visit(solution, [child.to_graph6() for child in children], *decks)

    def _contains(self, graph: Graph) -> bool:
        return self.ask("contains", graph, True)

    def _out_of_reach(self, graph: Graph) -> bool:
        """Missing vertices cost an edge each and one more, but only while some are missing."""
        missing = self.search.min_order - graph.order
        return graph.size + (missing + 1 if missing > 0 else 0) > self.search.max_size

    def _prune(self, graph: Graph) -> bool:
        return (
            self._out_of_reach(graph)
            or self.problem.ends_ears(graph)
            or not self._contains(graph)
            or self.ask("prune", graph, False)
        )

    def _is_solution(self, graph: Graph) -> bool:
        return (
            not self.problem.why_not(graph)
            and not self.ask("prune_induced", graph, False)
            and self.ask("is_solution", graph, True)
        )

    def _children(self, graph: Graph) -> list[Graph]:
        children: dict[Graph | bytes, Graph] = {}
        for child, ear in ears.augmentations(graph, self.search.max_order - graph.order):
            if self._out_of_reach(child):
                continue
            shortest = ears.shortest_deletable(child, self._contains)
            if len(ear.inner) > len(shortest[0].inner):
                continue
            if not self.problem.compares_decks or reconstruction.is_detectably_reconstructible(
                child
            ):
                if ears.is_default_deletion(child, ear, shortest):
                    children[child] = child
            elif reconstruction.is_deck_deletion(child, ear, shortest):
                # Pseudo-similar ears give one child twice.
                children.setdefault(nauty.certificate(child), child)
        return list(children.values())

    def _compare(self, children: list[Graph]) -> tuple[list[int], list[str]]:
        doubtful = [
            child
            for child in children
            if self.search.covers(child.order, child.size)
            and not reconstruction.is_detectably_reconstructible(child)
        ]
        pairs = [
            (a, b, reconstruction.first_difference(a, b)) for a, b in combinations(doubtful, 2)
        ]
        collisions = [f"{a.to_graph6()} {b.to_graph6()}" for a, b, stage in pairs if stage is None]
        return [stage for *_, stage in pairs if stage is not None], collisions
