"""Tells the kernel what a question makes of the values that it finds. It remembers each answer."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from earsearch.engines.kernel import library as c
from earsearch.engines.kernel.hooks import Hooks
from earsearch.engines.kernel.invariants import Doubles, Invariants
from earsearch.engines.prune import BOUND, CRITICAL, LASTING, MAXIMAL
from earsearch.expressions.analysis import bound_of
from earsearch.expressions.arithmetic import whole
from earsearch.expressions.evaluator import evaluate
from earsearch.expressions.parser import parse
from earsearch.expressions.tree import COMPARISON, EDGES, INVARIANT, VERTICES, Node, Term, Values
from earsearch.graph import Graph
from earsearch.properties.property import BY_VERTICES, CONDITION, ITSELF
from earsearch.questions.answers import Answers, Cell, Undefined, shown_values, value_of
from earsearch.questions.question import DELETIONS
from earsearch.questions.scores import RealScore, Score, as_doubles, from_doubles
from earsearch.questions.showing import as_score
from earsearch.questions.tally import MOST_CELLS, Extreme, Group, Tally
from earsearch.reals.real import Reckoning, count_close_calls

if TYPE_CHECKING:
    from earsearch.engines.program import Program
    from earsearch.expressions.plain import Own

_NO, _YES = -1, -2
MOST_REMEMBERED = 2 * MOST_CELLS
"""With more cells, all is forgotten between two calls of the kernel."""


class _Needs(Exception):
    """The verdict depends on an invariant that is not known yet."""


class Evaluator:
    def __init__(
        self, program: Program, own: Own | None, hooks: Hooks, is_over: Callable[[], bool]
    ) -> None:
        question, recast = program.search.question, partial(_recast, program)
        # A constraint that the kernel lacks is a part of the condition.
        lacking = (one.bound for one in program.search.constraints if not one.of.in_kernel)
        more = [condition for bound in lacking for condition in bound.conditions()]
        self._answers = answers = Answers(question, *more, recast=recast)
        self._own, self._hooks, self._is_over, self._reals = own, hooks, is_over, program.reals
        bounding = [parse(text) for text in program.facts(BOUND)]
        self._bounds = [bound for part in bounding if (bound := bound_of(part))]
        self._lasting = [
            (way, recast(question.parse(text, True).parts(unfolds=True)[place], ""))
            for text, place, way in program.facts(LASTING)
        ]
        counted = [*answers.tallied, *answers.summed]
        before = [*answers.parts, *answers.per, *filter(None, [answers.objective])]
        pruning = [*bounding, *(part for _, part in self._lasting)]
        self.invariants = Invariants(program, own, [*before, *counted, *pruning, *answers.distinct])
        # The kernel finds these in one go, which spares a question for each.
        spared = {VERTICES, *(term for node in before for term in _always_needed(node))}
        self._listed = [
            *{t: 0 for node in counted for t in _always_needed(node) if t not in spared}
        ]
        self._list = self.invariants.add_list(self._listed) if self._listed[2:] else None
        self._cells: list[tuple[int, int, Cell]] = []
        self._numbers: dict[tuple[int, int, Cell], int] = {}
        self._groups: dict[Group, int] = {}
        self._recorded = Tally()
        """The records that the kernel has left to us in its present call."""
        self._has_forgotten, self._goes_on = ctypes.c_int(), ctypes.c_int()
        ways = {ITSELF, *program.facts(CRITICAL), *[BY_VERTICES] * len(program.facts(MAXIMAL))}
        ways.update(way for way in program.tree.ways for b in self._bounds if b.prunes(way))
        ways.update(way for way, _ in self._lasting)
        self.record = c.CEvaluator(
            c.Decide(self._decide),
            c.Evaluate(self._evaluate),
            sum(1 << way for way in ways),
            ctypes.pointer(self._has_forgotten),
            ctypes.pointer(self._goes_on),
            bool(question.objective),
            *(kind in question.critical for kind in DELETIONS),
            question.maximal,
            sum(1 << way for way in program.facts(CRITICAL)),
            bool(program.facts(MAXIMAL)),
            self.invariants.add_in_a_row([one.terms[0] for one in answers.distinct]),
            len(answers.distinct),
        )

    def _decide(self, pointer: Any) -> None:
        try:
            with Reckoning(self._reals) as reckoning:
                step = self._next_step(asked := pointer.contents)
            # Nothing rests on letting a graph grow.
            is_answer = asked.matter in (ITSELF, CONDITION) or step == _NO
            asked.close_calls = reckoning.close_calls * is_answer
            self._hooks.reply.value = step
        except BaseException as error:
            self._hooks.error = error

    def _next_step(self, asked: c.CQuery) -> int:
        known, close_calls = self.invariants.read(asked)

        def values(term: Term) -> Any:
            if (value := known.get(term)) is None:
                raise _Needs(term)
            if isinstance(value, ArithmeticError):
                raise ArithmeticError(*value.args)
            if term in close_calls:
                count_close_calls(close_calls.pop(term))
            # `count` learns which graph the doubles belong to.
            return from_doubles(*value) if isinstance(value, Doubles) else value

        try:
            if asked.matter not in (ITSELF, CONDITION):
                return _NO if self._ends(asked.matter, asked.to_come, values) else _YES
            if self._answers.unmet(values):
                return _NO
            return _YES if asked.matter == CONDITION else self._about_solution(asked, known, values)
        except _Needs as need:
            return self.invariants.place(need.args[0])

    def _ends(self, way: int, to_come: int, values: Values) -> bool:
        if any(bound.excludes(way, to_come, values) for bound in self._bounds):
            return True
        for part in (part for own_way, part in self._lasting if own_way == way):
            with suppress(ArithmeticError):  # which shows nothing about larger graphs
                if not evaluate(part, values):
                    return True
        return False

    def _about_solution(self, asked: c.CQuery, known: dict[Term, Any], values: Values) -> int:
        answers, objective = self._answers, self._answers.objective
        if objective:
            key = (asked.order, *shown_values(answers.per, values))
            group = self._groups.setdefault(key, len(self._groups))
            is_term = objective.op == INVARIANT or not objective.is_simple
            term = objective.terms[0] if is_term else VERTICES
            if term not in known and self.invariants.is_compiled(term):
                asked.group, asked.score = group, answers.sign
                return self.invariants.place(term)
        if self._list is not None and not all(term in known for term in self._listed):
            return self._list
        cell = answers.cell(values)
        # Only the best graphs count, so with an extreme the tree leaves their sizes to us.
        counted = asked.order, whole(values(EDGES)) if objective else 0, cell
        if (number := self._numbers.setdefault(counted, len(self._cells))) == len(self._cells):
            self._cells.append(counted)
        asked.cell = number
        if cell.objective is not None:
            middle, asked.slack = as_doubles(cell.objective)
            asked.group, asked.score = group, answers.sign * middle
        return _YES

    def _evaluate(self, place: int, pointer: Any, answer: Any) -> None:
        try:
            graph = Graph(tuple(pointer.contents.neighbours[: pointer.contents.order]))
            if place < 0:
                self._record(graph)
            else:
                answer[0] = self._alias(graph, self.invariants.meant[place])
            self._hooks.reply.value = _YES
        except BaseException as error:
            self._hooks.error = error

    def _alias(self, graph: Graph, term: Any) -> int:
        with Reckoning(self._reals) as reckoning:
            try:
                value = self._plainly(graph, term)
            except ArithmeticError as error:
                value = error
        return self.invariants.alias(value, reckoning.close_calls)

    def _record(self, graph: Graph) -> None:
        with Reckoning(self._reals) as reckoning:
            self._recorded.records.append(
                self._answers.record(graph, partial(self._plainly, graph))
            )
        self._recorded.close_calls += reckoning.close_calls

    def start(self, goes_on: bool) -> None:
        """Before each call of the kernel."""
        self._goes_on.value, self._recorded = goes_on, Tally()

    def _plainly(self, graph: Graph, term: Term) -> Any:
        from earsearch.expressions.plain import plain_value

        return plain_value(term, graph, self._own, self._is_over)

    def _settle(self, graph6: str) -> Score:
        """All digits of that graph's objective. A job that is out of time needs them too."""
        from earsearch.expressions.plain import plain_value

        assert self._answers.objective
        values = partial(plain_value, graph=Graph.from_graph6(graph6), own=self._own)
        try:
            with Reckoning(self._reals):
                score: Score = value_of(self._answers.objective, values, as_score)
        except Undefined as error:
            raise error.on(graph6) from None
        return score

    def count(self, lines: bytes, graphs: bytes, tally: Tally) -> bytes:
        """Adds the kernel's cells to the tally, and returns the graphs that are left."""
        tally.add(self._recorded)
        words, answers = lines.decode().split(), self._answers
        rows = {c: (*self._cells[int(c)], int(n), g) for c, n, g in zip(*[iter(words)] * 3)}
        if max(len(self._cells), self.invariants.remembered) > MOST_REMEMBERED:
            self._cells, self._numbers, self._groups = [], {}, {}
            self.invariants.forget()
            self._has_forgotten.value = True
        if not answers.objective:
            for order, _, cell, number, example in rows.values():
                answers.add(tally, order, cell, number, example)
            return graphs
        for _, _, cell, _, example in rows.values():
            if isinstance(cell.objective, RealScore):
                cell.objective.settle_by(partial(self._settle, example))
        parts = {
            n: item for n, row in rows.items() for item in answers.alone(*row).extremes.items()
        }
        best: dict[Group, Extreme] = {}
        for group, extreme in reversed(parts.values()):  # so that few ties have to be settled
            if extreme.beats(best.setdefault(group, extreme)):
                best[group] = extreme
        parts = {n: (group, one) for n, (group, one) in parts.items() if not best[group].beats(one)}
        tally.add_extremes(parts.values())
        kept = {
            number: tally.extremes[group].graphs
            for number, (group, one) in parts.items()
            if one.ties(tally.extremes[group])
        }
        for number, graph in zip(*[iter(graphs.decode().split())] * 2):
            if number in kept:
                kept[number].append(graph)
        return b""


def _recast(program: Program, node: Node, need: str) -> Node:
    if not node.has_formula:
        return node
    from earsearch.engines.kernel.formulas import recast

    return recast(program, node, need)


def _always_needed(node: Node) -> Iterator[Term]:
    if node.op == INVARIANT or not node.is_simple:
        yield from node.terms
    else:
        for one in node.operands[: {"and": 1, "or": 1, "if": 1, COMPARISON: 2}.get(node.op)]:
            yield from _always_needed(one)
