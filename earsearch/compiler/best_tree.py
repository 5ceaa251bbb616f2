"""Which of the general trees is likely to be fastest, from the search alone.

The bounds were fitted to timings of random searches. A wrong guess costs time, never a graph.
"""

from __future__ import annotations

from earsearch.properties.cliques import clique_number, independence_number
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import BY_EARS, BY_EDGES, BY_VERTICES
from earsearch.searches.search import Search

SMALL_ORDER = 7
"""Up to here any tree is done at once, so the graphs keep their released order and labels."""


def suits_regular(search: Search) -> bool:
    """That tree can only filter by what passes to induced subgraphs alone."""
    only_filters = (
        c.bound.lasts(BY_VERTICES) and not c.bound.lasts(BY_EDGES) for c in search.constraints
    )
    return search.max_order > SMALL_ORDER and not any(only_filters)


def best_tree(search: Search, has_ears: bool) -> str:
    if has_ears and (search.max_order <= SMALL_ORDER or _is_nearly_a_cycle(search)):
        return "ears"
    if search.question.objective == "edges":
        return "vertices" if search.question.maximize else "vertices-max"
    clique, independent = ramsey_numbers(search)
    if clique and independent:
        return "vertices-max" if clique > independent else "vertices"
    # Deleting the greatest degree sheds edges quickly, so a limit on the edges prunes early.
    usual = _usual_size(search)
    if search.max_size < 0.88 * usual:
        return "vertices-max"
    # Without a limit from below, it also has fewer neighbourhoods to try in a dense class.
    return "vertices-max" if search.min_size < usual and _is_dense(search) else "vertices"


def ramsey_numbers(search: Search) -> tuple[int, int]:
    """The least clique and the least independent set that the constraints forbid, or 0."""
    wanted = search.constraints
    names = (*wanted["forbid"], *wanted["forbid_induced"])
    patterns = [read_subgraph(name, induced=True) for name in names]
    cliques = [h.order for h in patterns if min(h.degrees) == h.order - 1]
    cliques += [3] * (_girth(search) > 3)
    return min(cliques, default=0), min((h.order for h in patterns if not h.size), default=0)


def _is_dense(search: Search) -> bool:
    wanted, order = search.constraints, search.max_order
    binding = wanted.replace(max_degree=63) if wanted["max_degree"] >= order - 1 else wanted
    if any(one.bound.lasts(BY_EDGES) for one in binding):
        return False
    patterns = [read_subgraph(name, induced=True) for name in wanted["forbid_induced"]]
    are_sparse = all(independence_number(h) > clique_number(h) for h in patterns)
    return 2 * wanted["min_degree"] > order or (are_sparse and bool(patterns))


def _is_nearly_a_cycle(search: Search) -> bool:
    """Then most vertices have degree 2, and an ear adds several at once."""
    wanted, order = search.constraints, search.max_order
    if any(one.of.with_ear and one.bound.lasts(BY_EARS) for one in wanted):
        return True
    if max(wanted["min_degree"], wanted["connectivity"]) > 2:
        return False
    if any(one.bound.lasts(BY_VERTICES) and not one.bound.lasts(BY_EARS) for one in wanted):
        return search.max_size <= 1.2 * order  # the ear tree only filters by these
    return search.max_size <= 1.37 * order or wanted["max_degree"] <= 3 or _girth(search) > 5


def _forbids_cycle(search: Search, length: int) -> bool:
    return f"C{length}" in map(str.upper, search.constraints["forbid"])


def _girth(search: Search) -> int:
    girth: int = search.constraints["girth"]
    while _forbids_cycle(search, girth) or (search.constraints["bipartite"] and girth % 2):
        girth += 1
    return girth


def _usual_size(search: Search) -> float:
    """Roughly the number of edges that most graphs of the class have."""
    n, wanted = search.max_order, search.constraints
    sizes = [max(n * (n - 1) / 4, 0.72 * n * wanted["min_degree"])]
    sizes += [one.option.usual_size(n, one.given) for one in wanted if one.option.usual_size]
    if _girth(search) > 4 or _forbids_cycle(search, 4):
        sizes.append(0.36 * n**1.5)
    elif _girth(search) > 3:
        sizes.append(0.145 * n * n)
    return float(min(sizes))
