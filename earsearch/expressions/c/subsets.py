"""The C that goes through subsets. docs/proofs/formulas.md has the arguments."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from earsearch.expressions.c.function import Function
from earsearch.expressions.c.values import Values
from earsearch.expressions.tree import EDGES, VARIABLE, Node


@contextmanager
def from_the_parent(code: Function, result: str, kind: str) -> Iterator[tuple[str, str]]:
    """For a local loop. The sets without the last vertex are the parent's, and are tried once for
    all its children. Gives the vertices that a pass settles, and those that its sets hold."""
    parent, kept, turn = code.field("uint64_t"), code.field(kind), code.name()
    last = code.variable("Set", "host->parent ? all ^ all >> 1 : 0")
    with code.block(
        f"for (int {turn} = !{last} || {parent} == host->parent; {turn} < 2; {turn}++)"
    ):
        code(f"if ({turn} && {last}) {result} = {kept};")
        yield last, code.variable("Set", f"{turn} ? {last} : 0")
        code(f"if (!{turn}) {{ {kept} = {result}; {parent} = host->parent; }}")


@contextmanager
def each_subset(values: Values, clause: Node, pool: str, held: str, size: str) -> Iterator[None]:
    """Each is ``held`` and a part of the ``pool``. They have that ``size``, if one is given."""
    at_hand, values.at_hand = values.at_hand, dict(values.at_hand)
    running = [_Running(values, *one) for one in _running(clause, values.code.bound)]
    given = values, clause.value[0], running, pool, held
    with _of_one_size(*given, size) if size else _counting(*given):
        yield
    values.at_hand = at_hand


class _Running:
    """The edges or the neighbours of a set, which take one step from those of a smaller set."""

    def __init__(self, values: Values, node: Node, graph: Node) -> None:
        self._is_count, self._rows = node.op != "N", values.of(graph)
        self._mask = values.code.variable("Set", values.within("~(Set)0", graph))
        self.kind = "Whole" if self._is_count else "Set"
        self.name = values.at_hand[node.key] = values.code.variable(self.kind, "0")

    def of(self, part: str) -> str:
        if self._is_count:
            return f"edges_within({self._rows}, {part})"
        return f"around({self._rows}, {part}) & {self._mask}"

    def with_least(self, before: str, new: str, whole: str) -> str:
        """Of the ``whole``, from the value without the least vertex of ``new``."""
        row = f"{self._rows}[least({new})]"
        return (
            f"{before} + count({row} & {whole})"
            if self._is_count
            else f"{before} | ({row} & {self._mask})"
        )


@contextmanager
def _of_one_size(
    values: Values, number: int, running: list[_Running], pool: str, held: str, size: str
) -> Iterator[None]:
    """The outer loop chooses all but the least vertex, and the inner loop that."""
    code = values.code
    size = code.variable("Whole", f"{size} - count({held})")
    with code.block(f"if ({size} >= 0 && {size} <= count({pool}))"):
        others = code.variable("Set", f"{pool} & ({pool} - 1)")
        rest = code.variable("Set", f"first_of({others}, {size} - ({size} > 0))")
        with code.block("do"):
            before = [code.variable(one.kind, one.of(f"{rest} | {held}")) for one in running]
            new = code.variable("Set", f"{size} ? {pool} & ({rest} - 1) & ~{rest} : 0")
            with code.block("do"), code.scope(number):
                code(f"const Set v{number} = {rest} | {held} | ({new} & -{new});")
                for one, old in zip(running, before):
                    code(f"{one.name} = {size} ? {one.with_least(old, new, f'v{number}')} : {old};")
                yield
            code(f"while ({new} &= {new} - 1);")
        code(f"while (({rest} = next_of_size({rest}, {others}, {size} - 1)));")


@contextmanager
def _counting(
    values: Values, number: int, running: list[_Running], pool: str, held: str
) -> Iterator[None]:
    """In the order of their numbers. The latest set with one vertex fewer is then the same without
    its least vertex, so its values are on top of a stack."""
    code, part, stacks = values.code, values.code.name(), [values.code.name() for _ in running]
    for one, stack in zip(running, stacks):
        code(f"{one.kind} {stack}[65]; {stack}[0] = {one.name} = {one.of(held)};")
    with code.block(f"for (Set {part} = 0;;)"), code.scope(number):
        code(f"const Set v{number} = {part} | {held};")
        yield
        code(f"if (!({part} = ({part} - {pool}) & {pool})) break;")
        for one, stack in zip(running, stacks):
            value = one.with_least(f"{stack}[count({part}) - 1]", part, f"({part} | {held})")
            code(f"{stack}[count({part})] = {one.name} = {value};")


def _running(clause: Node, bound: set[int]) -> list[tuple[Node, Node]]:
    """Each ``N(S, H)`` and ``edges(H[S])`` of the clause, with an H that is known before it."""
    found = {}
    for node in clause.operands[1].walk():
        if node.op == "N":
            part, graph = node.operands
        elif node.op == "of" and node.value == EDGES and node.operands[0].op == "induced":
            graph, part = node.operands[0].operands
        else:
            continue
        is_of_s = part.op == VARIABLE and part.value in clause.value
        if is_of_s and graph.free <= bound and not graph.may_fail:
            found[node.key] = node, graph
    return list(found.values())
