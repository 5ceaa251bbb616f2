"""The plain evaluator of formulas. It follows the definitions, and shares only the typed tree with
the compiled code, so each checks the other."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import combinations
from typing import Any, Protocol

from earsearch.errors import Abandoned
from earsearch.expressions.arithmetic import FUNCTIONS, Value, exact, whole
from earsearch.expressions.evaluator import apply
from earsearch.expressions.tree import (
    FOR,
    GRAPH,
    INVARIANT,
    LOOP,
    REAL,
    SET,
    VARIABLE,
    WHEN,
    Node,
    Term,
    element_of,
)
from earsearch.formats.graph6 import MAX_ORDER
from earsearch.graph import Graph
from earsearch.properties import PROPERTIES
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import INFINITY, NUMBER, WHOLE
from earsearch.reals.functions import in_order, kind_of_reals
from earsearch.reals.real import Real, Reckoning

Vertices = frozenset[Hashable]
Bindings = Mapping[int, Any]
_TURNS_PER_POLL = 200


class Own(Protocol):
    """A user's own invariants."""

    def measure(self, name: str, graph: Graph) -> Value: ...


def plain_value(
    term: Term, graph: Graph, own: Own | None = None, is_abandoned: Callable[[], bool] = bool
) -> Any:
    """Raises `ArithmeticError` where a formula has no value."""
    if term.formula:
        value = _Evaluation(graph, own, is_abandoned).value(term.formula, {})
        if term.type == GRAPH:
            return value.numbered
        return +value if term.type in (WHOLE, NUMBER, REAL) else value
    if own and term.is_own:
        if not 0 < graph.order <= MAX_ORDER:
            raise ArithmeticError(f"your {term.name} of a graph with {graph.order} vertices")
        return own.measure(term.name, graph)
    return _built_in(term, graph)


@lru_cache(maxsize=1 << 14)
def _built_in(term: Term, graph: Graph) -> Value:
    known = PROPERTIES[term.name]
    patterns = [read_subgraph(term.pattern, induced=True)] if term.pattern else []
    value: Value = known.value(graph, *patterns) if graph.order else known.of_no_vertices
    return exact(value) if term.type == NUMBER else value


class _Graph:
    """Its vertices keep their names in a subgraph. Those of a line graph are edges."""

    def __init__(self, neighbours: Mapping[Hashable, Vertices]) -> None:
        self.neighbours, self.vertices = neighbours, frozenset(neighbours)
        self._distances: dict[Hashable, dict[Hashable, int]] = {}

    @cached_property
    def edges(self) -> list[Vertices]:
        return list(
            dict.fromkeys(frozenset((v, w)) for v, row in self.neighbours.items() for w in row)
        )

    @cached_property
    def numbered(self) -> Graph:
        bit = {v: 1 << place for place, v in enumerate(self.neighbours)}.__getitem__
        return Graph(tuple([sum(map(bit, row)) for row in self.neighbours.values()]))

    def around(self, part: Iterable[Hashable]) -> Vertices:
        return frozenset().union(*map(self.neighbours.__getitem__, part))

    def distance(self, start: Hashable, end: Hashable) -> float:
        if start not in self._distances:
            found, waiting = {start: 0}, [start]
            for v in waiting:
                for w in self.neighbours[v].difference(found):
                    found[w] = found[v] + 1
                    waiting.append(w)
            self._distances[start] = found
        return self._distances[start].get(end, INFINITY)


def _joining(among: Iterable[Any], are_joined: Callable[[Any, Any], object]) -> _Graph:
    return _Graph({v: frozenset(w for w in among if v != w and are_joined(v, w)) for v in among})


def _with_edge(graph: _Graph, u: Hashable, v: Hashable) -> _Graph:
    if u == v:
        raise ArithmeticError("an edge from a vertex to itself")
    rows = graph.neighbours
    return _Graph({**rows, u: rows[u] | {v}, v: rows[v] | {u}})


def _without_edge(graph: _Graph, u: Hashable, v: Hashable) -> _Graph:
    return _Graph({w: row - {u, v} if w in (u, v) else row for w, row in graph.neighbours.items()})


def _item(sequence: tuple[Value, ...], place: int) -> Value:
    if not -len(sequence) <= place < len(sequence):
        raise ArithmeticError(f"the index {place} in a sequence of {len(sequence)}")
    return sequence[place]


def _spectrum(graph: _Graph, matrix: str) -> tuple[Value, ...]:
    from earsearch.expressions.matrices import matrix_of

    return kind_of_reals().spectrum(matrix_of(graph.numbered, matrix))


def _subsets(pool: Vertices, size: int | None = None) -> Iterator[tuple[Vertices]]:
    sizes = [k for k in range(len(pool) + 1) if size in (None, k)]
    return ((frozenset(part),) for k in sizes for part in combinations(pool, k))


_OPERATORS: dict[str, Callable[..., Any]] = {
    "induced": lambda g, part: _Graph(
        {v: row & part for v, row in g.neighbours.items() if v in part}
    ),
    "complement": lambda g: _joining(g.neighbours, lambda v, w: w not in g.neighbours[v]),
    "line_graph": lambda g: _joining(g.edges, operator.and_),
    "graph_power": lambda g, k: _joining(g.neighbours, lambda v, w: g.distance(v, w) <= k),
    "with_edge": _with_edge,
    "without_edge": _without_edge,
    "V": lambda graph: graph.vertices,
    "set": lambda *vertices: frozenset(vertices),
    **{"&": operator.and_, "|": operator.or_, "^": operator.xor, "without": operator.sub},
    **{"has": operator.contains, "same": operator.eq, "len": len, "truth": bool, "whole": whole},
    "distance": lambda u, v, graph: graph.distance(u, v),
    "list": lambda *items: tuple(+item for item in items),
    "reversed": lambda items: items[::-1],
    "distinct": lambda items: items[:1] + tuple(b for a, b in zip(items, items[1:]) if a != b),
    **dict.fromkeys(("rounded", "roughly"), lambda value: value),
    "item": _item,
    "slice": lambda items, start, end: items[start:end],
    # The domains give the values of their variables.
    **dict.fromkeys(("members", "items"), zip),
    "edges": lambda graph: graph.edges,
    "pairs": lambda part: combinations(part, 2),
    "subsets": _subsets,
    "range": lambda start, end: zip(range(start, end)),
}
_LOOPS: dict[str, tuple[Any, Callable[[Any], Any], Callable[[Any, Any], Any]]] = {
    "sum": (0, operator.pos, lambda a, b: exact(a + b)),
    "prod": (1, operator.pos, lambda a, b: exact(a * b)),
    "min": (INFINITY, operator.pos, FUNCTIONS["min"]),
    "max": (-INFINITY, operator.pos, FUNCTIONS["max"]),
    "all": (True, bool, operator.and_),
    "any": (False, bool, operator.or_),
    "union": (frozenset(), lambda v: frozenset([v]), operator.or_),
    "sorted": ((), lambda item: (+item,), operator.add),
}
"""Each kind's value for no element, its value for one, and how two of its values combine. A
sequence is sorted only at the end."""


def _finished(kind: str, value: Any) -> Any:
    return tuple(in_order(value)) if kind == "sorted" else value


def _identity(value: Any) -> Any:
    return value.identity if isinstance(value, Real) else value


def _differ(a: Any, b: Any) -> bool:
    """This is not a comparison that the user asked for, so it is no close call."""
    with Reckoning():
        return bool(a != b)


class _Evaluation:
    def __init__(self, graph: Graph, own: Own | None, is_abandoned: Callable[[], bool]) -> None:
        self._given, self._own, self._is_abandoned = graph, own, is_abandoned
        self._graph = _Graph({v: frozenset(graph.neighbours(v)) for v in graph})
        self._latest: dict[str, tuple[list[Any], Any]] = {}
        self._turns = 0

    def value(self, node: Node, bound: Bindings) -> Any:
        op = node.op
        if op == VARIABLE:
            return bound[node.value]
        if op == "G":
            return self._graph
        if op not in (INVARIANT, LOOP, "of", "spectrum", "polynomial") and node.type != GRAPH:
            return self._find(node, bound)
        # It is not found again while its variables keep their values.
        variables = [_identity(bound[one]) for one in sorted(node.free)]
        latest = self._latest.get(node.key)
        if not latest or latest[0] != variables:
            latest = self._latest[node.key] = variables, self._find(node, bound)
        return latest[1]

    def _find(self, node: Node, bound: Bindings) -> Any:
        op = node.op
        if op == INVARIANT:
            return plain_value(node.value, self._given, self._own)
        if node.is_simple or op == "if":
            return apply(node, self.value, bound)
        if op == LOOP:
            return self._loop(node, bound)
        operands = [self.value(one, bound) for one in node.operands]
        if op == "of":
            return plain_value(node.value, operands[0].numbered, self._own)
        if op == "spectrum":
            return _spectrum(operands[0], node.value)
        if op == "polynomial":
            from earsearch.expressions.polynomials import polynomial_of

            return polynomial_of(operands[0].numbered, node.value, self._count_turn)
        if op not in ("N", "inside"):
            return _OPERATORS[op](*operands)
        part = operands[0] if node.operands[0].type == SET else {operands[0]}
        if op == "N":
            return operands[1].around(part)
        if not part <= operands[1]:
            raise ArithmeticError("a vertex that is not in the graph that it is asked of")
        return operands[0]

    def _loop(self, node: Node, bound: Bindings) -> Any:
        (clause,), kind = node.operands, node.value
        domain, element = clause.operands[0], element_of(clause)
        is_size = element.op == "len" and element.operands[0].op == VARIABLE
        is_size = is_size and (element.operands[0].value,) == clause.value
        if not (kind in ("min", "max") and is_size and len(domain.operands) == 1):
            return _finished(kind, self._fold(kind, clause, bound))
        # The smallest or the largest set: those beyond it are not asked.
        pool = self.value(domain.operands[0], bound)
        for size in sorted(range(len(pool) + 1), reverse=kind == "max"):
            if self._fold(kind, clause, bound, _subsets(pool, size), size) == size:
                return size
        return _LOOPS[kind][0]

    def _fold(
        self,
        kind: str,
        clause: Node,
        bound: Bindings,
        turns: Iterable[Any] | None = None,
        enough: object = None,
    ) -> Any:
        """Once the result is ``enough``, no other turn matters, even if it has no value. So the
        order of the turns makes no difference."""
        result, alone, combine = _LOOPS[kind]
        if clause.op == WHEN:
            test, rest = clause.operands
            return (
                self._fold(kind, rest, bound, None, enough) if self.value(test, bound) else result
            )
        if clause.op != FOR:
            return alone(self.value(clause, bound))
        enough, failure = {"all": False, "any": True}.get(kind, enough), None
        for turn in self.value(clause.operands[0], bound) if turns is None else turns:
            self._count_turn()
            try:
                result = combine(result, self._turn(kind, clause, bound, tuple(turn), enough))
            except ArithmeticError as error:
                if enough is None:
                    raise
                failure = error
            if enough is not None and result == enough:
                return result
        if failure:
            raise failure
        return result

    def _turn(self, kind: str, clause: Node, bound: Bindings, turn: Any, enough: object) -> Any:
        first, *others = [
            self._fold(
                kind, clause.operands[1], {**bound, **dict(zip(clause.value, one))}, None, enough
            )
            for one in ([turn, turn[::-1]] if turn[1:] else [turn])
        ]
        if others and _differ(_finished(kind, first), _finished(kind, *others)):
            raise ArithmeticError(
                "a term that changes when the two vertices of a pair change places, and so depends "
                "on the labels,"
            )
        return first

    def _count_turn(self) -> None:
        self._turns += 1
        if not self._turns % _TURNS_PER_POLL and self._is_abandoned():
            raise Abandoned(f"the graph {self._given.to_graph6()}")
