"""Opens the engine for a search."""

from __future__ import annotations

import os
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from earsearch.engines.protocol import Engine
from earsearch.engines.trees import EARS, TREES, choose_tree
from earsearch.errors import BadInput, unknown
from earsearch.searches.search import Search

if TYPE_CHECKING:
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

            source = read_text(Path(search.family))
            setup = setup._replace(source=source, helpers=find_helpers(Path(search.family), source))
        tests = setup.family_tests()
        if "contains" in tests:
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
        search, family = self.search, self._python_family()
        if family and not prune:
            family = family.unpruned()
        if self.engine == "reference":
            module, name = TREES[self.tree]
            tree = getattr(import_module(f"earsearch.engines.reference.{module}"), name)
            engine: Engine = tree(search, self.keep_graphs, family)
            return engine

        from earsearch.engines.kernel.binding import Kernel
        from earsearch.engines.kernel.hooks import Hooks, c_hooks, python_hooks

        if not search.problem.in_kernel:
            family = _definition_as_family(search)
        hooks = python_hooks(family) if family else Hooks()
        if search.language == ".c":
            hooks = c_hooks(self.c_library(), prune)
        library = self.shipped and os.path.join(self.shipped, SHIPPED_KERNEL)
        return Kernel(search, self.keep_graphs, hooks, library, self.tree)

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

        return compile_family(self.search.family, self.source, self.search.params, self.helpers)

    def _python_family(self) -> PythonFamily | None:
        if self.search.language != ".py":
            return self.functions
        from earsearch.families.python_file import load_family

        return load_family(self.search.family, self.source, self.search.params, self.helpers)


def _definition_as_family(search: Search) -> PythonFamily:
    from earsearch.families.python_file import PythonFamily

    problem = search.problem
    return PythonFamily(
        search.family, problem.lasting_fault, lambda graph: not problem.why_not(graph), None
    )
