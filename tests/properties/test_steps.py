"""Each property's step from a parent, with unrelated graphs between the siblings, and on both sides
of each size at which it changes its method. docs/thresholds.md lists those."""

import os
import random
import shutil
import subprocess
from collections import Counter

import networkx as nx
import oracles
import pynauty
import pytest
from support import ROOT, need, to_nauty

from earsearch import Graph
from earsearch.properties import PROPERTIES
from earsearch.properties.patterns import read_subgraph

pytestmark = pytest.mark.lengthy

PATTERN = read_subgraph("P4")
TOO_LARGE, INFINITE = -(2**63), 2**63 - 1
NAMES = [name for name, one in PROPERTIES.items() if one.in_kernel and name != "vertices"]


def cubic(order, seed):
    return nx.random_regular_graph(3, order + order % 2, seed).subgraph(range(order))


def two_halves(order, seed):
    """With a cut that is smaller than the degrees."""
    halves = (nx.gnp_random_graph(n, 0.8, seed + n) for n in (order // 2, (order + 1) // 2))
    graph = nx.disjoint_union(*halves)
    graph.add_edges_from([(0, order - 1), (1, order - 2)])
    return graph


KINDS = (cubic, two_halves, lambda order, seed: nx.gnp_random_graph(order, 0.4, seed))
PARTS = [(2, 2, 2, 3), (5, 5), (3, 3, 3)]
PARENTS = [
    *(kind(order, order) for order in (*range(7, 18), 19, 20, 21, 22) for kind in KINDS),
    *(cubic(order, order) for order in (31, 32, 63)),
    # 24 largest cliques or independent sets, and more
    *(nx.complete_multipartite_graph(*parts) for parts in PARTS),
    *(nx.complement(nx.complete_multipartite_graph(*parts)) for parts in PARTS),
    # 64 sides of vertex cuts, 128 of edge cuts, and 64 automorphisms
    *(nx.cycle_graph(order) for order in (9, 10, 12, 13, 32, 33)),
    # 4096 sets that do not dominate
    *(nx.path_graph(order) for order in (13, 15)),
    # 48 neighbourhoods that need a further colour
    nx.Graph(nx.disjoint_union_all([nx.cycle_graph(5)] * 3), size=12),
    # 2 ** 62 automorphisms, and as many perfect matchings
    *(nx.complete_graph(order) for order in (19, 20, 31, 33)),
]


def children_of(parent, chance, usual_size):
    """As the tree offers them: with twins in order, and with the rest of the new vertex's orbit."""
    order, rows = parent.order, parent.rows
    twins = [[w for w in parent if not (rows[v] ^ rows[w]) & ~(1 << v | 1 << w)] for v in parent]
    sizes = [*range(min(order, 5)), order] * 3 + [
        usual_size or chance.randrange(order) for _ in range(120)
    ]
    for size in sizes[: 135 if order < 18 else 24]:
        drawn = set(chance.sample(range(order), size))
        joined = [v for v in parent if twins[v].index(v) < len(drawn.intersection(twins[v]))]
        child = Graph.from_edges(order + 1, [*parent.edges, *((v, order) for v in joined)])
        orbits = pynauty.autgrp(to_nauty(child))[3]
        yield child, sum(1 << v for v in parent if orbits[v] == orbits[order])


def as_numbers(graph):
    return [graph.order, *graph.rows]


def values(driver, parent, seed, usual_size):
    """For each property that was quick enough: each child with its two values."""
    chance, order = random.Random(seed), parent.order
    children = list(children_of(parent, chance, usual_size))
    orders = [order + 1, order, order + 1, max(order - 1, 5), order + 1, min(order + 9, 30)]
    others = [KINDS[i % 3 * (n < 18)](n, seed + 100 + i) for i, n in enumerate(orders)]
    numbers = [*as_numbers(parent), len(others)]
    numbers += [n for graph in others for n in as_numbers(Graph.from_networkx(graph))]
    numbers += [len(children), *(n for child, tied in children for n in (child.rows[-1], tied))]
    text = " ".join(map(str, numbers))
    said = subprocess.check_output([driver, PATTERN.to_graph6()], input=text, text=True)
    lines = [line.split() for line in said.splitlines()]
    assert sorted(line[0] for line in lines) == sorted(NAMES)
    return {
        name: list(zip((child for child, _ in children), map(int, row[::2]), map(int, row[1::2])))
        for name, *row in lines
        if row
    }


def by_oracle(name, graphs):
    if name in oracles.COUNTG:
        found = oracles.by_countg(name, [graph.to_graph6() for graph in graphs])
    else:
        patterns = [PATTERN] * name.endswith("copies")
        found = [PROPERTIES[name].value(graph, *patterns) for graph in graphs]
    return [min(value, INFINITE) for value in found]


def test_a_step_gives_the_value_of_the_child_whatever_came_between(tmp_path):
    driver, finished, wrong = tmp_path / "driver", Counter(), []
    compiler = need(shutil.which(os.environ.get("CXX", "c++")), "a C++ compiler")
    sources = ["-I", ROOT / "earsearch/kernel/src", ROOT / "tests/properties/property_driver.cpp"]
    subprocess.run([compiler, "-std=c++17", "-O1", *sources, "-o", driver], check=True)
    for seed, given in enumerate(PARENTS):
        parent = Graph.from_networkx(given)
        for name, rows in values(driver, parent, seed, given.graph.get("size")).items():
            finished[name] += 1
            wrong += [(name, *row) for row in rows if row[1] != row[2] and TOO_LARGE not in row[1:]]
            # The oracles are slow on the larger parents of a hard invariant.
            if parent.order < (14 if PROPERTIES[name].cost > 2 else 23) and parent.size < 150:
                graphs, stepped, _ = zip(*rows[2:8:2])
                right = by_oracle(name, graphs)
                wrong += [(name, *row) for row in zip(graphs, stepped, right) if row[1] != row[2]]
    assert not wrong[:5]
    # These have no step of their own, and are exponential on all but sparse graphs.
    shares = dict.fromkeys(("zero_forcing_number", "hamiltonian_cycles", "treewidth"), 0.4)
    assert all(finished[name] > shares.get(name, 0.7) * len(PARENTS) for name in NAMES), finished
