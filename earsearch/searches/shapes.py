"""Whether all graphs of a search are regular, trees or nearly cycles, however it is spelled."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

from earsearch.searches.search import Search


def _rules_out(search: Search, cases: Iterable[dict[str, int | bool]], names: set[str]) -> bool:
    """Whether the parts of the condition that have no other names fail in each case."""
    if not search.question.where:
        return next(iter(cases), None) is None
    from earsearch.expressions.evaluator import evaluate

    parts = [inner for part in search.question.parts for inner in part.parts(unfolds=True)]
    parts = [part for part in parts if all(t.of and t.name in names for t in part.terms)]

    def fails(case: dict[str, int | bool]) -> bool:
        return not all(evaluate(part, lambda term: case[term.name]) for part in parts)

    try:
        return all(map(fails, cases))
    except ArithmeticError:
        return False


def is_regular(search: Search) -> bool:
    wanted = search.constraints
    lowest = max(wanted["min_degree"], search.least_connectivity)
    truths = ("regular", "vertex_transitive")
    irregular = (
        {"vertices": n, "min_degree": low, "max_degree": high, **dict.fromkeys(truths, False)}
        for n in search.orders
        for low, high in combinations(range(lowest, min(wanted["max_degree"], n - 1) + 1), 2)
        if (n - 1) * low + high <= 2 * search.max_size
        and (n - 1) * high + low >= 2 * search.min_size
    )
    return _rules_out(search, irregular, {"vertices", "min_degree", "max_degree", *truths})


def has_few_ears(search: Search) -> bool:
    """A 2-connected graph is a cycle and m - n ears. Here an ear has four vertices on average."""
    return 4 * (search.max_size - search.min_order) <= search.min_order


def is_tree(search: Search) -> bool:
    """Any two of these make a tree: it is connected, has no cycle, and has n - 1 edges."""
    is_connected = search.least_connectivity
    is_forest = search.constraints["girth"] > search.max_order
    others = (
        {"vertices": n, "edges": size}
        for n in search.orders
        for size in range(search.min_size, min(search.max_size, n * (n - 1) // 2) + 1)
        if (size >= n and not is_forest) or (size < n - 1 and not is_connected)
    )
    return bool(is_connected or is_forest) and _rules_out(search, others, {"vertices", "edges"})
