"""The value of a formula by Python's own `eval`, on graphs of networkx. Nothing here comes from
earsearch. Every loop is run to its end, so one undefined term makes the whole undefined."""

import ast
import math
from fractions import Fraction
from functools import cache
from itertools import chain, combinations

import networkx as nx

inf = math.inf


class Undefined(Exception):
    pass


def need(condition):
    if not condition:
        raise Undefined


def settled(value):
    need(value == value)
    if value in (inf, -inf):
        return value
    value = Fraction(value)
    need(max(abs(value.numerator), value.denominator) < 2**1000)
    return value


def integer(value):
    need(abs(value) != inf and value == int(value))
    return int(value)


def divide(a, b):
    need(b)
    return settled(a / b if inf in (abs(a), abs(b)) else Fraction(a) / b)


def floor(a):
    return a if abs(a) == inf else math.floor(a)


def power(a, b):
    need(abs(integer(b)) < 1000 or a in (0, 1, -1, inf, -inf))
    return divide(1, power(a, -b)) if b < 0 else settled(settled(a) ** integer(b))


ARITHMETIC = {
    "Add": lambda a, b: settled(a + b),
    "Sub": lambda a, b: settled(a - b),
    "Mult": lambda a, b: settled(a * b),
    "Div": divide,
    "FloorDiv": lambda a, b: floor(divide(a, b)),
    "Mod": lambda a, b: settled(a - settled(b * floor(divide(a, b)))),
    "Pow": power,
}


def binary(name, a, b):
    if isinstance(a, nx.Graph) and isinstance(b, tuple):
        need(name == "Sub" or (b[0] != b[1] and {*b} <= {*a}))
        edited = nx.Graph(a)
        (edited.add_edges_from if name == "Add" else edited.remove_edges_from)([b])
        return edited
    if isinstance(a, nx.Graph):
        return nx.Graph(a.subgraph({*a} - (b if isinstance(b, set) else {b})))
    return a - b if isinstance(a, set) else ARITHMETIC[name](a, b)


def pick(whole, place):
    if isinstance(whole, nx.Graph):
        return nx.Graph(whole.subgraph(place))
    if isinstance(place, slice):
        ends = (None if end is None else integer(end) for end in (place.start, place.stop))
        return whole[slice(*ends, place.step and -1)]
    need(-len(whole) <= integer(place) < len(whole))
    return whole[integer(place)]


def clique_number(graph):
    return max(map(len, nx.find_cliques(graph)), default=0)


def eccentricity(v, graph):
    return max(distance(v, w, graph) for w in chain([v], graph))


def distance(u, v, graph):
    need(u in graph and v in graph)
    known = graph.__dict__.setdefault("distances", {})
    if u not in known:
        known[u] = nx.single_source_shortest_path_length(graph, u)
    return known[u].get(v, inf)


INVARIANTS = {
    "vertices": len,
    "edges": nx.number_of_edges,
    "components": nx.number_connected_components,
    "max_degree": lambda graph: max((d for _, d in graph.degree), default=0),
    "triangles": lambda graph: sum(nx.triangles(graph).values()) // 3,
    "girth": nx.girth,
    "diameter": lambda graph: max((eccentricity(v, graph) for v in graph), default=0),
    "clique_number": clique_number,
    "independence_number": lambda g: nx.max_weight_clique(nx.complement(g), None)[1],
    "matching_number": lambda graph: len(nx.max_weight_matching(graph)),
    "leaves": lambda graph: sum(d == 1 for _, d in graph.degree),
    "wiener_index": lambda g: sum(distance(u, v, g) for u, v in combinations(g, 2)),
    "bipartite": nx.is_bipartite,
    "connected": lambda graph: bool(graph) and nx.is_connected(graph),
    "tree": lambda graph: bool(graph) and nx.is_tree(graph),
    "forest": lambda graph: not graph or nx.is_forest(graph),
    "degree_sequence": lambda graph: sorted((d for _, d in graph.degree), reverse=True),
    "V": set,
    "E": lambda graph: list(graph.edges),
}


def fold(name, start):
    def loop(items):
        total = start
        for item in items:
            total = ARITHMETIC[name](total, item)
        return total

    return loop


def extreme(best, of_nothing):
    return lambda *given, default=of_nothing: best(
        given if given[1:] else [*given[0]], default=default
    )


def subsets(pool, size=None):
    sizes = range(len(pool) + 1) if size is None else [integer(size)] * (0 <= size <= len(pool))
    return [set(part) for k in sizes for part in combinations(pool, k)]


def graph_power(graph, k):
    made = nx.empty_graph(list(graph))
    made.add_edges_from(e for e in combinations(graph, 2) if distance(*e, graph) <= integer(k))
    return made


def natural(value, most):
    need(0 <= integer(value) < most)
    return int(value)


FUNCTIONS = {
    **{"binary": binary, "pick": pick, "Fraction": Fraction, "inf": inf, "floor": floor},
    **{"sum": fold("Add", 0), "prod": fold("Mult", 1), "ceil": lambda a: -floor(-a)},
    **{"min": extreme(min, inf), "max": extreme(max, -inf)},
    **{"all": lambda items: all([*items]), "any": lambda items: any([*items])},
    "mean": lambda items: divide(fold("Add", 0)(items := [*items]), len(items)),
    "pairs": lambda part: list(combinations(part, 2)),
    "subsets": subsets,
    "range": lambda *ends: range(*map(integer, ends)),
    "factorial": lambda a: settled(math.factorial(natural(a, 1000))),
    "binomial": lambda a, b: settled(
        math.comb(natural(a, inf), natural(b, 1000)) if integer(b) >= 0 * natural(a, inf) else 0
    ),
    **{"complement": nx.complement, "line_graph": nx.line_graph, "graph_power": graph_power},
}


class Rewriting(ast.NodeTransformer):
    def visit_Constant(self, node):
        is_decimal = isinstance(node.value, float)
        return self.call("Fraction", ast.Constant(str(node.value))) if is_decimal else node

    def visit_BinOp(self, node):
        self.generic_visit(node)
        name = type(node.op).__name__
        is_ours = name in ARITHMETIC
        return self.call("binary", ast.Constant(name), node.left, node.right) if is_ours else node

    def visit_Subscript(self, node):
        self.generic_visit(node)
        place = node.slice
        if getattr(node.value, "id", "") == "N":
            return self.call("closed", *(place.elts if isinstance(place, ast.Tuple) else [place]))
        if isinstance(place, ast.Slice):
            ends = (end or ast.Constant(None) for end in (place.lower, place.upper, place.step))
            place = self.call("slice", *ends)
        return self.call("pick", node.value, place)

    def visit_Call(self, node):
        node.args = [self.visit(one) for one in node.args]
        node.keywords = [self.visit(one) for one in node.keywords]
        return node

    def visit_Name(self, node):
        name = {"n": "vertices", "m": "edges"}.get(node.id, node.id)
        return self.call(name, ast.Name("G", ast.Load())) if name in INVARIANTS else node

    def call(self, name, *arguments):
        return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


@cache
def code_of(text):
    tree = Rewriting().visit(ast.parse(text, mode="eval"))
    return compile(ast.fix_missing_locations(tree), "", "eval")


def value(text, graph):
    """None if it is undefined."""

    def around(part, within=graph):
        part = part if isinstance(part, set) else {part}
        need(part <= {*within})
        return {w for v in part for w in within[v]}

    of_vertices = {
        "N": around,
        "closed": lambda x, h=graph: around(x, h) | (x if isinstance(x, set) else {x}),
        "degree": lambda v, h=graph: len(around(v, h)),
        "adjacent": lambda u, v, h=graph: distance(u, v, h) == 1,
        "distance": lambda u, v, h=graph: distance(u, v, h),
        "eccentricity": lambda v, h=graph: eccentricity(v, h),
    }
    try:
        return eval(code_of(text), {**FUNCTIONS, **INVARIANTS, **of_vertices, "G": graph})
    except Undefined:
        return None
