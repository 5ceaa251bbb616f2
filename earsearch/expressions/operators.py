"""Reads operators, comparisons and brackets, whose meaning depends on the types of the operands."""

from __future__ import annotations

import ast

from earsearch.expressions import forms, loops
from earsearch.expressions.context import Context
from earsearch.expressions.tree import (
    COMPARISON,
    GRAPH,
    ITEM_OF,
    NEGATIVE,
    POSITIVE,
    SCALARS,
    SEQUENCE_OF,
    SEQUENCES,
    SET,
    VERTEX,
    Node,
    comparison,
    constant_node,
    wide_enough,
)
from earsearch.properties.property import TRUTH, WHOLE

_SIGNS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%"},
    **{ast.Pow: "**", ast.USub: NEGATIVE, ast.UAdd: POSITIVE, ast.And: "and", ast.Or: "or"},
    **{ast.BitAnd: "&", ast.BitOr: "|", ast.BitXor: "^", ast.In: "in", ast.NotIn: "not in"},
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="},
    ast.Not: "not",
}
_OF_NUMBERS = {"&": "write `and`", "|": "write `or`", "^": "write ** for a power"}
_LISTS = (ast.Tuple, ast.List, ast.Set)


def sign_of(at: Context, syntax: ast.expr, operator: ast.AST) -> str:
    if type(operator) not in _SIGNS:
        raise at.refuse(syntax, f"{at.text.source(syntax)!r} cannot be used here")
    return _SIGNS[type(operator)]


def read_binary(at: Context, syntax: ast.BinOp) -> Node:
    sign, text, left = sign_of(at, syntax, syntax.op), at.text.source(syntax), at.read(syntax.left)
    if left.type == GRAPH and sign in "+-":
        return _edited(at, syntax, left, sign)
    if left.type == SET and sign in "-&|^+":
        right = at.read(syntax.right)
        if sign == "+" or right.type == VERTEX:
            raise at.refuse(syntax, "write S | {v} and S - {v} for sets, and len(S) for a size")
        at.require_one_home(syntax, left, at.require(syntax.right, right, SET))
        return Node("without" if sign == "-" else sign, text, left, right, type=SET)
    if sign in _OF_NUMBERS:
        raise at.refuse(syntax.col_offset + text.index(sign), _OF_NUMBERS[sign])
    return Node(sign, text, at.require(syntax.left, left, *SCALARS), at.number(syntax.right))


def _edited(at: Context, syntax: ast.BinOp, graph: Node, sign: str) -> Node:
    text = at.text.source(syntax)
    if isinstance(syntax.right, ast.Tuple) and len(syntax.right.elts) == 2:
        ends = [at.read(one, VERTEX) for one in syntax.right.elts]
        at.require_one_home(syntax, graph, *ends)
        if sign == "-":
            return Node("without_edge", text, graph, *ends, type=GRAPH)
        return Node("with_edge", text, graph, *(forms.inside(v, graph) for v in ends), type=GRAPH)
    if sign == "+":
        raise at.refuse(syntax, "only an edge can be added to a graph, as in G + (u, v)")
    gone = as_set(at.read(syntax.right, VERTEX, SET))
    at.require_one_home(syntax, graph, gone)
    return forms.induced(
        text, graph, Node("without", text, forms.vertices_of(graph), gone, type=SET)
    )


def as_set(node: Node) -> Node:
    return Node("set", node.text, node, type=SET) if node.type == VERTEX else node


def read_comparison(at: Context, syntax: ast.Compare) -> Node:
    text, sides = at.text.source(syntax), [syntax.left, *syntax.comparators]
    signs = tuple(sign_of(at, syntax, one) for one in syntax.ops)
    if signs in (("in",), ("not in",)):
        return _denied(text, _membership(at, syntax), signs == ("not in",))
    if {"in", "not in"} & {*signs}:
        raise at.refuse(syntax, "`in` cannot be part of a chain of comparisons")
    nodes = [at.read(side) for side in sides]
    if nodes[0].type in SCALARS:
        numbers = (at.require(side, node, *SCALARS) for side, node in zip(sides, nodes))
        return Node(COMPARISON, text, *numbers, value=signs)
    kinds = SEQUENCES if nodes[0].type in SEQUENCES else (nodes[0].type,)
    if kinds != (SET,) and (kinds == (GRAPH,) or {*signs} - {"==", "!="}):
        at.require(syntax.left, nodes[0], *SCALARS)
    for side, node in zip(sides, nodes):
        at.require(side, node, *kinds)
    at.require_one_home(syntax, *nodes)
    links = [_relation(text, *link) for link in zip(nodes, signs, nodes[1:])]
    return Node("and", text, *links).called(text) if links[1:] else links[0]


def _relation(text: str, left: Node, sign: str, right: Node) -> Node:
    if sign in ("==", "!="):
        return _denied(text, Node("same", text, left, right, type=TRUTH), sign == "!=")
    small, large = (left, right) if sign[0] == "<" else (right, left)
    is_within = Node(
        "not", text, Node("truth", text, Node("without", text, small, large, type=SET), type=TRUTH)
    )
    if sign[1:]:
        return is_within
    return Node("and", text, is_within, _relation(text, left, "!=", right)).called(text)


def _denied(text: str, node: Node, is_denied: bool) -> Node:
    return Node("not", text, node) if is_denied else node


def _membership(at: Context, syntax: ast.Compare) -> Node:
    text, left, (right,) = at.text.source(syntax), syntax.left, syntax.comparators
    if loops.is_domain(at, right, "E") or loops.is_domain(at, right, "range"):
        raise at.refuse(syntax, "write adjacent(u, v) for an edge, and a <= k < b for a range")
    member = at.read(left, VERTEX, *SCALARS)
    if member.type == VERTEX:
        whole = _set_of(at, right) if isinstance(right, _LISTS) else at.read(right, SET)
        at.require_one_home(syntax, member, at.require(right, whole, SET))
        return Node("has", text, whole, member, type=TRUTH)
    if isinstance(right, _LISTS) and right.elts:
        return Node("or", text, *(comparison(member, "==", at.number(one)) for one in right.elts))
    clause = loops.each_item(at, at.read(right, *SEQUENCES))
    is_it = comparison(member, "==", clause.operands[1])
    return forms.loop("any", text, forms.with_element(clause, is_it))


def read_list(at: Context, syntax: ast.Tuple | ast.List | ast.Set) -> Node:
    if isinstance(syntax, ast.Set):
        return _set_of(at, syntax)
    return _sequence(at.text.source(syntax), [at.number(one) for one in syntax.elts])


def _sequence(text: str, items: list[Node]) -> Node:
    return Node("list", text, *items, type=SEQUENCE_OF[wide_enough(one.type for one in items)])


def _set_of(at: Context, syntax: ast.Tuple | ast.List | ast.Set) -> Node:
    text, members = at.text.source(syntax), [at.read(one) for one in syntax.elts]
    kinds = SCALARS if members and members[0].type in SCALARS else (VERTEX,)
    for one, member in zip(syntax.elts, members):
        at.require(one, member, *kinds)
    at.require_one_home(syntax, *members)
    if kinds == SCALARS:
        return loops.as_set(text, loops.each_item(at, _sequence(text, members)))
    return Node("set", text, *members, type=SET)


def read_choice(at: Context, syntax: ast.IfExp) -> Node:
    text, test, first = at.text.source(syntax), at.truth(syntax.test), at.read(syntax.body)
    if at.require(syntax.body, first, *SCALARS, SET).type != SET:
        return Node("if", text, test, first, at.number(syntax.orelse))
    at.require_one_home(syntax, first, second := at.read(syntax.orelse, SET))
    return Node("if", text, test, first, second, type=SET)


def read_brackets(at: Context, syntax: ast.Subscript) -> Node:
    text, place = at.text.source(syntax), syntax.slice
    whole = at.read(syntax.value, GRAPH, *SEQUENCES)
    if whole.type == GRAPH:
        at.require_one_home(syntax, whole, part := at.read(place, SET))
        return forms.induced(text, whole, part)
    if not isinstance(place, ast.Slice):
        return Node("item", text, whole, at.whole(place), type=ITEM_OF[whole.type])
    if place.step:
        if at.text.source(place).replace(" ", "") != "::-1":
            raise at.refuse(place, "a slice has no step, except in [::-1]")
        return Node("reversed", text, whole, type=whole.type)
    start = at.whole(place.lower) if place.lower else constant_node(0)
    end = at.whole(place.upper) if place.upper else Node("len", text, whole, type=WHOLE)
    return Node("slice", text, whole, start, end, type=whole.type)
