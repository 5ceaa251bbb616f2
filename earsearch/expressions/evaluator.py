"""Evaluates the simple nodes. It is exact, and asks only for the values that it needs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from earsearch.expressions.arithmetic import BINARY, COMPARISONS, FUNCTIONS, Value, exact
from earsearch.expressions.tree import COMPARISON, CONSTANT, INVARIANT, Node, Values


def evaluate(node: Node, values: Values) -> Value:
    """``values`` gives those of its terms. Raises `ArithmeticError`.

    >>> from earsearch.expressions.parser import parse
    >>> evaluate(parse("edges / 4 + 0.5"), lambda term: 12)
    Fraction(7, 2)
    """
    if node.op == INVARIANT or not node.is_simple:
        return values(node.terms[0])
    return apply(node, evaluate, values)


def apply(node: Node, value_of: Callable[[Node, Any], Value], given: object) -> Value:
    """The operator of a simple node, on the operands' ``value_of(operand, given)``."""
    op, result = node.op, node.value
    if op == COMPARISON:
        left = value_of(node.operands[0], given)
        for sign, one in zip(node.value, node.operands[1:]):
            if not COMPARISONS[sign](left, right := value_of(one, given)):
                return False
            left = right
        return True
    if op == "if":
        return value_of(node.operands[1 if value_of(node.operands[0], given) else 2], given)
    if op in ("and", "or"):
        for one in node.operands:
            if bool(result := value_of(one, given)) == (op == "or"):
                break
    elif op != CONSTANT:
        operands = [value_of(one, given) for one in node.operands]
        result = exact(BINARY[op](*operands)) if op in BINARY else FUNCTIONS[op](*operands)
    return result  # type: ignore[no-any-return]
