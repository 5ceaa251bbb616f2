"""Opens the engine for a search."""

from __future__ import annotations

import os
from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from earsearch.engines.protocol import Engine, Outcome, Root
from earsearch.engines.trees import EARS, TREES, choose_tree
from earsearch.errors import BadInput, unknown, warn
from earsearch.searches.search import Search

if TYPE_CHECKING:
    from earsearch.engines.kernel.binding import Kernel
    from earsearch.families.helpers import Helpers
    from earsearch.families.python_file import PythonFamily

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

    @classmethod
    def choose(
        cls,
        search: Search,
        engine: str | None,
        keep_graphs: bool,
        tree: str | None = None,
        functions: PythonFamily | None = None,
    ) -> Setup:
        """The kernel, unless the user or the family asks for the reference engine."""
        engine = engine and engine.lower()
        if engine is not None and engine not in ENGINES:
            raise unknown("engine", engine, ENGINES)
        if search.language == ".c" and engine == "reference":
            raise BadInput("a family in C runs only on the kernel")
        keep_graphs = keep_graphs and search.problem.counts_solutions
        setup = cls(search, engine or "kernel", keep_graphs, functions=functions)
        if search.language:
            from pathlib import Path

            from earsearch.families.helpers import find_helpers
            from earsearch.formats.textfile import read_text

            source = read_text(Path(search.path))
            setup = setup._replace(source=source, helpers=find_helpers(Path(search.path), source))
        tests = setup.family_tests()
        if search.language:
            from earsearch.families.misspelt import misspelt_tests

            for complaint in misspelt_tests(setup.source, search.language, tests):
                warn(f"{os.path.basename(search.path)}: {complaint}")
        if "contains" in tests:
            if EARS not in search.problem.trees:
                raise BadInput("contains() is about ears, so it goes only with 2-connected graphs")
            if engine == "kernel":
                raise BadInput("a family that defines contains() runs only on the reference engine")
            setup = setup._replace(engine="reference")
        return setup._replace(tree=choose_tree(search, tree and tree.lower(), tests))

    @property
    def runs_python(self) -> bool:
        has_python_tests = self.search.language == ".py" or self.functions is not None
        return has_python_tests or self.engine == "reference" or not self.search.problem.in_kernel

    def open(self, prune: bool = True) -> Engine:
        """Without ``prune``, a user's family is only asked which graphs are solutions."""
        family = self._python_family(prune)
        if self.engine == "reference":
            module, name = TREES[self.tree]
            tree = getattr(import_module(f"earsearch.engines.reference.{module}"), name)
            engine: Engine = tree(self.search, self.keep_graphs, family)
        else:
            engine = self._kernel(self.tree, family, prune)
        return _Listening(engine, family) if family else engine

    def open_checker(self, prune: bool = True) -> tuple[Kernel, dict[str, bool]]:
        """A kernel that judges given graphs, and how the family has answered it so far."""
        family = self._python_family(prune)
        return self._kernel("check", family, prune), family.answered if family else {}

    def _kernel(self, tree: str, family: PythonFamily | None, prune: bool) -> Kernel:
        from earsearch.engines.kernel.binding import Kernel
        from earsearch.engines.kernel.hooks import Hooks, c_hooks, python_hooks

        search = self.search
        if not search.problem.in_kernel:
            family = _definition_as_family(search)
        hooks = python_hooks(family.for_kernel()) if family else Hooks()
        if search.language == ".c":
            hooks = c_hooks(self.c_library(), prune)
        library = self.shipped and os.path.join(self.shipped, SHIPPED_KERNEL)
        return Kernel(search, self.keep_graphs, hooks, library, tree)

    def family_tests(self) -> list[str]:
        """The names of the functions that a user's family defines."""
        if not (self.search.language or self.functions):
            return []
        from earsearch.engines.kernel.hooks import c_hooks
        from earsearch.families.python_file import TESTS

        family = self._python_family() or c_hooks(self.c_library(), True)
        return [name for name in TESTS if getattr(family, name, None)]

    def c_library(self) -> str:
        if self.shipped:
            return os.path.join(self.shipped, SHIPPED_C_FAMILY)
        from earsearch.families.c_file import compile_family

        return compile_family(self.search.path, self.source, self.search.params, self.helpers)

    def _python_family(self, prune: bool = True) -> PythonFamily | None:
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

    def explore(self, roots: Sequence[Root], budget: int) -> Outcome:
        outcome = self._engine.explore(roots, budget)
        outcome.tally.answered = dict(self._family.answered)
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
