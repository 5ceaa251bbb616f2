"""Opens the engine for a search."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from earsearch.engines.protocol import Engine, Outcome, Root
from earsearch.engines.trees import AUTO, EARS, TREES, choose_tree, other_tree
from earsearch.errors import BadInput, unknown
from earsearch.graph import Graph
from earsearch.properties import PROPERTIES
from earsearch.properties.property import Property
from earsearch.questions.question import Question
from earsearch.questions.tally import Tally
from earsearch.searches.search import Search

if TYPE_CHECKING:
    from earsearch.engines.caps import EdgeCaps
    from earsearch.engines.kernel.binding import Kernel
    from earsearch.families.helpers import Helpers
    from earsearch.families.python_file import PythonFamily
    from earsearch.questions.answers import Own, PlainInquiry

ENGINES = ("kernel", "reference")
SHIPPED_KERNEL = "libearsearch.so"
SHIPPED_C_FAMILY = "family.so"


class Setup(NamedTuple):
    """All that it takes to open one engine again in another thread, process or machine."""

    search: Search
    engine: str
    keep_graphs: bool
    source: str = ""
    """The text of a user's family. It is read once, since the file may change during a search."""
    shipped: str = ""
    """A folder whose kernel and compiled family are used in place of the installed ones."""
    tree: str = EARS
    helpers: Helpers = ()
    """The files that a user's family imports or includes."""
    functions: PythonFamily | None = None
    """Tests that were given in Python, in place of a file."""
    is_abandoned: Callable[[], bool] = bool
    """Asked many times a second during a long step. If so, the engine raises `Abandoned`."""
    rule: str = ""
    """That of a plan, which may be older than the best one."""
    edge_caps: EdgeCaps | None = None
    only_ancestors: bool = False
    """If so, it finds the graphs that the vertex tree would not prune for their own faults."""
    plain: bool = False
    """If so, it takes no shortcut that `engines.plain` leaves out."""

    @classmethod
    def choose(
        cls,
        search: Search,
        engine: str | None,
        keep_graphs: bool,
        tree: str | None = None,
        functions: PythonFamily | None = None,
        plain: bool = False,
    ) -> Setup:
        """The kernel, unless the user or the family asks for the reference engine."""
        engine = engine and engine.lower()
        if engine is not None and engine not in ENGINES:
            raise unknown("engine", engine, ENGINES)
        if search.language == ".c" and engine == "reference":
            raise BadInput("a family in C runs only on the kernel")
        if plain and engine == "reference":
            raise BadInput("--plain is for the kernel; the reference engine takes no shortcuts")
        keep_graphs = keep_graphs and search.problem.counts_solutions
        setup = cls(search, engine or "kernel", keep_graphs, functions=functions)
        if search.language:
            from pathlib import Path

            from earsearch.families.helpers import find_helpers
            from earsearch.formats.textfile import read_text

            source = read_text(Path(search.path))
            setup = setup._replace(source=source, helpers=find_helpers(Path(search.path), source))
            if setup.own_names:
                from earsearch.families.names import check_invariants

                check_invariants(search.path, source, setup.helpers, setup.own_names)
        tests = setup.family_tests()
        if search.language:
            from earsearch.families.names import check_names

            check_names(search.path, setup.source, tests, setup.own_names)
        if search.question.critical and not (search.question.where or "is_solution" in tests):
            raise BadInput(
                "--critical needs a condition that a smaller graph can fail: a --where, or a "
                "family's is_solution. The constraints are not asked of that graph"
            )
        if not setup.kernel_can_judge:
            setup = setup._replace(engine="reference")
        if "contains" in tests:
            if EARS not in search.problem.trees:
                raise BadInput("contains() is about ears, so it goes only with 2-connected graphs")
            if engine == "kernel" and not plain:
                raise BadInput("a family that defines contains() runs only on the reference engine")
            setup = setup._replace(engine="reference")
        tree = (tree or AUTO).lower()
        setup = setup._replace(tree=choose_tree(search, tree, tests))
        return setup.made_plain(keeps_tree=tree != AUTO) if plain else setup

    def made_plain(self, keeps_tree: bool = False) -> Setup:
        """The same search without its shortcuts."""
        if not self.search.problem.counts_solutions:
            raise BadInput(f"{self.search.family} has one tree and no question, so no plain search")
        return self._replace(
            engine="kernel" if self.kernel_can_judge else "reference",
            tree=self.tree if keeps_tree else other_tree(self.search, self.tree),
            rule="",
            edge_caps=None,
            plain=True,
        )

    @property
    def kernel_can_judge(self) -> bool:
        """What it lacks of a search would count as the condition of a critical or maximal graph."""
        search = self.search
        is_in_kernel = search.problem.in_kernel and all(c.of.in_kernel for c in search.constraints)
        return is_in_kernel or not search.question.compares

    @property
    def runs_python(self) -> bool:
        has_python_tests = self.search.language == ".py" or self.functions is not None
        is_plain = self.engine == "reference" or not self.search.problem.in_kernel
        return has_python_tests or is_plain or bool(self.defined_in_python())

    def defined_in_python(self) -> list[Property]:
        """The properties whose plain definitions a walk uses."""
        search = self.search
        is_plain = self.engine == "reference" or not search.problem.in_kernel
        constrained = [one.of for one in search.constraints if is_plain or not one.of.in_kernel]
        named = (PROPERTIES[name] for name in self._names if name in PROPERTIES)
        asked = [one for one in named if self.engine == "reference" or not one.in_kernel]
        return constrained + asked

    @property
    def _names(self) -> list[str]:
        if not any(self.search.question):
            return []
        from earsearch.questions.answers import Inquiry

        return Inquiry(self.search.question).names

    @property
    def own_names(self) -> tuple[str, ...]:
        """Of the user's functions that the question names."""
        return tuple(name for name in self._names if name not in PROPERTIES)

    def own_invariants(self, family: PythonFamily | None = None) -> Own:
        if not (names := self.own_names):
            return {}
        if family := family or self.python_family():
            return {name: partial(family.measure, name) for name in names}
        from earsearch.engines.kernel.hooks import CInvariant

        return {name: CInvariant(self.c_library(), name) for name in names}

    def plain_inquiry(self, family: PythonFamily | None = None) -> PlainInquiry:
        from earsearch.engines.kernel.hooks import CFamily
        from earsearch.questions.answers import PlainInquiry, Surroundings

        search = self.search
        family = family or (self.python_family() if search.question.compares else None)
        problem = search._replace(min_size=0, max_size=search.max_order**2).problem

        is_in_c = search.language == ".c" and search.question.compares
        tests = CFamily(self.c_library()) if is_in_c else family

        def ask(test: str, graph: Graph, default: bool) -> bool:
            return tests.ask(test, graph, default) if tests else default

        def is_allowed(graph: Graph) -> bool:
            return not (
                problem.why_not(graph)
                or not ask("contains", graph, True)
                or ask("prune_induced", graph, False)
                or ask("prune", graph, False)
            )

        surroundings = Surroundings(lambda graph: ask("is_solution", graph, True), is_allowed)
        return PlainInquiry(search.question, self.own_invariants(family), surroundings)

    def has_only_ancestors(self) -> bool:
        """Whether `only_ancestors` would make no difference."""
        from earsearch.searches.implied import ancestors_of

        search = self.search
        wider = ancestors_of(search)
        return (
            search.problem.in_kernel
            and not (search.problem.connectivity or search.question.narrows or self.family_tests())
            and wider.constraints == search.constraints
        )

    def open(self, prune: bool = True) -> Engine:
        """Without ``prune``, a user's family is only asked which graphs are solutions."""
        if self.plain and self.engine == "kernel":
            return self._open_plain(prune)
        family = self.python_family(prune)
        if self.engine == "reference":
            from earsearch.engines.reference.answering import Answering

            module, name = TREES[self.tree]
            tree = getattr(import_module(f"earsearch.engines.reference.{module}"), name)
            inquiry = self.plain_inquiry(family) if any(self.search.question) else None
            plain = tree(self.search, self.keep_graphs or bool(inquiry), family)
            engine: Engine = Answering(plain, inquiry, self.keep_graphs)
        else:
            engine = self._kernel(self.tree, family, prune)
        return _Listening(engine, family) if family else engine

    def _open_plain(self, prune: bool) -> Engine:
        """`contains` prunes soundly on the ear tree alone, so here it only filters."""
        from earsearch.engines.plain import FIRST_RULE, PlainSearch

        unasked = self.search._replace(question=Question())
        source = self._replace(search=unasked, keep_graphs=True, rule=FIRST_RULE, plain=False)
        listing = source.open(prune and "contains" not in self.family_tests())
        return PlainSearch(listing, *self.open_checker(prune), self.keep_graphs)

    def open_checker(self, prune: bool = True) -> tuple[Kernel, Tally]:
        """A kernel that judges given graphs, and how the family has answered it so far."""
        family = self.python_family(prune)
        return self._kernel("check", family, prune), family.habits if family else Tally()

    def _kernel(self, tree: str, family: PythonFamily | None, prune: bool) -> Kernel:
        from earsearch.engines.kernel.binding import Kernel
        from earsearch.engines.kernel.hooks import Hooks, c_hooks, python_hooks

        search, own = self.search, self.own_invariants(family)
        if not search.problem.in_kernel:
            family = _definition_as_family(search)
        hooks = python_hooks(family.for_kernel(), search.question.compares) if family else Hooks()
        if search.language == ".c":
            hooks = c_hooks(self.c_library(), prune)
        library = self.shipped and os.path.join(self.shipped, SHIPPED_KERNEL)
        implied = {}
        if self.only_ancestors:
            from earsearch.searches.implied import ancestors_of

            search, hooks.is_solution, implied = ancestors_of(search), None, {"connectivity": 0}
        elif search.question.critical and not hooks.is_solution and tree != "check":
            from earsearch.searches.implied import implied_by_criticality

            implied = implied_by_criticality(search)
        given = (self.keep_graphs, hooks, library, tree, own, self.is_abandoned)
        return Kernel(search, *given, self.rule, self.edge_caps, implied)

    def family_tests(self) -> list[str]:
        """The names of the functions that a user's family defines."""
        if not (self.search.language or self.functions):
            return []
        from earsearch.engines.kernel.hooks import c_hooks
        from earsearch.families.python_file import TESTS

        family = self.python_family() or c_hooks(self.c_library(), True)
        return [name for name in TESTS if getattr(family, name, None)]

    def c_library(self) -> str:
        if self.shipped:
            return os.path.join(self.shipped, SHIPPED_C_FAMILY)
        from earsearch.families.c_file import compile_family

        return compile_family(
            self.search.path, self.source, self.search.params, self.helpers, self.own_names
        )

    def python_family(self, prune: bool = True) -> PythonFamily | None:
        family = self.functions
        if self.search.language == ".py":
            from earsearch.families.python_file import load_family

            family = load_family(self.search.path, self.source, self.search.params, self.helpers)
        return family.unpruned() if family and not prune else family


class _Listening:
    """An engine whose outcomes also say how a family in Python has answered."""

    def __init__(self, engine: Engine, family: PythonFamily) -> None:
        self._engine, self._family = engine, family
        self.rule, self.stride = engine.rule, engine.stride

    @property
    def tops(self) -> list[str]:
        return self._engine.tops

    def explore(self, roots: Sequence[Root], budget: int, seconds: float = math.inf) -> Outcome:
        outcome = self._engine.explore(roots, budget, seconds)
        outcome.tally.add_habits(self._family.habits)
        return outcome


def _definition_as_family(search: Search) -> PythonFamily:
    from earsearch.families.python_file import PythonFamily

    problem = search.problem
    return PythonFamily(
        search.family,
        lambda graph: bool(problem.lasting_fault(graph)),
        lambda graph: not problem.why_not(graph),
        None,
    )
