"""The trees of regular graphs and of trees, against nauty's generators."""

import random
from collections import Counter

import networkx as nx
import pytest
from oracles import by_countg
from support import (
    PATHS,
    classes,
    cli,
    compiled,
    geng,
    known,
    large,
    make_search,
    nauty_tool,
    refusal,
    thorough,
    unsanitized,
    walk,
)
from test_vertex_tree import GENG_CLASSES, GENG_FAMILIES, PATTERNS, forms, passes_networkx

import earsearch
from earsearch import Graph
from earsearch.engines.kernel.binding import Kernel
from earsearch.properties.cuts import cyclic_connectivity

CUBIC = {"min_degree": 3, "max_degree": 3}
SNARK = "chromatic_index == 4 and cyclic_connectivity >= 4"


def regular(degree):
    return {"min_degree": degree, "max_degree": degree}


def by_geng(order, degree, *flags):
    return geng(*flags, f"-d{degree}D{degree}", order)


def random_constraints(chance, family):
    offered = {
        "girth": chance.choice([4, 4, 5]),
        "connectivity": chance.choice([2, 3, 4]),
        "forbid": [chance.choice(["K4", "C4", "C5", "K2,3", "P5", "Cw"])],
        "forbid_induced": [chance.choice(sorted(PATTERNS))],
        **dict.fromkeys(["bipartite", "perfect", "planar"], True),
        **({"minimal": True} if family == "biconnected" else {}),
    }
    return {name: offered[name] for name in chance.sample(sorted(offered), chance.randint(0, 2))}


def that_meet(graphs, options):
    graphs = nauty_tool("planarg", graphs=graphs) if options.get("planar") else graphs
    return [text for text in graphs if passes_networkx(text, options)]


@pytest.mark.parametrize("seed", [*range(20), *map(unsanitized, range(20, 60))])
def test_random_regular_searches_give_gengs_graphs_on_each_path(monkeypatch, seed):
    chance = random.Random(seed)
    family = chance.choice(list(GENG_FAMILIES))
    order, degree = chance.choice(
        [(12, 2), (12, 3), (14, 3), (10, 4), (11, 4), (10, 5), (10, 6), (11, 8), (12, 8), (9, 8)]
    )
    options = random_constraints(chance, family)
    flags = [flag for name, flag in GENG_CLASSES.items() if options.get(name)]
    if options.get("bipartite") and 2 * degree > order:  # geng refuses that
        del options["bipartite"]
        flags.remove("-b")
    right = that_meet(by_geng(order, degree, *GENG_FAMILIES[family], *flags), options)
    outputs = set()
    for path in PATHS:
        monkeypatch.setenv("EARSEARCH_PATH", path)
        outputs.add(walk(family, order, tree="regular", **regular(degree), **options).solutions)
    assert [forms(output) for output in outputs] == [forms(right)]


@pytest.mark.parametrize("family", GENG_FAMILIES)
@pytest.mark.parametrize(("engine", "last"), [("kernel", 10), unsanitized("reference", 7)])
def test_all_degrees_and_orders_at_once(family, engine, last):
    first = 3 if family == "biconnected" else 1
    right = [
        text
        for n in range(first, last + 1)
        for degree in range(n)
        if n * degree % 2 == 0
        for text in by_geng(n, degree)
        if n == 1
        or nx.node_connectivity(nx.from_graph6_bytes(text.encode()))
        >= [*GENG_FAMILIES].index(family)
    ]
    found = walk(family, (first, last), engine=engine, tree="regular", where="regular")
    assert forms(found.solutions) == forms(right)


@pytest.mark.parametrize(
    ("order", "degree", "options", "flags"),
    [
        large(16, 3, {}, ""),
        (16, 3, {"girth": 4}, "-t"),
        (18, 3, {"girth": 5}, "-tf"),
        (20, 3, {"girth": 5, "bipartite": True}, "-bf"),
        (14, 4, {"girth": 4}, "-t"),
        (16, 4, {"forbid": ["C4"]}, "-f"),
        large(12, 5, {}, ""),
        (14, 5, {"girth": 4}, "-t"),
        large(12, 6, {}, ""),
        (20, 2, {}, ""),
    ],
)
def test_larger_regular_graphs_are_gengs(order, degree, options, flags):
    found = walk("graphs", order, tree="regular", **regular(degree), **options).solutions
    assert forms(found) == forms(by_geng(order, degree, *flags.split()))


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize(
    ("order", "degree", "options", "graph"),
    [
        (30, 3, {"girth": 8}, nx.LCF_graph(30, [-13, -9, 7, -7, 9, 13], 5)),
        unsanitized(50, 7, {"girth": 5}, nx.hoffman_singleton_graph()),
        (26, 13, {"girth": 4}, nx.complete_bipartite_graph(13, 13)),
        (64, 2, {"girth": 33}, nx.cycle_graph(64)),
        (64, 63, {}, nx.complete_graph(64)),
        (64, 62, {}, nx.complete_multipartite_graph(*[2] * 32)),
    ],
    ids=lambda value: value if isinstance(value, int) else "",
)
def test_a_graph_with_a_large_group_is_found_once(order, degree, options, graph):
    found = walk("graphs", order, tree="regular", **regular(degree), **options).solutions
    assert classes(found) == classes([Graph.from_networkx(graph)])


@pytest.mark.unsanitized
def test_graphs_with_too_many_relabellings_are_tested_afresh():
    # With no path on 7 vertices, the components are K4, K3,3 and the prism.
    found = walk("graphs", 24, tree="regular", forbid=["P7"], **CUBIC).solutions
    assert sorted(classes(found).values()) == [1] * (1 + 3 + 5)


@pytest.mark.parametrize("seed", range(25))
def test_random_searches_for_trees_give_gentreegs_graphs_on_each_path(monkeypatch, seed):
    chance = random.Random(seed)
    last, most = chance.randint(8, 12), chance.choice([2, 3, 4, 63])
    options = {
        key: [chance.choice(["P5", "K1,3", "DgC", "C`", "E?Bw"])]
        for key in chance.sample(["forbid", "forbid_induced"], chance.randint(0, 1))
    }
    where, holds = chance.choice(
        [
            ("True", lambda tree: True),
            ("matching_number <= 3", lambda tree: len(nx.max_weight_matching(tree)) <= 3),
            ("diameter == 4", lambda tree: nx.diameter(tree) == 4),
        ]
    )
    trees = (nx.from_sparse6_bytes(t.encode()) for t in nauty_tool("gentreeg", f"2:{last}"))
    texts = [
        Graph.from_networkx(tree).to_graph6()
        for tree in (nx.empty_graph(1), *trees)
        if holds(tree) and max(degree for _, degree in tree.degree) <= most
    ]
    options.update(max_degree=most, where=f"edges == vertices - 1 and {where}")
    right = forms(that_meet(texts, options))
    for path in PATHS:
        monkeypatch.setenv("EARSEARCH_PATH", path)
        assert forms(walk("connected", (1, last), tree="trees", **options).solutions) == right
    found = walk("connected", (1, 8), engine="reference", tree="trees", **options).solutions
    assert forms(found) == Counter({text: n for text, n in right.items() if text[0] <= "G"})


@pytest.mark.parametrize(("order", "most"), [(16, 63), (19, 3), (17, 5), (64, 2)])
def test_counting_trees_agrees_with_listing_them(order, most):
    right = 1 if most == 2 else len(nauty_tool("gentreeg", f"-D{most}", order))
    for keep in (False, True):
        assert walk("connected", order, order - 1, keep=keep, max_degree=most).tally.graphs == right


@pytest.mark.parametrize(
    ("family", "orders", "options", "tree"),
    [
        ("graphs", "1:12", {"where": "regular"}, "regular"),
        ("connected", 12, {"where": "min_degree == max_degree and planar"}, "regular"),
        ("connected", 12, {"where": "vertex_transitive"}, "regular"),
        ("biconnected", 12, {"connectivity": 3, "max_degree": 3}, "regular"),
        ("graphs", 12, {"edges": 18, "min_degree": 3}, "regular"),
        ("graphs", 12, {"edges": 18, "max_degree": 3}, "regular"),
        ("graphs", "12:13", {"edges": 18, "max_degree": 3}, "vertices"),
        ("graphs", 12, {"where": "regular or planar"}, "vertices"),
        ("graphs", 12, {"where": "max_degree - min_degree <= 1"}, "vertices"),
        ("graphs", 18, {"where": "regular", "forbid_induced": "3K1", "girth": 4}, "vertices"),
        ("connected", 12, {"edges": 11}, "trees"),
        ("connected", "1:12", {"where": "girth == inf"}, "trees"),
        ("graphs", "9:12", {"where": "components == 1 and edges < vertices"}, "trees"),
        ("graphs", 12, {"edges": 11, "girth": 13}, "trees"),
        ("graphs", 12, {"edges": 11}, "vertices"),
        ("connected", "11:12", {"edges": 11}, "vertices"),
    ],
)
def test_auto_knows_the_shape_however_it_is_spelled(family, orders, options, tree):
    assert compiled(make_search(family, orders, **options), None, False).tree.name.startswith(tree)


@pytest.mark.parametrize(
    "options",
    [
        {"where": "regular and diameter > 2 and chromatic_number < 4"},
        {"where": "regular and chromatic_number > 3", "critical": "edges"},
        {"where": "not bipartite", "critical": "edges", "min_degree": 2, "max_degree": 2},
        {"where": "regular", "forbid": "K4", "maximize": "edges"},
        {"girth": 4, "maximal": True, "min_degree": 4, "max_degree": 4},
        {"where": "regular", "prune": lambda g: sum(d > 3 for d in g.degrees) > 4},
        {"where": "regular", "is_solution": lambda g: len(g.edges) % 3 == 0},
        {"girth": 12, "where": "matching_number >= 3", "critical": "vertices"},
        {"girth": 12, "maximize": "group_order"},
        {"girth": 12, "prune_induced": lambda g: g.degrees.count(1) > 4},
    ],
    ids=lambda options: ",".join(options),
)
def test_questions_and_families_agree_with_the_vertex_tree(options):
    tree = "trees" if options.get("girth") == 12 else "regular"
    last = 8 if options.keys() & {"prune", "is_solution"} else 9
    ours, theirs = (
        classes(earsearch.graphs("connected", (1, last), tree=t, audit=False, **options))
        for t in (tree, "vertices")
    )
    assert ours == theirs != Counter()


@pytest.mark.unsanitized
@pytest.mark.parametrize("degree", [3, 4, 5])
def test_the_audit_finds_a_prune_that_is_wrong_for_partial_graphs_alone(tmp_path, degree):
    # Up to 8 vertices, it holds for no induced subgraph of a solution.
    (file := tmp_path / "f.py").write_text("prune = lambda g: g.order > 7 and 0 in g.degrees\n")
    degrees = ("--min-degree", degree, "--max-degree", degree)
    said = cli("audit", "connected", "-n", 8, *degrees, "--family", file, status=1).stderr
    assert "loses graphs" in said


@pytest.mark.parametrize(
    ("order", "count"), [(10, 1), (16, 0), (18, 2), (20, 6), unsanitized(22, 20), thorough(24, 38)]
)
def test_the_snarks_are_counted(order, count):
    assert earsearch.count("connected", order, girth=5, where=SNARK, **CUBIC) == count


@pytest.mark.parametrize(
    ("graph", "value"),
    [
        (nx.petersen_graph(), 5),
        (nx.heawood_graph(), 6),
        (nx.circular_ladder_graph(32), 4),
        (nx.complete_graph(9), 18),
        (nx.wheel_graph(64), "inf"),
        (nx.complete_bipartite_graph(3, 61), "inf"),
        (nx.barbell_graph(3, 58), 1),
    ],
    ids=str,
)
def test_the_cyclic_connectivity_of_named_graphs(graph, value):
    graph = Graph.from_networkx(graph)
    search = make_search("graphs", graph.order, tally="cyclic_connectivity")
    checker = Kernel.checker(compiled(search, None, False))
    assert [*checker.check(f"{graph.to_graph6()}\n".encode())[1].tally.cells] == [
        (len(graph), value)
    ]
    assert graph.order > 20 or cyclic_connectivity(graph) == value


def test_the_chromatic_index_of_cubic_graphs_is_countgs():
    graphs = by_geng(14, 3)
    found = walk("graphs", 14, where="chromatic_index == 4", **CUBIC).solutions
    indices = by_countg("chromatic_index", graphs)
    assert forms(found) == forms([graph for graph, index in zip(graphs, indices) if index == 4])


@pytest.mark.unsanitized
@pytest.mark.parametrize(
    "row",
    [row if int(row["graphs"]) in (546, 510489) else thorough(row) for row in known("specialists")],
    ids=lambda row: row["search"],
)
def test_the_specialists_counts_hold(row):
    assert cli("run", *row["search"].split(), "--count").stdout == row["graphs"] + "\n"


@pytest.mark.unsanitized
@pytest.mark.parametrize(
    "search", ["connected -n 14 --min-degree 3 --max-degree 3", "connected -n 13 -e 12"]
)
@pytest.mark.lengthy
def test_parts_and_campaigns_agree_with_a_second_tree(tmp_path, search):
    for tree in ("auto", "vertices"):
        words = ("--tree", tree, "--jobs", 2, "--max-depth", 9, "--keep-graphs")
        cli("plan", *search.split(), *words, "--out", tmp_path / tree)
        cli("work", tmp_path / tree)
    said = cli("verify", tmp_path / "auto", "--against", tmp_path / "vertices").stdout
    assert "FAILED" not in said
    parts = [cli("run", *search.split(), "--part", f"{i}/2").stdout.split() for i in range(2)]
    assert forms(parts[0] + parts[1]) == forms(cli("export", tmp_path / "vertices").stdout.split())


@pytest.mark.unsanitized
@pytest.mark.parametrize("tree", ["regular", "trees"])
def test_a_tree_of_one_shape_refuses_other_searches(tree):
    assert f"need not all be {tree}" in refusal("run", "connected", "-n", 8, "--tree", tree)
