"""Regular graphs row by row, with no look-ahead and no complements. A word is the degree, the girth
and the partial graph."""

from __future__ import annotations

from collections.abc import Iterator

from earsearch.engines.reference.walk import PlainTree, Visit
from earsearch.graph import Graph, members
from earsearch.properties.cycles import girth as girth_of


class RegularTree(PlainTree):
    rule = "plain-regular-1"

    @property
    def tops(self) -> list[str]:
        search, wanted = self.search, self.search.constraints
        return [
            _word(degree, girth, _top(n, degree, girth))
            for n in range(search.min_order, search.max_order + 1)
            for degree in range(wanted["min_degree"], min(wanted["max_degree"], n - 1) + 1)
            if n * degree % 2 == 0 and search.covers(n, n * degree // 2)
            for girth in (range(wanted["girth"], n + 1) if degree > 1 else [0])
        ]

    def visit(self, word: str) -> Visit:
        *numbers, text = word.split(",")
        (degree, girth), graph = map(int, numbers), Graph.from_graph6(text)
        unfinished = [v for v in graph if graph.degrees[v] < degree]
        row = min(unfinished, default=graph.order)
        if girth and (girth_of(graph) < girth or _is_beaten(graph, girth, row, unfinished)):
            return Visit(None, [])
        if not unfinished:
            return Visit(graph if self.is_solution(graph) else None, [])
        later = (v for v in unfinished if v >= max(girth, row + 1, graph.rows[row].bit_length()))
        # A vertex does not go before one with the same neighbours.
        firsts = (
            v for v in later if v == max(girth, row + 1) or graph.rows[v] != graph.rows[v - 1]
        )
        return Visit(None, [_word(degree, girth, graph.toggled(row, v)) for v in firsts])


def _word(degree: int, girth: int, graph: Graph) -> str:
    return f"{degree},{girth},{graph.to_graph6()}"


def _top(order: int, degree: int, girth: int) -> Graph:
    if degree == 1:
        return Graph.from_edges(order, [(v, v + 1) for v in range(0, order, 2)])
    return Graph.from_edges(order, [(v, (v + 1) % girth) for v in range(girth)])


def _shortest_cycles(graph: Graph, girth: int, path: list[int]) -> Iterator[list[int]]:
    if len(path) == girth:
        yield from [path] * graph.has_edge(path[0], path[-1])
        return
    for v in graph.neighbours(path[-1]) if path else graph:
        if v not in path:
            yield from _shortest_cycles(graph, girth, [*path, v])


def _is_beaten(graph: Graph, girth: int, rows: int, unfinished: list[int]) -> bool:
    """Whether some labelling that begins with a shortest cycle has greater finished rows."""

    def beats(cells: list[list[int]], row: int) -> bool:
        """The cells hold the vertices from this row on, by their neighbours in the earlier rows."""
        own = [graph.has_edge(row, w) for w in range(row + 1, graph.order)]
        tried: list[int] = []
        for v in cells[0] if row < rows else ():
            is_twin = any({*members(graph.rows[v] ^ graph.rows[w])} <= {v, w} for w in tried)
            if v in unfinished or is_twin:
                continue
            tried.append(v)
            parts = [
                [w for w in cell if w != v and graph.has_edge(v, w) == is_joined]
                for cell in cells
                for is_joined in (True, False)
            ]
            best = [graph.has_edge(v, w) for part in parts for w in part]
            if best > own or (best == own and best and beats([*filter(None, parts)], row + 1)):
                return True
        return False

    return any(
        beats([*([v] for v in cycle), [v for v in graph if v not in cycle]], 0)
        for cycle in _shortest_cycles(graph, girth, [])
    )
