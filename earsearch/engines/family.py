"""A user's own code, in a form that can be opened again in another thread, process or machine."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, NamedTuple

from earsearch.engines.kernel.hooks import CFamily
from earsearch.searches.search import Search

if TYPE_CHECKING:
    from earsearch.engines.kernel.hooks import Loaded
    from earsearch.families.helpers import Helpers
    from earsearch.families.python_file import PythonFamily


class Family(NamedTuple):
    source: str = ""
    """The text of its file. It is read once, since the file may change during a search."""
    helpers: Helpers = ()
    """The files that it imports or includes."""
    functions: PythonFamily | None = None
    """Those that were given in Python, in place of a file."""
    compiled: str = ""
    """The library that a plan has made of a family in C."""
    tests: tuple[str, ...] = ()
    """The names of those that it defines."""

    @property
    def prunes(self) -> list[str]:
        """Those of its tests that cut branches off."""
        return [test for test in self.tests if test != "is_solution"]

    def with_tests(self, search: Search) -> Family:
        """This runs it."""
        if not (loaded := self.load(search)):
            return self
        from earsearch.families.python_file import TESTS

        return self._replace(tests=tuple(name for name in TESTS if getattr(loaded, name, None)))

    def load(self, search: Search, prune: bool = True) -> Loaded | None:
        """Without ``prune``, it only tells which graphs are solutions."""
        if search.language == ".c":
            return CFamily(self.library(search), prune)
        loaded = self.functions
        if search.language:
            from earsearch.families.python_file import load_family

            loaded = load_family(search.path, self.source, search.params, self.helpers)
        return loaded.unpruned() if loaded and not prune else loaded

    def library(self, search: Search) -> str:
        if self.compiled:
            return os.path.abspath(self.compiled)
        from earsearch.families.c_file import compile_family

        names = search.question.own_names
        return compile_family(
            os.path.realpath(search.path), self.source, search.params, self.helpers, names
        )
