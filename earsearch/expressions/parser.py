"""Makes the typed tree of an expression, with all its definitions written out."""

from __future__ import annotations

import ast
import re
from fractions import Fraction
from functools import lru_cache
from itertools import count

from earsearch.expressions import loops, operators
from earsearch.expressions.arithmetic import Value, exact
from earsearch.expressions.context import Context
from earsearch.expressions.definitions import CONSTANTS, read_definition
from earsearch.expressions.forms import ITSELF
from earsearch.expressions.names import of_graph, read_name
from earsearch.expressions.syntax import Text
from earsearch.expressions.tree import CONSTANT, SET, Node
from earsearch.properties.property import INFINITY, TRUTH

MOST_DIGITS = 100


@lru_cache(maxsize=1024)
def parse(text: str, define: tuple[str, ...] = (), own_names: tuple[str, ...] = ()) -> Node:
    """``own_names`` are those of the user's functions. The value may be of any type."""
    definitions = {one.name: one for one in map(read_definition, define)}
    at = Context(Text(text), ITSELF, {}, definitions, own_names, _read, count(), {})
    if isinstance(syntax := at.text.syntax, ast.Tuple) and at.text.text[0] != "(":
        hint = "for several expressions, repeat the option"
        raise at.refuse(syntax, f"{at.text.text!r} cannot be used here; {hint}")
    return at.read(syntax)


def as_condition(node: Node) -> Node:
    return Node("truth", node.text, node, type=TRUTH) if node.type == SET else node


def _read(at: Context, syntax: ast.expr) -> Node:
    text = at.text.source(syntax)
    head = syntax.func if isinstance(syntax, ast.Call) else syntax
    if isinstance(syntax, ast.Constant) or getattr(syntax, "id", "") in CONSTANTS:
        return Node(CONSTANT, text, value=_constant(at, syntax))
    if isinstance(head, ast.Name) and head.id not in CONSTANTS:
        return read_name(at, syntax, head.id)
    if isinstance(syntax, ast.BoolOp):
        return Node(operators.sign_of(at, syntax, syntax.op), text, *map(at.truth, syntax.values))
    if isinstance(syntax, ast.UnaryOp):
        sign = operators.sign_of(at, syntax, syntax.op)
        return Node(sign, text, (at.truth if sign == "not" else at.number)(syntax.operand))
    if isinstance(syntax, ast.BinOp):
        return operators.read_binary(at, syntax)
    if isinstance(syntax, ast.Compare):
        return operators.read_comparison(at, syntax)
    if isinstance(syntax, ast.IfExp):
        return operators.read_choice(at, syntax)
    if isinstance(syntax, (ast.Tuple, ast.List, ast.Set)):
        return operators.read_list(at, syntax)
    if isinstance(syntax, ast.SetComp):
        return loops.read_braces(at, syntax)
    if isinstance(syntax, ast.Subscript) and getattr(syntax.value, "id", "") == "N":
        given = syntax.slice.elts if isinstance(syntax.slice, ast.Tuple) else [syntax.slice]
        return of_graph(at, syntax, "N[]", given)
    if isinstance(syntax, ast.Subscript):
        return operators.read_brackets(at, syntax)
    raise at.refuse(syntax, f"{text!r} cannot be used here{_hint(at, syntax, head)}")


def _hint(at: Context, syntax: ast.expr, head: ast.expr) -> str:
    if isinstance(head, ast.Attribute):
        given = [at.text.source(one) for one in getattr(syntax, "args", ())]
        name = {"nodes": "V", "vertices": "V", "neighbors": "N"}.get(head.attr, head.attr)
        return f"; write {name}" + f"({', '.join(given)})" * bool(given)
    if isinstance(syntax, loops.COMPREHENSIONS):
        return (
            ", since its order depends on the labels; put it into sum(...), sorted(...) or the like"
        )
    return "; for a product, write *" * (head is not syntax)


def _constant(at: Context, syntax: ast.expr) -> Value:
    text, value = at.text.source(syntax), getattr(syntax, "value", None)
    if text in CONSTANTS or isinstance(value, bool):
        return INFINITY if text == "inf" else text.lower() == "true"
    if not isinstance(value, (int, float)):
        hint = '; a pattern goes into copies("...")' * isinstance(value, str)
        raise at.refuse(syntax, f"{text} is no number{hint}")
    if len(text) > MOST_DIGITS or re.search(r"^[\d._]+e[-+]?[\d_]{3}", text.lower()):
        raise at.refuse(syntax, f"the limit for a number is {MOST_DIGITS} digits")
    return value if isinstance(value, int) else exact(Fraction(text.replace("_", "")))
