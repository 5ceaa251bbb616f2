"""What follows from an expression's form: which way it moves as a graph grows, and which bound it
puts on a property. bounds.md, critical.md, formulas.md and reals.md in docs/proofs/ say why."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from earsearch.expressions.arithmetic import Exact, floor
from earsearch.expressions.bound import Bound
from earsearch.expressions.evaluator import evaluate
from earsearch.expressions.forms import is_local, is_never_false
from earsearch.expressions.tree import (
    COMPARISON,
    INVARIANT,
    LOOP,
    NEGATIVE,
    OF_REALS,
    POSITIVE,
    VARIABLE,
    VERTICES,
    WHEN,
    Node,
    element_of,
)
from earsearch.properties.property import (
    BY_EARS,
    BY_EDGES,
    BY_VERTICES,
    FALLS,
    INFINITY,
    NUMBER,
    RISES,
    TRUTH,
)
from earsearch.reals.real import Real, Reckoning

Trend = frozenset[int]
"""Those of `RISES` and `FALLS` that hold. Both do for a constant, and true is above false."""
Claim = dict[int, Trend]
"""The trends of a truth by the way of growth, which is a new vertex or a new edge."""
_CONSTANT, _ANY = frozenset({RISES, FALLS}), frozenset[int]()
_INFINITE = (INFINITY, -INFINITY)
_INTERLACING, _SEMIDEFINITE = ("adjacency", "seidel"), ("laplacian", "signless")
_WITH_ITS_VARIABLE = -1
"""In the place of a way of growth: the variable of a loop rises."""
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def constant(node: Node, order: int | None = None) -> Exact | None:
    """Its value, if that is exact, and all graphs have the same, or all graphs of that order."""
    try:
        is_known = {*node.terms} <= ({VERTICES} if order else set())
        with Reckoning() as reckoning:
            value = +evaluate(node, lambda _: order or 0) if is_known else None
    except ArithmeticError:
        return None
    return None if isinstance(value, Real) or reckoning.close_calls else value


def claims(parts: Iterable[Node]) -> list[Claim]:
    """They all hold just when the parts do. An equation is two, which move in opposite ways."""
    found: list[Claim] = []
    for part in parts:
        # Arithmetic on inf may fail on a graph that the definition does not ask about.
        is_risky = part.may_fail and any(not t.of or t.of.may_be_infinite for t in part.terms)
        if part.has_formula or any(node.op in OF_REALS for node in part.walk()):
            from earsearch.expressions.extents import can_fail

            is_risky = can_fail(part)
        by_vertex, by_edge = (
            [_ANY] if is_risky else _halves(part, way) for way in (BY_VERTICES, BY_EDGES)
        )
        found += [{BY_VERTICES: one, BY_EDGES: other} for one, other in zip(by_vertex, by_edge)]
    return found


def stays_false(part: Node, way: int) -> bool:
    """Whether no graph that grows in that way from one that fails it can meet it."""
    steps = (BY_VERTICES, BY_EDGES) if way == BY_EARS else (way,)
    return all(FALLS in half for step in steps for half in _halves(part, step))


def _opposite(trend: Trend) -> Trend:
    return frozenset(-move for move in trend)


def _is_never_negative(node: Node) -> bool:
    if node.op == LOOP:
        return node.type == TRUTH or (node.value == "sum" and _has_no_negative_term(node))
    return node.op in (COMPARISON, "not") or (node.op == INVARIANT and node.value.least == 0)


def _has_no_negative_term(loop: Node) -> bool:
    from earsearch.expressions.extents import Extents  # which a simple question is spared

    low, _, may_be_infinite = Extents().of(element_of(loop.operands[0]))
    return low >= 0 and not may_be_infinite


def _of_formula(node: Node, way: int) -> Trend:
    """A new vertex gives a local loop more terms, and changes none."""
    if node.op == VARIABLE and way == _WITH_ITS_VARIABLE:
        return frozenset({RISES})
    if node.op == "item":
        return _of_eigenvalue(node.operands[0], constant(node.operands[1].operands[0]), way)
    if way != BY_VERTICES or not (is_local(node) or _follows_the_spectrum(node)):
        return _ANY
    if node.value in ("any", "max") or (node.value == "sum" and _has_no_negative_term(node)):
        return frozenset({RISES})
    return frozenset({FALLS}) if node.value in ("all", "min") else _ANY


def _matrix_of_g(spectrum: Node) -> str:
    return spectrum.value if spectrum.op == "spectrum" and spectrum.operands[0].op == "G" else ""


def _of_eigenvalue(spectrum: Node, place: Exact | None, way: int) -> Trend:
    matrix = _matrix_of_g(spectrum)
    if place is None or way not in (BY_VERTICES, BY_EDGES):
        return _ANY
    if way == BY_VERTICES and matrix in _INTERLACING:
        return frozenset({RISES if place >= 0 else FALLS})
    rises = matrix in _SEMIDEFINITE and (way == BY_EDGES or place >= 0)
    return frozenset({RISES}) if rises or (matrix, place) == ("adjacency", 0) else _ANY


def _follows_the_spectrum(node: Node) -> bool:
    """Whether it is a loop over eigenvalues that interlace, of a monotone function of one alone."""
    if node.op != LOOP or node.free:
        return False
    domain, term = node.operands[0].operands
    if domain.op != "items" or _matrix_of_g(domain.operands[0]) not in _INTERLACING:
        return False
    is_counted = term.op == WHEN and node.value == "sum" and not term.operands[1].terms
    term = term.operands[0] if is_counted else term
    trend_of = _truth if is_counted or node.type == TRUTH else _trend
    sees_only_that = all(one.formula and one.formula.op == VARIABLE for one in term.terms)
    return sees_only_that and bool(trend_of(term, _WITH_ITS_VARIABLE))


def _truth(node: Node, way: int) -> Trend:
    if node.op in ("and", "or"):
        return _CONSTANT.intersection(*(_truth(one, way) for one in node.operands))
    trend = _trend(node, way)
    return trend if _is_never_negative(node) or trend == _CONSTANT else _ANY


def _halves(node: Node, way: int) -> list[Trend]:
    if node.op != COMPARISON:
        return [_truth(node, way)]
    found = []
    for left, sign, right in zip(node.operands, node.value, node.operands[1:]):
        above = _trend(left, way) & _opposite(_trend(right, way))
        if constant(right) == 0 and left.op in (INVARIANT, LOOP) and _is_never_negative(left):
            sign = {"==": "<=", "!=": ">"}.get(sign, sign)
        found += [above] * (sign[0] != "<") + [_opposite(above)] * (sign[0] != ">")
        found += [above & _opposite(above)] * (sign == "!=")
    return found


def _trend(node: Node, way: int) -> Trend:
    op, operands = node.op, node.operands
    if not node.terms:
        return _CONSTANT
    if op == INVARIANT and node.value == VERTICES:
        return frozenset({RISES}) if way == BY_VERTICES else _CONSTANT
    if op == INVARIANT:
        return frozenset({node.value.of.move(way)} - {0}) if node.value.of else _ANY
    if not node.is_simple:
        return _of_formula(node, way)
    if op == COMPARISON:
        return _CONSTANT.intersection(*_halves(node, way))
    if op == "not":
        return _opposite(_truth(operands[0], way))
    trends = [_trend(one, way) for one in operands]
    if op == "if" and is_never_false(operands[0]):
        return trends[1]
    if op == "if":
        return trends[1] & trends[2] if trends[0] == _CONSTANT else _ANY
    if op in ("-", NEGATIVE):
        trends[-1] = _opposite(trends[-1])
    is_scaled = op in ("*", "/", "//") and (constant(operands[1]) or 0) > 0
    is_scaled |= op == "*" and (constant(operands[0]) or 0) > 0
    is_monotone = op in ("+", "-", NEGATIVE, POSITIVE, "min", "max", "floor", "ceil", *OF_REALS)
    return _CONSTANT.intersection(*trends) if is_monotone or is_scaled else _ANY


def bound_of(part: Node, order: int | None = None) -> Bound | None:
    """Without an order, the part must compare a property with a constant. On the graphs of one
    order it may also be linear in the property, and have `vertices` anywhere.

    The bound says just what the part does, unless the property is a fraction.

    >>> from earsearch.expressions.parser import parse
    >>> bound_of(parse("not girth <= 4.5"))[1:], bound_of(parse("2 * edges < 3 * vertices"), 10)[1:]
    ((5, inf), (0, 14))
    """
    is_negated = False
    while part.op == "not":
        part, is_negated = part.operands[0], not is_negated
    side, sign, limit = _as_comparison(part, order)
    while order and limit is not None and limit not in _INFINITE and side.op != INVARIANT:
        side, sign, limit = _undo(side, sign, limit, order)
    if limit is None or side.op != INVARIANT or not side.value.of:
        return None
    sign, term = _NEGATED[sign] if is_negated else sign, side.value
    if limit in _INFINITE:
        return Bound(term, low=INFINITY) if limit > 0 and sign in ("==", ">=") else None
    if term.type == NUMBER:
        below, above, step = limit, limit, 0
    else:
        below, above, step = floor(limit), -floor(-limit), 1
    ranges: dict[str, tuple[Exact, Exact]] = {
        "<": (term.least, above - step),
        "<=": (term.least, below),
        ">": (below + step, INFINITY),
        ">=": (above, INFINITY),
        "==": (above, below),
        **({"!=": (1, INFINITY)} if limit == 0 and step else {}),
    }
    return Bound(term, *ranges[sign]) if sign in ranges else None


def _as_comparison(part: Node, order: int | None) -> tuple[Node, str, Exact | None]:
    """With a constant on the right, or None there."""
    if part.op != COMPARISON:
        return part, "!=", 0
    (left, right, *others), sign = part.operands, part.value[0]
    if (limit := constant(left, order)) is not None and not others:
        return right, _MIRRORED[sign], limit
    return left, sign, None if others else constant(right, order)


def _undo(side: Node, sign: str, limit: Exact, order: int) -> tuple[Node, str, Exact | None]:
    """The same comparison, of the one operand of ``side`` that is not constant."""
    if side.op == NEGATIVE:
        return side.operands[0], _MIRRORED[sign], -limit
    if side.op in ("+", "-", "*", "/"):
        for inner, other in (side.operands, side.operands[::-1]):
            number, is_first = constant(other, order), inner is side.operands[0]
            if number is None or number in _INFINITE:
                continue
            if side.op == "+" or (side.op == "-" and is_first):
                return inner, sign, limit - number if side.op == "+" else limit + number
            if side.op == "-":
                return inner, _MIRRORED[sign], number - limit
            if number and (side.op == "*" or is_first):
                limit = Fraction(limit) / number if side.op == "*" else limit * number
                return inner, sign if number > 0 else _MIRRORED[sign], limit
    return side, sign, None
