"""How large a value can be, whether it can be undefined, and how long it can take to find."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache
from math import ceil, comb, factorial, floor, isqrt
from typing import NamedTuple

from earsearch.errors import warn
from earsearch.expressions.arithmetic import MOST_BITS
from earsearch.expressions.forms import ITSELF, home_of, is_symmetric
from earsearch.expressions.tree import (
    ARITHMETIC,
    CONSTANT,
    FOR,
    GRAPH,
    INVARIANT,
    LOOP,
    NEGATIVE,
    POSITIVE,
    REAL,
    SCALARS,
    SEQUENCES,
    SET,
    VARIABLE,
    WHEN,
    Node,
    element_of,
)
from earsearch.formats.graph6 import MAX_ORDER
from earsearch.properties.property import INFINITY, NUMBER, TRUTH, WHOLE

_HUGE = 1 << MOST_BITS
_STEPS_OF_AN_INVARIANT, _MANY_STEPS = 30, 10**11


class Extent(NamedTuple):
    """Each finite value, or each finite item of a sequence, is from ``low`` to ``high``."""

    low: int = -_HUGE
    high: int = _HUGE
    may_be_infinite: bool = False

    @property
    def reach(self) -> int:
        return max(-self.low, self.high, 0)


def _hull(*extents: Extent) -> Extent:
    lows, highs, infinite = zip(*extents or [(0, 0, False)])
    return Extent(min(lows), max(highs), any(infinite))


class Extents:
    """For graphs of at most this order and this degree, with at least so many vertices."""

    def __init__(self, order: int = MAX_ORDER, degree: int = MAX_ORDER, least: int = 1) -> None:
        self._order, self._degree, self._least = order, min(degree, order - 1), least
        self.of: Callable[[Node], Extent] = cache(self._of)
        self.most: Callable[[Node], int] = cache(self._most)
        self.steps: Callable[[Node], int] = cache(self._steps)

    def _of(self, node: Node) -> Extent:
        low, high, is_infinite = Extent(0, 1) if node.type == TRUTH else self._unclamped(node)
        return Extent(min(max(low, -_HUGE), _HUGE), max(min(high, _HUGE), -_HUGE), is_infinite)

    def _unclamped(self, node: Node) -> Extent:
        op, operands = node.op, node.operands
        if op == CONSTANT:
            is_finite = node.value != INFINITY
            return Extent(floor(node.value), ceil(node.value)) if is_finite else Extent(1, 1, True)
        if op in (INVARIANT, "of"):
            return self._of_invariant(node)
        if op == "len":
            return Extent(
                self._least * (operands[0].op == "V" and node.size == 3), self.most(operands[0])
            )
        if op == "distance":
            return Extent(0, self.most(operands[2]), True)
        if op == VARIABLE:
            return self._of_variable(node.domain)
        if op == LOOP:
            return self._of_loop(node)
        if op == "spectrum":  # no row of any of the matrices has a greater sum
            return Extent(-(reach := self.most(node) ** 2), reach)
        if op == "polynomial":
            return Extent(-_HUGE // 2, _HUGE // 2)
        if op in ("item", "slice", "whole", "rounded", "roughly"):
            low, high, is_infinite = self.of(operands[0])
            return Extent(low, high, is_infinite and op != "whole")
        extents = [self.of(one) for one in operands[op == "if" :]]
        if op == "**" and operands[1].type not in (TRUTH, WHOLE):
            return Extent(may_be_infinite=_hull(*extents).may_be_infinite)
        return _of_arithmetic(op, extents)

    def _of_invariant(self, node: Node) -> Extent:
        if not (known := node.value.of) or known.kind == NUMBER or not known.in_kernel:
            return Extent(may_be_infinite=True)
        order = self.most(node.operands[0]) if node.operands else self._order
        low = self._least * (known.name == "vertices" and node.op == INVARIANT)
        high = max(order, 1) ** known.exponent if known.exponent else _HUGE // 2
        return Extent(low, high, known.may_be_infinite)

    def _of_variable(self, domain: Node) -> Extent:
        first, last = (self.of(domain.operands[place]) for place in (0, -1))
        return Extent(first.low, last.high) if domain.op == "range" else first

    def _of_loop(self, node: Node) -> Extent:
        clause = node.operands[0]
        (low, high, is_infinite), turns = (one := self.of(element_of(clause))), self.most(clause)
        if node.value == "sum":
            return Extent(min(low, 0) * turns, max(high, 0) * turns, is_infinite)
        if node.value == "prod":
            reach = _power(max(one.reach, 1), turns)
            return Extent(0 if low >= 0 else -reach, reach, is_infinite)
        return Extent(low, high, is_infinite or node.value != "sorted")

    def _most(self, node: Node) -> int:
        """The members of a set, a graph, a sequence or a domain, or the elements of a clause."""
        op, operands = node.op, node.operands
        if op in ("G", "set", "list"):
            return self._order if op == "G" else len(operands)
        if op == VARIABLE and node.type == SET:
            pool, *size = node.domain.operands
            return max(0, min([self.most(pool), *(self.of(one).high for one in size)]))
        if op in (FOR, WHEN):
            rest = self.most(operands[1]) if operands[1].op in (FOR, WHEN) else 1
            return rest * self.most(operands[0]) if op == FOR else rest
        if op == "range":
            return max(0, self.of(operands[1]).high - self.of(operands[0]).low)
        if op == "N":
            is_of_g = operands[0].type != SET and operands[1].op == "G"
            return self._degree if is_of_g else self.most(operands[1])
        sizes = [self.most(one) for one in operands[op == "if" :] if _has_members(one)]
        if op in ("pairs", "edges", "line_graph"):
            is_of_g = operands[0].op == "G"
            return sizes[0] * self._degree // 2 if is_of_g else comb(sizes[0], 2)
        if op == "polynomial":
            return sizes[0] + 1
        if op == "subsets":
            return self._subsets(sizes[0], *map(self.of, operands[1:]))
        if op in ("&", "induced"):
            return min(sizes)
        if op in ("|", "^", "if") or (op == LOOP and node.type == SET):
            total = max(sizes) if op == "if" else sum(sizes)
            is_of_g = node.type == SET and (home_of(node) or ITSELF).op == "G"
            return min(total, self._order) if is_of_g else total
        return sizes[0] if sizes else 1

    @staticmethod
    def _subsets(pool: int, size: Extent | None = None) -> int:
        pool = min(pool, MOST_BITS)
        if not size:
            return 1 << pool
        return comb(pool, max(0, min(pool // 2, size.high), min(size.low, pool)))

    def _steps(self, node: Node) -> int:
        if node.op == FOR:
            domain, rest = node.operands
            return self.steps(domain) + self.most(domain) * self.steps(rest)
        is_costly = node.op in ("of", "N", "distance") or node.type in (GRAPH, *SEQUENCES)
        is_costly &= node.op != "G" and not (node.op == "N" and node.operands[0].type != SET)
        return sum(map(self.steps, node.operands)) + (_STEPS_OF_AN_INVARIANT if is_costly else 1)


def _has_members(node: Node) -> bool:
    return node.op in (FOR, WHEN) or node.type not in SCALARS


def _power(base: int, exponent: int) -> int:
    exponent = max(exponent, 0)
    return (
        _HUGE
        if (base.bit_length() - 1) * exponent > MOST_BITS
        else base ** min(exponent, MOST_BITS)
    )


def _of_arithmetic(op: str, operands: list[Extent]) -> Extent:
    whole = _hull(*operands)
    a, b = (operands or [whole])[0], (operands or [whole])[-1]
    if op == "+":
        ends = [a.low + b.low, a.high + b.high]
    elif op == "-":
        ends = [a.low - b.high, a.high - b.low]
    elif op == "*":
        ends = [x * y for x in a[:2] for y in b[:2]]
    elif op in ("/", "//"):
        reach = a.reach if b.low >= 1 or b.high <= -1 else _HUGE
        ends = [0 if whole.low >= 0 else -reach, reach]
    elif op == "%":
        ends = [0, b.low, b.high]
    elif op == "**":
        reach = _power(max(a.reach, 1), b.high) if b.low >= 0 else _HUGE
        ends = [0 if a.low >= 0 else -reach, reach]
    elif op in ("factorial", "binomial"):
        top = max(0, min(a.high, 2 * MOST_BITS))
        most = (
            factorial(top) if op == "factorial" else min(1 << top, _power(a.reach, max(0, b.high)))
        )
        ends = [0, max(most, 1)]
    elif op in ("sqrt", "exp"):
        ends = [0, isqrt(a.reach) + 1 if op == "sqrt" else _power(3, a.high)]
    elif op == "log":
        ends = [-_HUGE, _HUGE]
    elif op in (NEGATIVE, "abs"):
        ends = [-a.high, -a.low] if op == NEGATIVE else [0, a.reach]
    else:  # one of its operands, perhaps rounded
        assert op in ("and", "or", "if", "min", "max", "floor", "ceil", POSITIVE, *_OF_ITEMS), op
        return whole
    return Extent(min(ends), max(ends), whole.may_be_infinite)


_OF_ITEMS = ("list", "reversed", "distinct")


def is_slow(node: Node, order: int, degree: int = MAX_ORDER) -> bool:
    return Extents(order, degree, order).steps(node) > _MANY_STEPS


def warn_of_long_loops(node: Node, order: int, degree: int = MAX_ORDER) -> None:
    if is_slow(node, order, degree):
        digits = len(str(Extents(order, degree, order).steps(node))) - 1
        warn(
            f"{node.text} can take 10^{digits} steps for one graph on {order} vertices, and a core "
            "takes about 10^9 a second. Smaller sets help, as in subsets(V, 3) or subsets(N(v))"
        )


@lru_cache(maxsize=1024)
def can_fail(whole: Node) -> bool:
    """Whether it may be undefined for some graph. It foresees no overflow of a fraction."""
    extents = Extents()
    return any(_fails_itself(node, extents) for node in whole.walk())


def _fails_itself(node: Node, extents: Extents) -> bool:
    op = node.op
    if op in (INVARIANT, "of"):
        return bool(node.value.is_own)
    if op == FOR and len(node.value) == 2:
        return not is_symmetric(node)
    if op == LOOP and node.value in ("sum", "prod"):
        return extents.of(node).may_be_infinite or extents.of(node).reach >= _HUGE
    if op == "whole":
        return extents.of(node.operands[0]).may_be_infinite or _may_be_fraction(node.operands[0])
    if op not in ARITHMETIC:
        return op in ("inside", "item", "with_edge") or (op, node.value) == ("spectrum", "distance")
    (low, high, _), own = extents.of(node.operands[-1]), extents.of(node)
    if own.may_be_infinite or own.reach >= _HUGE:
        return True
    if op in ("**", "factorial", "binomial"):
        return any(
            extents.of(one).low < 0 or _may_be_fraction(one) for one in node.operands[op == "**" :]
        )
    return (op in ("/", "//", "%") and low <= 0 <= high) or (op == "sqrt" and low < 0)


def _may_be_fraction(node: Node) -> bool:
    return node.type in (NUMBER, REAL)
