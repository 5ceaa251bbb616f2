"""Which of the general trees is likely to be fastest, from the search alone.

The bounds were fitted to timings of random searches. A wrong guess costs time, never a graph.
"""

from __future__ import annotations

from itertools import count

from earsearch.families.named import read_subgraph
from earsearch.families.structure import count_cliques
from earsearch.graph import Graph
from earsearch.searches.search import Search


def best_tree(search: Search, has_ears: bool) -> str:
    # Up to 7 vertices any tree is done at once, so the graphs keep the order and labels of ears.
    if has_ears and (search.max_order <= 7 or _is_nearly_a_cycle(search)):
        return "ears"
    # Deleting the greatest degree sheds edges quickly, so a limit on the edges prunes early.
    usual = _usual_size(search)
    if search.max_size < 0.88 * usual:
        return "vertices-max"
    # Without a limit from below, it also has fewer neighbourhoods to try in a dense class.
    return "vertices-max" if search.min_size < usual and _is_dense(search) else "vertices"


def _is_dense(search: Search) -> bool:
    wanted, order = search.constraints, search.max_order
    if _girth(search) > 3 or wanted.forbid or wanted.planar or wanted.max_degree < order - 1:
        return False
    patterns = [read_subgraph(name, induced=True) for name in wanted.forbid_induced]
    are_sparse = all(_largest_clique(h.complement()) > _largest_clique(h) for h in patterns)
    return 2 * wanted.min_degree > order or (are_sparse and bool(patterns))


def _largest_clique(graph: Graph) -> int:
    everything = (1 << graph.order) - 1
    return next(size for size in count() if not count_cliques(graph, size + 1, everything))


def _is_nearly_a_cycle(search: Search) -> bool:
    """Then most vertices have degree 2, and an ear adds several at once."""
    wanted = search.constraints
    if wanted.minimal:
        return True
    if max(wanted.min_degree, wanted.connectivity) > 2:
        return False
    if wanted.forbid_induced or wanted.chordal or wanted.perfect or wanted.split:
        return search.max_size <= 1.2 * search.max_order  # the ear tree only filters by these
    return (
        search.max_size <= 1.37 * search.max_order or wanted.max_degree <= 3 or _girth(search) > 5
    )


def _girth(search: Search) -> int:
    wanted = search.constraints
    names = {name.upper().replace("K3", "C3") for name in wanted.forbid}
    girth = wanted.girth
    while f"C{girth}" in names or (wanted.bipartite and girth % 2):
        girth += 1
    return girth


def _usual_size(search: Search) -> float:
    """Roughly the number of edges that most graphs of the class have."""
    n, wanted = search.max_order, search.constraints
    sizes = [max(n * (n - 1) / 4, 0.72 * n * wanted.min_degree), 0.42 * n * wanted.max_degree]
    if _girth(search) > 4 or "C4" in map(str.upper, wanted.forbid):
        sizes.append(0.36 * n**1.5)
    elif _girth(search) > 3:
        sizes.append(0.145 * n * n)
    if wanted.planar:
        sizes.append(2 * n)
    return min(sizes)
