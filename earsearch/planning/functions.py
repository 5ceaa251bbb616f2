"""Functions that were given in Python, as a family."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from earsearch.errors import BadInput
from earsearch.families.python_file import TESTS, PythonFamily
from earsearch.formats.values import wrong
from earsearch.graph import Graph
from earsearch.searches.search import Search


def as_family(search: Search, tests: Mapping[str, Callable[[Graph], object]]) -> PythonFamily:
    if search.language or not search.problem.takes_tests:
        raise BadInput(
            f"{' and '.join(tests)} can go with graphs, connected or biconnected only, "
            "and not with a family file"
        )
    for name, test in tests.items():
        if not callable(test):
            raise wrong(test, name, "a function of one graph")
    return PythonFamily("", *map(tests.get, TESTS))
