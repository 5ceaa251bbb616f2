"""Cuts. A graph is k-connected if it has more than k vertices, and no cut of fewer than k."""

from __future__ import annotations

from earsearch.graph import Graph, members
from earsearch.properties.distances import is_connected
from earsearch.properties.property import FALLS, INFINITY, RISES, TRUTH, WHOLE, Option, Property


def is_biconnected(graph: Graph) -> bool:
    rows, everything = graph.rows, (1 << graph.order) - 1

    def is_connected_without(v: int) -> bool:
        fresh = 1 if v else 2
        seen = fresh | 1 << v
        while fresh:
            reached = 0
            for w in members(fresh):
                reached |= rows[w]
            fresh = reached & ~seen
            seen |= fresh
        return seen == everything

    return graph.order >= 3 and all(map(is_connected_without, range(graph.order)))


def has_removable_edge(graph: Graph) -> bool:
    return any(is_biconnected(graph.toggled(*edge)) for edge in graph.edges)


def is_k_connected(graph: Graph, k: int) -> bool:
    """A single vertex counts as connected."""
    if k <= 2:
        return is_biconnected(graph) if k == 2 else not k or is_connected(graph)
    return min(graph.degrees) >= k and connectivity(graph) >= k


def connectivity(graph: Graph) -> int:
    import networkx

    return int(networkx.node_connectivity(graph.to_networkx()))


def edge_connectivity(graph: Graph) -> int:
    import networkx

    return int(networkx.edge_connectivity(graph.to_networkx())) if graph.order > 1 else 0


def cyclic_connectivity(graph: Graph) -> float:
    """Puts one vertex after another on one side or the other."""
    rows, everything, best = graph.rows, (1 << graph.order) - 1, INFINITY

    def has_cycle(within: int) -> bool:
        while ends := [v for v in members(within) if len(members(rows[v] & within)) < 2]:
            within &= ~sum(1 << v for v in ends)
        return bool(within)

    def share(one: int, other: int, size: int) -> None:
        nonlocal best
        left = everything & ~one & ~other
        if size >= best or not (has_cycle(one | left) and has_cycle(other | left)):
            return
        if not left:
            best = size
            return
        v = max(members(left), key=lambda v: len(members(rows[v] & ~left)))
        for near, far in [(one, other), (other, one)][: 1 + bool(one)]:
            share(near | 1 << v, far, size + len(members(rows[v] & far)))

    share(0, 0, 0)
    return best


PROPERTIES = (
    Property(
        "connectivity",
        "the fewest vertices whose deletion leaves it disconnected or a single vertex",
        connectivity,
        WHOLE,
        with_edge=RISES,
        rises_by_one=True,
        cost=2,
        needs=("networkx",),
        option=Option(
            "connectivity",
            "K-connected.",
            "connectivity at least {}",
            "it is not {given}-connected",
            metavar="K",
            is_met=is_k_connected,
        ),
        other_names=("vertex_connectivity", "node_connectivity"),
    ),
    Property(
        "edge_connectivity",
        "the fewest edges whose deletion leaves it disconnected, or 0 for a single vertex",
        edge_connectivity,
        WHOLE,
        with_edge=RISES,
        cost=2,
        needs=("networkx",),
    ),
    Property(
        "cyclic_connectivity",
        "the fewest edges whose deletion leaves two components with a cycle, or inf if none do",
        cyclic_connectivity,
        WHOLE,
        cost=5,
        may_be_infinite=True,
        of_no_vertices=INFINITY,
        exponent=2,
    ),
    Property(
        "minimal",
        "it is 2-connected, and is so no more without any one edge",
        lambda graph: is_biconnected(graph) and not has_removable_edge(graph),
        TRUTH,
        with_ear=FALLS,  # a removable edge stays removable
        cost=3,
        option=Option(
            "minimal",
            "Minimally 2-connected.",
            "minimally",
            "it stays 2-connected without one of its edges",
            least_connectivity=2,
        ),
    ),
)
