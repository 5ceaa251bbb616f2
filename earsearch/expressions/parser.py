"""Reads an expression. Python's parser gives its shape, and nothing of it is ever executed."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache

from earsearch.errors import BadInput
from earsearch.expressions.arithmetic import Value, exact
from earsearch.expressions.tree import (
    COMPARISON,
    CONSTANT,
    INVARIANT,
    NEGATIVE,
    POSITIVE,
    Node,
    Term,
)
from earsearch.properties import OTHER_NAMES, PROPERTIES, unknown_name
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import INFINITY, OF_PATTERN

LONGEST, DEEPEST, MOST_DIGITS = 1000, 100, 100
_OPERATORS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%"},
    **{ast.Pow: "**", ast.USub: NEGATIVE, ast.UAdd: POSITIVE},
    **{ast.And: "and", ast.Or: "or", ast.Not: "not"},
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="},
}
FUNCTIONS = ("min", "max", "abs", "floor", "ceil")
_CONSTANTS: dict[str, Value] = {"inf": INFINITY, "true": True, "false": False}
_QUOTED = r"\"[^\"]*\"|'[^']*'"
_SLIPS = {
    r"(?<![<>=!])=(?!=)": "write == to compare",
    r"&": "write `and`",
    r"\|": "write `or`",
    r"!(?!=)|~": "write `not`",
    r"\^": "write ** for a power",
    r"#|\\": "this character has no meaning here",
    r"[^ -~]": "only plain ASCII is understood here",
}


class _Parser:
    def __init__(self, text: str, may_name_own: bool) -> None:
        if len(text) > LONGEST:
            raise BadInput(f"an expression has {len(text)} characters, and the limit is {LONGEST}")
        self.text, self._may_name_own = " ".join(text.split()), may_name_own

    def source(self, node: ast.expr) -> str:
        return self.text[node.col_offset : node.end_col_offset]

    def _refuse(self, place: int, cause: object) -> BadInput:
        return BadInput(f"in {self.text!r}, at character {place + 1}: {cause}")

    def syntax(self) -> ast.expr:
        # A pattern is taken as it stands, since graph6 may have a backslash.
        masked = re.sub(_QUOTED, lambda m: f'"{"x" * (len(m[0]) - 2)}"', self.text)
        for pattern, cause in _SLIPS.items():
            if slip := re.search(pattern, masked):
                raise self._refuse(slip.start(), cause)
        if not masked:
            raise BadInput("an expression is empty")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return ast.parse(masked, mode="eval").body
        except SyntaxError as error:
            place = (error.offset or len(masked) + 1) - 1
            cause = "it ends too early" if place >= len(masked) else error.msg
            raise self._refuse(place, cause) from None
        except (RecursionError, MemoryError):
            raise self._refuse(0, f"the limit is {DEEPEST} levels of nesting") from None

    def typed(self, node: ast.expr, depth: int = 0) -> Node:
        if depth > DEEPEST:
            raise self._refuse(node.col_offset, f"the limit is {DEEPEST} levels of nesting")
        text = self.source(node)

        def over(op: str, operands: Iterable[ast.AST], value: object = None) -> Node:
            typed = (self.typed(one, depth + 1) for one in operands if isinstance(one, ast.expr))
            return Node(op, text, *typed, value=value)

        if isinstance(node, ast.Constant) or getattr(node, "id", "") in _CONSTANTS:
            return Node(CONSTANT, text, value=self._constant(node))
        if op := _OPERATORS.get(type(getattr(node, "op", None))):
            return over(op, ast.iter_child_nodes(node))
        if isinstance(node, ast.Compare) and all(type(sign) in _OPERATORS for sign in node.ops):
            signs = tuple(_OPERATORS[type(sign)] for sign in node.ops)
            return over(COMPARISON, (node.left, *node.comparators), signs)
        if isinstance(node, ast.Call) and (name := getattr(node.func, "id", "")) in FUNCTIONS:
            takes_many = name in ("min", "max")
            if node.keywords or not node.args or (len(node.args) > 1) != takes_many:
                wanted = "two or more values" if takes_many else "one value"
                raise self._refuse(node.col_offset, f"{name} takes {wanted}")
            return over(name, node.args)
        head = node.func if isinstance(node, ast.Call) else node
        if not isinstance(head, ast.Name) or head.id in _CONSTANTS:
            hint = "; for several expressions, repeat the option" * isinstance(node, ast.Tuple)
            raise self._refuse(node.col_offset, f"{self.source(node)!r} cannot be used here{hint}")
        return Node(INVARIANT, text, value=self._term(node, head))

    def _constant(self, node: ast.expr) -> Value:
        text, value = self.source(node), getattr(node, "value", None)
        if text in _CONSTANTS or isinstance(value, bool):
            return _CONSTANTS[text.lower()]
        if not isinstance(value, (int, float)):
            hint = '; a pattern goes into copies("...")' * isinstance(value, str)
            raise self._refuse(node.col_offset, f"{text} is no number{hint}")
        if len(text) > MOST_DIGITS or re.search(r"^[\d._]+e[-+]?[\d_]{3}", text.lower()):
            raise self._refuse(node.col_offset, f"the limit for a number is {MOST_DIGITS} digits")
        return value if isinstance(value, int) else exact(Fraction(text.replace("_", "")))

    def _term(self, node: ast.expr, head: ast.Name) -> Term:
        name, place, known = head.id, node.col_offset, PROPERTIES.get(head.id)
        if name in FUNCTIONS:
            raise self._refuse(place, f"{name} is a function, as in {name}(...)")
        if not known and not self._may_name_own:
            raise self._refuse(place, unknown_name(name, [*FUNCTIONS, "inf"]))
        if not known or known.kind != OF_PATTERN:
            if head is not node:
                raise self._refuse(
                    place, f"{name} takes no arguments, so write it without brackets"
                )
            return Term(name)
        given = node.args if isinstance(node, ast.Call) and not node.keywords else []
        if len(given) != 1 or not re.fullmatch(_QUOTED, self.source(given[0])):
            raise self._refuse(place, f'{name} takes one pattern in quotes, as in {name}("C5")')
        try:
            read_subgraph(pattern := self.source(given[0])[1:-1], induced=True)
        except BadInput as error:
            raise self._refuse(given[0].col_offset, error) from None
        return Term(name, pattern)


@lru_cache(maxsize=1024)
def parse(text: str, may_name_own: bool = True) -> Node:
    """With ``may_name_own``, an unknown name is taken for a function of the user's."""
    parser = _Parser(text, may_name_own)
    return parser.typed(parser.syntax())


def with_our_names(text: str, is_own: Callable[[str], bool]) -> str:
    """Replaces other tools' names for our invariants, unless the user has a function of that name.

    >>> with_our_names("is_regular and size > order", lambda name: name == "size")
    'regular and size > vertices'
    """

    def ours(word: re.Match[str]) -> str:
        return OTHER_NAMES[word[0]] if word[0] in OTHER_NAMES and not is_own(word[0]) else word[0]

    return re.sub(rf"{_QUOTED}|\w+", ours, text)
