"""A graph in which each pair is an edge, a non-edge or open, and what follows from it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, product
from typing import NamedTuple

from earsearch.graph import Graph, members

Pairs = Iterable[tuple[int, int]]


class Bounds(NamedTuple):
    r: int
    lowest: int
    highest: int
    """Degrees."""
    min_size: int
    max_size: int


class State(NamedTuple):
    sure: Graph
    """The edges."""
    possible: Graph
    """The edges and the open pairs."""
    bounds: Bounds

    @classmethod
    def with_root(cls, order: int, degree: int, bounds: Bounds) -> State:
        star = [(0, v) for v in range(1, degree + 1)]
        others = combinations(range(1, order), 2)
        return cls(Graph.from_edges(order, star), Graph.from_edges(order, [*star, *others]), bounds)

    def open_pairs(self) -> list[tuple[int, int]]:
        return [pair for pair in self.possible.edges if not self.sure.has_edge(*pair)]

    def joined(self, pairs: Pairs) -> State:
        """A non-edge among them is a contradiction, which `settled` finds."""
        return self._replace(sure=Graph.from_edges(self.sure.order, [*self.sure.edges, *pairs]))

    def parted(self, pairs: Pairs) -> State:
        possible = self.possible
        for pair in pairs:
            possible = possible.toggled(*pair) if possible.has_edge(*pair) else possible
        return self._replace(possible=possible)

    def with_clique(self, vertices: int) -> State:
        return self.joined(combinations(members(vertices), 2))

    def possible_completions(self, v: int, w: int) -> Iterator[int]:
        return _completions(self.possible, v, w, self.bounds.r)

    def branch(self, takes_edge: bool) -> State:
        """An open pair is a non-edge, or else it and all its images under twins are edges."""
        rows = self.sure.rows
        v, w = max(self.open_pairs(), key=lambda pair: len(members(rows[pair[0]] & rows[pair[1]])))
        if not takes_edge:
            return self.parted([(v, w)])
        return self.joined((x, y) for x, y in product(self._twins(v), self._twins(w)) if x != y)

    def _twins(self, v: int) -> list[int]:
        def are_twins(w: int) -> bool:
            graphs, others = (self.sure, self.possible), ~(1 << v | 1 << w)
            return not any((graph.rows[v] ^ graph.rows[w]) & others for graph in graphs)

        return list(filter(are_twins, range(self.sure.order)))

    def settled(self) -> State | None:
        """Applies the rules until nothing changes. None if no solution extends the state."""
        state: State | None = self
        before = None
        while state and state != before:
            before = state
            for rule in (State._by_completed_pairs, State._by_degrees, State._by_owing_pairs):
                state = rule(state) if state and state._is_consistent() else None
        return state

    def _is_consistent(self) -> bool:
        return not any(sure & ~row for sure, row in zip(self.sure.rows, self.possible.rows))

    def _by_completed_pairs(self) -> State | None:
        """A pair with a completion is a non-edge, and no pair may come to have two."""
        r, pairs = self.bounds.r, list(combinations(range(self.sure.order), 2))
        if _has_two_completions(self.sure, pairs, r):
            return None
        completed = [pair for pair in pairs if any(_completions(self.sure, *pair, r))]
        harmful = [
            pair
            for pair in self.open_pairs()
            if _has_two_completions(self.sure.toggled(*pair), completed, r)
        ]
        return self.parted(completed + harmful)

    def _by_degrees(self) -> State | None:
        state, bounds = self, self.bounds
        if self.sure.size > bounds.max_size or self.possible.size < bounds.min_size:
            return None
        for v, (sure, possible) in enumerate(zip(self.sure.degrees, self.possible.degrees)):
            if possible < bounds.lowest or sure > bounds.highest:
                return None
            open_pairs = [(v, w) for w in members(self.possible.rows[v] & ~self.sure.rows[v])]
            if possible == bounds.lowest:
                state = state.joined(open_pairs)
            elif sure == bounds.highest:
                state = state.parted(open_pairs)
        return state

    def _by_owing_pairs(self) -> State | None:
        """A non-edge needs a possible completion, and what all of them share is forced."""
        state = self
        for v, w in self.possible.non_edges:
            shared = -1
            for clique in self.possible_completions(v, w):
                shared &= clique
                if not shared:
                    break
            if shared < 0:
                return None
            if shared:
                state = state.with_clique(shared | 1 << v).with_clique(shared | 1 << w)
        return state


def _completions(graph: Graph, v: int, w: int, r: int) -> Iterator[int]:
    def cliques(within: int, size: int) -> Iterator[int]:
        if not size:
            yield 0
            return
        for x in members(within)[size - 1 :]:
            for rest in cliques(within & graph.rows[x] & ((1 << x) - 1), size - 1):
                yield rest | 1 << x

    return cliques(graph.rows[v] & graph.rows[w], r - 2)


def _has_two_completions(graph: Graph, pairs: Pairs, r: int) -> bool:
    return any(i for pair in pairs for i, _ in enumerate(_completions(graph, *pair, r)))
