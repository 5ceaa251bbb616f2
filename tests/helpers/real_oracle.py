"""The value of a formula with reals by Python's own `eval` and python-flint, with 600 digits, and
random such formulas. Nothing here comes from earsearch."""

import ast
import math
import random
from fractions import Fraction
from functools import cache, total_ordering

import networkx as nx
from flint import arb, ctx, fmpq, fmpz_mat


class Undefined(Exception):
    pass


def need(condition):
    if not condition:
        raise Undefined


def ball_of(value):
    if isinstance(value, Number):
        return value.ball
    value = Fraction(value)
    return arb(fmpq(value.numerator, value.denominator))


def operator(find):
    return lambda *operands: Number(find(*map(ball_of, operands)))


@total_ordering
class Number:
    def __init__(self, ball):
        need(ball.is_finite())
        self.ball = ball

    def sign(self):
        assert not self.ball.contains(0) or self.ball.rad() < 1e-200
        return (self.ball > 0) - (self.ball < 0)

    def floor(self):
        below = int((self.ball + 0.5).mid().floor().unique_fmpz())
        return Number(arb(below - (self < below)))

    def __pow__(self, exponent):
        if (whole := exponent.floor()) == exponent:
            power = math.prod([self] * abs(times := int(whole.ball.unique_fmpz())), start=ONE)
            return power if times >= 0 else 1 / power
        return self * 0 if not self and exponent > 0 else exp(log(self) * exponent)

    __add__ = __radd__ = operator(lambda a, b: a + b)
    __mul__ = __rmul__ = operator(lambda a, b: a * b)
    __sub__, __rsub__ = operator(lambda a, b: a - b), operator(lambda a, b: b - a)
    __truediv__, __rtruediv__ = operator(lambda a, b: a / b), operator(lambda a, b: b / a)
    __neg__, __abs__ = operator(lambda a: -a), operator(abs)

    def __floordiv__(self, other):
        return (self / other).floor()

    def __mod__(self, other):
        return self - self // other * other

    def __eq__(self, other):
        return not (self - other).sign()

    def __lt__(self, other):
        return (self - other).sign() < 0

    def __bool__(self):
        return bool(self.sign())


ONE = Number(arb(1))
exp = operator(arb.exp)


def log(value):
    need(value > 0)
    return Number(ball_of(value).log())


def sqrt(value):
    need(value >= 0)
    return Number(ball_of(value).sqrt()) if value else ONE * 0


def matrix_of(graph, name):
    if name == "distance_":
        need(not graph or nx.is_connected(graph))
        return [[nx.shortest_path_length(graph, v, w) for w in graph] for v in graph]
    entry = {
        "": lambda v, w: graph.has_edge(v, w),
        "laplacian_": lambda v, w: graph.degree[v] if v == w else -graph.has_edge(v, w),
        "signless_": lambda v, w: graph.degree[v] if v == w else graph.has_edge(v, w),
        "seidel_": lambda v, w: (v != w) - 2 * graph.has_edge(v, w),
    }[name]
    return [[int(entry(v, w)) for w in graph] for v in graph]


@cache
def _eigenvalues(rows):
    roots = fmpz_mat([*map(list, rows)]).charpoly().complex_roots() if rows else ()
    return sorted((Number(root.real) for root, times in roots for _ in range(times)), reverse=True)


def spectrum_of(graph, name=""):
    ctx.prec = 2048
    return _eigenvalues(tuple(map(tuple, matrix_of(graph, name))))


class _Exact(ast.NodeTransformer):
    """Makes each constant a `Number`, but for a place, and gives each bare spectrum its graph."""

    def __init__(self, text):
        self._text = text

    def visit_Constant(self, node):
        return ast.parse(f"number({ast.get_source_segment(self._text, node)!r})").body[0].value

    def visit_Subscript(self, node):
        node.value = self.visit(node.value)
        return node

    def visit_Call(self, node):
        node.args = [*map(self.visit, node.args)]
        return node

    def visit_Name(self, node):
        return ast.parse(f"{node.id}(G)").body[0].value if node.id.endswith("spectrum") else node


class _Graph(nx.Graph):
    def __sub__(self, v):
        return _Graph(self.subgraph({*self} - {v}))


MATRICES = ("", "laplacian_", "signless_", "distance_", "seidel_")


def value(text, graph):
    """A `Number`, a truth or a list, or None if any part of it is undefined."""
    ctx.prec = 2048
    names = {
        **{f"{name}spectrum": lambda g, name=name: spectrum_of(g, name) for name in MATRICES},
        **{"G": _Graph(graph), "V": [*graph], "E": [*graph.edges], "complement": nx.complement},
        **{"n": ONE * len(graph), "m": ONE * graph.size(), "line_graph": nx.line_graph},
        **{"sqrt": sqrt, "log": log, "exp": exp, "number": lambda text: ONE * Fraction(text)},
        **{"floor": lambda x: x.floor(), "ceil": lambda x: -(-x).floor()},
        "degree": lambda v: ONE * graph.degree[v],
        "sum": lambda terms: sum(terms, ONE * 0),
        "prod": lambda terms: math.prod(terms, start=ONE),
        "set": lambda items: [x for i, x in enumerate(items) if x not in items[:i]],
        "len": lambda items: ONE * len(items),
    }
    tree = ast.fix_missing_locations(_Exact(text).visit(ast.parse(text, mode="eval")))
    try:
        return eval(compile(tree, "formula", "eval"), names)
    except (Undefined, IndexError):
        return None


def as_cell(found):
    """What a tally should hold, as a fraction."""
    if isinstance(found, list):
        return tuple(map(as_cell, found))
    if not isinstance(found, Number):
        return found
    return Fraction(int((found * 10**9 + Fraction(1, 2)).floor().ball.unique_fmpz()), 10**9)


class RandomFormulas:
    """Unless the graphs are `small`, no loop takes a spectrum of another graph."""

    MISSES = ("", "", " + 1e-12", " - 1e-12", " + 1e-20", " - 1e-20", " - 3e-14", " + 1e-45")

    def __init__(self, seed, are_small):
        self._chance, self._are_small = random.Random(seed), are_small
        self.pick = lambda *choices: self._chance.choice(choices)

    def spectrum(self):
        graph = self.pick("", "", "", "(complement(G))")
        return self.pick("", "", *MATRICES) + "spectrum" + graph

    def real(self, depth=2, names=("n", "m")):
        pick, spectrum = self.pick, self.spectrum()
        if not depth:
            has_variable = names[-1] != "m"
            item = f"{spectrum}[{pick(0, 0, 1, 2, -1, -1, -2)}]"
            return pick(item, item, *names, *names[2:] * 4 * has_variable, "2", "0.5", "(1 / 3)")
        a, b = (self.real(depth - 1, names) for _ in "ab")
        x, is_outside = self.real(depth - 1, (*names, "x")), len(names) == 2
        d = self.real(depth - 1, (*names, "degree(v)"))
        both = pick(
            "degree(u) * degree(v)", "degree(u) + degree(v)", "sqrt(degree(u)) + sqrt(degree(v))"
        )
        test = f"{pick('>', '<=', '!=')} {pick('0', '1', '-1', b)}"
        of_edge = pick("({}) ** -0.5", "log({})", "exp(1 / ({}))").format(both)
        loops = (
            f"{pick('sum', 'min', 'max')}({x} for x in {spectrum})",
            f"sum({x} for x in {spectrum} if x {test})",
            f"prod(x + 0.5 for x in {spectrum}[:3])",
            f"{pick('sum', 'min', 'max')}({d} for v in V)",
            f"sum({of_edge} for u, v in E)",
            f"sorted({x} for x in {spectrum})[{pick(0, 1, -1)}]",
            f"len(set({spectrum}))",
            f"sum(x == {spectrum}[1] for x in {spectrum})",
            *["max(sum(abs(x) for x in spectrum(G - v)) for v in V)"] * self._are_small,
        )
        return pick(
            f"({a} {pick('+', '-', '*', '/', '+', '*', '//', '%')} {b})",
            f"{pick('min', 'max')}({a}, {b})",
            f"{pick('sqrt', 'log')}({pick('abs({})', 'abs({}) + 1', '{}').format(a)})",
            f"exp({a} / (1 + abs({a})))",
            f"(abs({a}) ** ({pick(2, 3, -1, 0.5, 1.5, '1 / 3', 'sqrt(2)', 'm / n / 3')}))",
            f"({a} if {a} {pick('<', '>=')} {b} else -{b})",
            f"{pick('floor', 'ceil')}({a})",
            *loops * is_outside,
        )

    def tie(self):
        """Two formulas of one value."""
        a, spectrum = self.real(1), self.spectrum()
        return self.pick(
            (f"sqrt({a} * {a})", f"abs({a})"),
            (f"exp(log(1 + abs({a})))", f"1 + abs({a})"),
            (f"(abs({a}) ** (1 / 3)) ** 3", f"abs({a})"),
            (f"({a} + sqrt(2)) * sqrt(2)", f"{a} * sqrt(8) / 2 + 2"),
            ("sum(x**2 for x in spectrum)", "2 * m"),
            ("sum(laplacian_spectrum)", "sum(signless_spectrum)"),
            ("laplacian_spectrum[0]", "n - laplacian_spectrum(complement(G))[-2]"),
            ("seidel_spectrum[0]", "-seidel_spectrum(complement(G))[-1]"),
            (f"{spectrum}[1]", f"{spectrum}[2]"),
            (f"{spectrum}[0]", f"max({spectrum})"),
            (f"{spectrum}[{self.pick(0, 1, -1)}]", self.pick("2", "1", "0", "-2", "2 * m / n")),
        )

    def formula(self):
        (left, right), miss = self.tie(), self.pick(*self.MISSES)
        sign = self.pick("<", "<=", "==", "!=", ">=", ">")
        return self.pick(
            *[f"{left}{miss} {sign} {right}"] * 3,
            f"{self.pick('floor', 'ceil')}({left}{miss} - ({right}))",
            f"{self.real()} {sign} {self.real(1)}",
            f"{self.real(1)} <= {self.real(1)} < {self.real(1)}",
            *[self.real(self.pick(1, 2, 2))] * 2,
            self.pick(self.spectrum(), f"{self.spectrum()} == {self.spectrum()}"),
        )
