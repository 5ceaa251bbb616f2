"""The C for reals, spectra and polynomials. kernel/src/formulas/reals.h has what it calls."""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING

from earsearch.expressions.analysis import constant
from earsearch.expressions.tree import (
    ARITHMETIC,
    CONSTANT,
    NEGATIVE,
    POSITIVE,
    REAL,
    REALS,
    VARIABLE,
    Node,
)
from earsearch.properties.property import NUMBER, TRUTH, WHOLE

if TYPE_CHECKING:
    from earsearch.expressions.c.values import Values

ON_REALS = {"+": "add_reals({}, {})", "-": "add_reals({}, negated_real({}))"}
ON_REALS |= {"*": "multiply_reals({}, {})", "/": "divide_reals({}, {})", "**": "real_power({}, {})"}
ON_REALS |= {name: name + "_of({})" for name in ("sqrt", "log", "exp")}
_STRICT = (*ARITHMETIC, CONSTANT, NEGATIVE, POSITIVE, "abs", "min", "max")
"""They need all their operands, and nothing of the graph."""
_LARGEST_TABLE = 65 * 65
_UNCHECKED = {POSITIVE: "{}", NEGATIVE: "negated_real({})", "abs": "absolute_real({})"}


def as_real(values: Values, node: Node) -> str:
    if not node.terms and (known := constant(node)) is not None and -1e100 < known < 1e100:
        radius = 0 if (near := float(known)) == known else abs(near) * 2**-52 + 1e-290
        return (
            f"((Real){{{near.hex()}, {float(radius).hex()}}})"  # it may have any number of digits
        )
    if node.type == NUMBER:  # such as the mean degree, which a loop should not divide out anew
        return values.code.once(
            f"real {node.key}", node.free, "Real", lambda: f"real_of_number({values.of(node)})"
        )
    if node.type == REAL:
        return values.of(node)
    value = values.of(node)
    is_exact = values.is_small(node) and values.extents.of(node).reach < 1 << 53
    return f"exactly((double){value})" if is_exact else f"real_of_whole({value})"


def real_arithmetic(values: Values, node: Node) -> str:
    """For an operator whose value or one of whose operands is a real. A term such as that of the
    Randic index depends only on a few small integers, and is found once for each choice of them."""
    code, given = (
        values.code,
        {term.formula.key: term.formula for term in node.terms if term.formula},
    )
    if not _is_worth_a_table(values, node, [*given.values()]):
        return _by_its_operator(values, node)
    at_hand, place, size = values.at_hand, "0", 1
    known = {key: code.variable("Whole", values.of(one)) for key, one in given.items()}
    for key, one in given.items():
        low, high, _ = values.extents.of(one)
        code.fail_if(f"(uint64_t)({known[key]} - ({low})) > {high - low}")
        place, size = (
            f"({place}) * {high - low + 1} + {known[key]} - ({low})",
            size * (high - low + 1),
        )
    entry = code.variable("Real *", f"{code.field('Real', size)} + {place}")
    with code.block(f"if (__builtin_expect({entry}->middle == 0, 0))"):
        values.at_hand, values.is_tabling = {**at_hand, **known}, True
        code(f"*{entry} = {_by_its_operator(values, node)};")
        values.at_hand, values.is_tabling = at_hand, False
    return code.variable("Real", f"*{entry}")


def _is_worth_a_table(values: Values, node: Node, given: list[Node]) -> bool:
    def is_strict(one: Node) -> bool:
        return not one.is_simple or (one.op in _STRICT and all(map(is_strict, one.operands)))

    if values.is_tabling or node.type != REAL or not node.free or not is_strict(node):
        return False
    sizes = (extent.high - extent.low + 1 for extent in map(values.extents.of, given))
    return values.is_small(*given) and 0 < prod(sizes) <= _LARGEST_TABLE


def _by_its_operator(values: Values, node: Node) -> str:
    op, code = node.op, values.code
    first, *others = (code.variable("Real", as_real(values, one)) for one in node.operands)
    if op in _UNCHECKED:
        return _UNCHECKED[op].format(first)
    if op == "**" and node.operands[1].value == 2 and not node.operands[1].free:
        op, others = "*", [first]
    if op in ON_REALS:
        return code.checked("Real", ON_REALS[op].format(first, *others))
    if op == "ceil":
        return "-" + code.checked("Whole", f"floor_of_real(negated_real({first}))")
    ratio = code.checked("Real", ON_REALS["/"].format(first, *others)) if others else first
    times = code.checked("Whole", f"floor_of_real({ratio})")
    if op != "%":
        return times
    taken = code.checked("Real", ON_REALS["*"].format(*others, f"real_of_whole({times})"))
    return code.checked("Real", ON_REALS["-"].format(first, taken))


def real_sign(values: Values, left: Node, right: Node) -> str:
    """That of their difference, where one of them is a real."""
    code = values.code
    for one, other, sign in ((left, right, ""), (right, left, "-")):
        is_whole = other.type in (TRUTH, WHOLE) and values.is_small(other)
        if _is_eigenvalue(one) and is_whole and values.extents.of(other).reach < 1 << 40:
            place, limit = values.of(one.operands[1]), code.variable("Whole", values.of(other))
            return sign + _ask(values, one.operands[0], "SIGN", f"&{limit}", place)
    if (spectrum := spectrum_of(left)) and spectrum == spectrum_of(right):
        both = (
            item_of(values, one) if one.op == "item" else values.of(one) for one in (left, right)
        )
        return code.checked("Whole", f"compare_eigenvalues({', '.join(both)})")
    first = code.variable("Real", as_real(values, left))
    return code.checked("Whole", f"compare_reals({first}, {as_real(values, right)})")


def spectrum_of(node: Node) -> str | None:
    """The key of the spectrum, if this is one of its items, or a sequence of some."""
    if node.op == VARIABLE:
        return spectrum_of(node.domain.operands[0]) if node.type == REAL else None
    if node.op in ("item", "slice", "reversed", "distinct"):
        return spectrum_of(node.operands[0])
    return node.key if node.op == "spectrum" else None


def _is_eigenvalue(node: Node) -> bool:
    return node.op == "item" and node.operands[0].op == "spectrum"


def item_of(values: Values, node: Node) -> str:
    return values.code.checked("Real", "real_item({}, {})".format(*map(values.of, node.operands)))


def as_reals(values: Values, node: Node) -> str:
    value = values.of(node)
    return value if node.type == REALS else f"as_reals({value}, {values.room_for(node)})"


def algebraic(values: Values, node: Node) -> str:
    """A spectrum, a polynomial, or an item of a sequence of reals."""
    if node.op != "item":
        room = values.room_for(node)
        return f"(Sequence){{{room}, {_ask(values, node, node.op.upper(), room)}}}"
    if not _is_eigenvalue(node):
        return item_of(values, node)
    place, found = values.of(node.operands[1]), values.code.variable("Real", "{0}")
    _ask(values, node.operands[0], "EIGENVALUE", f"&{found}", place)
    return found


def _ask(values: Values, node: Node, wanted: str, found: str, place: str = "0") -> str:
    graph = "0, 0" if node.operands[0].op == "G" else values.graph(node.operands[0])
    what = f"EARSEARCH_{node.value.upper()}, EARSEARCH_{wanted}"
    return values.code.checked("Whole", f"host->algebra(host, {what}, {graph}, {place}, {found})")
