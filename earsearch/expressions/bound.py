"""A bound on one property, and the prunes that follow from it.

A solution meets every part of the condition. So a node can go if some part bounds a property, and
no descendant can be within that bound. docs/proofs/bounds.md has the argument.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from earsearch.expressions.tree import CONSTANT, INVARIANT, Node, Term, Values, comparison
from earsearch.properties import PROPERTIES
from earsearch.properties.property import BY_VERTICES, FALLS, INFINITY, RISES, Property

if TYPE_CHECKING:
    from earsearch.expressions.arithmetic import Exact


class Bound(NamedTuple):
    """The value is from ``low`` to ``high``, both included. True counts as 1."""

    term: Term
    low: Exact = -INFINITY
    high: Exact = INFINITY

    @property
    def of(self) -> Property:
        return PROPERTIES[self.term.name]

    def conditions(self) -> list[Node]:
        ends = [(">=", self.low)] * (self.low > self.term.least)
        ends += [("<=", self.high)] * (self.high < INFINITY)
        invariant = Node(INVARIANT, str(self.term), value=self.term)
        return [comparison(invariant, s, Node(CONSTANT, str(end), value=end)) for s, end in ends]

    def lasting(self, way: int) -> Bound:
        """The part of it that, once broken, stays broken as a graph grows in that way."""
        move = self.of.move(way)
        low = self.low if move == FALLS else -INFINITY
        return Bound(self.term, low, self.high if move == RISES else INFINITY)

    def lasts(self, way: int) -> bool:
        _, low, high = self.lasting(way)
        return low > self.term.least or high < INFINITY

    def looks_ahead(self, way: int) -> bool:
        return way == BY_VERTICES and self.of.rises_by_one and self.low > 0

    def prunes(self, way: int) -> bool:
        return self.lasts(way) or self.looks_ahead(way)

    def excludes(self, way: int, to_come: int, values: Values) -> bool:
        """True only if no graph that grows from this one in that way is within the bound."""
        _, low, high = self.lasting(way)
        if self.lasts(way) and not low <= values(self.term) <= high:
            return True
        return self.looks_ahead(way) and to_come < self.low > values(self.term) + to_come
