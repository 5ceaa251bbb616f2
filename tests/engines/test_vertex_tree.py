"""Every search and constraint on every tree, against nauty's tools and networkx."""

import random
from collections import Counter
from functools import cache

import networkx as nx
import pytest
from support import (
    PATHS,
    cli,
    compiled,
    geng,
    known,
    known_counts,
    make_search,
    nauty_tool,
    refusal,
    walk,
)

import earsearch
from earsearch import Graph
from earsearch.engines.opening import open_engine
from earsearch.searches.formulas import polya

VERTEX_TREES = ("vertices", "vertices-max")
GENG_FAMILIES = {"graphs": [], "connected": ["-c"], "biconnected": ["-C"]}
GENG_CLASSES = {"bipartite": "-b", "chordal": "-T", "perfect": "-P", "split": "-S"}
PATTERNS = {
    "K3": nx.complete_graph(3),
    "K4": nx.complete_graph(4),
    "C4": nx.cycle_graph(4),
    "C5": nx.cycle_graph(5),
    "P4": nx.path_graph(4),
    "P5": nx.path_graph(5),
    "K1,3": nx.star_graph(3),
    "K2,3": nx.complete_bipartite_graph(2, 3),
    **{text: nx.from_graph6_bytes(text.encode()) for text in ("C`", "Cw", "DgC", "EwCW", "BO")},
}
"""The last five are disconnected: 2K2, K3 + K1, P3 + K2, 2K3 and K2 + K1."""
slow = pytest.mark.unsanitized


def forms(graphs):
    """nauty's canonical forms, as a multiset, so that a repeat shows."""
    graphs = graphs.decode().split() if isinstance(graphs, bytes) else graphs
    return Counter(nauty_tool("labelg", graphs=graphs))


def trees_of(family):
    return (*VERTEX_TREES, "ears") if family == "biconnected" else VERTEX_TREES


@cache
def as_networkx(text):
    return nx.from_graph6_bytes(text.encode())


@cache
def contains(text, name, induced):
    pattern = PATTERNS.get(name) or as_networkx(name)
    matcher = nx.isomorphism.GraphMatcher(as_networkx(text), pattern)
    return matcher.subgraph_is_isomorphic() if induced else matcher.subgraph_is_monomorphic()


def passes_networkx(text, options):
    graph = as_networkx(text)
    smaller = (nx.restricted_view(graph, [], [edge]) for edge in graph.edges)
    wanted = options.get("connectivity", 0)
    return (
        ("girth" not in options or nx.girth(graph) >= options["girth"])
        and not any(contains(text, name, False) for name in options.get("forbid", ()))
        and not any(contains(text, name, True) for name in options.get("forbid_induced", ()))
        and (not wanted or wanted == len(graph) == 1 or nx.node_connectivity(graph) >= wanted)
        and not (options.get("minimal") and any(map(nx.is_biconnected, smaller)))
    )


def by_other_tools(family, order, edges, options):
    """The degrees are filtered here, since geng refuses bounds that leave no graph."""
    low, high = options.get("min_degree", 0), options.get("max_degree", order)
    if family == "biconnected" and order < 3:
        return []
    flags = [flag for name, flag in GENG_CLASSES.items() if options.get(name)]
    graphs = []
    for text in geng(*GENG_FAMILIES[family], *flags, order):
        graph = Graph.from_graph6(text)
        if (
            edges[0] <= graph.size <= edges[1]
            and low <= min(graph.degrees) <= max(graph.degrees) <= high
        ):
            graphs.append(text)
    if options.get("planar"):
        graphs = nauty_tool("planarg", graphs=graphs)
    return [text for text in graphs if passes_networkx(text, options)]


def random_mix(seed):
    chance = random.Random(seed)
    family = chance.choice(list(GENG_FAMILIES))
    offered = {
        "min_degree": chance.choice([1, 2, 3]),
        "max_degree": chance.choice([3, 4, 5]),
        "girth": chance.choice([4, 5, 6]),
        "connectivity": chance.choice([1, 2, 3, 4]),
        "forbid": chance.sample(sorted(PATTERNS)[:-1], chance.randint(1, 2)),
        "forbid_induced": chance.sample([*sorted(PATTERNS), "B?", "C?"], chance.randint(1, 2)),
        **dict.fromkeys([*GENG_CLASSES, "planar", *["minimal"] * (family == "biconnected")], True),
    }
    options = {name: offered[name] for name in chance.sample(sorted(offered), chance.randint(1, 3))}
    fewest = chance.choice([0, 0, chance.randint(3, 14)])
    return family, (fewest, chance.choice([21, max(fewest, 7) + chance.randint(0, 4)])), options


@pytest.mark.parametrize(
    "seed", [*range(30), *(pytest.param(seed, marks=pytest.mark.lengthy) for seed in range(30, 90))]
)
def test_a_random_mix_gives_the_same_graphs_on_every_tree_and_path(monkeypatch, seed):
    family, edges, options = random_mix(seed)
    orders = range(3 if family == "biconnected" else 1, 8)
    expected = forms([g for n in orders for g in by_other_tools(family, n, edges, options)])
    for tree in trees_of(family):
        outputs = set()
        for path in PATHS:
            monkeypatch.setenv("EARSEARCH_PATH", path)
            outputs.add(walk(family, (orders[0], 7), edges, tree=tree, **options).solutions)
        assert [forms(output) for output in outputs] == [expected], tree


@slow
@pytest.mark.parametrize("seed", range(90, 110))
def test_the_reference_and_check_agree_on_a_random_mix(seed):
    family, edges, options = random_mix(seed)
    edges = min(edges[0], 12), edges[1]
    expected = by_other_tools(family, 6, edges, options)
    judge = make_search(family, 6, edges, **options).problem
    assert forms([g for g in geng(6) if not judge.why_not(Graph.from_graph6(g))]) == forms(expected)
    for tree in trees_of(family):
        assert forms(walk(family, 6, edges, "reference", tree=tree, **options).solutions) == forms(
            expected
        )


@pytest.mark.parametrize("tree", VERTEX_TREES)
@pytest.mark.parametrize(
    ("family", "order", "edges", "options", "flags"),
    [
        ("graphs", 1, None, {}, ""),
        ("connected", 2, None, {}, "-c"),
        ("graphs", 8, None, {}, ""),
        ("graphs", 12, "0:8", {}, "0:8"),
        ("graphs", 13, "71:78", {}, "71:78"),
        ("connected", 13, "12:13", {}, "-c 12:13"),
        ("connected", 14, None, {"min_degree": 3, "max_degree": 3}, "-cd3D3"),
        ("graphs", 11, None, {"min_degree": 6, "max_degree": 6}, "-d6D6"),
        ("biconnected", 12, "32:36", {"girth": 4}, "-Ct 32:36"),
        ("biconnected", 16, None, {"girth": 5, "min_degree": 3, "max_degree": 3}, "-Ctfd3D3"),
        ("connected", 12, "19:21", {"forbid": ["C4"]}, "-cf 19:21"),
        ("connected", 12, None, {"bipartite": True, "min_degree": 3}, "-cbd3"),
        ("graphs", 9, None, {"forbid_induced": ["K1,3"]}, "-F"),
        ("graphs", 9, None, {"chordal": True}, "-T"),
        ("graphs", 9, "24:26", {"perfect": True}, "-P 24:26"),
        ("graphs", 10, None, {"split": True}, "-S"),
        ("graphs", 16, "0:7", {}, "0:7"),
        ("graphs", 17, None, {"max_degree": 2}, "-D2"),
        ("graphs", 17, "131:136", {}, "131:136"),
        ("graphs", 32, "0:5", {}, "0:5"),
    ],
)
def test_the_graphs_are_gengs(tree, family, order, edges, options, flags):
    words = flags.split()
    expected = geng(*(w for w in words if w[0] == "-"), order, *(w for w in words if w[0] != "-"))
    assert forms(walk(family, order, edges, tree=tree, **options).solutions) == forms(expected)


@pytest.mark.parametrize("tree", VERTEX_TREES)
@pytest.mark.parametrize(
    ("order", "edges", "options"),
    [
        *(
            (8, None, {"forbid_induced": [name]})
            for name in ("P6", "bull", "K3+K1", "2K2+K1", "W6")
        ),
        (15, "0:6", {"forbid_induced": ["K2+5K1"]}),
        (15, "0:9", {"perfect": True, "forbid_induced": ["claw"]}),
        (15, "97:105", {"perfect": True, "forbid": ["K14"]}),
        (14, "83:91", {"perfect": True}),
    ],
    ids=str,
)
def test_the_table_of_obstacles_agrees_with_testing_each_neighbourhood(tree, order, edges, options):
    setup = compiled(make_search("graphs", order, edges, **options), None, True, tree)
    new, old = (open_engine(setup._replace(rule=rule)) for rule in (0, 1))
    assert new.rule != old.rule
    found = [one.explore([(top, 999) for top in one.tops], 1 << 60).solutions for one in (new, old)]
    assert forms(found[0]) == forms(found[1]) != Counter()


def padded(text, order):
    return Graph.from_edges(order, Graph.from_graph6(text).edges)


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize("tree", VERTEX_TREES)
@pytest.mark.parametrize("order", [32, 33, 64])
def test_wide_graphs_with_few_edges_or_few_non_edges_are_gengs_with_more_vertices(tree, order):
    sparse, pairs = [padded(text, order) for text in geng(8, "0:4")], order * (order - 1) // 2
    found = walk("graphs", order, "0:4", tree=tree).solutions
    assert forms(found) == forms([graph.to_graph6() for graph in sparse])
    found = walk("biconnected", order, (pairs - 4, pairs), tree=tree).solutions
    assert forms(found) == forms([graph.complement().to_graph6() for graph in sparse])


@pytest.mark.parametrize("order", [33, 64])
@pytest.mark.parametrize("name", ["planar", "chordal", "perfect", "split", "forbid_induced"])
def test_the_classes_hold_for_wide_graphs(order, name):
    options = {name: ["C`", "Cw"] if name == "forbid_induced" else True}
    # Twelve vertices leave room for an isolated one, which does not change these classes.
    graphs = geng(*GENG_CLASSES.get(name, "").split(), 12, "0:5")
    expected = [
        padded(text, order).to_graph6() for text in graphs if passes_networkx(text, options)
    ]
    assert forms(walk("graphs", order, "0:5", tree="vertices", **options).solutions) == forms(
        expected
    )


@slow
@pytest.mark.parametrize("tree", VERTEX_TREES)
def test_orbits_too_long_to_walk_are_met_once(tree):
    # Complements of paths and cycles: a parent's group moves very many neighbourhoods.
    found = walk("graphs", 20, min_degree=17, tree=tree).solutions
    sparse = [Graph.from_graph6(text).complement().to_graph6() for text in geng("-D2", 20)]
    assert forms(found) == forms(sparse)


@pytest.mark.parametrize("tree", VERTEX_TREES)
def test_the_counts_are_those_of_the_formulas(tree):
    def counts(family, orders):
        return walk(family, orders, keep=False, tree=tree).tally.counts

    assert counts("biconnected", 9) == known_counts(9)
    assert counts("graphs", "1:9") == polya.graph_counts(9, 36)
    assert counts("connected", "1:9") == polya.connected_counts(9, 36)


@slow
@pytest.mark.parametrize(
    ("options", "counts"),
    [
        ({"planar": True}, [1, 3, 9, 44, 294, 2893, 36496, 545808]),  # OEIS A021103
        ({"connectivity": 3}, [0, 1, 3, 17, 136, 2388, 80890, 5114079]),  # OEIS A006290
    ],
)
@pytest.mark.lengthy
def test_the_planar_and_3_connected_graphs_are_counted(options, counts):
    assert [earsearch.count("biconnected", n, **options) for n in range(3, 11)] == counts
    assert earsearch.count("biconnected", 9, tree="ears", **options) == counts[6]


@pytest.mark.parametrize("k", [3, 4, 5])
def test_connectivity_agrees_with_networkx_where_paths_must_be_rerouted(k):
    graphs = geng("-c", f"-d{k}D{k}", 10) + geng("-c", f"-d{k}D{k + 1}", 8)
    found = b"".join(
        walk("graphs", n, connectivity=k, max_degree=most, tree="vertices").solutions
        for n, most in ((10, k), (8, k + 1))
    )
    assert forms(found) == forms([g for g in graphs if nx.node_connectivity(as_networkx(g)) >= k])


@pytest.mark.parametrize(
    "options",
    [
        *({name: True} for name in ("chordal", "perfect", "split", "planar")),
        {"connectivity": 4},
        {"forbid_induced": ["P4"]},
    ],
    ids=str,
)
def test_a_constraint_prunes_the_tree(options):
    assert walk("graphs", 9, keep=False, tree="vertices", **options).tally.visited < 0.6 * 274668


@slow
@pytest.mark.parametrize(
    "row", [r for r in known("against-geng") if int(r["graphs"]) < 400_000], ids=lambda r: r["geng"]
)
@pytest.mark.lengthy
def test_a_search_of_the_benchmark_has_gengs_count(row):
    assert cli("run", *row["search"].split(), "--count").stdout == row["graphs"] + "\n"


@slow
@pytest.mark.parametrize("family", ["graphs", "connected"])
@pytest.mark.lengthy
def test_a_campaign_passes_verify_by_polyas_formula(tmp_path, family):
    earsearch.plan(family, "1:7", out=tmp_path, jobs=3, max_depth=4, keep_graphs=True)
    assert earsearch.work(tmp_path)
    verdicts = cli("verify", tmp_path).stdout
    assert verdicts.count("passed") == 6
    assert "Pólya's formula" in verdicts
    cli("report", tmp_path)
    assert len(cli("export", tmp_path, "-f", "sparse6").stdout.split()) == earsearch.count(
        family, "1:7"
    )


@slow
def test_the_constraints_go_by_the_same_names_everywhere(tmp_path):
    (file := tmp_path / "mine.toml").write_text(
        '[search]\nfamily = "connected"\nvertices = 7\nconnectivity = 2\nforbid_induced = ["P5"]\n'
        "chordal = true\nperfect = true\nsplit = true\nplanar = true\n"
    )
    flags = ["--connectivity", 2, "--forbid-induced", "P5", "--chordal", "--perfect", "--split"]
    search = ("connected", "-n", 7, *flags, "--planar")
    done = cli("run", *search)
    assert (
        "planar chordal split perfect 2-connected graphs on 7 vertices with no induced P5"
        in done.stderr
    )
    assert done.stdout == cli("run", file).stdout
    checked = cli("check", *search, input="\n".join(geng(7))).stdout
    assert forms(checked.split()) == forms(done.stdout.split())


@slow
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("graphs -n 0", "from 1 to 64"),
        ("graphs -n 5 --tree ears", "graphs is searched by vertices"),
        ("connected -n 5 --minimal", "takes no --minimal"),
        ("connected -n 5 -e 0:3", "connected graphs on these vertices have 4 to 10 edges"),
        ("graphs -n 5 --connectivity 65", "--connectivity must be from 0"),
        ("graphs -n 5 --forbid-induced ?", "no vertex"),
        ("reconstruction -n 5 --tree vertices", "cannot serve"),
    ],
)
def test_a_bad_search_is_refused(line, cause):
    assert cause in refusal("run", *line.split())
