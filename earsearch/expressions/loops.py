"""Reads loops: a function over a generator or a sequence, and a set in braces."""

from __future__ import annotations

import ast
from collections.abc import Sequence

from earsearch.expressions import forms
from earsearch.expressions.context import Context
from earsearch.expressions.definitions import CONSTANTS
from earsearch.expressions.tree import (
    DOMAIN,
    FOR,
    GRAPH,
    INVARIANT,
    ITEM_OF,
    SCALARS,
    SEQUENCES,
    SET,
    VARIABLE,
    VERTEX,
    WHEN,
    Node,
    constant_node,
    element_of,
)
from earsearch.properties.property import WHOLE

KINDS = ("sum", "prod", "mean", "min", "max", "all", "any", "sorted", "set")
DOMAINS = {"E": "E", "pairs": "pairs(S)", "subsets": "subsets(S)", "range": "range(a, b)"}
COMPREHENSIONS = (ast.GeneratorExp, ast.ListComp, ast.SetComp)
_KEYWORDS = {"min": "default", "max": "default", "sorted": "reverse"}


def read_loop(at: Context, call: ast.Call, kind: str) -> Node:
    text = at.text.source(call)
    if len(call.args) != 1 or any(one.arg != _KEYWORDS.get(kind, "") for one in call.keywords):
        raise at.refuse(call, f"{kind} takes one generator, as in {kind}(degree(v) for v in V)")
    (source,), option = call.args, next((one.value for one in call.keywords), None)
    if isinstance(source, (ast.GeneratorExp, ast.ListComp)):
        clause = _clause(at, source.generators, source.elt, kind)
    else:
        given = at.read(source)
        if kind == "set" and given.type == SET:
            return given
        if kind in ("min", "max") and given.type in SCALARS:
            raise at.refuse(call, f"{kind} takes two or more values, or a generator")
        clause = each_item(at, at.require(source, given, *SEQUENCES))
    if kind == "set":
        return _gathered(at, call, clause)
    if kind == "mean":
        return Node("/", text, forms.loop("sum", text, clause), count_of(text, clause))
    node = forms.loop(kind, text, clause)
    if option and kind == "sorted":
        if not isinstance(option, ast.Constant) or not isinstance(option.value, bool):
            raise at.refuse(option, "reverse is True or False")
        return Node("reversed", text, node, type=node.type) if option.value else node
    if option:
        has_any = forms.loop("any", text, forms.with_element(clause, constant_node(True)))
        return Node("if", text, has_any, node, at.number(option))
    return node


def read_braces(at: Context, syntax: ast.SetComp) -> Node:
    return _gathered(at, syntax, _clause(at, syntax.generators, syntax.elt, "set"))


def _gathered(at: Context, syntax: ast.expr, clause: Node) -> Node:
    home = forms.home_of(element_of(clause)) if clause.type == VERTEX else None
    if home and home.free - clause.free:
        raise at.refuse(syntax, "this mixes the vertices of different line graphs")
    return as_set(at.text.source(syntax), clause)


def read_length(at: Context, text: str, syntax: ast.expr) -> Node:
    if isinstance(syntax, (ast.GeneratorExp, ast.ListComp)):
        return count_of(text, _clause(at, syntax.generators, None, "sum"))
    domain = _domain(at, syntax)
    if domain.op in ("members", "items"):
        return Node("len", text, *domain.operands, type=WHOLE)
    variables = _variables(at, domain, ["_"] * (1 + (domain.op in ("edges", "pairs"))))
    return count_of(text, _for(domain, variables, constant_node(1)))


def as_set(text: str, clause: Node) -> Node:
    """A set of numbers is the sequence of the distinct ones."""
    if clause.type == VERTEX:
        return forms.loop("union", text, clause)
    numbers = forms.loop("sorted", text, clause)
    return Node("distinct", text, numbers, type=numbers.type)


def count_of(text: str, clause: Node) -> Node:
    domain, rest = clause.operands
    if domain.op in ("members", "items") and rest.op not in (FOR, WHEN):
        return Node("len", text, *domain.operands, type=WHOLE)
    return forms.loop("sum", text, forms.with_element(clause, constant_node(1)))


def each_item(at: Context, sequence: Node) -> Node:
    """The clause whose elements are its items."""
    domain = Node("items", sequence.text, sequence, type=DOMAIN)
    return _for(domain, variables := _variables(at, domain, ["_"]), variables[0])


def is_domain(at: Context, syntax: ast.expr, name: str) -> bool:
    head = syntax.func if isinstance(syntax, ast.Call) else syntax
    return getattr(head, "id", "") == name and name not in at.variables


def _clause(
    at: Context, parts: Sequence[ast.comprehension], element: ast.expr | None, kind: str
) -> Node:
    if not parts:
        if element and kind in ("all", "any"):
            return at.truth(element)
        types = (*SCALARS, *[VERTEX] * (kind == "set"))
        return at.read(element, *types) if element else constant_node(1)
    target, domain = parts[0].target, _domain(at, parts[0].iter)
    names = [getattr(one, "id", "") for one in getattr(target, "elts", [target])]
    has_pairs = domain.op in ("edges", "pairs")
    if (
        len({*names} - {"", "G", *CONSTANTS}) != 1 + has_pairs
        or len(names) != 1 + has_pairs
        or parts[0].is_async
    ):
        wanted = "u, v" if has_pairs else {"subsets": "S", "members": "v"}.get(domain.op, "k")
        raise at.refuse(target, f"write `for {wanted} in {at.text.source(parts[0].iter)}`")
    variables = _variables(at, domain, names)
    at = at._replace(variables={**at.variables, **dict(zip(names, variables))}, depth=at.depth + 1)
    tests = [at.truth(test) for test in parts[0].ifs]
    rest = _clause(at, parts[1:], element, kind)
    for test in reversed(tests):
        rest = Node(WHEN, test.text, test, rest, type=rest.type)
    if has_pairs and sum(one.value in rest.free for one in variables) == 1:
        raise at.refuse(
            target,
            f"each pair comes once, in no particular order, so {names[0]} and {names[1]} must play "
            "the same part. For both orders of each edge, write `for u in V for v in N(u)`",
        )
    return _for(domain, variables, rest)


def _for(domain: Node, variables: list[Node], rest: Node) -> Node:
    numbers = tuple(one.value for one in variables)
    return Node(FOR, domain.text, domain, rest, value=numbers, type=rest.type)


def _variables(at: Context, domain: Node, names: list[str]) -> list[Node]:
    source = ITEM_OF.get(domain.operands[0].type, "")
    kind = {"subsets": SET, "range": WHOLE, "items": source}.get(domain.op, VERTEX)
    variables = [Node(VARIABLE, name, value=next(at.numbers), type=kind) for name in names]
    for one in variables:
        one.domain = domain
    return variables


def _domain(at: Context, syntax: ast.expr) -> Node:
    name = next((name for name in DOMAINS if is_domain(at, syntax, name)), "")
    given = syntax.args if isinstance(syntax, ast.Call) else []
    counts = {"E": (0, 1), "pairs": (1,)}.get(name, (1, 2))
    if name and (len(given) not in counts or (isinstance(syntax, ast.Call) and syntax.keywords)):
        raise at.refuse(syntax, f"write {DOMAINS[name]}")
    if name == "E":
        name, operands = "edges", [at.read(given[0], GRAPH) if given else at.graph]
    elif name == "range":
        operands = [*[constant_node(0)] * (len(given) == 1), *map(at.whole, given)]
    elif name:
        operands = [at.read(given[0], SET), *map(at.whole, given[1:])]
    else:
        node = at.read(syntax)
        if node.op == INVARIANT and node.value.name in ("vertices", "edges"):
            letter = node.value.name[0].upper()
            raise at.refuse(syntax, f"{node.text} is their number; the set of them is {letter}")
        at.require(syntax, node, SET, *SEQUENCES, *[GRAPH] * (node.type == GRAPH))
        node = forms.vertices_of(node) if node.type == GRAPH else node
        name, operands = "members" if node.type == SET else "items", [node]
    return Node(name, at.text.source(syntax), *operands, type=DOMAIN)
