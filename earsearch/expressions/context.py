"""What the parser knows at one place of an expression."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from earsearch.errors import BadInput
from earsearch.expressions.definitions import Definition
from earsearch.expressions.forms import home_of
from earsearch.expressions.syntax import DEEPEST, TOO_DEEP, Text
from earsearch.expressions.tree import GRAPH, SCALARS, SEQUENCES, SET, VERTEX, Node
from earsearch.properties.property import TRUTH, WHOLE

LARGEST = 5000
"""Operators and names, once all definitions are written out."""
_HINTS = {
    VERTEX: ". A vertex is no number, and has no order, since its label means nothing",
    SET: ". len(...) gives its size",
}


class Context(NamedTuple):
    text: Text
    graph: Node
    """What `G` and a bare name stand for."""
    variables: Mapping[str, Node]
    """Of the loops around this place, and the parameters."""
    definitions: Mapping[str, Definition]
    own_names: tuple[str, ...]
    reader: Callable[[Context, ast.expr], Node]
    numbers: Iterator[int]
    """Each use gives a new one."""
    expansions: dict[tuple[str, ...], Node]
    unfolding: tuple[Text, ...] = ()
    """The definitions that lead to this place."""
    depth: int = 0

    def refuse(self, place: ast.expr | int, cause: object) -> BadInput:
        return self.text.refuse(place, cause)

    def read(self, syntax: ast.expr, *types: str) -> Node:
        """If ``types`` are given, it must have one of them."""
        if self.depth > DEEPEST:
            raise self.refuse(syntax, TOO_DEEP)
        node = self.reader(self._replace(depth=self.depth + 1), syntax)
        if node.depth > DEEPEST + 1:
            raise self.refuse(syntax, TOO_DEEP)
        if max(node.size, next(self.numbers)) > LARGEST:
            cause = f"the limit is {LARGEST} operators and names, with all definitions written out"
            raise self.refuse(syntax, cause)
        return self.require(syntax, node, *types) if types else node

    def require(self, syntax: ast.expr, node: Node, *types: str) -> Node:
        if node.type in types:
            return node
        wanted = " or a ".join(dict.fromkeys(map(_noun, types)))
        hint = _HINTS.get(node.type, "") * (WHOLE in types)
        given = f"{self.text.source(syntax)} is a {_noun(node.type)}"
        raise self.refuse(syntax, f"{given}, where a {wanted} is needed{hint}")

    def number(self, syntax: ast.expr) -> Node:
        return self.read(syntax, *SCALARS)

    def whole(self, syntax: ast.expr) -> Node:
        return Node("whole", (node := self.number(syntax)).text, node, type=WHOLE)

    def truth(self, syntax: ast.expr) -> Node:
        """A set is true if it is not empty."""
        node = self.read(syntax)
        if node.type == SET:
            return Node("truth", self.text.source(syntax), node, type=TRUTH)
        return self.require(syntax, node, *SCALARS)

    def require_one_home(self, syntax: ast.expr, *nodes: Node) -> None:
        homes = (home_of(node) for node in nodes if node.type in (VERTEX, SET, GRAPH))
        if len({home.key for home in homes if home}) > 1:
            raise self.refuse(syntax, "this mixes the vertices of a line graph with other vertices")


def _noun(kind: str) -> str:
    return "number" if kind in SCALARS else "sequence" if kind in SEQUENCES else kind
