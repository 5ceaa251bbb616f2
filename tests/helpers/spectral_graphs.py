"""Graphs whose eigenvalues are hard on rounding: repeated ones, and ones that nearly are."""

from itertools import combinations

import networkx as nx


def numbered(graph):
    return nx.convert_node_labels_to_integers(nx.Graph(graph))


def paley(order):
    return numbered(nx.paley_graph(order))


def cayley_graph_of_bits(bits, steps):
    return nx.Graph((v, v ^ step) for v in range(1 << bits) for step in steps)


STRONGLY_REGULAR = [
    nx.petersen_graph(),
    paley(13),
    cayley_graph_of_bits(4, (1, 2, 4, 8, 15)),  # Clebsch's
    paley(29),
    numbered(nx.line_graph(nx.complete_graph(9))),
    nx.hoffman_singleton_graph(),
    paley(61),
    numbered(nx.line_graph(nx.complete_bipartite_graph(8, 8))),
    cayley_graph_of_bits(6, [s for s in range(64) if (s & s >> 3).bit_count() % 2]),
]
REPEATED = [
    nx.cycle_graph(5),
    nx.cycle_graph(8),
    nx.star_graph(6),
    nx.complete_graph(7),
    nx.empty_graph(4),
    nx.disjoint_union(nx.path_graph(4), nx.path_graph(4)),
    nx.complete_multipartite_graph(2, 3, 3),
]


def two_far_cliques(clique, path):
    """Its two greatest eigenvalues differ by about clique ** -path."""
    return nx.barbell_graph(clique, path)


def cliques_on_a_star(clique, path):
    """Like that, but with an eigenvalue that is repeated and another that nearly equals it."""
    graph = nx.Graph()
    for arm in range(3):
        graph.add_edges_from(combinations([(arm, -k) for k in range(clique)], 2))
        nx.add_path(graph, [*((arm, k) for k in range(path)), "centre"])
    return numbered(graph)
