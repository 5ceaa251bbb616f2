"""Times tours and the chromatic index on graphs where plain backtracking goes astray.

Each graph gets a random labelling. A time is the CPU of the kernel on one graph.
"""

from __future__ import annotations

import argparse
import math
import random
import time
from collections.abc import Callable, Iterator
from itertools import combinations, product
from pathlib import Path
from statistics import median

import networkx as nx
from measure import heading, row

from earsearch import Graph
from earsearch.compiler.compile import compile_search
from earsearch.compiler.normal_form import normalise
from earsearch.engines.kernel.binding import Kernel
from earsearch.errors import Abandoned
from earsearch.spec.search import specify
from earsearch.spec.spec import Spec

KNOWN = Path(__file__).parents[1] / "tests/known/hard.g6"
Kind = Callable[[random.Random], nx.Graph]


def known(line: int) -> Kind:
    return lambda _: nx.from_graph6_bytes(KNOWN.read_bytes().split()[line - 1])


def bipartite(chance: random.Random) -> nx.Graph:
    """The sides differ by at most one."""
    side = chance.randint(12, 31)
    degree = chance.uniform(4, 9)
    return nx.bipartite.random_graph(side, side + chance.randint(0, 1), degree / side, chance)


def nearly_bipartite(chance: random.Random) -> nx.Graph:
    graph = bipartite(chance)
    graph.add_edges_from(chance.sample(range(len(graph) // 2), 2) for _ in range(12))
    return graph


def sparse(chance: random.Random) -> nx.Graph:
    """A random graph, with further edges until no degree is below 2."""
    order = chance.randint(30, 64)
    graph = nx.gnm_random_graph(order, int(order * chance.uniform(1.5, 2.5)), chance)
    for v in graph:
        while graph.degree[v] < 2:
            graph.add_edge(v, chance.choice(sorted(nx.non_neighbors(graph, v))))
    return graph


def triangles_of_a_sphere(order: int, chance: random.Random) -> list[set[int]]:
    """Puts each vertex into a face, and then flips edges."""
    faces = [set(face) for face in combinations(range(4), 3)]
    for v in range(4, order):
        face = faces.pop(chance.randrange(len(faces)))
        faces += [face - {w} | {v} for w in sorted(face)]
    for _ in range(10 * order):
        edge = set(chance.sample(sorted(chance.choice(faces)), 2))
        one, other = (face for face in faces if edge < face)
        if not any(one ^ other < face for face in faces):
            faces = [face for face in faces if not edge < face]
            faces += [one ^ other | {v} for v in sorted(edge)]
    return faces


def triangulation(chance: random.Random) -> nx.Graph:
    faces = triangles_of_a_sphere(chance.randint(30, 64), chance)
    return nx.Graph(edge for face in faces for edge in combinations(sorted(face), 2))


def planar_cubic(chance: random.Random) -> nx.Graph:
    faces = enumerate(triangles_of_a_sphere(chance.randint(22, 34), chance))
    return nx.Graph((i, j) for (i, a), (j, b) in combinations(faces, 2) if len(a & b) == 2)


def cubic(chance: random.Random) -> nx.Graph:
    return nx.random_regular_graph(3, 2 * chance.randint(20, 32), chance)


def flower_snark(chance: random.Random) -> nx.Graph:
    k = chance.randrange(7, 16, 2)
    graph = nx.Graph((v, 3 * k + v % k) for v in range(3 * k))
    nx.add_cycle(graph, range(k))
    nx.add_cycle(graph, range(k, 3 * k))
    return graph


def regular(chance: random.Random) -> nx.Graph:
    order = 2 * chance.randint(10, 32)
    graph = nx.random_regular_graph(chance.randint(4, order // 2), order, chance)
    return chance.choice([graph, nx.complement(graph)])


def strongly_regular(chance: random.Random) -> nx.Graph:
    """A rook's graph, a Latin square's, a triangular one, or a complement. The order is even."""
    side, lines = chance.choice([4, 6, 8]), chance.randint(2, 3)
    cells = [(x, y, (x + y) % side)[:lines] for x, y in product(range(side), repeat=2)]
    square = nx.Graph((a, b) for a, b in combinations(cells, 2) if any(map(int.__eq__, a, b)))
    graph = chance.choice([square, nx.line_graph(nx.complete_graph(chance.choice([8, 9])))])
    return chance.choice([graph, nx.complement(graph)])


def joined_halves(links: Callable[[int], int]) -> Kind:
    """Two regular graphs of odd order, in which pairs of edges are switched to run between them."""

    def make(chance: random.Random) -> nx.Graph:
        degree = 2 * chance.randint(2, 12)
        orders = [chance.randrange(degree + 1, 32, 2) for _ in range(2)]
        halves = [nx.random_regular_graph(degree, order, chance) for order in orders]
        halves[1] = nx.relabel_nodes(halves[1], lambda v: v + orders[0])
        graph = nx.union(*halves)
        matchings = (sorted(nx.max_weight_matching(half))[: links(degree) // 2] for half in halves)
        for one, other in zip(*matchings):
            graph.remove_edges_from([one, other])
            graph.add_edges_from(zip(one, other))
        return graph

    return make


def clusters(chance: random.Random) -> nx.Graph:
    """Four dense graphs that meet only at three further vertices, so that there is no cycle."""
    graph = nx.disjoint_union_all(nx.gnp_random_graph(10, 0.7, chance) for _ in range(4))
    graph.add_edges_from((hub, v) for hub in range(40, 43) for v in chance.sample(range(40), 16))
    return graph


TOURS = ("hamiltonian", "traceable", "circumference")
INDEX = ("chromatic_index",)
KINDS: dict[str, tuple[Kind, tuple[str, ...]]] = {
    "bipartite, with sides 14 and 15": (known(1), ("traceable",)),
    "Mirzakhani's": (known(2), ("hamiltonian",)),
    "Hoffman and Singleton's": (known(3), INDEX),
    "two copies of K11 - e, joined": (known(4), INDEX),
    "bipartite": (bipartite, TOURS),
    "nearly bipartite": (nearly_bipartite, TOURS),
    "sparse": (sparse, TOURS),
    "triangulations": (triangulation, (*TOURS, "hamiltonian_connected")),
    "planar cubic": (planar_cubic, TOURS + INDEX),
    "cubic": (cubic, TOURS + INDEX),
    "flower snarks": (flower_snark, TOURS + INDEX),
    "clusters": (clusters, TOURS[:1]),
    "regular": (regular, INDEX),
    "strongly regular": (strongly_regular, INDEX),
    "overfull halves": (joined_halves(lambda degree: degree - 2), INDEX),
    "halves that are just not overfull": (joined_halves(lambda degree: degree), INDEX),
}


def samples(kind: Kind, total: int) -> Iterator[str]:
    for seed in range(total):
        chance = random.Random(seed)
        graph = kind(chance)
        labels = dict(zip(graph, chance.sample(range(len(graph)), len(graph))))
        edges = [(labels[v], labels[w]) for v, w in graph.edges]
        yield Graph.from_edges(len(graph), edges).to_graph6()


def seconds_for(name: str, graph: str, limit: float) -> float:
    """Infinite if it is given up."""
    search = normalise(specify("graphs", "1:64", tally=name))
    program = compile_search(Spec(search, None, "vertices"), False)
    deadline = math.inf
    checker = Kernel.checker(program._replace(is_abandoned=lambda: time.process_time() > deadline))
    start = time.process_time()
    deadline = start + limit
    try:
        checker.check(f"{graph}\n".encode())
    except Abandoned:
        return math.inf
    return time.process_time() - start


def main(total: int, limit: float) -> None:
    heading("graphs", "invariant", "median", "worst", f"over {limit:g} s, of {total}")
    for title, (kind, names) in KINDS.items():
        graphs = list(samples(kind, total))
        for name in names:
            times = [seconds_for(name, graph, limit) for graph in graphs]
            figures = (median(times), max(times))
            cells = (f"{1000 * one:.1f} ms" if one < math.inf else "" for one in figures)
            row(title, f"`{name}`", *cells, times.count(math.inf))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graphs", type=int, default=20, help="of each kind")
    parser.add_argument("--limit", type=float, default=1, help="seconds for one graph")
    arguments = parser.parse_args()
    main(arguments.graphs, arguments.limit)
