"""Each invariant in each of its forms, against countg, networkx and brute force.

The forms are the step from a parent on the vertex tree, the value on one graph in `check`, and the
plain definition.
"""

import json
import math
import random
from collections import Counter
from functools import cache

import networkx as nx
import oracles
import pytest
from support import (
    PATHS,
    by_kernel,
    cli,
    compiled,
    geng,
    known,
    large,
    lengthy,
    make_search,
    thorough,
    unsanitized,
    walk,
)

from earsearch import Graph
from earsearch.engines.opening import open_engine
from earsearch.engines.protocol import ANY_DEPTH
from earsearch.expressions.parser import parse
from earsearch.expressions.plain import plain_value
from earsearch.properties import PROPERTIES

NAMES = [*oracles.COUNTG, *(name for name, one in PROPERTIES.items() if one.kind != "of a pattern")]
NAMES = [name for name in dict.fromkeys(NAMES) if name != "minimal"]


def shown(value):
    return "inf" if value == math.inf else value


def table(tally):
    return Counter({key[1:]: graphs for key, (graphs, _) in tally.cells.items()})


def by_definition(graph, names):
    graph = Graph.from_graph6(graph)
    return tuple(shown(plain_value(parse(name).terms[0], graph, None)) for name in names)


@cache
def expected(order):
    graphs, values = oracles.of_order(order)
    return graphs, list(zip(*(map(shown, values[name]) for name in NAMES)))


def differences(graphs, found, right, names=NAMES):
    rows = zip(graphs, found, right)
    return [
        (g, n, a, b) for g, ours, theirs in rows for n, a, b in zip(names, ours, theirs) if a != b
    ]


@pytest.mark.parametrize("order", [*range(1, 7), large(7), lengthy(8)])
def test_both_forms_of_the_kernel_are_right_on_all_small_graphs(monkeypatch, order):
    graphs, right = expected(order)
    for path in PATHS:
        monkeypatch.setenv("EARSEARCH_PATH", path)
        for names in (NAMES[start::4] for start in range(4)):
            wanted = [tuple(row[NAMES.index(name)] for name in names) for row in right]
            assert not differences(graphs, by_kernel(graphs, names), wanted, names)[:5]
            for tree in ("vertices", "vertices-max"):
                found = walk("graphs", order, keep=False, tree=tree, tally=names).tally
                assert table(found) == Counter(wanted)


@pytest.mark.unsanitized
@pytest.mark.parametrize(
    ("order", "step"),
    [
        *((order, 1) for order in range(1, 7)),
        (7, 5),
        lengthy(8, 100),
        thorough(7, 1),
        thorough(8, 1),
    ],
)
def test_the_plain_definitions_are_right_on_small_graphs(order, step):
    graphs, right = (column[::step] for column in expected(order))
    assert not differences(graphs, [by_definition(g, NAMES) for g in graphs], right)[:5]


def by_other_tools(graphs, names):
    """Those of the invariants that countg or networkx can find on a large graph."""
    others = [nx.from_graph6_bytes(graph.encode()) for graph in graphs]
    by_networkx = {
        "regular": nx.is_regular,
        "bipartite": nx.is_bipartite,
        "planar": nx.is_planar,
        "chordal": nx.is_chordal,
        "eulerian": nx.is_eulerian,
        "matching_number": lambda graph: len(nx.max_weight_matching(graph)),
    }
    columns = {
        name: oracles.by_countg(name, graphs)
        if name in oracles.COUNTG
        else map(by_networkx[name], others)
        for name in names
        if name in oracles.COUNTG or name in by_networkx
    }
    return list(columns), list(zip(*(map(shown, column) for column in columns.values())))


def children(parent, names, tree):
    """Some graphs that the tree makes of a parent, and their table by the step from it."""
    search = make_search("graphs", parent.order + 1, tally=names)
    engine = open_engine(compiled(search, None, True, tree))
    word = chr(63 + parent.order) + parent.to_graph6()
    outcome = engine.explore([(word, ANY_DEPTH)], 400)
    return outcome.solutions.decode().split(), table(outcome.tally)


def seeded(order, kind):
    chance = random.Random(order)
    if kind == "regular":
        graph = nx.random_regular_graph(3, order + order % 2, order).subgraph(range(order))
    elif kind == "sparse":
        graph = nx.gnm_random_graph(order, order + 3, order)
        graph.add_edges_from((v, chance.randrange(v)) for v in range(1, order) if not graph[v])
    elif kind == "linked":  # two halves with a small cut between them
        halves = (
            nx.gnp_random_graph(n, 7 / order + 0.2, n) for n in (order // 2, (order + 1) // 2)
        )
        graph = nx.disjoint_union(*halves)
        graph.add_edges_from([(0, order - 1), (1, order - 2)])
    return Graph.from_networkx(graph)


TOO_SLOW = {"perfect_matchings", "domination_number", "hamiltonian", "traceable", "chromatic_index"}
TOO_SLOW |= {"cyclic_connectivity"}
EXPONENTIAL = [name for name, one in PROPERTIES.items() if not one.is_reserved and one.cost > 3]
"""For the oracles, on large graphs. Named graphs stand in."""


@pytest.mark.parametrize("kind", ["regular", "sparse", "linked"])
@pytest.mark.parametrize("order", [16, 17, unsanitized(32), unsanitized(33), unsanitized(64)])
@pytest.mark.lengthy
def test_all_forms_are_right_on_large_seeded_graphs(monkeypatch, order, kind):
    is_hard = order > 33 or (order > 17 and kind == "linked")
    left_out = {*(TOO_SLOW if is_hard else ()), *(EXPONENTIAL if order > 17 else ())}
    names = [name for name in NAMES if name not in left_out]
    outcomes = []
    for path in PATHS:
        monkeypatch.setenv("EARSEARCH_PATH", path)
        graphs, stepped = children(seeded(order - 1, kind), names, "vertices")
        outcomes.append((graphs, by_kernel(graphs, names)))
        assert stepped == Counter(outcomes[-1][1])
    assert outcomes[1:] == outcomes[:-1]
    graphs = outcomes[0][0][:: max(1, len(outcomes[0][0]) // 8)]
    assert len(graphs) > (0 if kind == "sparse" else 3)  # a new vertex must have the least degree
    compared, right = by_other_tools(graphs, names)
    assert not differences(graphs, by_kernel(graphs, compared), right, compared)
    rest = names if order < 33 else [name for name in names if name not in compared]
    assert not differences(
        graphs[-1:], by_kernel(graphs[-1:], rest), [by_definition(graphs[-1], rest)], rest
    )


def fibonacci(n):
    return round(((1 + 5**0.5) / 2) ** n / 5**0.5)


def named(n):
    """Graphs with the values that theorems give, of the invariants that the tools lack."""
    even, half = n % 2 == 0, n // 2
    columns = (
        "perfect_matchings domination_number hamiltonian traceable chromatic_index group_order"
    )
    rows = [
        (nx.cycle_graph(n), 2 * even, -(-n // 3), True, True, 3 - even, 2 * n),
        (nx.path_graph(n), even, -(-n // 3), False, True, 2, 2),
        (
            nx.complete_graph(n),
            even * math.prod(range(1, n, 2)),
            1,
            True,
            True,
            n - even,
            math.factorial(n),
        ),
        (nx.empty_graph(n), 0, n, False, False, 0, math.factorial(n)),
        (nx.wheel_graph(n), even * (n - 1), 1, True, True, n - 1, 2 * n - 2),
        (
            nx.complete_bipartite_graph(half - 1, n - half + 1),
            *(
                0,
                2,
                False,
                False,
                n - half + 1,
                math.factorial(half - 1) * math.factorial(n - half + 1),
            ),
        ),
        *[(nx.ladder_graph(half), fibonacci(half + 1), half // 2 + 1, True, True, 3, 4)] * even,
    ]
    return columns.split(), [(Graph.from_networkx(g).to_graph6(), tuple(row)) for g, *row in rows]


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize("order", [16, 17, 32, 33, 64])
def test_named_graphs_have_the_values_that_theorems_give(order):
    names, rows = named(order)
    graphs, right = zip(*rows)
    assert not differences(graphs, by_kernel(graphs, names), right, names)
    compared, right = by_other_tools(graphs, [name for name in NAMES if name not in names])
    assert not differences(graphs, by_kernel(graphs, compared), right, compared)


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize("order", [16, 17, 32, 33, 64])
def test_the_step_from_a_long_path_gives_the_values_of_paths_and_cycles(order):
    names, rows = named(order)
    graphs, stepped = children(Graph.from_networkx(nx.path_graph(order - 1)), names, "vertices")
    assert stepped == Counter(by_kernel(graphs, names))
    assert all(stepped[values] for _, values in rows[:2])


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize("n", [16, 17, 32, 33, 63, 64])
def test_named_graphs_have_the_paths_and_widths_that_theorems_give(n):
    names = [
        "circumference",
        "longest_path",
        "longest_induced_path",
        "longest_induced_cycle",
        "hamiltonian_cycles",
        "hamiltonian_connected",
        "treewidth",
        "degeneracy",
        "zero_forcing_number",
        "outerplanar",
    ]
    rows = [
        (nx.cycle_graph(n), n, n - 1, n - 2, n, 1, False, 2, 2, 2, True),
        (nx.path_graph(n), 0, n - 1, n - 1, 0, 0, False, 1, 1, 1, True),
        (nx.star_graph(n - 1), 0, 2, 2, 0, 0, False, 1, 1, n - 2, True),
        (nx.empty_graph(n), 0, 0, 0, 0, 0, False, 0, 0, n, True),
        (nx.wheel_graph(n), n, n - 1, n - 3, n - 1, n - 1, True, 3, 3, 3, False),
        (nx.complete_bipartite_graph(5, n - 5), 10, 10, 2, 4, 0, False, 5, 5, n - 2, False),
        (
            nx.complete_graph(n),
            n,
            n - 1,
            1,
            3,
            math.factorial(n - 1) // 2,
            True,
            *[n - 1] * 3,
            False,
        ),
    ]
    graphs = [Graph.from_networkx(row[0]).to_graph6() for row in rows]
    assert not differences(graphs, by_kernel(graphs, names), [row[1:] for row in rows], names)


@pytest.mark.parametrize("order", [13, 17, 29, 37, 61])
def test_paley_graphs_are_self_complementary(order):
    paley = Graph.from_networkx(nx.paley_graph(order).to_undirected())
    moved = paley.toggled(*paley.edges[0]).toggled(*paley.non_edges[0]).toggled(*paley.edges[1])
    graphs = [paley.to_graph6(), moved.toggled(*paley.non_edges[-1]).to_graph6()]
    assert by_kernel(graphs, ["self_complementary"]) == [(True,), (False,)]


def test_no_value_is_above_its_stated_power_of_the_order():
    for order in range(1, 7):
        for name, column in oracles.of_order(order)[1].items():
            exponent = PROPERTIES[parse(name).terms[0].name].exponent
            assert not exponent or all(v <= order**exponent for v in column if v < math.inf), name
    dense = Graph.from_networkx(nx.complete_graph(14)).to_graph6()
    for name, value in zip(NAMES, *by_kernel([dense], NAMES)):
        assert value <= 14 ** (PROPERTIES[parse(name).terms[0].name].exponent or 99), name


@cache
def is_minimal(text):
    graph = nx.from_graph6_bytes(text.encode())
    views = (nx.restricted_view(graph, [], [edge]) for edge in graph.edges)
    return len(graph) > 2 and nx.is_biconnected(graph) and not any(map(nx.is_biconnected, views))


@pytest.mark.usefixtures("each_path")
@pytest.mark.unsanitized
def test_minimal_agrees_with_networkx():
    large = [make(n) for n in (16, 17, 32, 33, 64) for make in (nx.cycle_graph, nx.wheel_graph)]
    graphs = [*nx.graph_atlas_g()[1:], *large]
    texts = [Graph.from_networkx(graph).to_graph6() for graph in graphs]
    assert by_kernel(texts, ["minimal"]) == [(is_minimal(text),) for text in texts]
    stepped = table(walk("graphs", 8, keep=False, tally="minimal").tally)
    assert stepped[True,] == sum(map(is_minimal, geng("-C", 8, "8:13")))


def test_two_snarks_and_a_hypercube():
    names = [
        "chromatic_index",
        "hamiltonian",
        "traceable",
        "perfect_matchings",
        "vertex_transitive",
    ]
    graphs = [
        nx.petersen_graph(),
        nx.hypercube_graph(4),
        nx.disjoint_union(*[nx.petersen_graph()] * 2),
    ]
    graphs = [Graph.from_networkx(graph).to_graph6() for graph in graphs]
    right = [(4, False, True, 6, True), (4, True, True, 272, True), (4, False, False, 36, True)]
    assert by_kernel(graphs, names) == [by_definition(graph, names) for graph in graphs] == right


@pytest.mark.parametrize(
    ("family", "options", "trees"),
    [
        ("biconnected", {"vertices": 7}, ["ears", "vertices"]),
        ("saturated", {"vertices": "5:10", "r": 4}, ["completions", "completions-max", "ears"]),
    ],
)
def test_every_tree_gives_the_same_table(family, options, trees):
    found = [walk(family, tree=tree, tally=[*NAMES, "minimal"], **options) for tree in trees]
    graphs = found[0].solutions.decode().split()
    right = Counter(by_kernel(graphs, [*NAMES, "minimal"]))
    assert [table(outcome.tally) for outcome in found] == [right] * len(trees)


@pytest.mark.unsanitized
@pytest.mark.parametrize(
    "search",
    ["biconnected -n 10", lengthy("connected -n 13 --girth 4"), thorough("connected -n 10")],
)
def test_the_known_tables_hold(search):
    rows = [row for row in known("tallies") if row["search"] == search]
    names = list(dict.fromkeys(row["tally"] for row in rows))
    said = cli("run", *search.split(), "--json", *(f"--tally={name}" for name in names)).stdout
    found = Counter()
    for row in json.loads(said)["tally"]:
        found.update({(n, str(v).lower()): row["graphs"] for n, v in zip(names, row["values"])})
    assert found == {(row["tally"], row["value"].lower()): int(row["graphs"]) for row in rows}
