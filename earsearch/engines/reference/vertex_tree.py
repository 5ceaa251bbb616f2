"""Canonical augmentation by a vertex, with only the plainest look-ahead. A word is its graph."""

from __future__ import annotations

from collections.abc import Iterator
from importlib.metadata import version

from earsearch.engines.reference.walk import PlainTree, Visit
from earsearch.graph import Graph, members
from earsearch.properties import nauty
from earsearch.properties.cuts import is_biconnected


class VertexTree(PlainTree):
    """A graph's parent lacks the canonical one of its vertices of least degree."""

    deletes = "least"
    tops = (Graph((0,)).to_graph6(),)

    @property
    def rule(self) -> str:
        return f"plain-vertices-{self.deletes}-1, pynauty {version('pynauty')}"

    def kind(self, word: str) -> int:
        graph = Graph.from_graph6(word)
        return (graph.order * 4096 + graph.size) * 4096 + min(graph.degrees)

    def visit(self, word: str) -> Visit:
        graph = Graph.from_graph6(word)
        if self._prune(graph):
            return Visit(None, [])
        is_solution = not self.problem.why_not(graph) and self.ask("is_solution", graph, True)
        return Visit(graph if is_solution else None, [g.to_graph6() for g in self._children(graph)])

    def _prune(self, graph: Graph) -> bool:
        """Every ancestor of a graph is an induced subgraph of it."""
        if self.search.constraints.inherited_fault(graph) or self.ask(
            "prune_induced", graph, False
        ):
            return True
        # Where the search has only 2-connected graphs, these two were promised no others.
        if self.problem.connectivity > 1 and not is_biconnected(graph):
            return False
        return bool(self.problem.lasting_fault(graph) or self.ask("prune", graph, False))

    def _children(self, parent: Graph) -> Iterator[Graph]:
        seen, new = set(), parent.order
        for neighbours in self._neighbourhoods(parent):
            rows = (row | (neighbours >> v & 1) << new for v, row in enumerate(parent.rows))
            child = Graph((*rows, neighbours))
            degrees = child.degrees
            extreme = min(degrees) if self.deletes == "least" else max(degrees)
            if degrees[new] != extreme or self._is_out_of_reach(child):
                continue
            canonical = next(v for v in nauty.canonical_order(child) if degrees[v] == extreme)
            orbits, form = nauty.group(child).orbits, nauty.certificate(child)
            if orbits[canonical] == orbits[new] and form not in seen:
                seen.add(form)
                yield child

    def _neighbourhoods(self, parent: Graph) -> Iterator[int]:
        """Twins can be swapped, so each class of them is taken from its first vertex on."""
        search, rows = self.search, parent.rows
        most = min(search.max_size - parent.size, search.constraints["max_degree"])
        if self.deletes == "least":
            most = min(most, min(parent.degrees) + 1)

        def subsets(chosen: int, pool: int, room: int) -> Iterator[int]:
            yield chosen
            while pool and room:
                v = members(pool)[0]
                yield from subsets(chosen | 1 << v, pool ^ 1 << v, room - 1)
                for w in members(pool):
                    if not (rows[v] ^ rows[w]) & ~(1 << v | 1 << w):
                        pool ^= 1 << w

        if parent.order < search.max_order:
            yield from subsets(0, (1 << parent.order) - 1, most)

    def _is_out_of_reach(self, graph: Graph) -> bool:
        """Each vertex to come adds at most 1 to a degree, and one edge for each earlier vertex."""
        search, to_come = self.search, self.search.max_order - graph.order
        most = graph.size + sum(range(graph.order, search.max_order))
        return (
            most < search.min_size
            or min(graph.degrees) + to_come < search.constraints["min_degree"]
        )


class GreatestVertexTree(VertexTree):
    deletes = "greatest"
