"""The names that are written in the language, compiled and plain, against other tools."""

import math
import random
from fractions import Fraction
from importlib.util import find_spec
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from support import ROOT, by_kernel, cli, geng, lengthy, nauty_tool, need, thorough

import earsearch
from earsearch import Graph
from earsearch.expressions import descriptions
from earsearch.expressions.library import ALGEBRAIC, LIBRARY
from earsearch.properties import PROPERTIES
from earsearch.questions.values import magnitude


def if_connected(find, otherwise=math.inf):
    return lambda graph: find(graph) if nx.is_connected(graph) else otherwise


def parts(graph):
    return (set(part) for k in range(len(graph) + 1) for part in combinations(graph, k))


def smallest(holds):
    return lambda g: next((len(part) for part in parts(g) if holds(g, part)), math.inf)


def over_edges(term):
    return lambda graph: sum(term(graph.degree[u], graph.degree[v]) for u, v in graph.edges)


def distances(graph):
    known = dict(nx.all_pairs_shortest_path_length(graph))
    return {v: [known[v].get(w, math.inf) for w in graph] for v in graph}


def szeged_index(graph):
    rows = distances(graph)
    signs = ([(a < b) - (a > b) for a, b in zip(rows[u], rows[v])] for u, v in graph.edges)
    return sum(row.count(1) * row.count(-1) for row in signs)


def toughness(graph):
    cuts = ((s, nx.number_connected_components(graph.subgraph({*graph} - s))) for s in parts(graph))
    return min((Fraction(len(cut), left) for cut, left in cuts if left > 1), default=math.inf)


def resolves(graph, part):
    return len({tuple(row[w] for w in part) for row in distances(graph).values()}) == len(graph)


def annihilation_number(graph):
    degrees = sorted(degree for _, degree in graph.degree)
    return max(k for k in range(len(graph) + 1) if sum(degrees[:k]) <= graph.size())


def is_edge_transitive(graph):
    text = Graph.from_networkx(graph).to_graph6()
    return bool(nauty_tool("pickg", "-O:1", graphs=[text]))


def has_twins(graph):
    return any({*graph[u]} - {v} == {*graph[v]} - {u} for u, v in combinations(graph, 2))


def eigenvalues(graph):
    return np.linalg.eigvalsh(nx.to_numpy_array(graph))


def laplacian(graph):
    return np.diag((matrix := nx.to_numpy_array(graph)).sum(0)) - matrix


ORACLES = {
    "connected": nx.is_connected,
    "forest": nx.is_forest,
    "tree": nx.is_tree,
    "leaves": lambda graph: sum(degree == 1 for _, degree in graph.degree),
    "cut_vertices": lambda graph: len([*nx.articulation_points(graph)]),
    "bridges": lambda graph: len([*nx.bridges(graph)]),
    "toughness": toughness,
    "claw_free": lambda g: (
        not nx.isomorphism.GraphMatcher(g, nx.star_graph(3)).subgraph_is_isomorphic()
    ),
    "twin_free": lambda graph: not has_twins(graph),
    "average_degree": lambda graph: Fraction(2 * graph.size(), len(graph)),
    "degree_sequence": lambda graph: tuple(sorted(dict(graph.degree).values()))[::-1],
    "annihilation_number": annihilation_number,
    "irregularity": over_edges(lambda a, b: abs(a - b)),
    "first_zagreb_index": over_edges(lambda a, b: a + b),
    "second_zagreb_index": over_edges(lambda a, b: a * b),
    "harmonic_index": over_edges(lambda a, b: Fraction(2, a + b)),
    "wiener_index": nx.wiener_index,
    "average_distance": if_connected(nx.average_shortest_path_length),
    "harary_index": lambda graph: sum(nx.harmonic_centrality(graph).values()) / 2,
    "szeged_index": szeged_index,
    "eccentric_connectivity_index": if_connected(
        lambda graph: sum(graph.degree[v] * e for v, e in nx.eccentricity(graph).items())
    ),
    "metric_dimension": smallest(resolves),
    "len(center)": lambda g: if_connected(lambda _: len(nx.center(g)), len(g))(g),
    "len(periphery)": lambda g: if_connected(lambda _: len(nx.periphery(g)), len(g))(g),
    "total_domination_number": smallest(lambda g, part: all(part & {*g[v]} for v in g)),
    "independent_domination_number": lambda g: min(map(len, nx.find_cliques(nx.complement(g)))),
    "connected_domination_number": smallest(
        lambda g, part: nx.is_dominating_set(g, part) and nx.is_connected(g.subgraph(part))
    ),
    "vertex_cover_number": smallest(lambda g, part: all(part & {*edge} for edge in g.edges)),
    "feedback_vertex_number": smallest(lambda g, part: not nx.cycle_basis(g.subgraph({*g} - part))),
    "max_cut": lambda graph: max(nx.cut_size(graph, part) for part in parts(graph)),
    "edge_transitive": is_edge_transitive,
    "distance_regular": nx.is_distance_regular,
    "strongly_regular": nx.is_strongly_regular,
    "randic_index": over_edges(lambda a, b: (a * b) ** -0.5),
    "abc_index": over_edges(lambda a, b: math.sqrt((a + b - 2) / a / b)),
    "sombor_index": over_edges(math.hypot),
    "spectral_radius": lambda graph: max(eigenvalues(graph)),
    "algebraic_connectivity": lambda g: [*np.linalg.eigvalsh(laplacian(g)), 0][1],
    "energy": lambda graph: np.linalg.norm(nx.to_numpy_array(graph), "nuc"),
    "nullity": lambda graph: len(graph) - np.linalg.matrix_rank(nx.to_numpy_array(graph)),
    "distinct_eigenvalues": lambda graph: 1 + sum(np.diff(eigenvalues(graph)) > 1e-7),
    "spanning_trees": lambda graph: round(np.linalg.det(laplacian(graph)[1:, 1:])),
    "sum(degree(v) for v in V)": lambda graph: 2 * graph.size(),
    "sum(adjacent(u, v) for u, v in pairs(V))": lambda graph: graph.size(),
    "sum(eccentricity(v) for v in V)": if_connected(lambda g: sum(nx.eccentricity(g).values())),
}
SYMMETRIC = [
    *(
        nx.petersen_graph(),
        nx.cubical_graph(),
        nx.complete_bipartite_graph(3, 4),
        nx.cycle_graph(9),
    ),
    *(nx.circular_ladder_graph(4), nx.disjoint_union(nx.cycle_graph(3), nx.star_graph(3))),
]


def disagreements(graphs, oracles):
    texts = [Graph.from_networkx(graph).to_graph6() for graph in graphs]
    for graph, text, row in zip(graphs, texts, by_kernel(texts, [*oracles])):
        for (name, oracle), compiled in zip(oracles.items(), map(magnitude, row)):
            plain, right = Graph.from_graph6(text).value(name), oracle(graph)
            plain = tuple(plain) if isinstance(plain, list) else plain
            is_same = compiled == plain or (
                type(plain) is float and abs(compiled - plain) < 5.1e-10
            )
            if not is_same or plain != pytest.approx(right, abs=1e-9):
                yield text, name, compiled, plain, right


def test_every_name_has_an_oracle():
    assert {one.example for one in descriptions.entries().values() if one.formula} == ORACLES.keys()


@pytest.mark.parametrize(
    "step",
    [lengthy(11), thorough(1)],
)
def test_each_name_agrees_with_networkx_or_its_definition(step):
    atlas = nx.graph_atlas_g()
    assert not [*disagreements([*atlas[1:53], *atlas[53::step], *SYMMETRIC], ORACLES)][:5]


@pytest.mark.lengthy
def test_the_names_of_symmetry_on_larger_graphs():
    graphs = [nx.heawood_graph(), nx.dodecahedral_graph(), nx.hypercube_graph(5), nx.frucht_graph()]
    graphs += [nx.paley_graph(17).to_undirected(), nx.circular_ladder_graph(20), nx.pappus_graph()]
    graphs += [nx.complete_graph(12), nx.complete_bipartite_graph(8, 8)]  # around 64 edges
    names = ("edge_transitive", "distance_regular", "strongly_regular", "wiener_index", "bridges")
    graphs = [nx.convert_node_labels_to_integers(graph) for graph in graphs]
    assert not [*disagreements(graphs, {name: ORACLES[name] for name in names})]


@pytest.mark.lengthy
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_each_name_that_graphcalc_has_means_the_same():
    need(find_spec("graphcalc"), "the package graphcalc")
    from graphcalc import graphs as graphcalc

    names = [
        name
        for name in (*PROPERTIES, *descriptions.other_names(), *LIBRARY)
        if hasattr(graphcalc, name)
    ]
    # There these are the sets, or need a vertex.
    oracles = {
        name: getattr(graphcalc, name) for name in {*names} - {"vertices", "edges", "degree"}
    }
    oracles["degree_sequence"] = lambda graph: tuple(graphcalc.degree_sequence(graph))
    assert len(oracles) > 30
    chance = random.Random(0)
    texts = [text for n in (4, 5, 6, 7, 8) for text in chance.sample(geng("-c", n), 5)]
    assert not [*disagreements([nx.from_graph6_bytes(t.encode()) for t in texts], oracles)][:9]


@pytest.mark.parametrize(
    ("where", "last", "counts"),
    [
        lengthy("cut_vertices == 1", 10, [244, 2792, 52448, 1690206]),
        lengthy("distance_regular", 10, [2, 5, 4, 7]),
        ("distance_regular", 8, [2, 5]),
    ],
)
def test_published_counts(where, last, counts):
    rows = earsearch.tally("connected", (7, last), "n", where=where)
    assert [row["graphs"] for row in rows] == counts


def test_the_graph_without_vertices():
    truths = ["forest", "bipartite", "planar", "not connected", "not tree", "girth == inf"]
    zeros = ["n", "m", "components", "chromatic_number", "diameter", "wiener_index", "max_cut"]
    texts = [*truths, *(f"{name} == 0" for name in zeros), "perfect_matchings == group_order == 1"]
    assert [text for text in texts if not Graph(()).value(text)] == []


@pytest.mark.lengthy
def test_each_property_of_an_empty_subgraph_is_the_same_compiled():
    texts = [f"{name}(G - V)" for name, one in PROPERTIES.items() if one.kind != "of a pattern"]
    (row,) = by_kernel(["Bw"], texts)
    assert [*map(magnitude, row)] == [Graph.cycle(3).value(text) for text in texts]


def test_properties_shows_a_name_with_its_formula_and_an_example():
    said = cli("properties", "zagreb_2").stdout
    assert "Formula: sum(degree(u) * degree(v) for u, v in E)\n" in said
    assert "On the Petersen graph, second_zagreb_index is 135.\n" in said
    assert "without vertices, it is 0" in said
    assert (
        "nearest known one is 'wiener_index'" in cli("properties", "weiner_index", status=2).stderr
    )
    listed = [line.split()[0].partition("(")[0] for line in cli("properties").stdout.splitlines()]
    assert listed == [*PROPERTIES, *ALGEBRAIC, *LIBRARY]


@pytest.mark.lengthy
def test_every_name_can_be_described():
    for name in (*descriptions.entries(), *descriptions.other_names()):
        assert "\nExample: earsearch run" in "\n".join(descriptions.describe(name))


def test_the_manuals_table_is_the_librarys():
    """`make docs/invariants.md` writes it anew."""
    table = "\n".join(descriptions.table_for_the_manual())
    assert (ROOT / "docs/invariants.md").read_text().endswith(f"\n{table}\n")


def test_only_the_names_of_0_3_0_are_reserved():
    assert sum(one.is_reserved for one in PROPERTIES.values()) == 34
