"""Proper colourings of the vertices and of the edges."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from earsearch.graph import Graph, members
from earsearch.properties.cliques import clique_number
from earsearch.properties.property import RISES, WHOLE, Property


def is_colourable(graph: Graph, colours: int) -> bool:
    """Colours a vertex that has the fewest choices. One new colour is as good as another."""

    def extend(classes: list[int], left: set[int]) -> bool:
        if not left:
            return True
        open_to = {
            v: [c for c, set_ in enumerate(classes) if not graph.rows[v] & set_] for v in left
        }
        v = min(left, key=lambda v: (len(open_to[v]), -len(members(graph.rows[v]))))
        joined = (
            [set_ | (c == chosen) << v for c, set_ in enumerate(classes)] for chosen in open_to[v]
        )
        return any(extend(more, left - {v}) for more in joined) or (
            len(classes) < colours and extend([*classes, 1 << v], left - {v})
        )

    return extend([], set(range(graph.order)))


def chromatic_number(graph: Graph) -> int:
    return next(k for k in count(clique_number(graph)) if is_colourable(graph, k))


def chromatic_index(graph: Graph) -> int:
    """By Vizing's theorem it is the greatest degree or one more. A colour is a matching that covers
    each vertex with an edge for every colour that is left."""

    def splits(rest: Graph, colours: int) -> bool:
        if rest.size > colours * (sum(map(bool, rest.degrees)) // 2):
            return False
        return not rest.size or any(
            splits(less, colours - 1) for less in _less_a_matching(rest, colours)
        )

    most = max(graph.degrees)
    return most + (_shows_an_overfull_set(graph, most) or not splits(graph, most))


def _shows_an_overfull_set(graph: Graph, colours: int) -> bool:
    """Grows a dense set from each vertex. A colour has at most half as many edges in it as it has
    vertices, rounded down."""
    for start in graph:
        inside, edges = 1 << start, 0
        for size in range(2, graph.order + 1):
            others = (v for v in graph if not inside >> v & 1)
            more, v = max((len(members(graph.rows[v] & inside)), v) for v in others)
            inside, edges = inside | 1 << v, edges + more
            if edges > colours * (size // 2):
                return True
    return False


def _less_a_matching(graph: Graph, degree: int) -> Iterator[Graph]:
    """Each maximal matching that has one fixed edge, and covers the vertices of this degree."""

    def extend(rest: Graph, free: int, missed: int) -> Iterator[Graph]:
        if not free:
            yield rest
            return
        v = min(members(free), key=lambda v: len(members(graph.rows[v] & free)))
        for w in members(graph.rows[v] & free):
            yield from extend(rest.toggled(v, w), free & ~(1 << v | 1 << w), missed)
        if len(members(graph.rows[v])) < degree and not graph.rows[v] & missed:
            yield from extend(rest, free & ~(1 << v), missed | 1 << v)

    v, w = graph.edges[0]
    return extend(graph.toggled(v, w), (1 << graph.order) - 1 & ~(1 << v | 1 << w), 0)


def _when_critical(low: float, *_: object) -> dict[str, int]:
    """A vertex of lower degree has a colour left, and a dominated one can take the colour of the
    vertex that has all its neighbours. Colourings of the blocks fit together."""
    known = {"min_degree": int(min(low, 64)) - 1, "connectivity": 2, "lacks_dominated": 1}
    return known if low > 2 else {}


PROPERTIES = (
    Property(
        "chromatic_number",
        "the fewest colours for the vertices, such that adjacent ones differ",
        chromatic_number,
        WHOLE,
        with_vertex=RISES,
        with_edge=RISES,
        rises_by_one=True,
        cost=2,
        at_most=lambda most: {"bipartite": True} if most == 2 else None,
        when_critical=_when_critical,
    ),
    Property(
        "chromatic_index",
        "the fewest colours for the edges, such that those at one vertex differ",
        chromatic_index,
        WHOLE,
        with_vertex=RISES,
        with_edge=RISES,
        cost=4,
        other_names=("edge_chromatic_number",),
    ),
)
