"""The plain evaluator. It is exact, and asks only for the values that it needs."""

from __future__ import annotations

from earsearch.expressions.arithmetic import BINARY, COMPARISONS, FUNCTIONS, Value, exact
from earsearch.expressions.tree import COMPARISON, CONSTANT, INVARIANT, Node, Values


def evaluate(node: Node, values: Values) -> Value:
    """Raises `ArithmeticError`.

    >>> from earsearch.expressions.parser import parse
    >>> evaluate(parse("edges / 4 + 0.5"), lambda term: 12)
    Fraction(7, 2)
    """
    op, result = node.op, node.value
    if op == INVARIANT:
        return values(node.value)
    if op == COMPARISON:
        left = evaluate(node.operands[0], values)
        for sign, one in zip(node.value, node.operands[1:]):
            if not COMPARISONS[sign](left, right := evaluate(one, values)):
                return False
            left = right
        return True
    if op in ("and", "or"):
        for one in node.operands:
            if bool(result := evaluate(one, values)) == (op == "or"):
                break
    elif op != CONSTANT:
        operands = [evaluate(one, values) for one in node.operands]
        result = exact(BINARY[op](*operands)) if op in BINARY else FUNCTIONS[op](*operands)
    return result  # type: ignore[no-any-return]
