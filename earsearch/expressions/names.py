"""Reads a name, with its arguments if it has any."""

from __future__ import annotations

import ast
import re
from collections.abc import Callable

from earsearch.errors import BadInput, unknown
from earsearch.expressions import forms, loops
from earsearch.expressions.context import Context
from earsearch.expressions.definitions import CONSTANTS, Definition, read_definition
from earsearch.expressions.operators import as_set
from earsearch.expressions.syntax import QUOTED
from earsearch.expressions.tree import (
    GRAPH,
    INVARIANT,
    OF_REALS,
    REALS,
    SET,
    VERTEX,
    WHOLES,
    Node,
    Term,
)
from earsearch.properties import OTHER_NAMES, PROPERTIES
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import OF_PATTERN, WHOLE

_OF_NUMBERS = {"abs": 1, "floor": 1, "ceil": 1, "factorial": 1, "binomial": 2}
_OF_NUMBERS |= dict.fromkeys(OF_REALS, 1)
_OF_GRAPHS = {
    "G": "G",
    "V": "V",
    "N": "N(v), N[v] or N(S)",
    "distance": "distance(u, v)",
    "complement": "complement(G)",
    "line_graph": "line_graph(G)",
    "graph_power": "graph_power(G, k)",
}
_FUNCTIONS = (*_OF_NUMBERS, *loops.KINDS, "len")
_IN_PAPERS = {
    **dict.fromkeys(("d", "deg"), "degree(v), or distance(u, v)"),
    **{"dist": "distance(u, v)", "ecc": "eccentricity(v)", "diam": "diameter", "rad": "radius"},
    **{"chi": "chromatic_number", "alpha": "independence_number", "omega": "clique_number"},
    **{"gamma": "domination_number", "delta": "min_degree", "Delta": "max_degree"},
    **{
        "kappa": "connectivity",
        "comb": "binomial(a, b)",
        "combinations": "pairs(S) or subsets(S, k)",
    },
    **{"ln": "log(x)", "log2": "log(x, 2)", "log10": "log(x, 10)", "pow": "a ** b", "e": "exp(1)"},
    **dict.fromkeys(("eigenvalues", "eig"), "spectrum"),
    **dict.fromkeys(("neighbors", "neighbours"), "N(v)"),
    **dict.fromkeys("uvw", "a loop around it, as in max(degree(v) for v in V)"),
}


class UnknownName(BadInput):
    """A family may have been meant to define it."""


def read_name(at: Context, syntax: ast.expr, name: str) -> Node:
    call = syntax if isinstance(syntax, ast.Call) else None
    text, given = at.text.source(syntax), call.args if call else []
    if name in at.variables:
        if call:
            raise at.refuse(syntax, f"{name} is no function; for a product, write {name} * (...)")
        return at.variables[name].called(text)
    if name in at.own_names and (not call or _is_one_graph(at, given)):
        return _invariant(at, syntax, Term(name, is_own=True), given)
    if name in _FUNCTIONS and name not in at.definitions:
        if not call:
            raise at.refuse(syntax, f"{name} is a function, as in {name}(...)")
        return _function(at, call, name)
    if call and call.keywords:
        raise at.refuse(syntax, f"the arguments of {name} have no names")
    if name in at.definitions:
        return _expansion(at, syntax, at.definitions[name], given)
    if name in _OF_GRAPHS:
        return of_graph(at, syntax, name, given)
    if name in loops.DOMAINS:
        raise at.refuse(syntax, f"{name} goes only after `for ... in`, or into len(...)")
    if (ours := OTHER_NAMES.get(name, name)) in PROPERTIES:
        return _property(at, syntax, ours, given)
    from earsearch.expressions import library  # which a simple question is spared

    if (ours := library.OTHER_NAMES.get(name, name)) in library.ALGEBRAIC:
        op, which, _ = library.ALGEBRAIC[ours]
        graph, kind = (
            _graph_among(at, syntax, given, 0, ours),
            REALS if op == "spectrum" else WHOLES,
        )
        return Node(op, text, graph, value=which, type=kind)
    if ours in library.LIBRARY:
        return _expansion(at, syntax, read_definition(library.LIBRARY[ours][1]), given)
    known = [*at.variables, *at.definitions, *at.own_names, *_FUNCTIONS, *_OF_GRAPHS, *CONSTANTS]
    known += [*loops.DOMAINS, *PROPERTIES, *OTHER_NAMES, *library.LIBRARY, *library.ALGEBRAIC]
    hint = f"write {_IN_PAPERS[name]}" if name in _IN_PAPERS else ""
    cause = unknown(
        "name", name, known * (not hint), hint or "`earsearch properties` lists the names"
    )
    raise UnknownName(at.refuse(syntax, cause))


def _is_one_graph(at: Context, given: list[ast.expr]) -> bool:
    is_plain = len(given) == 1 and not isinstance(given[0], (*loops.COMPREHENSIONS, ast.Constant))
    return is_plain and at.read(given[0]).type == GRAPH


def _function(at: Context, call: ast.Call, name: str) -> Node:
    text, given = at.text.source(call), call.args
    if name == "set" and not given and not call.keywords:
        return Node("set", text, type=SET)
    if name in loops.KINDS and not (name in ("min", "max") and given[1:]):
        return loops.read_loop(at, call, name)
    if name == "log" and len(given) > 1:
        if given[2:] or call.keywords:
            raise at.refuse(call, "write log(x), or log(x, 2) for another base")
        return Node("/", text, *(Node(name, text, at.number(one)) for one in given))
    wanted = len(given) if name in ("min", "max") else _OF_NUMBERS.get(name, 1)
    if call.keywords or len(given) != wanted:
        raise at.refuse(call, f"{name} takes {'one value' if wanted == 1 else 'two values'}")
    if name == "len":
        return loops.read_length(at, text, given[0])
    return Node(name, text, *map(at.number, given))


def of_graph(at: Context, syntax: ast.expr, name: str, given: list[ast.expr]) -> Node:
    """``N[v]`` has the name ``N[]``."""
    text, wanted = at.text.source(syntax), {"N": 1, "N[]": 1, "distance": 2}.get(name, 0)
    if name == "graph_power" and len(given) == 2:
        return Node(name, text, at.read(given[0], GRAPH), at.whole(given[1]), type=GRAPH)
    if len(given) - wanted not in (0, int(name != "G")) or name == "graph_power":
        raise at.refuse(syntax, f"write {_OF_GRAPHS[name.strip('[]')]}")
    graph = at.read(given[wanted], GRAPH) if given[wanted:] else at.graph
    parts = [at.read(one, VERTEX, *[SET] * (wanted == 1)) for one in given[:wanted]]
    at.require_one_home(syntax, graph, *parts)
    parts = [forms.inside(part, graph) for part in parts]
    makers: dict[str, Callable[[], Node]] = {
        "G": lambda: graph,
        "V": lambda: forms.vertices_of(graph).called(text),
        "N[]": lambda: Node(
            "|", text, Node("N", text, *parts, graph, type=SET), *map(as_set, parts), type=SET
        ),
    }
    kind = {"N": SET, "distance": WHOLE}.get(name, GRAPH)
    return makers[name]() if name in makers else Node(name, text, *parts, graph, type=kind)


def _property(at: Context, syntax: ast.expr, name: str, given: list[ast.expr]) -> Node:
    if PROPERTIES[name].kind != OF_PATTERN:
        return _invariant(at, syntax, Term(name), given)
    if not given or not re.fullmatch(QUOTED, at.text.source(given[0])):
        raise at.refuse(syntax, f'{name} takes one pattern in quotes, as in {name}("C5")')
    try:
        read_subgraph(pattern := at.text.source(given[0])[1:-1], induced=True)
    except BadInput as error:
        raise at.refuse(given[0], error) from None
    return _invariant(at, syntax, Term(name, pattern), given[1:])


def _invariant(at: Context, syntax: ast.expr, term: Term, given: list[ast.expr]) -> Node:
    text, graph = at.text.source(syntax), _graph_among(at, syntax, given, 0, term.name)
    if graph.op == "G":
        return Node(INVARIANT, text, value=term)
    return Node("of", text, graph, value=term, type=term.type)


def _graph_among(
    at: Context, syntax: ast.expr, given: list[ast.expr], before: int, head: str
) -> Node:
    """The last argument may be one, after so many others."""
    graph = at.read(given[before]) if len(given) == before + 1 else at.graph
    is_empty = isinstance(syntax, ast.Call) and not syntax.args
    if is_empty or len(given) - before not in (0, 1) or graph.type != GRAPH:
        name = at.text.source(getattr(syntax, "func", syntax))
        product = f"; for a product, write {name} * (...)" * (len(given) == 1 and not before)
        product = f", or {name}(G[S])" if graph.type == SET else product
        usage = f"write {head}, with perhaps a graph as one more argument"
        alone = f"{name} takes no arguments but a graph, as in {name}(G - v){product}"
        raise at.refuse(syntax, usage if before else alone)
    return graph


def _expansion(
    at: Context, syntax: ast.expr, definition: Definition, given: list[ast.expr]
) -> Node:
    """The library sees no name of the user's, and its parameters are vertices."""
    (name, parameters, body), is_users = definition, definition in at.definitions.values()
    graph = _graph_among(at, syntax, given, len(parameters), f"{name}({', '.join(parameters)})")
    arguments = [at.read(one, *[VERTEX] * (not is_users)) for one in given[: len(parameters)]]
    inner = at._replace(text=body, graph=graph, unfolding=(*at.unfolding, body))
    if body in at.unfolding:
        raise at.refuse(syntax, f"{name} is defined by itself")
    if not is_users:
        at.require_one_home(syntax, graph, *arguments)
        arguments = [forms.inside(one, graph) for one in arguments]
        inner = inner._replace(definitions={}, own_names=())
    key = (body.text, str(is_users), graph.key, *(one.key for one in arguments))
    if key not in at.expansions:
        inner = inner._replace(variables=dict(zip(parameters, arguments)))
        at.expansions[key] = inner.read(body.syntax)
    return at.expansions[key].called(at.text.source(syntax))
