"""The list of what the kernel can find of a graph, and what its values mean."""

from __future__ import annotations

import ctypes
import struct
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import floor
from typing import TYPE_CHECKING, Any, NamedTuple

from earsearch.engines.kernel import library as c
from earsearch.engines.kernel.hooks import CFamily
from earsearch.errors import BadInput
from earsearch.expressions.tree import (
    COMPARISON,
    CONSTANT,
    EDGES,
    INVARIANT,
    REAL,
    VERTICES,
    Node,
    Term,
)
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import INFINITY, NUMBER, TRUTH
from earsearch.reals.real import Real

if TYPE_CHECKING:
    from earsearch.engines.program import Program

_FIRST_ALIAS = 1 << 62
"""From here on, a value in the kernel stands for one that it cannot hold."""


class Doubles(NamedTuple):
    """A real that was asked for only roughly. It is of just one graph."""

    middle: float
    radius: float


class Invariants:
    def __init__(self, program: Program, own: object, nodes: Sequence[Node]) -> None:
        """For the terms of these expressions."""
        self.records: list[c.CProperty] = []
        self.meant: list[Term | tuple[Term, ...]] = []
        """For each record: its term, or the terms whose values it lists."""
        self._own, self._places, self._memories = own, dict[Term, int](), list[object]()
        self._caps, self._functions = _caps_of(nodes), {}
        if any(node.has_formula for node in nodes):
            from earsearch.engines.kernel import formulas

            self._functions = formulas.load(program)
        for term in (EDGES, *(term for node in nodes for term in node.terms)):
            self.place(term)
        self.forget()

    def place(self, term: Term) -> int:
        if term not in self._places:
            self._places[term] = self._add(term, self._describe(term))
        return self._places[term]

    def add_list(self, terms: Sequence[Term]) -> int:
        return self._add(tuple(terms), c.CProperty(**self._operands(terms)))

    def add_in_a_row(self, terms: Sequence[Term]) -> int:
        """Returns the place of the first."""
        records = [*map(self._describe, terms)]
        return min([*map(self._add, terms, records)], default=0)

    def is_compiled(self, term: Term) -> bool:
        return bool(self.records[self.place(term)].formula)

    def _add(self, meant: Term | tuple[Term, ...], record: c.CProperty) -> int:
        if len(self.records) == c.MOST_INVARIANTS:
            raise BadInput(
                f"a question can have at most {c.MOST_INVARIANTS} invariants and formulas"
            )
        self.records.append(record)
        self.meant.append(meant)
        return len(self.records) - 1

    def _operands(self, terms: Sequence[Term]) -> dict[str, Any]:
        places = (ctypes.c_int32 * len(terms))(*map(self.place, terms))
        return {"operands": places, "operand_count": len(terms)}

    def _describe(self, term: Term) -> c.CProperty:
        if term.of and term.of.in_kernel and term != VERTICES:
            pattern = term.pattern and read_subgraph(term.pattern, True).to_graph6()
            cap = self._caps.get(term, c.INFINITE)
            return c.CProperty(term.name.encode(), 0, pattern.encode() or None, cap)
        if term.is_own and isinstance(self._own, CFamily):
            return c.CProperty(own=c.address(self._own.invariant(term.name)))
        if term.formula and self._functions:
            from earsearch.engines.kernel.formulas import name_of

            if compiled := self._functions.get(name_of(term.formula)):
                self._memories.append(memory := ctypes.create_string_buffer(compiled[1]))
                operands = self._operands(term.formula.invariants)
                function, memory_at = c.address(compiled[0]), ctypes.addressof(memory)
                return c.CProperty(formula=function, memory=memory_at, **operands)
        return c.CProperty()

    def forget(self) -> None:
        self._aliases: dict[object, int] = {}
        self._close_calls: dict[int, int] = {}
        self._meanings: dict[int, Any] = {c.INFINITE: INFINITY, -c.INFINITE: -INFINITY}

    @property
    def remembered(self) -> int:
        return len(self._aliases)

    def alias(self, value: object, close_calls: int) -> int:
        """What the kernel gets in the place of a value that Python has found."""
        if type(value) is int and abs(value) < _FIRST_ALIAS and not close_calls:
            return value
        key = _identity(value), close_calls
        alias = self._aliases.setdefault(key, _FIRST_ALIAS + len(self._aliases))
        self._meanings[alias], self._close_calls[alias] = value, close_calls
        return alias

    def read(self, query: c.CQuery) -> tuple[dict[Term, Any], dict[Term, int]]:
        """The values, and the close calls that went into some. That of a formula may be its
        `ArithmeticError`, or `Doubles`."""
        known: dict[Term, Any] = {VERTICES: query.order}
        close_calls = {}
        for place, value in zip(query.invariants[: query.known], query.values[: query.known]):
            meant = self.meant[place]
            pairs = (
                [(meant, value)] if isinstance(meant, Term) else zip(meant, _listed(value, query))
            )
            for term, one in pairs:
                known[term] = self._meaning(term, one, query)
                if one in self._close_calls:
                    close_calls[term] = self._close_calls[one]
        return known, close_calls

    def _meaning(self, term: Term, value: int, query: c.CQuery) -> Any:
        if value in self._meanings:
            return self._meanings[value]
        if value > -_FIRST_ALIAS:
            return bool(value) if value < 2 and term.type == TRUTH else value
        words, meanings = _listed(value, query), self._meanings
        if len(words) == 3:
            return Doubles(*struct.unpack("2d", struct.pack("2q", *words[:2])))
        items = [
            meanings.get(a, a) if b == 1 else Fraction(a, b) for a, b in zip(*[iter(words)] * 2)
        ]
        return items[0] if term.type in (NUMBER, REAL) else tuple(items)


def _identity(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_identity, value))
    if isinstance(value, Real):
        return value.identity
    return type(value), value.args if isinstance(value, Exception) else value


def _listed(value: int, query: c.CQuery) -> list[int]:
    start = value - c.FIRST_LIST + 1
    words: list[int] = query.lists[start : start + query.lists[start - 1]]
    return words


def _caps_of(nodes: Iterable[Node]) -> dict[Term, int]:
    """Where an invariant is only compared with constants, all values above them are alike."""
    limits: dict[Term, list[Any]] = {EDGES: [INFINITY]}

    def visit(node: Node, limit: Any) -> None:
        if node.op == INVARIANT:
            limits.setdefault(node.value, [0]).append(limit)
        for place, one in enumerate(node.operands if node.is_simple else ()):
            beside = node.operands[max(0, place - 1) : place + 2]
            values = (
                other.value if other.op == CONSTANT else INFINITY
                for other in beside
                if other is not one
            )
            visit(
                one, max(values) if node.op == COMPARISON else 0 if node.op == "not" else INFINITY
            )

    for node in nodes:
        visit(node, INFINITY)
    return {term: floor(max(found)) + 1 for term, found in limits.items() if max(found) < 1 << 60}
