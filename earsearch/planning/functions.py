"""Functions that were given in Python, as a family."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from earsearch.errors import BadInput
from earsearch.families.python_file import PythonFamily
from earsearch.graph import Graph
from earsearch.searches.search import Search


def as_family(search: Search, tests: Mapping[str, Callable[[Graph], object]]) -> PythonFamily:
    problem = search.problem
    if search.language or problem.is_rare or not problem.in_kernel:
        raise BadInput(f"{' and '.join(tests)} can go with graphs, connected or biconnected only")
    for name, test in tests.items():
        if not callable(test):
            raise BadInput(f"{name} must be a function of one graph, not {test!r}")
    prune, prune_induced = tests.get("prune"), tests.get("prune_induced")
    family = PythonFamily("", prune, tests.get("is_solution"), None, prune_induced)
    if not prune or problem.connectivity >= 2:
        return family

    # The trees ask `prune` only of 2-connected graphs. Here it must see all, and its promise
    # implies that of `prune_induced`.
    def either(graph: Graph) -> bool:
        return family.ask("prune", graph, False) or family.ask("prune_induced", graph, False)

    return family._replace(prune=None, prune_induced=either)
