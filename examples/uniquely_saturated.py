"""The uniquely H-saturated 2-connected graphs: they contain no H, and any new edge makes just one.

earsearch run uniquely_saturated.py -n 3:9 --param H=C4

H is a name such as K4, C5, K2,3 or P6, or graph6. A complete graph that is too small to contain H
has no edge to add, and so counts.
"""

from earsearch.properties.patterns import read_subgraph

H = "C4"
PATTERN = read_subgraph(H)
EDGES, ORDER = PATTERN.edges, PATTERN.order


def copies(graph, most):
    """The number of subgraphs that are isomorphic to H, counted up to ``most``."""
    found = set()

    def extend(image):
        if len(image) == ORDER:
            edges = frozenset(frozenset((image[v], image[w])) for v, w in EDGES)
            found.add((frozenset(image), edges))
            return
        choices = set(range(graph.order)).difference(image)
        for earlier in PATTERN.neighbours(len(image)):
            if earlier < len(image):
                choices.intersection_update(graph.neighbours(image[earlier]))
        for v in choices:
            if len(found) < most:
                extend([*image, v])

    extend([])
    return len(found)


def prune(graph):
    # A pair that would make two copies can never become an edge, and will always make two.
    return copies(graph, 1) or any(copies(graph.toggled(*pair), 2) > 1 for pair in graph.non_edges)


def is_solution(graph):
    return not copies(graph, 1) and all(
        copies(graph.toggled(*pair), 2) == 1 for pair in graph.non_edges
    )
