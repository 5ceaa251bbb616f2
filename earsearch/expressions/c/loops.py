"""The C for a loop."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from earsearch.expressions.c.subsets import each_subset, from_the_parent
from earsearch.expressions.c.values import LONGEST_SEQUENCE, Values, c_type
from earsearch.expressions.extents import Extents
from earsearch.expressions.forms import is_local, is_symmetric, vertices_of
from earsearch.expressions.tree import (
    FOR,
    REAL,
    REALS,
    SCALARS,
    VARIABLE,
    WHEN,
    WHOLES,
    Node,
    element_of,
)
from earsearch.properties.property import NUMBER

_OF_NOTHING = {"prod": "1", "min": "INF", "max": "-INF", "all": "1"}
_ITEMS = {WHOLES: "Whole {} = {}.items[{}].num;", REALS: "Real {} = reals_of({})[{}];"}
_DIFFER = {
    "Number": "compare({}, {})",
    "Real": "compare_reals({}, {})",
    "Sequence": "!are_same({}, {})",
}
_USUAL_ORDER, _MANY_STEPS = 12, 1 << 17


def steps_of(node: Node) -> int:
    """Roughly, and without those of a long loop within it, which counts its own."""
    return min(Extents(_USUAL_ORDER).steps(node), 1000)


class _Result(NamedTuple):
    name: str
    is_final: str = ""
    """A test that no further element matters."""
    end: str = ""
    """The label to go to then."""


def write_loop(values: Values, node: Node) -> str:
    return _Loop(values, node).write()


class _Loop:
    def __init__(self, values: Values, node: Node) -> None:
        self._values, self._code, self._node, self._kind = values, values.code, node, node.value

    def write(self) -> str:
        code, node, (clause,) = self._code, self._node, self._node.operands
        name, domain = self._start(), clause.operands[0]
        result = _Result(name, {"all": f"!{name}", "any": name}.get(self._kind, ""), code.name())
        with code.block(), ExitStack() as stack:
            fixed = "0", "0"
            if node.type in SCALARS and is_local(node):
                fixed = stack.enter_context(from_the_parent(code, name, c_type(node)))
            with code.block(f"if (!({result.is_final or 0}))"):
                if domain.op != "subsets":
                    self._fold(clause, result)
                else:
                    self._over_subsets(clause, result, fixed, self._seeks_a_size(clause))
            code(f"{result.end}:;")
        return self._finished(name)

    def _finished(self, name: str) -> str:
        sort = "sorted_reals" if self._node.type == REALS else "sorted"
        return f"{sort}({name}.items, {name}.length)" if self._kind == "sorted" else name

    def _start(self) -> str:
        node, value = self._node, _OF_NOTHING.get(self._kind, "0")
        if self._kind == "sorted":
            value = f"{{{self._values.room_for(node)}, 0}}"
        form = {NUMBER: "number({})", REAL: "real_of_whole({})"}.get(node.type, "{}")
        return self._code.variable(c_type(node), form.format(value))

    def _seeks_a_size(self, clause: Node) -> bool:
        size = element_of(clause)
        if self._kind not in ("min", "max") or clause.operands[0].operands[1:] or size.op != "len":
            return False
        return size.operands[0].op == VARIABLE and size.operands[0].value in clause.value

    def _over_subsets(
        self, clause: Node, result: _Result, fixed: tuple[str, str], by_size: bool
    ) -> None:
        """Of the first set of ``fixed``, each subset has just the second. Tried by size, the first
        that counts is the best."""
        code, (domain, rest), (settled, held) = self._code, clause.operands, fixed
        pool = code.variable("Set", f"{self._values.of(domain.operands[0])} & ~(Set){settled}")
        size, sizes = next(map(self._values.of, domain.operands[1:]), ""), ""
        if by_size:
            size, most = code.name(), f"count({pool} | {held})"
            sizes = f"for (Whole {size} = {most}; {size} > {result.name} && {size} >= 0; {size}--)"
            if self._kind == "min":
                sizes = (
                    f"for (Whole {size} = 0; {size} < {result.name} && {size} <= {most}; {size}++)"
                )
            result = result._replace(is_final=f"{result.name} == {size}")
        with code.block(sizes), each_subset(self._values, clause, pool, held, size):
            self._count_steps(rest)
            self._fold(rest, result)

    def _fold(self, clause: Node, result: _Result) -> None:
        code, values = self._code, self._values
        if clause.op == WHEN:
            with code.block(f"if {values.truth(clause.operands[0])}"):
                self._fold(clause.operands[1], result)
        elif clause.op != FOR:
            self._merge(result, self._element(clause))
        elif clause.operands[0].op == "subsets":
            self._over_subsets(clause, result, ("0", "0"), False)
        elif len(clause.value) == 2 and not is_symmetric(clause):
            with self._turns(clause):
                self._in_both_orders(clause, result)
        else:
            with self._turns(clause):
                self._fold(clause.operands[1], result)

    @contextmanager
    def _turns(self, clause: Node) -> Iterator[None]:
        code, values, (domain, rest) = self._code, self._values, clause.operands
        source, *names = domain.operands[0], *(f"v{number}" for number in clause.value)
        given = values.of(vertices_of(source) if domain.op == "edges" else source)
        given = code.variable("Set" if domain.op == "edges" else c_type(source), given)
        heads, first = [f"EACH({names[0]}, {given})"], ""
        if domain.op in ("edges", "pairs"):
            row = f" & {values.of(source)}[{names[0]}]" if domain.op == "edges" else ""
            heads.append(f"EACH({names[1]}, {given} & (only({names[0]}) - 1){row})")
        elif domain.op == "range":
            end = code.variable("Whole", values.of(domain.operands[1]))
            heads = [f"for (Whole {names[0]} = {given}; {names[0]} < {end}; {names[0]}++)"]
        elif domain.op == "items":
            heads = [f"for (Whole {(i := code.name())} = 0; {i} < {given}.length; {i}++)"]
            first = _ITEMS.get(source.type, "Number {} = {}.items[{}];").format(names[0], given, i)
        with ExitStack() as stack:
            for head, number in zip(heads, clause.value):
                stack.enter_context(code.block(head))
                code(first)
                stack.enter_context(code.scope(number))
            if values.extents.steps(clause) > _MANY_STEPS:
                self._count_steps(rest)
            yield

    def _count_steps(self, rest: Node) -> None:
        with self._code.block(f"if (__builtin_expect((steps += {steps_of(rest)}) >> 16, 0))"):
            self._code.fail_if("host->must_stop(host, steps)")
            self._code("steps = 0;")

    def _in_both_orders(self, clause: Node, result: _Result) -> None:
        """The plain evaluator says what becomes of a pair whose two orders differ."""
        code, node, (u, v) = self._code, self._node, (f"v{number}" for number in clause.value)
        ends, turn = code.variable("Set", f"{u} << 8 | {v}"), code.name()
        parts = [self._start(), self._start()]
        with code.block(f"for (int {turn} = 0; {turn} < 2; {turn}++)"):
            code(f"const Set {u} = {ends} >> 8 * {turn} & 63, {v} = {ends} >> 8 * !{turn} & 63;")
            part = code.variable(c_type(node), f"{turn} ? {parts[1]} : {parts[0]}")
            with code.scope(*clause.value):
                self._fold(clause.operands[1], _Result(part))
            code(f"*({turn} ? &{parts[1]} : &{parts[0]}) = {self._finished(part)};")
        differ = _DIFFER.get(c_type(node), "{} != {}")
        code.fail_if(
            ("are_same_reals({}, {}) != 1" if node.type == REALS else differ).format(*parts)
        )
        if self._kind != "sorted":
            self._merge(result, parts[0])
            return
        with code.block(f"for (Whole {turn} = 0; {turn} < {parts[0]}.length; {turn}++)"):
            self._merge(result, f"{parts[0]}.items[{turn}]")

    def _element(self, element: Node) -> str:
        values = self._values
        if self._kind in ("all", "any"):
            return values.truth(element)
        if self._kind == "union":
            return f"only({values.of(element)})"
        return (values.as_item if self._kind == "sorted" else values.like)(element, self._node)

    def _merge(self, result: _Result, value: str) -> None:
        code, values, node, name = self._code, self._values, self._node, result.name
        if self._kind in ("sum", "prod"):
            sign, is_small = "+" if self._kind == "sum" else "*", values.is_small(node)
            code(f"{name} = {values.binary(sign, node, name, value, is_small)};")
        elif self._kind in ("min", "max"):
            values.combine(self._kind, node, name, value)
        elif self._kind == "sorted":
            code.fail_if(f"{name}.length == {LONGEST_SEQUENCE}")
            code(f"{name}.items[{name}.length++] = {value};")
        else:
            code(f"{name} {'&' if self._kind == 'all' else '|'}= {value};")
        if result.is_final:
            code(f"if ({result.is_final}) goto {result.end};")
