"""The constraints on the ear tree, against geng's flags and against a filter built on networkx."""

import random
from functools import cache, partial
from itertools import permutations

import networkx as nx
import pytest
from support import classes, geng, shared
from support import walk as walk_any_tree

walk = partial(walk_any_tree, tree="ears")
pytestmark = pytest.mark.usefixtures("each_path")
PATTERNS = {
    "K4": nx.complete_graph(4),
    "C3": nx.cycle_graph(3),
    "C4": nx.cycle_graph(4),
    "C5": nx.cycle_graph(5),
    "C7": nx.cycle_graph(7),
    "K2,3": nx.complete_bipartite_graph(2, 3),
    "K1,4": nx.star_graph(4),
    "P6": nx.path_graph(6),
    "C^": nx.diamond_graph(),
    "EwCW": nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3)),
}


@pytest.mark.parametrize(
    ("order", "options", "flags"),
    [
        (8, {"min_degree": 3}, "-d3"),
        (9, {"min_degree": 5}, "-d5"),
        (12, {"max_degree": 3}, "-D3"),
        (10, {"min_degree": 4, "max_degree": 4}, "-d4D4"),
        (14, {"min_degree": 3, "max_degree": 3}, "-d3D3"),
        (10, {"girth": 4}, "-t"),
        (13, {"girth": 5}, "-tf"),
        (11, {"bipartite": True}, "-b"),
        (11, {"forbid": ["C4"]}, "-f"),
        (8, {"forbid": ["K4"]}, "-k"),
        (17, {"bipartite": True, "forbid": ["C4"], "max_degree": 3, "min_degree": 2}, "-bfD3"),
    ],
)
def test_a_constraint_gives_the_graphs_of_the_matching_flag(order, options, flags):
    found = walk("biconnected", order, **options).solutions
    assert classes(found) == classes(geng("-C", flags, order))


@cache
def all_graphs():
    return {
        text: nx.from_graph6_bytes(text.encode()) for n in range(3, 8) for text in geng("-C", n)
    }


def as_mask(edges):
    return sum(1 << 7 * min(edge) + max(edge) for edge in edges)


@cache
def placements(name, order):
    pattern = PATTERNS[name]
    images = permutations(range(order), len(pattern))
    return {as_mask((image[v], image[w]) for v, w in pattern.edges) for image in images}


def contains(text, name):
    graph = all_graphs()[text]
    absent = ~as_mask(graph.edges)
    return any(not mask & absent for mask in placements(name, len(graph)))


def fits(text, min_degree=2, max_degree=9, girth=3, bipartite=False, minimal=False, forbid=()):
    graph = all_graphs()[text]
    smaller = (nx.restricted_view(graph, [], [edge]) for edge in graph.edges)
    return (
        all(min_degree <= degree <= max_degree for _, degree in graph.degree)
        and (girth == 3 or nx.girth(graph) >= girth)
        and (not bipartite or nx.is_bipartite(graph))
        and not (minimal and any(map(nx.is_biconnected, smaller)))
        and not any(contains(text, name) for name in forbid)
    )


def filtered(options):
    """Each constraint is asked once of each graph, for all mixes and instruction sets."""
    parts = [("forbid", (name,)) for name in options.get("forbid", ())]
    parts += [item for item in options.items() if item[0] != "forbid"]
    return set.intersection(*(meeting(*part) for part in parts))


@shared
def meeting(key, value):
    return {text for text in all_graphs() if fits(text, **{key: value})}


def random_mix(seed):
    chance = random.Random(seed)
    options = {
        "min_degree": chance.choice([3, 3, 4]),
        "max_degree": chance.choice([4, 5]),
        "girth": chance.choice([4, 5]),
        "bipartite": True,
        "minimal": True,
        "forbid": chance.sample(sorted(PATTERNS), chance.randint(1, 2)),
    }
    return {name: options[name] for name in chance.sample(sorted(options), chance.randint(2, 3))}


@pytest.mark.parametrize(
    "options", [*({"forbid": [name]} for name in PATTERNS), *map(random_mix, range(40))], ids=str
)
def test_a_mix_of_constraints_gives_the_graphs_that_a_filter_keeps(options):
    assert classes(walk("biconnected", "3:7", **options).solutions) == classes(filtered(options))


@shared
def by_reference(*options):
    return classes(walk("biconnected", 9, None, "reference", **dict(options)).solutions)


@pytest.mark.parametrize("seed", range(8))
def test_the_engines_agree_on_a_mix_of_constraints(seed):
    options = {"max_degree": 4, "girth": 4, **random_mix(seed)}
    assert classes(walk("biconnected", 9, **options).solutions) == by_reference(*options.items())


def test_the_minimally_2_connected_graphs_are_counted_to_14_vertices():
    counts = walk("biconnected", "3:14", minimal=True, keep=False).tally.counts
    by_order = [sum(c for (n, _), c in counts.items() if n == order) for order in range(3, 15)]
    assert by_order == [1, 1, 2, 3, 6, 12, 28, 68, 184, 526, 1602, 5075]  # OEIS A003317


@pytest.mark.parametrize(
    "options",
    [
        {"min_degree": 5},
        {"max_degree": 3},
        {"bipartite": True},
        {"forbid": ["K4"]},
        {"minimal": True},
    ],
    ids=str,
)
def test_a_constraint_prunes_the_tree(options):
    assert walk("biconnected", 9, keep=False, **options).tally.visited < 0.8 * 194066
