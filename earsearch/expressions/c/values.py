"""The C for each node but a loop. The headers in kernel/src/formulas/ have what it calls."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack

from earsearch.expressions.c import reals
from earsearch.expressions.c.function import Function
from earsearch.expressions.extents import Extents
from earsearch.expressions.forms import vertices_of
from earsearch.expressions.tree import (
    COMPARISON,
    CONSTANT,
    GRAPH,
    INVARIANT,
    LOOP,
    NEGATIVE,
    OF_REALS,
    POSITIVE,
    REAL,
    REALS,
    SEQUENCES,
    SET,
    VARIABLE,
    VERTEX,
    Node,
    Term,
)
from earsearch.properties.property import INFINITY, NUMBER

LONGEST_SEQUENCE = 4096
_SMALL = 1 << 61
_FEW_VERTICES = 12
"""Beyond these, the kernel's search for a clique makes up for its copy of the graph."""
_ON_WORDS = {"&": "{} & {}", "|": "{} | {}", "^": "{} ^ {}", "without": "{} & ~{}"}
_ON_WORDS |= {"has": "(Whole)({} >> {} & 1)", "truth": "{} != 0"}
_ON_WORDS |= {"slice": "slice({}, {}, {})"}
_CHECKED = {"+": "add({}, {})", "-": "add({}, -{})", "*": "multiply({}, {})"}
_ON_NUMBERS = {"+": "add_numbers({}, {})", "-": "add_numbers({}, negated({}))"}
_ON_NUMBERS |= {"*": "multiply_numbers({}, {})", "/": "divide({}, {})"}
_WITHOUT_A_COPY = {"edges": "edges_within", "components": "components_within"}
_QUICKER_TESTS = {("components", 1): "is_connected", ("girth", INFINITY): "is_forest"}


def c_type(node: Node) -> str:
    kinds = {NUMBER: "Number", REAL: "Real", SET: "Set", VERTEX: "Set", GRAPH: "const Set *"}
    return "Sequence" if node.type in SEQUENCES else kinds.get(node.type, "Whole")


class Values:
    """Each method writes the statements that it needs, and returns an expression that is cheap, has
    no effects, and can be an operand."""

    def __init__(self, invariants: tuple[Term, ...], loop: Callable[[Values, Node], str]) -> None:
        self.code, self.extents = Function(), Extents()
        self.at_hand: dict[str, str] = {}
        """By their keys, the nodes whose values a loop keeps up to date."""
        self.is_tabling = False
        """If so, the statements fill an entry of a table, and need no table of their own."""
        self._invariants, self._loop = invariants, loop

    def of(self, node: Node) -> str:
        """A graph is its rows, which may reach beyond its vertices."""
        if node.op == VARIABLE:
            return f"v{node.value}"
        if node.key in self.at_hand:
            return self.at_hand[node.key]
        if node.op in ("G", "induced"):
            return "rows" if node.op == "G" else self.of(node.operands[0])
        if self._is_costly(node):
            return self.code.once(node.key, node.free, c_type(node), lambda: self._find(node))
        return f"({self._find(node)})"

    def number(self, node: Node) -> str:
        return self.of(node) if node.type == NUMBER else f"number({self.of(node)})"

    def like(self, node: Node, model: Node) -> str:
        if model.type == REAL:
            return reals.as_real(self, node)
        return self.number(node) if model.type == NUMBER else self.of(node)

    def as_item(self, node: Node, sequence: Node) -> str:
        """Reals take the room of numbers."""
        is_real = sequence.type == REALS
        return f"as_item({reals.as_real(self, node)})" if is_real else self.number(node)

    def truth(self, node: Node) -> str:
        return self._is_true(self.of(node), node)

    def _is_true(self, value: str, model: Node) -> str:
        if model.type == REAL:
            value = self.code.checked("Whole", f"compare_reals({value}, exactly(0))")
        return f"({value}{'.num' * (model.type == NUMBER)} != 0)"

    def graph(self, node: Node) -> str:
        """Two arguments: its rows and its vertices."""
        return f"{self.of(node)}, {self.of(vertices_of(node))}"

    def is_small(self, *nodes: Node) -> bool:
        """Whether they are whole numbers that need no checks."""
        extents = (self.extents.of(node) for node in nodes)
        are_whole = all(node.type not in (NUMBER, REAL) for node in nodes)
        return are_whole and all(e.reach < _SMALL and not e.may_be_infinite for e in extents)

    def room_for(self, node: Node) -> str:
        return self.code.field("Number", min(self.extents.most(node), LONGEST_SEQUENCE) + 1)

    def _is_costly(self, node: Node) -> bool:
        is_union = node.op == "N" and node.operands[0].type == SET
        is_slow = node.op in (LOOP, INVARIANT, "of", *OF_REALS) or (node.op, node.type) == (
            "item",
            REAL,
        )
        return is_union or is_slow or node.type in (GRAPH, *SEQUENCES)

    def _find(self, node: Node) -> str:
        if node.op == LOOP:
            return self._loop(self, node)
        if node.op in (INVARIANT, "of"):
            return self._invariant(node)
        if node.op in ("and", "or", "if", COMPARISON):
            return self._comparison(node) if node.op == COMPARISON else self._choice(node)
        if node.op in ("spectrum", "polynomial") or (node.op, node.type) == ("item", REAL):
            return reals.algebraic(self, node)
        if node.is_simple:
            return self._constant(node) if node.op == CONSTANT else self._arithmetic(node)
        return self._derived_graph(node) if node.type == GRAPH else self._structure(node)

    def _constant(self, node: Node) -> str:
        if node.value == INFINITY:
            return "INF"
        top, bottom = int(node.value.numerator), int(node.value.denominator)
        if max(top, bottom) >= _SMALL:
            self.code.fail_if("1")
            top = bottom = 1
        return f"(Number){{{top}, {bottom}}}" if node.type == NUMBER else f"(Whole){top}"

    def _invariant(self, node: Node) -> str:
        term, code = node.value, self.code
        name, place = term.of.name if term.of else "", self._invariants.index(term)
        if node.op == INVARIANT:
            known = {"vertices": "host->graph->order", "edges": "host->graph->size"}
            return known.get(name) or code.checked("Whole", f"host->invariant(host, {place}, 0, 0)")
        rows, within = self.of(node.operands[0]), self.of(vertices_of(node.operands[0]))
        if name == "vertices":
            return f"count({within})"
        if name in _WITHOUT_A_COPY:
            return f"{_WITHOUT_A_COPY[name]}({rows}, {within})"
        empty = {INFINITY: "INF"}.get(term.of.of_no_vertices) if term.of else "UNKNOWN"
        value = f"{within} ? host->invariant(host, {place}, {rows}, {within}) : "
        value += empty or str(int(term.of.of_no_vertices))
        if name in ("independence_number", "clique_number"):
            flip = "~(Set)0" if name == "clique_number" else "0"
            few = f"largest_independent({rows}, {within}, {flip})"
            value = f"count({within}) <= {_FEW_VERTICES} ? {few} : {value}"
        return code.checked("Whole", value)

    def _choice(self, node: Node) -> str:
        first, *others = node.operands
        if node.op == "if":
            result = self.code.variable(c_type(node), "{0}")
            for head, one in zip((f"if {self.truth(first)}", "else"), others):
                with self.code.block(head):
                    self.code(f"{result} = {self.like(one, node)};")
            return result
        result = self.code.variable(c_type(node), self.like(first, node))
        for one in others:
            with self.code.block(f"if ({'!' * (node.op == 'or')}{self._is_true(result, node)})"):
                self.code(f"{result} = {self.like(one, node)};")
        return result

    def _comparison(self, node: Node) -> str:
        first, second, *_ = node.operands
        if first.op == "of" and first.value.of and second.op == CONSTANT and node.value == ("==",):
            test = _QUICKER_TESTS.get((first.value.name, second.value))
            if test:
                return self.code.variable("Whole", f"{test}({self.graph(first.operands[0])})")
        result = self.code.variable("Whole", "1")
        at_hand, self.at_hand = self.at_hand, dict(self.at_hand)
        with ExitStack() as blocks:
            for left, sign, right in zip(node.operands, node.value, node.operands[1:]):
                blocks.enter_context(self.code.block(f"if ({result})"))
                if right is not node.operands[-1] and right.op != "item":  # it is needed twice
                    self.at_hand[right.key] = self.code.variable(c_type(right), self.of(right))
                self.code(f"{result} = {self._link(left, sign, right)};")
        self.at_hand = at_hand
        return result

    def _link(self, left: Node, sign: str, right: Node) -> str:
        if REAL in (left.type, right.type):
            return f"{reals.real_sign(self, left, right)} {sign} 0"
        if NUMBER in (left.type, right.type):
            return f"compare({self.number(left)}, {self.number(right)}) {sign} 0"
        return f"{self.of(left)} {sign} {self.of(right)}"

    def _arithmetic(self, node: Node) -> str:
        op, code, (first, *others) = node.op, self.code, node.operands
        if op == "not":
            return f"!{self.truth(first)}"
        if op in ("min", "max"):
            best = code.variable(c_type(node), self.like(first, node))
            for one in others:
                self.combine(op, node, best, self.like(one, node))
            return best
        if op in ("factorial", "binomial"):
            return code.checked("Whole", f"{op}({', '.join(map(self.whole, node.operands))})")
        if REAL in (node.type, *(one.type for one in node.operands)):
            return reals.real_arithmetic(self, node)
        if not others:
            return self._unary(op, node if op not in ("floor", "ceil") else first, first)
        if op == "**" and node.type != NUMBER and others[0].value == 2:
            base = code.variable("Whole", self.of(first))
            return self.binary("*", node, base, base, self.is_small(node, first))
        if op == "**":
            value = code.checked("Number", f"power({self.number(first)}, {self.whole(others[0])})")
            return value + ".num" * (node.type != NUMBER)
        if op in ("//", "%"):
            return self._rounded_division(node, first, others[0])
        left, right = (self.like(one, node) for one in node.operands)
        return self.binary(op, node, left, right, self.is_small(node, *node.operands))

    def binary(self, op: str, node: Node, left: str, right: str, is_small: bool) -> str:
        """Of the type of ``node``."""
        if is_small:
            return f"{left} {op} {right}"
        forms = {NUMBER: _ON_NUMBERS, REAL: reals.ON_REALS}.get(node.type, _CHECKED)
        return self.code.checked(c_type(node), forms[op].format(left, right))

    def combine(self, op: str, node: Node, best: str, other: str) -> None:
        """Keeps the lesser or the greater."""
        other, sign = self.code.variable(c_type(node), other), "<" if op == "min" else ">"
        if node.type == REAL:
            self.code(f"{best} = outer_real({best}, {other}, {-1 if op == 'min' else 1});")
            return
        test = (
            f"compare({other}, {best}) {sign} 0"
            if node.type == NUMBER
            else f"{other} {sign} {best}"
        )
        self.code(f"{best} = {test} ? {other} : {best};")

    def _unary(self, op: str, model: Node, operand: Node) -> str:
        value = self.code.variable(c_type(model), self.like(operand, model))
        if model.type != NUMBER:
            return {NEGATIVE: f"-{value}", "abs": f"absolute({value})"}.get(op, value)
        return {
            POSITIVE: value,
            NEGATIVE: f"negated({value})",
            "abs": f"{value}.num < 0 ? negated({value}) : {value}",
            "floor": f"floor_of({value})",
            "ceil": f"-floor_of(negated({value}))",
        }[op]

    def _rounded_division(self, node: Node, first: Node, second: Node) -> str:
        code, is_small = self.code, self.is_small(first, second)
        if is_small:
            top, bottom = (code.variable("Whole", self.of(one)) for one in (first, second))
            code.fail_if(f"!{bottom}")
            times = f"quotient({top}, {bottom})"
            return times if node.op == "//" else f"{top} - {bottom} * {times}"
        top, bottom = (code.variable("Number", self.number(one)) for one in (first, second))
        times = f"floor_of({code.checked('Number', f'divide({top}, {bottom})')})"
        if node.op == "//":
            return times
        taken = code.checked("Number", f"multiply_numbers({bottom}, number({times}))")
        rest = code.checked("Number", f"add_numbers({top}, negated({taken}))")
        return rest + ".num" * (node.type != NUMBER)

    def whole(self, node: Node) -> str:
        if self.is_small(node):
            return self.of(node)
        if node.type == REAL:
            return self.code.checked("Whole", f"whole_of_real({self.of(node)})")
        return self.code.checked("Whole", f"as_whole({self.number(node)})")

    def _derived_graph(self, node: Node) -> str:
        op, code, (graph, *others) = node.op, self.code, node.operands
        made, given = code.field("Set", 65), self.graph(graph)
        if op == "line_graph":  # whose vertices stand after its rows
            order = code.checked("Whole", f"make_line_graph({made}, {given})")
            code(f"{made}[64] = below({order});")
        elif op == "graph_power":
            code(f"make_power({made}, {given}, {self.of(others[0])});")
        else:
            code(f"copy_rows({made}, {given}, {'~(Set)0' if op == 'complement' else 0});")
        if op in ("with_edge", "without_edge"):
            u, v = map(self.of, others)
            if op == "with_edge":
                code.fail_if(f"{u} == {v}")
            change = "|= " if op == "with_edge" else "&= ~"
            code(f"{made}[{u}] {change}only({v}); {made}[{v}] {change}only({u});")
        return made

    def _structure(self, node: Node) -> str:
        op, code, operands = node.op, self.code, node.operands
        first = (*operands, node)[0]
        if op in _ON_WORDS:
            return _ON_WORDS[op].format(*map(self.of, operands))
        if op == "set":
            return " | ".join(f"only({self.of(one)})" for one in operands) or "(Set)0"
        if op == "V":
            return "all" if first.op == "G" else f"{self.of(first)}[64]"
        if op == "N":
            rows, part = self.of(operands[1]), self.of(first)
            reached = f"around({rows}, {part})" if first.type == SET else f"{rows}[{part}]"
            return self.within(reached, operands[1])
        if op == "inside":
            part = code.variable("Set", self.of(first))
            code.fail_if(
                f"{part if first.type == SET else f'only({part})'} & ~{self.of(operands[1])}"
            )
            return part
        if op == "distance":
            table, ends = self._distances(operands[2]), map(self.of, operands[:2])
            return f"distance({table}, {', '.join(ends)})"
        if op == "whole":
            return self.whole(first)
        if op == "list":
            room = self.room_for(node)
            for place, one in enumerate(operands):
                code(f"{room}[{place}] = {self.as_item(one, node)};")
            return f"(Sequence){{{room}, {len(operands)}}}"
        if op == "same" and REALS in (first.type, operands[1].type):
            both = [code.variable("Sequence", reals.as_reals(self, one)) for one in operands]
            return code.checked("Whole", f"are_same_reals({', '.join(both)})")
        value = self.of(first)
        if op == "distinct" and node.type == REALS:
            given = f"{value}, {self.room_for(node)}, {int(bool(reals.spectrum_of(node)))}"
            return code.checked("Sequence", f"distinct_reals({given})")
        if op in ("reversed", "distinct"):
            return f"{op}({value}, {self.room_for(node)})"
        if op == "len":
            return f"count({value})" if first.type == SET else f"{value}.length"
        other = self.of(operands[1])
        if op == "item":
            return code.checked("Number", f"item({value}, {other})") + ".num" * (
                node.type != NUMBER
            )
        assert op == "same"
        return f"are_same({value}, {other})" if first.type in SEQUENCES else f"{value} == {other}"

    def within(self, part: str, graph: Node) -> str:
        vertices = vertices_of(graph)
        return part if vertices.op == "V" else f"{part} & {self.of(vertices)}"

    def _distances(self, graph: Node) -> str:
        def find() -> str:
            if graph.op == "G":
                return f"step_distances(&{self.code.field('SteppedDistances')}, host)"
            table, vertices = self.code.field("Distances"), self.of(vertices_of(graph))
            self.code(f"find_distances(&{table}, {self.graph(graph)}, {vertices});")
            return f"&{table}"

        return self.code.once(f"distances {graph.key}", graph.free, "const Distances *", find)
