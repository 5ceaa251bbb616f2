"""Asks a question of all vertices at once, where its answers are the members of a set.

So `all(N(v) & S for v in V)` becomes `V <= N(S)`. docs/proofs/formulas.md has the argument.
"""

from __future__ import annotations

from functools import reduce

from earsearch.expressions.forms import is_never_false, is_within, vertices_of
from earsearch.expressions.tree import DOMAIN, FOR, LOOP, SET, VARIABLE, WHEN, Node
from earsearch.properties.property import TRUTH, WHOLE


def with_words(node: Node) -> Node:
    """The same value, with fewer loops."""
    operands = tuple(map(with_words, node.operands))
    if operands != node.operands:
        kind = "" if node.is_simple else node.type
        node = Node(node.op, node.text, *operands, value=node.value, type=kind)
    if node.op == "if" and is_never_false(node.operands[0]) and node.operands[1].type == node.type:
        return node.operands[1]
    if node.op == LOOP and node.value == "sorted":
        domain, element = node.operands[0].operands
        if domain.operands[0].op == "spectrum" and _is(element, node.operands[0].value[0]):
            return Node("reversed", node.text, domain.operands[0], type=node.type)
    if node.op == FOR and node.operands[0].op == "members" and node.operands[1].op == WHEN:
        (domain, clause), (v,) = node.operands, node.value
        if kept := _those_of(domain.operands[0], v, clause.operands[0]):
            domain = Node("members", domain.text, kept, type=DOMAIN)
            return with_words(Node(FOR, "", domain, clause.operands[1], value=(v,), type=node.type))
    if node.op == LOOP and node.value in ("all", "any", "sum"):
        (domain, element), (v, *_) = node.operands[0].operands, node.operands[0].value
        is_truth = element.type == TRUTH and domain.op == "members"
        if is_truth and (kept := _those_of(among := domain.operands[0], v, element)):
            if node.value == "all":
                return Node("same", node.text, kept, among, type=TRUTH)
            op, kind = ("truth", TRUTH) if node.value == "any" else ("len", WHOLE)
            return Node(op, node.text, kept, type=kind)
    return node


def _set(op: str, *operands: Node) -> Node:
    return Node(op, "", *operands, type=SET)


def _those_of(among: Node, v: int, test: Node) -> Node | None:
    """The vertices v among these that pass the test."""
    if test.op in ("not", "and", "or"):
        parts = [_those_of(among, v, one) for one in test.operands]
        if not (found := [part for part in parts if part]) or None in parts:
            return None
        if test.op == "not":
            return _set("without", among, *found)
        return reduce(lambda a, b: _set("&" if test.op == "and" else "|", a, b), found)
    if test.op == "has" and _is(test.operands[1], v) and v not in test.operands[0].free:
        return _set("&", among, test.operands[0])
    if test.op == "truth" and test.operands[0].op == "&":
        moving, fixed = sorted(test.operands[0].operands, key=lambda one: v not in one.free)
        if v not in fixed.free and (meeting := _meeting(v, moving, fixed)):
            return _set("&", among, meeting)
    return None


def _meeting(v: int, moving: Node, fixed: Node) -> Node | None:
    """The vertices v for which the first set meets the second."""
    if moving.op == "|":
        first, second = (_meeting(v, one, fixed) for one in moving.operands)
        return first and second and _set("|", first, second)
    if moving.op == "set" and len(moving.operands) == 1 and _is(moving.operands[0], v):
        return fixed
    if moving.op == "N" and _is(moving.operands[0], v) and v not in moving.operands[1].free:
        whole = vertices_of(graph := moving.operands[1])
        return _set("N", fixed if is_within(fixed, whole) else _set("&", fixed, whole), graph)
    return None


def _is(node: Node, v: int) -> bool:
    return node.op == VARIABLE and node.value == v
