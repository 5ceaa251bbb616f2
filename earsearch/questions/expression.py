"""Reads an expression. Python's parser gives its shape, and nothing of it is ever executed."""

from __future__ import annotations

import ast
import operator
import re
import warnings
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from earsearch.errors import BadInput
from earsearch.properties import OTHER_NAMES, PROPERTIES, unknown_name
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import INFINITY, OF_PATTERN, TRUTH
from earsearch.questions.arithmetic import BINARY, FUNCTIONS, Value, exact

LONGEST, DEEPEST, MOST_DIGITS = 1000, 100, 100
COMPARISONS: dict[str, tuple[str, Callable[[Value, Value], bool]]] = {
    "Lt": ("<", operator.lt),
    "LtE": ("<=", operator.le),
    "Gt": (">", operator.gt),
    "GtE": (">=", operator.ge),
    "Eq": ("==", operator.eq),
    "NotEq": ("!=", operator.ne),
}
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


class Term(NamedTuple):
    """An invariant: a property, or else a function of the user's own."""

    name: str
    pattern: str = ""

    def __str__(self) -> str:
        return f'{self.name}("{self.pattern}")' if self.pattern else self.name


Values = Callable[[Term], Value]
_Compiled = Callable[[Values], Value]


class Expression:
    def __init__(self, text: str, may_name_own: bool) -> None:
        if len(text) > LONGEST:
            raise BadInput(f"an expression has {len(text)} characters, and the limit is {LONGEST}")
        self.text, self._may_name_own = " ".join(text.split()), may_name_own
        self.terms: list[Term] = []
        self.may_fail = False
        """For some graph, by its arithmetic or in a user's function."""
        self.tree = self._parse()
        self.evaluate = self._compile(self.tree, 0)
        """Asks only for the values that it needs. Raises `ArithmeticError`."""

    @property
    def is_number(self) -> bool:
        """If so, a truth that it gives stands for 0 or 1."""
        return not may_be_only_truth(self.tree)

    def source(self, node: ast.expr) -> str:
        return self.text[node.col_offset : node.end_col_offset]

    def as_operand(self, node: ast.expr) -> str:
        """Its source, fit to be a side of a comparison."""
        is_loose = isinstance(node, (ast.BoolOp, ast.Compare)) or is_negation(node)
        return f"({self.source(node)})" if is_loose else self.source(node)

    def _refuse(self, place: int, cause: object) -> BadInput:
        return BadInput(f"in {self.text!r}, at character {place + 1}: {cause}")

    def _parse(self) -> ast.expr:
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

    def _compile(self, node: ast.expr, depth: int) -> _Compiled:
        if depth > DEEPEST:
            raise self._refuse(node.col_offset, f"the limit is {DEEPEST} levels of nesting")

        def each(*nodes: ast.expr) -> list[_Compiled]:
            return [self._compile(part, depth + 1) for part in nodes]

        kind = type(getattr(node, "op", None)).__name__
        if isinstance(node, ast.Constant) or getattr(node, "id", "") in _CONSTANTS:
            constant = self._constant(node)
            return lambda _: constant
        if isinstance(node, ast.BinOp) and kind in BINARY:
            (left, right), function = each(node.left, node.right), BINARY[kind]
            self.may_fail = True
            return lambda values: exact(function(left(values), right(values)))
        if isinstance(node, ast.UnaryOp):
            (operand,), sign = each(node.operand), -1 if kind == "USub" else 1
            return (lambda v: not operand(v)) if kind == "Not" else lambda v: sign * operand(v)
        if isinstance(node, ast.BoolOp):
            return _junction(each(*node.values), ends_on=kind == "Or")
        if isinstance(node, ast.Compare) and all(type(o).__name__ in COMPARISONS for o in node.ops):
            tests = [COMPARISONS[type(op).__name__][1] for op in node.ops]
            return _chain(each(node.left, *node.comparators), tests)
        if isinstance(node, ast.Call) and (name := getattr(node.func, "id", "")) in FUNCTIONS:
            takes_many = name in ("min", "max")
            if node.keywords or not node.args or (len(node.args) > 1) != takes_many:
                wanted = "two or more values" if takes_many else "one value"
                raise self._refuse(node.col_offset, f"{name} takes {wanted}")
            arguments = each(*node.args)
            return lambda values: FUNCTIONS[name](*[one(values) for one in arguments])
        term = self.term(node)
        if term is None:
            hint = "; for several expressions, repeat the option" * isinstance(node, ast.Tuple)
            raise self._refuse(node.col_offset, f"{self.source(node)!r} cannot be used here{hint}")
        self.terms += [term] * (term not in self.terms)
        self.may_fail |= term.name not in PROPERTIES
        return lambda values: values(term)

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

    def term(self, node: ast.expr) -> Term | None:
        """None unless the node names an invariant."""
        head = node.func if isinstance(node, ast.Call) else node
        if not isinstance(head, ast.Name) or head.id in _CONSTANTS:
            return None
        name, place, known = head.id, node.col_offset, PROPERTIES.get(head.id)
        if name in FUNCTIONS:
            if head is not node:
                return None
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
def parse(text: str, may_name_own: bool = True) -> Expression:
    """With ``may_name_own``, an unknown name is taken for a function of the user's.

    >>> parse("edges / 4 + 0.5").evaluate(lambda term: 12)
    Fraction(7, 2)
    """
    return Expression(text, may_name_own)


def with_our_names(text: str, is_own: Callable[[str], bool]) -> str:
    """Replaces other tools' names for our invariants, unless the user has a function of that name.

    >>> with_our_names("is_regular and size > order", lambda name: name == "size")
    'regular and size > vertices'
    """

    def ours(word: re.Match[str]) -> str:
        return OTHER_NAMES[word[0]] if word[0] in OTHER_NAMES and not is_own(word[0]) else word[0]

    return re.sub(rf"{_QUOTED}|\w+", ours, text)


def _junction(parts: list[_Compiled], ends_on: bool) -> _Compiled:
    def evaluate(values: Values) -> Value:
        for part in parts:
            if bool(result := part(values)) == ends_on:
                break
        return result

    return evaluate


def _chain(parts: list[_Compiled], tests: list[Callable[[Value, Value], bool]]) -> _Compiled:
    def evaluate(values: Values) -> bool:
        left = parts[0](values)
        for test, part in zip(tests, parts[1:]):
            if not test(left, right := part(values)):
                return False
            left = right
        return True

    return evaluate


def may_be_only_truth(node: ast.expr) -> bool:
    if isinstance(node, ast.BoolOp):
        return all(map(may_be_only_truth, node.values))
    if isinstance(node, ast.Name):
        known = PROPERTIES.get(node.id)
        return not known or known.kind == TRUTH
    return is_negation(node) or isinstance(node, (ast.Compare, ast.Constant))


def is_negation(node: ast.expr) -> bool:
    return isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
