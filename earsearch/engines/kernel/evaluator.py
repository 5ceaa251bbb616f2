"""Tells the kernel what a question makes of the values that it finds. It remembers each answer."""

from __future__ import annotations

from typing import Any

from earsearch.engines.kernel import library as c
from earsearch.engines.kernel.hooks import CInvariant, Hooks
from earsearch.errors import QuestionFailed
from earsearch.expressions.arithmetic import Value
from earsearch.expressions.tree import Term
from earsearch.graph import Graph
from earsearch.properties import PROPERTIES
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import (
    BY_EARS,
    BY_EDGES,
    BY_VERTICES,
    CONDITION,
    INFINITY,
    ITSELF,
    TRUTH,
)
from earsearch.questions.answers import Cell, Inquiry, Own, plain_value
from earsearch.questions.question import DELETIONS, Question
from earsearch.questions.tally import MOST_CELLS, Shown, Tally, magnitude

_NO, _YES = -1, -2
_INFINITE = (1 << 63) - 1
_FIRST_ALIAS = 1 << 62
"""From here on, a value in the kernel stands for one that is large or no integer."""
_WAYS = (BY_VERTICES, BY_EDGES, BY_EARS)
_VERTICES, _EDGES = Term("vertices"), Term("edges")


class _Needs(Exception):
    """The verdict depends on an invariant that is not known yet."""


class Evaluator:
    def __init__(self, question: Question, own: Own, hooks: Hooks) -> None:
        inquiry = Inquiry(question)
        self._inquiry, self._own, self._hooks = inquiry, own, hooks
        self._terms = list(dict.fromkeys([_EDGES, *inquiry.terms]))
        self._cells: list[tuple[int, int, Cell]] = []
        self._numbers: dict[tuple[int, int, Cell], int] = {}
        self._aliases: dict[tuple[type, Value], int] = {(float, INFINITY): _INFINITE}
        self._meanings: dict[int, Value] = {_INFINITE: INFINITY}
        self._scored: dict[float, Shown] = {}
        self.invariants = [self._describe(term) for term in self._terms]
        ways = [way for way in _WAYS if inquiry.prunes(way)]
        self.record = c.CEvaluator(
            c.Decide(self._decide),
            c.Evaluate(self._evaluate),
            sum(1 << way for way in (ITSELF, *ways)),
            inquiry.objective is not None,
        )
        if question.compares:
            self._compare(question)

    def _compare(self, question: Question) -> None:
        """Nothing is known of how a family's tests move."""
        from earsearch.questions.critical import ends_critical_graphs, lasts_with_edges

        record, hooks = self.record, self._hooks
        record.vertex_critical, record.edge_critical = (k in question.critical for k in DELETIONS)
        record.maximal = question.maximal
        if not hooks.is_solution:
            ends = (way for way in _WAYS if ends_critical_graphs(question, way))
            record.critical_ends = sum(1 << way for way in ends)
            may_look_ahead = question.maximal and not (hooks.prune or hooks.prune_induced)
            record.edges_keep_condition = may_look_ahead and lasts_with_edges(question)
        record.matters |= record.critical_ends | record.edges_keep_condition << BY_VERTICES

    def _describe(self, term: Term) -> c.CProperty:
        known, own = PROPERTIES.get(term.name), self._own.get(term.name)
        if known and known.in_kernel and term != _VERTICES:
            pattern = (
                read_subgraph(term.pattern, True).to_graph6().encode() if term.pattern else None
            )
            return c.CProperty(term.name.encode(), 0, pattern, None)
        return c.CProperty(
            None, 0, None, c.address(own.function) if isinstance(own, CInvariant) else None
        )

    def _decide(self, pointer: Any) -> None:
        try:
            self._hooks.reply.value = self._next_step(pointer.contents)
        except BaseException as error:
            self._hooks.error = error

    def _next_step(self, asked: c.CQuery) -> int:
        known: dict[Term, Value] = {_VERTICES: asked.order}

        def values(term: Term) -> Value:
            if term not in known:
                raise _Needs(term)
            return known[term]

        try:
            for i in range(asked.known):
                term, value = self._terms[asked.invariants[i]], asked.values[i]
                is_truth = term.name in PROPERTIES and PROPERTIES[term.name].kind == TRUTH
                meaning = self._meanings.get(value, value)
                known[term] = bool(meaning) if is_truth else meaning
            if asked.matter == CONDITION:
                return _NO if self._inquiry.unmet(values) else _YES
            if asked.matter != ITSELF:
                return _YES if self._inquiry.may_grow(asked.matter, asked.to_come, values) else _NO
            if (cell := self._inquiry.cell(values)) is None:
                return _NO
            # Only the best graphs count, so with an extreme the tree leaves their sizes to us.
            size = 0 if cell.objective is None else int(values(_EDGES))
            asked.cell, asked.score = self._number(asked.order, size, cell), self._score(cell)
            return _YES
        except _Needs as need:
            return self._terms.index(need.args[0])

    def _number(self, *key: Any) -> int:
        if key not in self._numbers:
            if len(self._cells) >= MOST_CELLS * (10 if self._inquiry.objective else 1):
                raise QuestionFailed(
                    f"the table has over {len(self._cells)} cells, which is the limit"
                )
            self._numbers[key] = len(self._cells)
            self._cells.append(key)
        return self._numbers[key]

    def _score(self, cell: Cell) -> float:
        """Rounding keeps the order of two values, unless it makes them equal."""
        if cell.objective is None:
            return 0
        score = self._inquiry.sign * float(magnitude(cell.objective))
        if (other := self._scored.setdefault(score, cell.objective)) != cell.objective:
            raise QuestionFailed(f"the values {other} and {cell.objective} are too close to rank")
        return score

    def _evaluate(self, place: int, pointer: Any, answer: Any) -> None:
        try:
            graph = Graph(tuple(pointer.contents.neighbours[: pointer.contents.order]))
            value = plain_value(self._terms[place], graph, self._own)
            if type(value) is not int or abs(value) >= _FIRST_ALIAS:
                alias = self._aliases.setdefault(
                    (type(value), value), _FIRST_ALIAS + len(self._aliases)
                )
                self._meanings[alias], value = value, alias
            answer[0], self._hooks.reply.value = value, _YES
        except BaseException as error:
            self._hooks.error = error

    def count(self, lines: bytes, graphs: bytes, tally: Tally) -> bytes:
        """Adds the kernel's cells to the tally, and returns the graphs that are left."""
        words, inquiry = lines.decode().split(), self._inquiry
        rows = [(*self._cells[int(c)], int(n), g) for c, n, g in zip(*[iter(words)] * 3)]
        if not inquiry.objective:
            for order, _, cell, number, example in rows if inquiry.tallied else ():
                tally.add_cell((order, *cell.values), number, example)
            return graphs
        best = {
            row[0]: row[2].objective for row in sorted(rows, key=lambda row: self._score(row[2]))
        }
        for row in rows:
            if row[2].objective == best[row[0]]:
                inquiry.count(tally, *row)
        left = graphs.decode().split()
        for order, value in sorted(best.items()):
            assert value is not None
            number = tally.graphs_on(order)
            tally.set_extreme(order, inquiry.sign, value, left[:number])
            del left[:number]
        return b""
