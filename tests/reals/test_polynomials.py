"""The five polynomials, compiled and plain, against python-flint, brute force and closed forms."""

import math
from itertools import combinations, product

import networkx as nx
import pytest
import real_oracle
from flint import fmpz_mat, fmpz_poly
from support import by_kernel, geng, large, lengthy

import earsearch
from earsearch import Graph

X = fmpz_poly([0, 1])


def coefficients(polynomial):
    return tuple(map(int, polynomial.coeffs()))


def by_flint(name):
    return lambda graph: coefficients(fmpz_mat(real_oracle.matrix_of(graph, name)).charpoly())


def cliques_by_size(graph):
    sizes = [0, *map(len, nx.enumerate_all_cliques(graph))]
    return tuple(sizes.count(k) for k in range(max(sizes) + 1))


def by_whitney(graph):
    """The sum over all sets of edges, of x to the power of their components, with a sign."""
    total = [0] * (len(graph) + 1)
    for kept in product((False, True), repeat=graph.size()):
        parts = nx.utils.UnionFind(graph)
        for edge in (edge for edge, is_kept in zip(graph.edges, kept) if is_kept):
            parts.union(*edge)
        total[len({parts[v] for v in graph})] += (-1) ** sum(kept)
    return tuple(total)


ORACLES = {
    "characteristic_polynomial": by_flint(""),
    "laplacian_polynomial": by_flint("laplacian_"),
    "independence_polynomial": lambda graph: cliques_by_size(nx.complement(graph)),
    "matching_polynomial": lambda graph: cliques_by_size(nx.complement(nx.line_graph(graph))),
    "chromatic_polynomial": by_whitney,
}


def check(graph, right):
    text = Graph.from_networkx(graph).to_graph6()
    assert by_kernel([text], [*right]) == [tuple(right.values())], text
    assert {name: tuple(Graph.from_graph6(text).value(name)) for name in right} == right, text


@pytest.mark.parametrize("orders", [(1, 2, 5, 7), large((9, 10, 11, 12, 13, 14))], ids=str)
def test_on_random_graphs(orders):
    for graph in (nx.gnm_random_graph(order, min(order + 2, 12), order) for order in orders):
        check(graph, {name: find(graph) for name, find in ORACLES.items()})


@pytest.mark.lengthy
@pytest.mark.parametrize("order", [20, 31, 32, 33, 64])
def test_coefficients_of_any_size(order):
    pairs = [math.prod(range(1, 2 * k, 2)) * math.comb(order, 2 * k) for k in range(order // 2 + 1)]
    colourings = math.prod((X - k for k in range(order)), start=X**0)
    check(
        nx.complete_graph(order),
        {"matching_polynomial": tuple(pairs), "chromatic_polynomial": coefficients(colourings)},
    )
    apart = tuple(order * math.comb(order - k, k) // (order - k) for k in range(order // 2 + 1))
    shuffled = nx.relabel_nodes(nx.cycle_graph(order), lambda v: 7 * v % order)
    right = dict.fromkeys(("matching_polynomial", "independence_polynomial"), apart)
    right["chromatic_polynomial"] = coefficients((X - 1) ** order + (-1) ** order * (X - 1))
    check(nx.compose(nx.empty_graph(order), shuffled), right)
    for graph in (
        nx.gnp_random_graph(order, p, order) for p in ((0.1, 0.5) if order < 64 else (0.1,))
    ):
        check(graph, {name: ORACLES[name](graph) for name in [*ORACLES][:2]})


@pytest.mark.lengthy
def test_too_many_sets_for_the_kernel_are_left_to_python():
    graph = nx.empty_graph(44)
    graph.add_edges_from((v, v + 22) for v in range(22))
    check(graph, {"independence_polynomial": coefficients((1 + 2 * X) ** 22)})


@pytest.mark.parametrize("order", [5, lengthy(7)])
@pytest.mark.parametrize("tree", ["vertices", "vertices-max"])
def test_a_step_from_the_parent_gives_the_same_table(order, tree):
    texts = [*ORACLES, "characteristic_polynomial(complement(G))", "matching_polynomial(G - V)"]
    found = earsearch.tally("graphs", order, texts, tree=tree)
    graphs = map(Graph.from_graph6, geng(order))
    right = sorted([graph.value(text) for text in texts] for graph in graphs)
    assert sorted(row["values"] for row in found for _ in range(row["graphs"])) == right


@pytest.mark.lengthy
def test_steps_on_large_parents():
    """Each pair differs only in the last vertex."""
    texts = ["characteristic_polynomial", "independence_polynomial", "matching_polynomial"]
    graphs = []
    for order in (12, 13, 17, 31, 32, 33):
        parent = nx.random_labeled_tree(order - 1, seed=order)
        for ends in combinations((0, 5, order - 2), 2):
            graphs.append(Graph.from_edges(order, [*parent.edges, *((v, order - 1) for v in ends)]))
    found = by_kernel([graph.to_graph6() for graph in graphs], texts)
    assert found == [tuple(tuple(graph.value(text)) for text in texts) for graph in graphs]
