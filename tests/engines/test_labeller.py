"""The kernel's labeller against nauty."""

import random
from itertools import combinations

import networkx as nx
import probes
import pynauty
import pytest
from support import classes, to_nauty

from earsearch import Graph
from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.program import Program
from earsearch.searches.search import Search

pytestmark = pytest.mark.usefixtures("each_path")


def theta(*lengths):
    graph = nx.Graph()
    for path, length in enumerate(lengths):
        nx.add_path(graph, ["a", *((path, i) for i in range(length)), "b"])
    return graph


def from_networkx(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return Graph.from_edges(len(graph), graph.edges)


SYMMETRIC = {
    **{f"C{n}": nx.cycle_graph(n) for n in (3, 16, 17, 32, 33, 64)},
    **{f"K{a},{b}": nx.complete_bipartite_graph(a, b) for a, b in ((2, 14), (8, 8), (32, 32))},
    **{f"Paley {q}": nx.paley_graph(q) for q in (5, 13, 17, 29, 37, 61)},
    **{f"theta {t}": theta(*t) for t in ((1, 1, 1), (4, 4, 5), (20, 20, 20), (2,) * 31)},
    "K64": nx.complete_graph(64),
    "6-cube": nx.hypercube_graph(6),
    "rook": nx.line_graph(nx.complete_bipartite_graph(8, 8)),
    "Hoffman-Singleton": nx.hoffman_singleton_graph(),
    "three Petersen graphs": nx.disjoint_union_all([nx.petersen_graph()] * 3),
    "mixed cycles": nx.disjoint_union_all(nx.cycle_graph(n) for n in (3, 3, 4, 6, 6, 5, 4)),
}


def labeller(order):
    return Kernel(Program(Search("biconnected", 3, max(3, order), 3, 3)))


def check(kernel, graph, chance):
    own = probes.label(kernel, graph)
    _, mantissa, exponent, orbits, _ = pynauty.autgrp(to_nauty(graph))
    assert own.orbits == tuple(orbits)
    assert own.group_order == pytest.approx(mantissa * 10**exponent, rel=1e-10)
    # A form that is isomorphic to its graph, and the same for all labellings, names the class.
    assert classes([own.canonical]) == classes([graph])
    for _ in range(3):
        shuffled = graph.induced(chance.sample(range(graph.order), graph.order))
        assert probes.label(kernel, shuffled).canonical == own.canonical


@pytest.mark.parametrize("name", SYMMETRIC)
def test_very_symmetric_graphs_agree_with_nauty(name):
    graph = from_networkx(SYMMETRIC[name])
    check(labeller(graph.order), graph, random.Random(0))


@pytest.mark.parametrize("order", [4, 7, 10, 16, 17, 32, 33, 64])
def test_random_graphs_agree_with_nauty(order):
    kernel, chance = labeller(order), random.Random(order)
    for _ in range(1000 // order):
        density = chance.choice([1 / order, 2 / order, 0.5, 1 - 1 / order])
        edges = [pair for pair in combinations(range(order), 2) if chance.random() < density]
        check(kernel, Graph.from_edges(order, edges), chance)


@pytest.mark.parametrize("order", [8, 12, 16, 30, 64])
def test_random_regular_and_circulant_graphs_agree_with_nauty(order):
    kernel, chance = labeller(order), random.Random(order)
    for seed in range(15):
        check(kernel, from_networkx(nx.random_regular_graph(3, order, seed)), chance)
        steps = chance.sample(range(1, order // 2 + 1), chance.randint(1, 3))
        check(kernel, from_networkx(nx.circulant_graph(order, steps)), chance)
