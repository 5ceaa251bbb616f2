"""Tells the kernel what a question makes of the values that it finds. It remembers each answer."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from earsearch.engines.kernel import library as c
from earsearch.engines.kernel.hooks import CFamily, Hooks
from earsearch.engines.prune import BOUND, CRITICAL, MAXIMAL
from earsearch.errors import QuestionFailed
from earsearch.expressions.analysis import bound_of
from earsearch.expressions.arithmetic import Value
from earsearch.expressions.parser import parse
from earsearch.expressions.tree import EDGES, VERTICES, Term
from earsearch.graph import Graph
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import (
    BY_VERTICES,
    CONDITION,
    INFINITY,
    ITSELF,
    TRUTH,
)
from earsearch.questions.answers import Answers, Cell, Own, plain_value
from earsearch.questions.question import DELETIONS
from earsearch.questions.tally import MOST_CELLS, Shown, Tally, magnitude

if TYPE_CHECKING:
    from earsearch.engines.program import Program

_NO, _YES = -1, -2
_INFINITE = (1 << 63) - 1
_FIRST_ALIAS = 1 << 62
"""From here on, a value in the kernel stands for one that is large or no integer."""


class _Needs(Exception):
    """The verdict depends on an invariant that is not known yet."""


class Evaluator:
    def __init__(self, program: Program, own: Own | None, hooks: Hooks) -> None:
        question = program.search.question
        # A constraint that the kernel lacks is a part of the condition.
        lacking = (one.bound for one in program.search.constraints if not one.of.in_kernel)
        more = [condition for bound in lacking for condition in bound.conditions()]
        self._answers, self._own, self._hooks = Answers(question, *more), own, hooks
        self._bounds = [bound for text in program.facts(BOUND) if (bound := bound_of(parse(text)))]
        self._terms = list(dict.fromkeys([EDGES, *(one.terms[0] for one in more), *question.terms]))
        self._cells: list[tuple[int, int, Cell]] = []
        self._numbers: dict[tuple[int, int, Cell], int] = {}
        self._aliases: dict[tuple[type, Value], int] = {(float, INFINITY): _INFINITE}
        self._meanings: dict[int, Value] = {_INFINITE: INFINITY}
        self._scored: dict[float, Shown] = {}
        self.invariants = [self._describe(term) for term in self._terms]
        ways = {ITSELF, *program.facts(CRITICAL), *[BY_VERTICES] * len(program.facts(MAXIMAL))}
        ways.update(way for way in program.tree.ways for b in self._bounds if b.prunes(way))
        self.record = c.CEvaluator(
            c.Decide(self._decide),
            c.Evaluate(self._evaluate),
            sum(1 << way for way in ways),
            bool(question.objective),
            *(kind in question.critical for kind in DELETIONS),
            question.maximal,
            sum(1 << way for way in program.facts(CRITICAL)),
            bool(program.facts(MAXIMAL)),
        )

    def _describe(self, term: Term) -> c.CProperty:
        if term.of and term.of.in_kernel and term != VERTICES:
            pattern = (
                read_subgraph(term.pattern, True).to_graph6().encode() if term.pattern else None
            )
            return c.CProperty(term.name.encode(), 0, pattern, None)
        own = (
            self._own.invariant(term.name)
            if isinstance(self._own, CFamily) and not term.of
            else None
        )
        return c.CProperty(None, 0, None, c.address(own))

    def _decide(self, pointer: Any) -> None:
        try:
            self._hooks.reply.value = self._next_step(pointer.contents)
        except BaseException as error:
            self._hooks.error = error

    def _next_step(self, asked: c.CQuery) -> int:
        known: dict[Term, Value] = {VERTICES: asked.order}

        def values(term: Term) -> Value:
            if term not in known:
                raise _Needs(term)
            return known[term]

        try:
            for i in range(asked.known):
                term, value = self._terms[asked.invariants[i]], asked.values[i]
                is_truth = term.type == TRUTH
                meaning = self._meanings.get(value, value)
                known[term] = bool(meaning) if is_truth else meaning
            if asked.matter == CONDITION:
                return _NO if self._answers.unmet(values) else _YES
            if asked.matter != ITSELF:
                ends = (one.excludes(asked.matter, asked.to_come, values) for one in self._bounds)
                return _NO if any(ends) else _YES
            if (cell := self._answers.cell(values)) is None:
                return _NO
            # Only the best graphs count, so with an extreme the tree leaves their sizes to us.
            size = 0 if cell.objective is None else int(values(EDGES))
            asked.cell, asked.score = self._number(asked.order, size, cell), self._score(cell)
            return _YES
        except _Needs as need:
            return self._terms.index(need.args[0])

    def _number(self, *key: Any) -> int:
        if key not in self._numbers:
            if len(self._cells) >= MOST_CELLS * (10 if self._answers.objective else 1):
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
        score = self._answers.sign * float(magnitude(cell.objective))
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
        words, answers = lines.decode().split(), self._answers
        rows = [(*self._cells[int(c)], int(n), g) for c, n, g in zip(*[iter(words)] * 3)]
        if not answers.objective:
            for order, _, cell, number, example in rows if answers.tallied else ():
                tally.add_cell((order, *cell.values), number, example)
            return graphs
        best = {
            row[0]: row[2].objective for row in sorted(rows, key=lambda row: self._score(row[2]))
        }
        for row in rows:
            if row[2].objective == best[row[0]]:
                answers.count(tally, *row)
        left = graphs.decode().split()
        for order, value in sorted(best.items()):
            assert value is not None
            number = tally.graphs_on(order)
            tally.set_extreme(order, answers.sign, value, left[:number])
            del left[:number]
        return b""
