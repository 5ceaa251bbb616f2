"""The kernel as an engine."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from earsearch.engines.kernel import library as c
from earsearch.engines.kernel.hooks import Hooks
from earsearch.engines.protocol import Outcome, Root
from earsearch.engines.trees import EARS, WORDS_ARE_PATHS
from earsearch.errors import EarsearchError, FamilyFailed
from earsearch.families.named import read_subgraph
from earsearch.graph import Graph
from earsearch.searches.search import Search
from earsearch.searches.tally import Tally

Decision = tuple[int, int, int, int]
"""The fields of an `earsearch_decision`."""


class Labelling(NamedTuple):
    canonical: Graph
    orbits: tuple[int, ...]
    """The least vertex of each vertex's orbit."""
    group_order: int


class Kernel:
    """One walk. It releases the GIL while it explores, and serves one thread at a time."""

    _handle = None

    def __init__(
        self,
        search: Search,
        keep_graphs: bool = False,
        hooks: Hooks | None = None,
        library: str = "",
        tree: str = EARS,
    ) -> None:
        self._library = c.load(library or c.installed_library())
        self._hooks = hooks or Hooks()
        self._reports_crashes = search.language == ".c"
        constraints = search.constraints._asdict()
        constraints["connectivity"] = search.constraints.connectivity or search.problem.connectivity
        options = c.Options(
            tree=tree.encode(),
            path=c.PATHS.index(c.chosen_path(self._library)),
            min_order=search.min_order,
            max_order=search.max_order,
            min_size=search.min_size,
            max_size=search.max_size,
            keep_graphs=keep_graphs,
            clique=search.clique,
            check_decks=search.problem.compares_decks,
            prunes_any=search.problem.connectivity < 2,
            forbidden=_lines(constraints.pop("forbid")),
            forbidden_induced=_lines(constraints.pop("forbid_induced")),
            prune=_address(self._hooks.prune),
            prune_induced=_address(self._hooks.prune_induced),
            is_solution=_address(self._hooks.is_solution),
            **constraints,
        )
        self._handle = self._library.earsearch_open(options)
        if not self._handle:
            raise EarsearchError("the kernel is out of memory, or refuses these options")
        self.rule: str = self._library.earsearch_rule(self._handle).decode()
        self.stride = 2 if tree in WORDS_ARE_PATHS else 1

    @cached_property
    def tops(self) -> list[str]:
        answer = c.COutcome()
        _check(self._library.earsearch_tops(self._handle, answer))
        lines: bytes = answer.unfinished.read()
        return lines.decode().split()[0::3]

    def __del__(self) -> None:
        if self._handle:
            self._library.earsearch_close(self._handle)

    def _ask(self, function: Any, *arguments: object) -> c.COutcome:
        """Calls a function of the kernel that may ask a user's family."""
        if self._reports_crashes:
            self._library.earsearch_report_crashes()
        answer = c.COutcome()
        with self._hooks:
            status = function(self._handle, *arguments, answer)
        if status == c.FAMILY_FAILED:
            graph = answer.culprit.read().decode().strip()
            raise self._hooks.error or FamilyFailed(f"the family reported an error on {graph}")
        _check(status)
        return answer

    def explore(self, roots: Sequence[Root], budget: int) -> Outcome:
        text = "".join([f"{root} {depth}\n" for root, depth in roots]).encode()
        answer = self._ask(self._library.earsearch_explore, text, budget)
        collisions = answer.collisions.read()
        tally = Tally()
        tally.visited = answer.visited
        tally.told_apart = list(answer.told_apart)
        tally.collisions = collisions.count(b"\n")
        numbers = list(map(int, answer.counts.read().split()))
        tally.counts = dict(zip(zip(numbers[0::3], numbers[1::3]), numbers[2::3]))
        words = answer.unfinished.read().decode().split()
        unfinished = list(zip(words[0::3], map(int, words[1::3])))
        kinds = list(map(int, words[2::3]))
        return Outcome(tally, collisions or answer.graphs.read(), unfinished, kinds)

    def label(self, graph: Graph) -> Labelling:
        """The kernel's own canonical form, which is not nauty's, and the automorphism group."""
        answer = c.CLabelling()
        _check(self._library.earsearch_label(self._handle, graph.to_graph6().encode(), answer))
        return Labelling(
            graph.induced(sorted(range(graph.order), key=answer.label.__getitem__)),
            tuple(answer.orbit[: graph.order]),
            math.prod(filter(None, answer.factors)),
        )

    def deck_partners(self, graph: Graph) -> list[Graph]:
        """One graph of each other isomorphism class that has the same edge deck."""
        answer = c.COutcome()
        text = graph.to_graph6().encode()
        _check(self._library.earsearch_deck_partners(self._handle, text, answer))
        return [Graph.from_graph6(word) for word in answer.collisions.read().decode().split()[1::2]]

    def check(self, lines: bytes, start: int) -> tuple[int, int, bytes]:
        """For the tree "check". Judges lines from ``start`` on, up to one that is not plainly a
        graph. Returns where it stopped, how many graphs it judged, and the accepted lines."""
        used = ctypes.c_size_t()
        answer = self._ask(self._library.earsearch_check, *c.rest_of(lines, start), used)
        return start + used.value, answer.visited, answer.graphs.read()

    def propagate(
        self, at_once: Sequence[Decision], one_by_one: Sequence[Decision], allows_table: bool
    ) -> list[Graph]:
        """What the completion tree concludes from these decisions: the graphs of the edges and of
        the open pairs, or none if no solution is left."""
        decisions = bytes(byte for decision in (*at_once, *one_by_one) for byte in decision)
        trial, answer = (
            c.Trial(decisions, len(at_once), len(decisions) // 4, allows_table),
            c.COutcome(),
        )
        _check(self._library.earsearch_propagate(self._handle, trial, answer))
        return [Graph.from_graph6(word) for word in answer.graphs.read().decode().split()]


def _lines(subgraphs: Sequence[str]) -> bytes:
    return "".join(
        [read_subgraph(name, induced=True).to_graph6() + "\n" for name in subgraphs]
    ).encode()


def _address(function: Any) -> int | None:
    return ctypes.cast(function, ctypes.c_void_p).value if function else None


def _check(status: int) -> None:
    if status == c.NO_MEMORY:
        raise EarsearchError("the kernel ran out of memory")
    if status != c.OK:
        raise EarsearchError("the kernel was given a node that does not belong to this search")
