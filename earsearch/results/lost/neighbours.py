"""Changes each kept graph a little. A result that meets the definition must have been kept too.
This uses no tree, so it reaches searches of any size."""

from __future__ import annotations

import time
from collections.abc import Generator, Iterator
from itertools import combinations
from math import comb

from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.kernel.reading import read_graphs
from earsearch.engines.program import Program
from earsearch.errors import EarsearchError
from earsearch.graph import Graph
from earsearch.questions.tally import Tally
from earsearch.results.lost.kept import Kept, class_of, shown
from earsearch.traversal.slices import SLICE_SECONDS

MOST_NEIGHBOURHOODS = 1 << 13
"""For one vertex. Beyond that, only those nearest to its own are tried."""
_BATCH = 500


def changed(graph: Graph, max_degree: int) -> Iterator[list[bytes]]:
    """Lines of graph6, in lists: with an edge moved, two switched, or a vertex joined anew.

    Read as one number, a line changes by a fixed step for each pair that is toggled.
    """
    line = graph.to_graph6().encode() + b"\n"
    number, last = int.from_bytes(line), -(-comb(graph.order, 2) // 6)
    step = [[0] * graph.order for _ in graph]
    for place, (v, w) in enumerate((low, high) for high in graph for low in range(high)):
        bit = 1 << (8 * (last - place // 6) + 5 - place % 6)
        step[v][w] = step[w][v] = -bit if graph.has_edge(v, w) else bit

    def lines(steps: Iterator[int]) -> list[bytes]:
        return [(number + one).to_bytes(len(line)) for one in steps]

    edges, degrees = graph.edges, graph.degrees
    room = {v for v in graph if degrees[v] < max_degree}
    for a, b in edges:
        ends = combinations(room | {a, b}, 2)
        yield lines(step[a][b] + step[v][w] for v, w in ends if step[v][w] > 0)
    yield lines(
        step[a][b] + step[c][d] + step[a][c] + step[b][d]
        for (a, b), other in combinations(edges, 2)
        for c, d in (other, other[::-1])
        if step[a][c] > 0 and step[b][d] > 0
    )
    for v in graph:
        steps, tried = [step[v][w] for w in room.union(graph[v]) - {v}], 0
        for size in range(1, len(steps) + 1):
            if (tried := tried + comb(len(steps), size)) > MOST_NEIGHBOURHOODS:
                break
            yield lines(map(sum, combinations(steps, size)))


class NeighbourCheck:
    def __init__(self, program: Program, total: Tally, kept: Kept) -> None:
        self._program, self._total, self._kept = program, total, kept
        self.graphs = 0
        """How many have been changed in every way."""

    def steps(self) -> Generator[None, None, None]:
        """Each is short. Raises `EarsearchError` with a missing graph."""
        checker = Kernel.checker(self._program._replace(keep_graphs=True))
        # A family's function can be slow, and the kernel cannot interrupt it.
        fewest = 1 if self._program.search.language else _BATCH
        for graph in self._kept.sample():
            for lines in changed(graph, self._program.search.constraints["max_degree"]):
                start, size = 0, fewest
                while batch := lines[start : start + size]:
                    began, found = time.monotonic(), checker.check(b"".join(batch))[1]
                    is_quick = time.monotonic() - began < SLICE_SECONDS
                    start, size = start + size, min(2 * size, _BATCH) if is_quick else fewest
                    self._require(found.solutions or self._best(found.tally), graph)
                    yield
            self.graphs += 1

    def _best(self, found: Tally) -> bytes:
        """Those that are at least as good as the campaign's extreme."""
        return "".join(
            f"{text}\n"
            for group, best in found.extremes.items()
            if not self._total.extremes.get(group, best).beats(best)
            for text in best.graphs
        ).encode()

    def _require(self, lines: bytes, origin: Graph) -> None:
        for graph in read_graphs(lines):
            if class_of(graph) not in self._kept.classes:
                raise EarsearchError(
                    f"a small change to its graph {origin.to_graph6()} gives a solution that the "
                    f"campaign lacks:{shown([graph])}"
                )
