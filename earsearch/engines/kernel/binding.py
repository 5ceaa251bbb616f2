"""The kernel as an engine."""

from __future__ import annotations

import ctypes
import math
import time
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from earsearch.engines.kernel import library as c
from earsearch.engines.kernel.hooks import Hooks, hooks_of
from earsearch.engines.protocol import Outcome, Root
from earsearch.engines.prune import NO_DOMINATED
from earsearch.errors import Abandoned, EarsearchError, FamilyFailed
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import OF_PATTERN
from earsearch.questions.tally import Tally
from earsearch.searches.constraints import Constraint
from earsearch.searches.search import Search

if TYPE_CHECKING:
    from earsearch.engines.caps import EdgeCaps
    from earsearch.engines.kernel.hooks import Loaded
    from earsearch.engines.program import Program

WALKS, CHECKS, SAMPLES = "walks", "checks", "samples"


class _Patience:
    def __init__(self, hooks: Hooks, is_abandoned: Callable[[], bool]) -> None:
        self._hooks, self._is_abandoned, self.deadline = hooks, is_abandoned, math.inf

    def is_over(self) -> bool:
        return self._hooks.is_interrupted or bool(self._hooks.error) or self._is_abandoned()

    def poll(self) -> int:
        try:
            if self.is_over():
                return c.GIVE_UP
            return c.VISIT_NO_MORE if time.monotonic() > self.deadline else c.GO_ON
        except BaseException as error:  # from a signal's handler
            self._hooks.error = error
            return c.GIVE_UP


class Kernel:
    """One walk. It releases the GIL while it explores, and serves one thread at a time."""

    # A finalizer in Python would swallow the exception of a signal's handler. This runs no Python.
    _close: Callable[[], object] = int
    __del__ = property(attrgetter("_close"))

    def __init__(self, program: Program, prune: bool = True, purpose: str = WALKS) -> None:
        """Without ``prune``, a user's family is only asked which graphs are solutions."""
        search, tree, caps = program.narrowed, program.tree, program.caps
        self.program, self._library = program, c.load(program.library or c.installed_library())
        self.loaded = program.family.load(search, prune)
        self._hooks, self._evaluator = _hooks(program, self.loaded), None
        self._total: object = None
        self._reports_crashes = search.language == ".c"
        self._patience = _Patience(self._hooks, program.is_abandoned)
        self._poll = c.Poll(self._patience.poll)
        if any(search.question) or not all(one.of.in_kernel for one in search.constraints):
            from earsearch.engines.kernel.evaluator import Evaluator

            self._evaluator = Evaluator(program, self.loaded, self._hooks, self._patience.is_over)
        connectivity = 0 if program.only_ancestors else search.least_connectivity
        wanted = search.constraints.replace(connectivity=connectivity)
        self._sizes = caps and _sizes(search, caps)
        search = caps.narrow(search) if caps else search
        constraints = [_describe(one) for one in wanted if one.of.in_kernel]
        invariants = self._evaluator.invariants.records if self._evaluator else []
        options = c.Options(
            tree=b"check" if purpose == CHECKS else tree.name.encode(),
            path=c.PATHS.index(c.chosen_path(self._library)),
            min_order=search.min_order,
            max_order=search.max_order,
            min_size=search.min_size,
            max_size=search.max_size,
            keep_graphs=program.keep_graphs,
            clique=search.clique,
            check_decks=search.problem.compares_decks,
            prunes_any=search.problem.connectivity < 2,
            constraint_count=len(constraints),
            invariant_count=len(invariants),
            constraints=(c.CProperty * len(constraints))(*constraints),
            invariants=(c.CProperty * len(invariants))(*invariants),
            prune=c.address(self._hooks.prune),
            prune_induced=c.address(self._hooks.prune_induced),
            is_solution=c.address(self._hooks.is_solution),
            evaluator=self._evaluator.record if self._evaluator else c.CEvaluator(),
            poll=self._poll,
            sizes=self._sizes,
            lacks_dominated=bool(program.facts(NO_DOMINATED)),
            rule=program.rule or tree.rules[-1],
            reply=ctypes.pointer(self._hooks.reply),
            tests_reply=self._hooks.are_in_python,
            samples=purpose == SAMPLES,
        )
        self._handle = self._library.earsearch_open(options)
        if not self._handle:
            raise EarsearchError("the kernel is out of memory, or refuses these options")
        self._close = partial(self._library.earsearch_close, self._handle)
        self.rule = f"{tree.rule_name}-{self._library.earsearch_rule(self._handle)}"
        self.stride = tree.stride

    @classmethod
    def checker(cls, program: Program, prune: bool = True) -> Kernel:
        """One that judges given graphs."""
        return cls(program._replace(prunes=(), caps=None), prune, CHECKS)

    @cached_property
    def tops(self) -> list[str]:
        answer = c.COutcome()
        _check(self._library.earsearch_tops(self._handle, answer))
        lines: bytes = answer.unfinished.read()
        return lines.decode().split()[0::3]

    def _call(
        self, function: Any, *arguments: object, seconds: float = math.inf, total: object = None
    ) -> c.COutcome:
        """Calls a function of the kernel that judges graphs."""
        if self._evaluator:
            self._evaluator.start(total is not None and total is self._total)
        self._total = None  # unless the call succeeds
        if self._reports_crashes:
            self._library.earsearch_report_crashes()
        answer, self._patience.deadline = c.COutcome(), time.monotonic() + seconds
        status = self._hooks.call(function, self._handle, *arguments, answer)
        if self._hooks.error or status in (c.FAMILY_FAILED, c.GIVEN_UP):
            graph, error = answer.culprit.read().decode().strip(), self._hooks.error
            if status == c.GIVEN_UP:
                raise error or Abandoned(f"the graph {graph}" if graph else "a constraint")
            raise getattr(error, "on", lambda _: error)(graph) or FamilyFailed(
                f"the family reported an error on {graph}"
            )
        _check(status)
        self._total = total
        return answer

    def _read(self, answer: c.COutcome) -> Outcome:
        collisions = answer.collisions.read()
        tally = Tally()
        tally.visited, tally.close_calls = answer.visited, answer.close_calls
        tally.told_apart = list(answer.told_apart)
        tally.collisions = collisions.count(b"\n")
        numbers = list(map(int, answer.counts.read().split()))
        tally.counts = dict(zip(zip(numbers[0::3], numbers[1::3]), numbers[2::3]))
        words = answer.unfinished.read().decode().split()
        unfinished = list(zip(words[0::3], map(int, words[1::3])))
        kinds = list(map(int, words[2::3]))
        graphs = collisions or answer.graphs.read()
        if self._evaluator:
            tally.records += filter(None, [answer.records.read()])
            graphs = self._evaluator.count(answer.cells.read(), graphs, tally)
        if self.loaded:
            tally.add_habits(self.loaded.habits)
        return Outcome(tally, graphs, unfinished, kinds, (answer.visited, *answer.efforts))

    def explore(
        self, roots: Sequence[Root], budget: int, seconds: float = math.inf, total: object = None
    ) -> Outcome:
        text = "".join([f"{root} {depth}\n" for root, depth in roots]).encode()
        return self._read(
            self._call(self._library.earsearch_explore, text, budget, seconds=seconds, total=total)
        )

    def descend(self, survey: c.Survey) -> None:
        """For one that `SAMPLES`. Adds the next level, or raises `Abandoned` at the limit."""
        self._call(self._library.earsearch_descend, survey)

    def check(
        self,
        lines: bytes,
        start: int = 0,
        reading: c.Reading | None = None,
        total: object = None,
        seconds: float = math.inf,
    ) -> tuple[int, Outcome]:
        """For the tree "check". Judges lines from ``start`` on, up to one that is not plainly a
        graph, and returns where it stopped. Each graph is a visit. Solutions keep their lines,
        unless ``reading`` says otherwise."""
        reading, text = reading or c.Reading(1 << 62), c.rest_of(lines, start)
        function = self._library.earsearch_check
        answer = self._call(function, *text, reading, seconds=seconds, total=total)
        return start + reading.used, self._read(answer)


def _sizes(search: Search, caps: EdgeCaps) -> Any:
    orders = range(search.max_order + 1)
    most = (n * n if (cap := caps.cap(n)) is None else cap for n in orders)
    rows = (c.Sizes(*caps.sizes(search, n), cap) for n, cap in zip(orders, most))
    return (c.Sizes * len(orders))(*rows)


def _describe(one: Constraint) -> c.CProperty:
    if one.of.kind == OF_PATTERN:
        pattern = read_subgraph(one.given, induced=True).to_graph6()
        return c.CProperty(one.of.name.encode(), 0, pattern.encode())
    return c.CProperty(one.of.name.encode(), int(one.given))


def _hooks(program: Program, loaded: Loaded | None) -> Hooks:
    search, problem = program.search, program.search.problem
    if not problem.in_kernel:  # its definition is then asked as a family would be
        from earsearch.families.python_file import PythonFamily

        tests = {"prune": problem.lasting_fault, "is_solution": lambda g: not problem.why_not(g)}
        loaded = PythonFamily(search.family, tests, {})
    hooks = hooks_of(loaded, search.question.compares)
    if program.only_ancestors:
        hooks.is_solution = None
    return hooks


def _check(status: int) -> None:
    if status == c.NO_MEMORY:
        raise EarsearchError("the kernel ran out of memory")
    if status != c.OK:
        raise EarsearchError("the kernel was given a node that does not belong to this search")
