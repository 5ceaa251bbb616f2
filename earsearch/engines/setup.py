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

    @classmethod
    def choose(
        cls, search: Search, engine: str | None, keep_graphs: bool, tree: str | None = None
    ) -> Setup:
        """The kernel, unless the user or the family asks for the reference engine."""
        if engine is not None and engine not in ENGINES:
            raise unknown("engine", engine, ENGINES)
        if search.language == ".c" and engine == "reference":
            raise BadInput("a family in C runs only on the kernel")
        source = ""
        if search.language:
            from pathlib import Path

            from earsearch.formats.textfile import read_text

            source = read_text(Path(search.family))
        family = _python_family(search, source)
        if family and family.contains:
            if engine == "kernel":
                raise BadInput("a family that defines contains() runs only on the reference engine")
            engine = "reference"
        keep_graphs = keep_graphs and search.problem.counts_solutions
        setup = cls(search, engine or "kernel", keep_graphs, source)
        return setup._replace(tree=choose_tree(search, tree, setup.family_tests()))

    @property
    def runs_python(self) -> bool:
        search = self.search
        return (
            self.engine == "reference" or search.language == ".py" or not search.problem.in_kernel
        )

    def open(self, prune: bool = True) -> Engine:
        """Without ``prune``, a user's family is only asked which graphs are solutions."""
        search, family = self.search, _python_family(self.search, self.source)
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
        if not self.search.language:
            return []
        from earsearch.engines.kernel.hooks import c_hooks
        from earsearch.families.python_file import TESTS

        family = _python_family(self.search, self.source) or c_hooks(self.c_library(), True)
        return [name for name in TESTS if getattr(family, name, None)]

    def c_library(self) -> str:
        if self.shipped:
            return os.path.join(self.shipped, SHIPPED_C_FAMILY)
        from earsearch.families.c_file import compile_family

        return compile_family(self.search.family, self.source, self.search.params)


def _python_family(search: Search, source: str) -> PythonFamily | None:
    if search.language != ".py":
        return None
    from earsearch.families.python_file import load_family

    return load_family(search.family, source, search.params)


def _definition_as_family(search: Search) -> PythonFamily:
    from earsearch.families.python_file import PythonFamily

    problem = search.problem
    return PythonFamily(
        search.family, problem.lasting_fault, lambda graph: not problem.why_not(graph), None
    )
