"""Compares a campaign with the plain search, order by order from the smallest."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from typing import Any, NamedTuple

from earsearch.compiler.caps import with_caps
from earsearch.compiler.choice import why_not_tree
from earsearch.compiler.compile import made_plain
from earsearch.compiler.pruning import pruned
from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.kernel.reading import read_graphs
from earsearch.engines.opening import open_engine
from earsearch.engines.plain import PlainSearch
from earsearch.engines.program import Program
from earsearch.engines.protocol import Engine
from earsearch.engines.trees import VERTICES, VERTICES_MAX
from earsearch.errors import FamilyFailed, QuestionFailed
from earsearch.questions.tally import Tally
from earsearch.questions.values import as_text
from earsearch.results.lost.kept import Kept, class_of, shown
from earsearch.results.lost.smaller import at_order
from earsearch.searches.search import Search
from earsearch.traversal.parallel import walk_share
from earsearch.traversal.slices import Share

ALL_GRAPHS, ALL_GRAPHS_IN_PYTHON = 9, 7
"""Up to this order every graph is judged, so that not even a constraint or a family prunes."""
MOST_COMPARED = 5_000
"""More graphs of an order are compared one by one only if the figures differ. Equal counts are
enough, since the kept graphs are solutions, and no two are isomorphic."""
MOST_HELD_BYTES = 8 << 20


class Listing(NamedTuple):
    tally: Tally
    lines: bytearray
    """The solutions, or the first of them."""


class SecondSearch:
    def __init__(self, program: Program, total: Tally, kept: Kept | None, workers: int) -> None:
        self._program = program._replace(keep_graphs=True, caps=None)
        self._total, self._kept, self._workers = total, kept, workers
        self.all_graphs = ALL_GRAPHS_IN_PYTHON if program.runs_python else ALL_GRAPHS
        self.confirmed: list[int] = []
        """The campaign's own orders at which the plain search agrees with it."""
        self.evidence: dict[int, int] = {}
        """The graphs of each smaller order at which it agrees with the campaign's method."""
        self.obstacle = ""
        """Why one of the campaign's own orders could not be searched."""
        self.fault = ""
        """The first difference. It is noted at once, since naming a lost graph can take long."""

    def steps(self, first_order: int) -> Generator[None, None, None]:
        """Each is short. They end at a fault."""
        search = self._program.search
        for order in range(min(first_order, search.min_order), search.max_order + 1):
            usual = pruned(self._program, at_order(search, order))
            try:
                if order >= search.min_order:
                    yield from self._confirm(order, usual)
                elif not why_not_tree(usual.search, usual.tree):
                    yield from self._try_both_ways(order, usual)
            except (QuestionFailed, FamilyFailed) as error:  # on a graph that it was never shown
                self.obstacle = str(error) if order >= search.min_order else ""
            if self.fault:
                return

    def _confirm(self, order: int, usual: Program) -> Generator[None, None, None]:
        plain = yield from self._list_plainly(order, usual)
        self.fault = _difference(self._total, plain.tally, order, "the campaign")
        if self._kept and (self.fault or plain.tally.graphs <= MOST_COMPARED):
            if missing := _missing(plain, self._kept.classes):
                self.fault = self.fault or f"on {order} vertices the plain search has other graphs"
                self.fault += f". The campaign lacks:{missing}"
        elif self.fault:
            self.fault += _losses((yield from self._list(usual)), plain)
        if not self.fault:
            self.confirmed.append(order)

    def _try_both_ways(self, order: int, usual: Program) -> Generator[None, None, None]:
        plain = yield from self._list_plainly(order, usual)
        ours = yield from self._list(usual)
        if difference := _difference(ours.tally, plain.tally, order, "the campaign's method"):
            self.fault = difference + _losses(ours, plain)
        self.evidence[order] = plain.tally.graphs

    def _list_plainly(self, order: int, usual: Program) -> Generator[None, None, Listing]:
        plain = made_plain(usual)
        if order > self.all_graphs or not plain.kernel_can_judge:
            return (yield from self._list(plain))
        tree = VERTICES_MAX if usual.tree == VERTICES else VERTICES
        everything = Search("graphs", order, order, 0, order * (order - 1) // 2)
        source = Program(everything, tree, keep_graphs=True, rule=tree.rules[0])
        judge = plain._replace(search=at_order(usual.spelt or usual.search, order))
        engine = PlainSearch(open_engine(source), Kernel.checker(judge), keep_graphs=True)
        return (yield from _walk(source, engine, 1))

    def _list(self, program: Program) -> Generator[None, None, Listing]:
        program = with_caps(program, 1)
        return (yield from _walk(program, open_engine(program), self._workers))


def _walk(program: Program, engine: Engine, workers: int) -> Generator[None, None, Listing]:
    tally, lines = Tally(), bytearray()
    with closing(walk_share(program, engine, Share(engine.tops, []), workers)) as outcomes:
        for outcome in outcomes:
            tally.add(outcome.tally)
            lines += outcome.solutions * (len(lines) < MOST_HELD_BYTES)
            yield
    for best in tally.extremes.values():
        lines += "".join(f"{text}\n" for text in best.graphs).encode()
    return Listing(tally, lines)


def _difference(ours: Tally, plain: Tally, order: int, name: str) -> str:
    """The first figure of that order that is not the same, or nothing."""
    first, second = (_figures(tally, order) for tally in (ours, plain))
    for what in (*first, *second):
        if first.get(what) != second.get(what):
            return (
                f"on {order} vertices, {what} is {first.get(what, 0)} by {name} "
                f"but {second.get(what, 0)} by the plain search"
            )
    return ""


def _figures(tally: Tally, order: int) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for (n, *per), best in tally.sorted_extremes():
        if n == order:
            found["the extreme" + f" for {', '.join(map(as_text, per))}" * bool(per)] = best.value
    found["the number of graphs"] = tally.graphs_on(order)
    for (n, size), graphs in sorted(tally.counts.items()):
        if n == order:
            found[f"the number of graphs with {size} edges"] = graphs
    for (n, *values), (graphs, _) in tally.cells.items():
        if n == order:
            found[f"the table's entry for {', '.join(map(as_text, values))}"] = graphs
    for place, total in enumerate(tally.sums.get(order, ()), 1):
        found[f"the value of sum {place}"] = total
    return found


def _missing(plain: Listing, classes: set[bytes]) -> str:
    graphs = read_graphs(bytes(plain.lines))
    return shown(graph for graph in graphs if class_of(graph) not in classes)


def _losses(ours: Listing, plain: Listing) -> str:
    """A sentence on the graphs that the campaign's method loses on this machine, if any."""
    if len(ours.lines) >= MOST_HELD_BYTES or not ours.tally.has_its_graphs:
        return ""
    missing = _missing(plain, {*map(class_of, read_graphs(bytes(ours.lines)))})
    return f". The method loses:{missing}" if missing else ""
