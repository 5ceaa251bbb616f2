"""The kernel's eigenvalues against python-flint's, and the prunes by them against no prune."""

import os
import random
import shutil
import subprocess
from fractions import Fraction

import networkx as nx
import pytest
import real_oracle
from flint import fmpz_mat
from spectral_graphs import REPEATED, STRONGLY_REGULAR, cliques_on_a_star, two_far_cliques
from support import ROOT, classes, cli, geng, lengthy, need, walk

import earsearch
from earsearch import Graph

ORDERS = (1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 13, 14, 16, 17, 24, 25)
GRAPHS = [
    *(nx.gnp_random_graph(order, p, order) for order in ORDERS for p in (0.25, 0.7)),
    *(nx.gnp_random_graph(order, 0.1, order) for order in (32, 33)),
    *REPEATED,
    *STRONGLY_REGULAR,
    *(two_far_cliques(*sizes) for sizes in [(4, 8), (6, 12), (8, 14), (10, 20)]),
    *(cliques_on_a_star(*sizes) for sizes in [(3, 3), (5, 5)]),
    *(nx.complete_graph(64), nx.star_graph(63), nx.cycle_graph(32), nx.dodecahedral_graph()),
]


@pytest.mark.lengthy
@pytest.mark.parametrize("flags", [["-O1"], ["-O2", "-march=native"]], ids=["portable", "native"])
def test_each_ball_holds_its_eigenvalue_and_is_small(tmp_path, flags):
    compiler = need(shutil.which(os.environ.get("CXX", "c++")), "a C++ compiler")
    sources = ["-I", ROOT / "earsearch/kernel/src", ROOT / "tests/reals/spectrum_driver.cpp"]
    words = [compiler, "-std=c++17", "-w", "-ffp-contract=off", *flags, *sources]
    subprocess.run([*words, "-o", tmp_path / "driver"], check=True)
    graphs = GRAPHS[flags == ["-O1"] :: 2]
    text = "".join(Graph.from_networkx(graph).to_graph6() + "\n" for graph in graphs)
    lines = iter(subprocess.check_output(tmp_path / "driver", input=text, text=True).splitlines())
    exact = equal = 0
    for graph, name in ((graph, name) for graph in graphs for name in real_oracle.MATRICES):
        first, careful = ([*map(float.fromhex, next(lines).split())] for _ in "ab")
        if name == "distance_" and not nx.is_connected(graph):
            assert first == careful == []
            continue
        right = real_oracle.spectrum_of(graph, name)
        for found in (first, careful):
            middles, radii = found[::2], found[1::2]
            assert len(middles) == len(graph)
            assert max(radii) < (2e-11 if len(graph) <= 10 else 1e-7)
            for place, (value, middle, radius) in enumerate(zip(right, middles, radii)):
                assert abs(value - Fraction(middle)) <= Fraction(radius), (graph.edges, name)
                assert right[middles.index(middle)] == value
                is_repeated = place and right[place - 1] == value
                if len(graph) <= 10:  # where nothing is left to Python
                    assert (radius == 0) == (value == value.floor())
                    assert not is_repeated or middles[place - 1] == middle
                exact, equal = exact + (not radius), equal + (is_repeated and radius > 0)
        if len(graph) == 10 and len({*careful[::2]}) == 10:
            assert max(careful[1::2]) < 1e-13
    assert (exact > 500, equal > 100) == (True, True)


@pytest.mark.lengthy
def test_an_eigenvalue_against_an_integer_and_integral_on_both_sides_of_32_vertices():
    graphs = [nx.cycle_graph(n) for n in (6, 32, 33, 36)] + [nx.hypercube_graph(5)]
    graphs += [nx.complete_bipartite_graph(a, b) for a, b in [(16, 16), (1, 36), (16, 17)]]
    graphs += [nx.gnp_random_graph(n, 0.5, 1) for n in (16, 31, 33)] + STRONGLY_REGULAR[2:6]
    texts = [
        f"spectrum[{place}] >= {k}" for place, k in [(0, 2), (1, 1), (-1, -2), (-2, 0), (0, 16)]
    ]
    for graph in graphs:
        (row,) = earsearch.check("graphs", graph, tally=[*texts, "integral"]).tally
        factors = fmpz_mat(real_oracle.matrix_of(graph, "")).charpoly().factor()[1]
        is_integral = all(factor.degree() == 1 for factor, _ in factors)
        assert row["values"] == [*(real_oracle.value(text, graph) for text in texts), is_integral]


PRUNING = [
    *("spectrum[-1] >= -2", "spectrum[1] <= 1", "spectral_radius <= 3", "spectrum[-2] > -1.5"),
    *("seidel_spectrum[-1] >= -3", "seidel_spectrum[1] < sqrt(5)", "laplacian_spectrum[1] <= 4"),
    *("signless_spectrum[0] <= 3 + sqrt(5)", "log(1 + spectral_radius) - spectrum[-1] < 3.2"),
    *("all(x >= -2 for x in spectrum)", "sum(1 for x in spectrum if x > 0) <= 2"),
    *(
        "sum(x < -1 for x in seidel_spectrum) < 3",
        "min(spectrum) > -2",
        "max(-x for x in spectrum) < 2",
    ),
    *("sum(exp(x) for x in spectrum) < 30", "spectrum[2] <= 0 or sqrt(max_degree) < 1.5"),
]
FILTERING = [
    *("spectrum[-1] <= -2", "spectrum[1] >= 1", "distance_spectrum[0] > 9", "spectrum[-2] < 0"),
    *("laplacian_spectrum[-2] <= 1", "algebraic_connectivity >= 1", "signless_spectrum[-1] > 0"),
    *("all(x * x > 0 for x in spectrum)", "sum(x for x in spectrum if x < 1) > -3", "nullity <= 1"),
    *(
        "all(x < n - 4 for x in spectrum)",
        "all(x > 0 for x in signless_spectrum)",
        "sum(-x for x in spectrum[1:]) < 3",
    ),
    *(
        "spectrum[n - 6] <= 1",
        "sum(x == 0 for x in spectrum) < 1",
        "min(x for x in spectrum if x > 0) > 0.5",
    ),
]


@pytest.mark.parametrize(
    "where", [PRUNING[0], *map(lengthy, PRUNING[1:] + FILTERING)], ids=lambda text: text[:30]
)
def test_no_prune_by_eigenvalues_loses_a_graph(where):
    chance, family = random.Random(where), "connected" if "distance" in where else "graphs"
    searches = [(family, "vertices"), ("connected", "vertices-max"), ("biconnected", "ears")]
    comparing = [{"critical": "vertices"}, {"critical": "edges"}, {"maximal": True}]
    for name, tree in searches:
        for asked in ({}, *[chance.choice(comparing)] * ("distance" not in where)):
            found = earsearch.graphs(name, 7, tree=tree, where=where, **asked)
            assert classes(found) == classes(earsearch.check(name, geng(7), where=where, **asked))
    pruned, whole = walk(family, 8, tree="vertices", where=where), walk(family, 8, tree="vertices")
    assert (pruned.tally.visited < whole.tally.visited) == (where in PRUNING)


def test_the_explanation_says_that_a_bound_prunes():
    done = cli("run", "connected", "-n", 10, "--where", PRUNING[0], "--count")
    assert (done.stdout, f"{PRUNING[0]}: prunes\n" in done.stderr) == ("28113\n", True)
