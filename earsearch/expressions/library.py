"""The names that are no properties. Most are written in the language itself."""

from __future__ import annotations

_DISTANCES = "distance(u, v) for u, v in pairs(V)"
_SMALLEST = "min(len(S) for S in subsets(V) if {})".format

TOPICS: dict[str, dict[str, tuple[str, str]]] = {
    "of a vertex": {
        "degree(v)": ("the number of neighbours of v", "len(N(v))"),
        "eccentricity(v)": ("the greatest distance from v", "max(distance(v, w) for w in V)"),
        "adjacent(u, v)": ("u and v are joined by an edge", "v in N(u)"),
    },
    "structure": {
        "connected": ("it has exactly one component", "components == 1"),
        "forest": ("it has no cycle", "girth == inf"),
        "tree": ("it is connected and has no cycle", "edges == vertices - 1 and connected"),
        "leaves": ("the number of vertices of degree 1", "sum(degree(v) == 1 for v in V)"),
        "cut_vertices": (
            "the number of vertices whose deletion adds a component",
            "sum(components(G - v) > components for v in V)",
        ),
        "bridges": (
            "the number of edges that lie on no cycle",
            "sum(not N(u) & N(v) and components(G - (u, v)) > components for u, v in E)",
        ),
        "toughness": (
            "the least ratio of a cut's vertices to the components that it leaves, or inf if the "
            "graph is complete",
            "min(len(S) / components(G - S) for S in subsets(V) if components(G - S) > 1)",
        ),
        "claw_free": ("it has no induced K1,3", 'induced_copies("K1,3") == 0'),
        "twin_free": (
            "no two vertices have the same neighbours, apart from each other",
            "all(N(u) - {v} != N(v) - {u} for u, v in pairs(V))",
        ),
    },
    "degrees": {
        "average_degree": ("the mean of the degrees", "2 * edges / vertices"),
        "degree_sequence": (
            "the degrees, greatest first",
            "sorted((degree(v) for v in V), reverse=True)",
        ),
        "annihilation_number": (
            "the most vertices whose degrees add up to no more than the number of edges",
            "max(k for k in range(vertices + 1) if sum(sorted(degree(v) for v in V)[:k]) <= edges)",
        ),
        "irregularity": (
            "Albertson's sum, over the edges, of the difference of the degrees",
            "sum(abs(degree(u) - degree(v)) for u, v in E)",
        ),
        "first_zagreb_index": (
            "the sum of the squares of the degrees",
            "sum(degree(v) ** 2 for v in V)",
        ),
        "second_zagreb_index": (
            "the sum, over the edges, of the product of the degrees",
            "sum(degree(u) * degree(v) for u, v in E)",
        ),
        "harmonic_index": (
            "the sum, over the edges, of 2 divided by the sum of the degrees",
            "sum(2 / (degree(u) + degree(v)) for u, v in E)",
        ),
    },
    "distances": {
        "wiener_index": (
            "the sum of the distances of all pairs, or inf if it is disconnected",
            f"sum({_DISTANCES})",
        ),
        "average_distance": (
            "the mean distance of a pair, or 0 if there is no pair",
            f"mean({_DISTANCES}) if vertices > 1 else 0",
        ),
        "harary_index": (
            "the sum of the reciprocals of the distances of all pairs",
            f"sum(1 / {_DISTANCES})",
        ),
        "szeged_index": (
            "the sum, over the edges, of the product of the numbers of vertices that are nearer to "
            "each end",
            "sum(sum(distance(u, w) < distance(v, w) for w in V) "
            "* sum(distance(v, w) < distance(u, w) for w in V) for u, v in E)",
        ),
        "eccentric_connectivity_index": (
            "the sum of degree times eccentricity, or inf if it is disconnected",
            "inf if components > 1 else sum(degree(v) * eccentricity(v) for v in V)",
        ),
        "metric_dimension": (
            "the fewest vertices such that no two vertices have the same distances from them",
            _SMALLEST(
                "all(any(distance(w, u) != distance(w, v) for w in S) for u, v in pairs(V - S))"
            ),
        ),
        "center": (
            "the set of the vertices of least eccentricity",
            "{v for v in V if eccentricity(v) == min(eccentricity(w) for w in V)}",
        ),
        "periphery": (
            "the set of the vertices of greatest eccentricity",
            "{v for v in V if eccentricity(v) == max(eccentricity(w) for w in V)}",
        ),
    },
    "sets": {
        "total_domination_number": (
            "the fewest vertices such that every vertex has a neighbour among them, or inf if a "
            "vertex is isolated",
            f"inf if N(V) != V else {_SMALLEST('N(S) == V')}",
        ),
        "independent_domination_number": (
            "the fewest vertices of a maximal independent set",
            _SMALLEST("N(S) == V - S"),
        ),
        "connected_domination_number": (
            "the fewest vertices of a connected dominating set, or inf if it is disconnected",
            f"inf if components > 1 else {_SMALLEST('N[S] == V and components(G[S]) <= 1')}",
        ),
        "vertex_cover_number": (
            "the fewest vertices that meet every edge",
            "vertices - independence_number",
        ),
        "feedback_vertex_number": (
            "the fewest vertices that meet every cycle",
            "vertices - max(len(S) for S in subsets(V) if forest(G[S]))",
        ),
        "max_cut": (
            "the most edges between a set of vertices and the rest",
            "max(sum(degree(v) for v in S) - 2 * edges(G[S]) for S in subsets(V))",
        ),
    },
    "symmetry": {
        # By Whitney's theorem, a line graph hides only whether a component is K3 or K1,3. The
        # degrees tell those apart.
        "edge_transitive": (
            "the edges form at most one orbit",
            "len({degree(u) * degree(v) for u, v in E}) <= 1 and orbits(line_graph(G)) <= 1",
        ),
        "distance_regular": (
            "it is connected, and the numbers of neighbours of v that are nearer to u, and further "
            "from it, depend only on the distance of u and v",
            "regular and connected and all(len({sum(distance(u, w) == k + step for w in N(v)) "
            "for u in V for v in V if distance(u, v) == k}) == 1 "
            "for k in range(diameter + 1) for step in (-1, 1))",
        ),
        "strongly_regular": (
            "it is distance-regular of diameter 2, so it is connected and not complete",
            "regular and diameter == 2 and distance_regular",
        ),
    },
    "with reals": {
        "randic_index": (
            "the sum, over the edges, of 1 divided by the root of the product of the degrees",
            "sum(1 / sqrt(degree(u) * degree(v)) for u, v in E)",
        ),
        "abc_index": (
            "the atom-bond connectivity index",
            "sum(sqrt((degree(u) + degree(v) - 2) / (degree(u) * degree(v))) for u, v in E)",
        ),
        "sombor_index": (
            "the sum, over the edges, of the root of the sum of the squares of the degrees",
            "sum(sqrt(degree(u) ** 2 + degree(v) ** 2) for u, v in E)",
        ),
        "spectral_radius": ("the greatest eigenvalue", "spectrum[0] if vertices else 0"),
        "algebraic_connectivity": (
            "the second least eigenvalue of the Laplacian matrix, or 0 if there is none",
            "laplacian_spectrum[-2] if vertices > 1 else 0",
        ),
        "energy": (
            "the sum of the absolute values of the eigenvalues",
            "sum(abs(x) for x in spectrum)",
        ),
        "nullity": (
            "the multiplicity of the eigenvalue 0",
            "min(k for k in range(vertices + 1) if characteristic_polynomial[k])",
        ),
        "distinct_eigenvalues": ("the number of different eigenvalues", "len(set(spectrum))"),
        "spanning_trees": (
            "the number of spanning trees",
            "abs(laplacian_polynomial[1]) // vertices if vertices else 0",
        ),
    },
}

_EIGENVALUES = "the eigenvalues of {}, greatest first".format
_COEFFICIENTS = "the sequence whose item k is {}".format
ALGEBRAIC: dict[str, tuple[str, str, str]] = {
    "spectrum": ("spectrum", "adjacency", _EIGENVALUES("the adjacency matrix A")),
    "laplacian_spectrum": ("spectrum", "laplacian", _EIGENVALUES("D - A, for the degrees D")),
    "signless_spectrum": ("spectrum", "signless", _EIGENVALUES("D + A")),
    "distance_spectrum": ("spectrum", "distance", _EIGENVALUES("a connected graph's distances")),
    "seidel_spectrum": ("spectrum", "seidel", _EIGENVALUES("J - I - 2A")),
    **{
        f"{name}_polynomial": ("polynomial", which, _COEFFICIENTS(meaning))
        for name, which, meaning in (
            ("characteristic", "adjacency", "the coefficient of x^k in det(xI - A)"),
            ("laplacian", "laplacian", "the coefficient of x^k in det(xI - D + A)"),
            ("independence", "independence", "the number of independent sets of k vertices"),
            ("matching", "matching", "the number of matchings of k edges"),
            ("chromatic", "chromatic", "the coefficient of x^k in the number of x-colourings"),
        )
    },
}
"""Sequences that an algorithm finds: the op and the value of the node, and the meaning."""

LIBRARY: dict[str, tuple[str, str]] = {
    head.partition("(")[0]: (meaning, f"{head} = {formula}")
    for names in TOPICS.values()
    for head, (meaning, formula) in names.items()
}
"""By their names: the meaning, and the definition."""
OTHER_NAMES = {
    **{f"is_{name}": name for name in ("connected", "forest", "tree", "claw_free", "twin_free")},
    **{f"is_{name}": name for name in TOPICS["symmetry"]},
    "zagreb_1": "first_zagreb_index",
    "zagreb_2": "second_zagreb_index",
    "average_shortest_path_length": "average_distance",
    "centre": "center",
    "adjacency_spectrum": "spectrum",
    "number_of_spanning_trees": "spanning_trees",
}
