"""The typed tree of an expression. A constraint and a part of a condition are both such trees.

A *simple* node does arithmetic or logic on its operands. A *formula* is any other that has a
number, a truth or a sequence as its value. To the simple nodes above it, it is one more invariant.

| op of a formula's node | operands | value |
|---|---|---|
| `G` | | the graph that is asked about |
| `induced` | a graph, and a set of its vertices | a graph |
| `complement`, `line_graph` | a graph | a graph |
| `graph_power` | a graph, and a whole number | a graph |
| `with_edge`, `without_edge` | a graph, and two vertices | a graph |
| `V` | `G` or a line graph | all its vertices |
| `N` | a vertex or a set, and a graph | their neighbours |
| `set` | vertices | their set |
| `&`, `\\|`, `^`, `without` | two sets | a set |
| `inside` | a vertex or a set, and a set that must hold it | the first |
| `has`, `same` | a set and a vertex; two of a kind | a truth |
| `len`, `truth` | a set or a sequence; a set | its size; whether it has any |
| `distance` | two vertices, and a graph | a whole number |
| `of` | a graph other than `G` | the invariant in ``value`` |
| `whole` | a number that must be a finite integer | that |
| `list`, `reversed`, `distinct` | numbers; a sequence; a sorted one | a sequence |
| `item`, `slice` | a sequence, and one or two whole numbers | as in Python |
| `spectrum`, `polynomial` | a graph | that of the matrix or the kind in ``value`` |
| `rounded`, `roughly` | reals | the same, of which only a cell or a rank is wanted |
| `LOOP` | a clause | what the kind of loop in ``value`` makes of its elements |

A clause is `FOR` over a domain and a clause, `WHEN` over a truth and a clause, or else the element.
The domains are `members` and `pairs` of a set, `edges` of a graph, `subsets` of a set and perhaps a
size, `range` of two whole numbers, and `items` of a sequence.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from earsearch.properties import PROPERTIES
from earsearch.properties.property import INFINITY, NUMBER, OF_PATTERN, TRUTH, WHOLE, Property

if TYPE_CHECKING:
    from earsearch.expressions.arithmetic import Value

CONSTANT, INVARIANT, COMPARISON = "constant", "invariant", "comparison"
NEGATIVE, POSITIVE = "negative", "positive"
"""The other simple operators are named as they are written: ``+``, ``not``, ``floor``, ``if``."""
VARIABLE, LOOP, FOR, WHEN = "variable", "loop", "for", "when"
UNKNOWN = "unknown"
"""The type of a user's function, which may give a truth or any number."""
VERTEX, SET, GRAPH, DOMAIN = "vertex", "set of vertices", "graph", "domain"
REAL = "real number"
"""It may be irrational. So may a `NUMBER`, but only by a float from a user's function."""
SEQUENCE_OF = {kind: f"sequence of {kind}s" for kind in (WHOLE, NUMBER, REAL)}
ITEM_OF = {sequence: kind for kind, sequence in SEQUENCE_OF.items()}
WHOLES, NUMBERS, REALS = SEQUENCES = tuple(ITEM_OF)
SCALARS = (TRUTH, WHOLE, NUMBER, REAL, UNKNOWN)
OF_REALS = ("sqrt", "log", "exp")
_ALWAYS = {COMPARISON: TRUTH, "not": TRUTH, **dict.fromkeys(OF_REALS, REAL)}
_ALWAYS.update(dict.fromkeys(("//", "floor", "ceil", "binomial", "factorial"), WHOLE))
ARITHMETIC = ("+", "-", "*", "/", "//", "%", "**", "binomial", "factorial", *OF_REALS)
_MAY_FAIL = (*ARITHMETIC, "inside", "item", "with_edge", "whole", "spectrum", LOOP)


def wide_enough(types: Iterable[str]) -> str:
    """The type of numbers that holds values of all of these."""
    types = {*types}
    return WHOLE if types <= {TRUTH, WHOLE} else REAL if REAL in types else NUMBER


class Term(NamedTuple):
    """An invariant: a property, a function of the user's own, or a formula, named by its text."""

    name: str
    pattern: str = ""
    is_own: bool = False
    formula: Node | None = None

    def __str__(self) -> str:
        return f'{self.name}("{self.pattern}")' if self.pattern else self.name

    @property
    def of(self) -> Property | None:
        return None if self.is_own or self.formula else PROPERTIES[self.name]

    @property
    def type(self) -> str:
        if self.formula:
            return self.formula.type
        return UNKNOWN if not self.of else WHOLE if self.of.kind == OF_PATTERN else self.of.kind

    @property
    def least(self) -> float:
        """No graph has a lower value."""
        return 0 if self.of and self.type != NUMBER else -INFINITY


VERTICES, EDGES = Term("vertices"), Term("edges")
Values = Callable[[Term], "Value"]


class Node:
    """``value`` is a constant's number, an invariant's `Term`, the signs of a comparison, which
    stand between its ``operands``, a variable's number, or those of the variables of a `FOR`.
    A simple node is given no ``type``, since its operands decide that."""

    domain: Node
    """Of a variable."""
    is_defined = False
    """If so, its text names a definition, and those of its operands are from there."""

    def __init__(
        self, op: str, text: str, *operands: Node, value: Any = None, type: str = ""
    ) -> None:
        self.op, self.text, self.operands, self.value = op, text, operands, value
        self.is_simple, self.type = not type, type or self._type()
        self.size: int = 1 + sum(one.size for one in operands)
        self.depth: int = 1 + max((one.depth for one in operands), default=0)
        free = frozenset([value] if op == VARIABLE else ()).union(*(o.free for o in operands))
        self.free: frozenset[int] = free.difference(value) if op == FOR else free
        """The variables on which its value depends."""

    def _type(self) -> str:
        if self.op == INVARIANT:
            return str(self.value.type)
        if self.op == CONSTANT:
            return {bool: TRUTH, int: WHOLE, float: WHOLE}.get(type(self.value), NUMBER)
        types = {one.type for one in self._sources}
        if self.op == "**" and self.operands[1].op == CONSTANT and types <= {TRUTH, WHOLE}:
            return WHOLE  # a constant has no sign
        if self.op == "**" and self.operands[1].type not in (TRUTH, WHOLE):
            return REAL
        if self.op in _ALWAYS:
            return _ALWAYS[self.op]
        if self.op in ("and", "or", "if") and types <= {TRUTH, UNKNOWN}:
            return UNKNOWN if UNKNOWN in types else TRUTH
        return wide_enough([*types, NUMBER] if self.op in ("/", "**") else types)

    @property
    def _sources(self) -> tuple[Node, ...]:
        """The operands but for the test of an `if`, which is the first."""
        return self.operands[self.op == "if" :]

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """Those from which the simple nodes at its top find its value."""
        if self.op == INVARIANT:
            return (self.value,)
        if not self.is_simple:
            return (Term(self.text, formula=self),)
        return tuple(dict.fromkeys(term for one in self.operands for term in one.terms))

    @cached_property
    def invariants(self) -> tuple[Term, ...]:
        """All properties and functions that it asks of any graph."""
        return tuple(dict.fromkeys(one.value for one in self.walk() if one.op in (INVARIANT, "of")))

    @property
    def has_formula(self) -> bool:
        return any(term.formula for term in self.terms)

    @property
    def has_reals(self) -> bool:
        return any(one.type in (REAL, REALS) for one in self.walk())

    @cached_property
    def key(self) -> str:
        """Two nodes with one key have one value."""
        return f"{self.op} {self.value!r} {self.type}({','.join(o.key for o in self.operands)})"

    @property
    def may_fail(self) -> bool:
        """For some graph, to judge by its operators alone. `extents.can_fail` looks closer."""
        return any(one.op in _MAY_FAIL or one.type == UNKNOWN for one in self.walk())

    @property
    def may_be_truth(self) -> bool:
        """If not, a truth that it gives stands for 0 or 1."""
        if self.op in ("and", "or", "if"):
            return all(one.may_be_truth for one in self._sources)
        return self.type in (TRUTH, UNKNOWN) or self.op == CONSTANT

    @property
    def as_operand(self) -> str:
        """Its text, fit to be a side of a comparison."""
        outside = re.sub(r"\"[^\"]*\"|'[^']*'", "", self.text)
        while (less := re.sub(r"[(\[{][^()\[\]{}]*[)\]}]", " ", outside)) != outside:
            outside = less
        return (
            f"({self.text})" if re.search(r"\b(and|or|not|if|in)\b|[<>=]", outside) else self.text
        )

    def called(self, text: str) -> Node:
        """The same node, under the name of a definition."""
        named = copy(self)
        vars(named).pop("terms", None)
        named.text, named.is_defined = text, True
        return named

    def walk(self) -> Iterator[Node]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.operands)

    def parts(self, unfolds: bool = False) -> list[Node]:
        """Conditions that all hold just when this one does. Their texts can be parsed again,
        unless it ``unfolds`` the definitions.

        >>> from earsearch.expressions.parser import parse
        >>> [part.text for part in parse("2 < girth <= 5 and (regular or edges == 9)").parts()]
        ['2 < girth', 'girth <= 5', 'regular or edges == 9']
        """
        if self.is_defined and not unfolds:
            return [self]
        if self.op == "and":
            return [part for one in self.operands for part in one.parts(unfolds)]
        if self.op == COMPARISON and len(self.value) > 1:
            return list(map(comparison, self.operands, self.value, self.operands[1:]))
        return [self]


def comparison(left: Node, sign: str, right: Node) -> Node:
    text = f"{left.as_operand} {sign} {right.as_operand}"
    return Node(COMPARISON, text, left, right, value=(sign,))


def constant_node(value: Value) -> Node:
    return Node(CONSTANT, str(value), value=value)


def element_of(clause: Node) -> Node:
    return element_of(clause.operands[1]) if clause.op in (FOR, WHEN) else clause
