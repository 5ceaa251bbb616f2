"""The typed tree of an expression. A constraint and a part of a condition are both such trees."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from earsearch.properties import PROPERTIES
from earsearch.properties.property import INFINITY, NUMBER, OF_PATTERN, TRUTH, WHOLE, Property

if TYPE_CHECKING:
    from earsearch.expressions.arithmetic import Value

CONSTANT, INVARIANT, COMPARISON = "constant", "invariant", "comparison"
NEGATIVE, POSITIVE = "negative", "positive"
"""The other operators are named as they are written: ``+``, ``not``, ``floor``."""
UNKNOWN = "unknown"
"""The type of a user's function, which may give a truth or any number."""
_ALWAYS = {COMPARISON: TRUTH, "not": TRUTH, "/": NUMBER, "**": NUMBER}
_ALWAYS.update(dict.fromkeys(("//", "floor", "ceil"), WHOLE))
_MAY_FAIL = ("+", "-", "*", "/", "//", "%", "**")


class Term(NamedTuple):
    """An invariant: a property, or else a function of the user's own."""

    name: str
    pattern: str = ""

    def __str__(self) -> str:
        return f'{self.name}("{self.pattern}")' if self.pattern else self.name

    @property
    def of(self) -> Property | None:
        return PROPERTIES.get(self.name)

    @property
    def type(self) -> str:
        return UNKNOWN if not self.of else WHOLE if self.of.kind == OF_PATTERN else self.of.kind

    @property
    def least(self) -> float:
        """No graph has a lower value."""
        return 0 if self.type in (TRUTH, WHOLE) else -INFINITY


VERTICES, EDGES = Term("vertices"), Term("edges")
Values = Callable[[Term], "Value"]


class Node:
    """``value`` is a constant's number, an invariant's `Term`, or the signs of a comparison, which
    stand between its ``operands``."""

    def __init__(self, op: str, text: str, *operands: Node, value: Any = None) -> None:
        self.op, self.text, self.operands, self.value = op, text, operands, value
        terms = [value] if op == INVARIANT else (term for one in operands for term in one.terms)
        self.terms: tuple[Term, ...] = tuple(dict.fromkeys(terms))
        self.type: str = self._type()
        self.may_fail: bool = (
            op in _MAY_FAIL or self.type == UNKNOWN or any(one.may_fail for one in operands)
        )
        """For some graph, by its arithmetic or in a user's function."""

    def _type(self) -> str:
        if self.op == INVARIANT:
            return str(self.value.type)
        if self.op == CONSTANT:
            return {bool: TRUTH, int: WHOLE, float: WHOLE}.get(type(self.value), NUMBER)
        if self.op in _ALWAYS:
            return _ALWAYS[self.op]
        types = {one.type for one in self.operands}
        if self.op in ("and", "or") and types <= {TRUTH, UNKNOWN}:
            return UNKNOWN if UNKNOWN in types else TRUTH
        return WHOLE if types <= {TRUTH, WHOLE} else NUMBER

    @property
    def may_be_truth(self) -> bool:
        """If not, a truth that it gives stands for 0 or 1."""
        if self.op in ("and", "or"):
            return all(one.may_be_truth for one in self.operands)
        return self.type in (TRUTH, UNKNOWN) or self.op == CONSTANT

    @property
    def as_operand(self) -> str:
        """Its text, fit to be a side of a comparison."""
        return f"({self.text})" if self.op in ("and", "or", "not", COMPARISON) else self.text

    def walk(self) -> Iterator[Node]:
        yield self
        for one in self.operands:
            yield from one.walk()

    def parts(self) -> list[Node]:
        """Conditions that all hold just when this one does.

        >>> from earsearch.expressions.parser import parse
        >>> [part.text for part in parse("2 < girth <= 5 and (regular or edges == 9)").parts()]
        ['2 < girth', 'girth <= 5', 'regular or edges == 9']
        """
        if self.op == "and":
            return [part for one in self.operands for part in one.parts()]
        if self.op == COMPARISON and len(self.value) > 1:
            return list(map(comparison, self.operands, self.value, self.operands[1:]))
        return [self]


def comparison(left: Node, sign: str, right: Node) -> Node:
    text = f"{left.as_operand} {sign} {right.as_operand}"
    return Node(COMPARISON, text, left, right, value=(sign,))
