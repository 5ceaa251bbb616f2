"""Makes the nodes for sets, graphs and loops, and knows what their form alone shows of them."""

from __future__ import annotations

from collections.abc import Mapping

from earsearch.expressions.tree import (
    COMPARISON,
    FOR,
    GRAPH,
    INVARIANT,
    LOOP,
    SEQUENCE_OF,
    SET,
    VARIABLE,
    VERTICES,
    WHEN,
    Node,
    element_of,
    wide_enough,
)
from earsearch.properties.property import TRUTH

ITSELF = Node("G", "G", type=GRAPH)
_COMMUTING = ("&", "|", "^", "set", "same", "min", "max", "+", "*", "gap", "squared gap")
_MIRRORED = {(">",): ("<",), (">=",): ("<=",)}


def vertices_of(graph: Node) -> Node:
    if graph.op in ("G", "line_graph"):
        return Node("V", "V", graph, type=SET)
    return graph.operands[1] if graph.op == "induced" else vertices_of(graph.operands[0])


def home_of(node: Node) -> Node | None:
    """`G` or the line graph whose vertices it has. The empty set is at home anywhere."""
    if node.op in ("G", "line_graph"):
        return node
    if node.op == VARIABLE:
        return home_of(node.domain.operands[0])
    operands = (
        [element_of(node.operands[0])] if node.op == LOOP else node.operands[node.op == "if" :]
    )
    return next(filter(None, map(home_of, operands)), None)


def is_never_false(test: Node) -> bool:
    """Each graph of a search has a vertex."""
    return test.op == INVARIANT and test.value == VERTICES


def is_within(part: Node, whole: Node) -> bool:
    """Whether a vertex or a set lies in another set, on every graph."""
    if whole.op == "V" or part.key == whole.key:
        return True
    if part.op == VARIABLE:
        source = part.domain.operands[0]
        return is_within(vertices_of(source) if source.type == GRAPH else source, whole)
    if part.op == "N":
        return is_within(vertices_of(part.operands[1]), whole)
    if part.op in ("&", "inside"):
        return any(is_within(one, whole) for one in part.operands)
    operands = part.operands[:1] if part.op == "without" else part.operands
    return part.op in ("without", "|", "set") and all(is_within(one, whole) for one in operands)


def inside(part: Node, graph: Node) -> Node:
    """The same vertex or set, which has no value if the graph lacks it."""
    whole = vertices_of(graph)
    return (
        part if is_within(part, whole) else Node("inside", part.text, part, whole, type=part.type)
    )


def induced(text: str, graph: Node, part: Node) -> Node:
    whole = vertices_of(graph)
    kept = part if is_within(part, whole) else Node("&", text, part, whole, type=SET)
    return Node("induced", text, graph, kept, type=GRAPH)


def loop(kind: str, text: str, clause: Node) -> Node:
    number = wide_enough([clause.type])
    types = {"all": TRUTH, "any": TRUTH, "union": SET, "sorted": SEQUENCE_OF[number]}
    return Node(LOOP, text, clause, value=kind, type=types.get(kind, number))


def with_element(clause: Node, element: Node) -> Node:
    if clause.op not in (FOR, WHEN):
        return element
    first, rest = clause.operands
    rest = with_element(rest, element)
    return Node(clause.op, clause.text, first, rest, value=clause.value, type=rest.type)


def is_symmetric(clause: Node) -> bool:
    """For a `FOR` over pairs: whether its two variables may change places. No means only that the
    form does not show it. docs/proofs/formulas.md has the argument."""
    (u, v), rest = clause.value, clause.operands[1]
    return _shape(rest, {u: "u", v: "v"}) == _shape(rest, {u: "v", v: "u"})


def _shape(node: Node, names: Mapping[int, str]) -> str:
    """It is the same for nodes that differ only in the order of operands that commute."""
    op, value, operands = node.op, node.value, list(node.operands)
    if op == VARIABLE:
        return names.get(value, f"#{value}")
    if op == FOR:
        names = {**names, **{one: f"x{len(names) + i}" for i, one in enumerate(value)}}
        value = None
    if op == "abs" and operands[0].op == "-":
        op, operands = "gap", list(operands[0].operands)
    if op == "**" and operands[0].op == "-" and operands[1].value == 2 and not operands[1].free:
        op, operands = "squared gap", list(operands[0].operands)
    if op == COMPARISON and value in _MIRRORED:
        value, operands = _MIRRORED[value], operands[::-1]
    if op == "has" and operands[0].op == "N" and operands[0].operands[0].type != SET:
        op, operands = "adjacent", [*operands[0].operands[::-1], operands[1]]
    while op in ("+", "*") and (inner := next((o for o in operands if o.op == op), None)):
        operands.remove(inner)
        operands += inner.operands
    shapes = [_shape(one, names) for one in operands]
    is_junction = op in ("and", "or") and node.type == TRUTH and not node.may_fail
    if op in _COMMUTING or is_junction or (op == COMPARISON and value in (("==",), ("!=",))):
        shapes.sort()
    elif op == "distance":
        shapes[:2] = sorted(shapes[:2])
    elif op in ("with_edge", "without_edge") or (op == "adjacent" and operands[0].op == "G"):
        shapes[1:] = sorted(shapes[1:])
    return f"{op} {value!r}({','.join(shapes)})"


def is_local(node: Node) -> bool:
    """Whether it is a loop over the subsets S of `V` whose clause sees nothing but G[S]."""
    if node.op != LOOP or node.free or node.operands[0].operands[0].op != "subsets":
        return False
    domain, rest = node.operands[0].operands
    pool, *size = domain.operands
    return pool.key == vertices_of(ITSELF).key and all(map(_sees_only_s, (*size, rest)))


def _sees_only_s(node: Node) -> bool:
    """Each vertex and set of `G` for which this holds lies within S."""
    first, second, *_ = *node.operands, node, node
    if node.op == "induced" and first.op == "G":
        return _sees_only_s(second)
    if node.op in ("&", "has") and _sees_only_s(second):
        return _is_known_within_s(first)
    if node.op in ("&", "without"):
        return _sees_only_s(first) and _is_known_within_s(second)
    is_outside = node.op in ("G", INVARIANT) or (node.op == "of" and node.value.is_own)
    return not is_outside and all(map(_sees_only_s, node.operands))


def _is_known_within_s(node: Node) -> bool:
    """Whether G[S] decides which vertices of S a set has."""
    if node.op in ("N", "V") and node.operands[-1].op == "G":
        return all(map(_sees_only_s, node.operands[:-1]))
    if node.op in ("&", "|", "^", "without"):
        return all(map(_is_known_within_s, node.operands))
    return _sees_only_s(node)
