"""The completion tree for uniquely K_r-saturated graphs, as in docs/proofs/completion-tree.md.

It keeps to the plainest form of each step, so it is not the kernel's tree, but finds the same
graphs. A word is the order, the root's degree, the cliques of stage one as bit masks, and the
decisions of stage two: ``7-4-6-24-01``.
"""

from __future__ import annotations

from collections.abc import Iterator
from importlib.metadata import version
from typing import NamedTuple

from earsearch.engines.protocol import KINDS_PER_CLAN
from earsearch.engines.reference.completion_state import Bounds, State
from earsearch.engines.reference.walk import PlainTree, Visit
from earsearch.graph import Graph, members
from earsearch.properties import nauty
from earsearch.searches.search import Search


class Node(NamedTuple):
    order: int
    degree: int
    """Of the root, vertex 0, whose neighbours are 1 to this."""
    cliques: tuple[int, ...]
    """The completions of the root's non-edges, in the order of their other ends."""
    decisions: str

    @classmethod
    def parse(cls, word: str) -> Node:
        order, degree, *cliques, decisions = word.split("-")
        return cls(int(order), int(degree), tuple(map(int, cliques)), decisions)

    def word(self) -> str:
        return "-".join(map(str, (self.order, self.degree, *self.cliques, self.decisions)))


class CompletionTree(PlainTree):
    """Rooted at a vertex of least degree."""

    rooting = "least"

    def __init__(self, search: Search, keep_graphs: bool, user: None = None) -> None:
        super().__init__(search, keep_graphs)
        self.rule = f"plain-completions-{self.rooting}-1, pynauty {version('pynauty')}"
        self._states: dict[Node, State | None] = {}
        orders = range(search.min_order, search.max_order + 1)
        self.tops = [Node(n, d, (), "").word() for n in orders for d in self._degrees(n)]

    def _degrees(self, order: int) -> range:
        wanted = self.search.constraints
        lowest = max(2 * self.search.clique - 4, wanted["min_degree"])
        return range(lowest, min(order - 3, wanted["max_degree"]) + 1)

    def kind(self, word: str) -> int:
        node = Node.parse(word)
        top = (node.order * 64 + node.degree) * 64 + len(node.cliques)
        return top * KINDS_PER_CLAN + len(node.decisions)

    def visit(self, word: str) -> Visit:
        node = Node.parse(word)
        graph = self._solution_at(node)
        is_kept = graph and self._is_kept(node, graph)
        return Visit(graph if is_kept else None, [child.word() for child in self._children(node)])

    def _state(self, node: Node) -> State | None:
        """After propagation. None if that shows the node to have no solution."""
        if node not in self._states:
            if len(self._states) > 10_000:
                self._states.clear()
            state = self._step(node)
            self._states[node] = state and state.settled()
        return self._states[node]

    def _step(self, node: Node) -> State | None:
        if node.decisions:
            parent = self._state(node._replace(decisions=node.decisions[:-1]))
            return parent and parent.branch(takes_edge=node.decisions[-1] == "1")
        if node.cliques:
            parent = self._state(node._replace(cliques=node.cliques[:-1]))
            stranger = node.degree + len(node.cliques)
            return parent and parent.with_clique(node.cliques[-1] | 1 << stranger)
        degrees, search = self._degrees(node.order), self.search
        lowest = node.degree if self.rooting == "least" else degrees[0]
        highest = degrees[-1] if self.rooting == "least" else node.degree
        bounds = Bounds(search.clique, lowest, highest, search.min_size, search.max_size)
        return State.with_root(node.order, node.degree, bounds)

    def _children(self, node: Node) -> list[Node]:
        state = self._state(node)
        if not state:
            return []
        if node.degree + len(node.cliques) < node.order - 1:
            return list(self._add_a_clique(node, state))
        decisions = "01" if state.open_pairs() else ""
        return [node._replace(decisions=node.decisions + decision) for decision in decisions]

    def _add_a_clique(self, node: Node, state: State) -> Iterator[Node]:
        """One child of each class, if its new clique is the canonical one to delete."""
        stranger, seen = node.degree + 1 + len(node.cliques), set()
        for clique in state.possible_completions(0, stranger):
            child = node._replace(cliques=(*node.cliques, clique))
            incidence, sides = _incidence_graph(child)
            last = nauty.canonical_order(incidence, sides)[-1]
            orbits = nauty.group(incidence, sides).orbits
            form = nauty.certificate(incidence, sides)
            if orbits[last] == orbits[-1] and form not in seen:
                seen.add(form)
                yield child

    def _solution_at(self, node: Node) -> Graph | None:
        state = self._state(node)
        in_stage_two = node.degree + len(node.cliques) == node.order - 1
        return state.sure if state and in_stage_two and not state.open_pairs() else None

    def _is_kept(self, leaf: Node, graph: Graph) -> bool:
        """Only under the canonical root, and there only at the first leaf with a copy of it."""
        root = next(v for v in nauty.canonical_order(graph) if graph.degrees[v] == leaf.degree)
        orbits = nauty.group(graph).orbits
        if orbits[root] != orbits[0]:
            return False
        rooted = [{0}, set(range(1, graph.order))]
        form, stack = nauty.certificate(graph, rooted), [leaf._replace(decisions="")]
        while True:
            node = stack.pop()
            if (other := self._solution_at(node)) and nauty.certificate(other, rooted) == form:
                return node == leaf
            stack += reversed(self._children(node))


class GreatestCompletionTree(CompletionTree):
    rooting = "greatest"


def _incidence_graph(node: Node) -> tuple[Graph, list[set[int]]]:
    """The root's neighbours and the cliques, as the two sides of a bipartite graph."""
    cliques = dict(enumerate(node.cliques, node.degree))
    edges = ((v - 1, i) for i, clique in cliques.items() for v in members(clique))
    graph = Graph.from_edges(node.degree + len(cliques), edges)
    return graph, [set(range(node.degree)), set(cliques)]
