"""Critical, maximal and extremal graphs, against brute force over geng's graphs and known lists."""

import json
import random
import shlex
from functools import cache

import networkx as nx
import pytest
from conditions import by_python, random_part, rows
from support import (
    PATHS,
    campaign,
    classes,
    cli,
    collected,
    compiled,
    forge,
    geng,
    known,
    lengthy,
    make_search,
    refusal,
    thorough,
    walk,
)

import earsearch
from earsearch import Graph
from earsearch.campaign.folder import Folder
from earsearch.campaign.manifest import Manifest
from earsearch.compiler import caps as edge_caps
from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.opening import open_engine
from earsearch.results.verify import Verification

FAMILIES = {"graphs": 0, "connected": 1, "biconnected": 2}
CONSTRAINTS = [
    ({}, "True"),
    ({"girth": 4}, "girth >= 4"),
    ({"girth": 5}, "girth >= 5"),
    ({"girth": 6}, "girth >= 6"),
    ({"forbid": ["K4"]}, "clique_number < 4"),
    ({"forbid": ["C4"]}, 'not copies("C4")'),
    ({"forbid": ["C5"]}, 'not copies("C5")'),
    ({"forbid": ["diamond"]}, 'not copies("diamond")'),
    (
        {"forbid_induced": ["3K1"], "forbid": ["K5"]},
        "independence_number < 3 and clique_number < 5",
    ),
    ({"forbid_induced": ["4K1"], "girth": 4}, "independence_number < 4 and girth >= 4"),
    ({"max_degree": 3}, "max_degree <= 3"),
    ({"max_degree": 4, "girth": 4}, "max_degree <= 4 and girth >= 4"),
    ({"min_degree": 2}, "min_degree >= 2"),
    *(({name: True}, name) for name in ("bipartite", "planar", "chordal")),
]
MONOTONE = [
    *(f"chromatic_number {sign} {k}" for sign in (">=", "==") for k in (2, 3, 4)),
    *("not planar", "not hamiltonian", "not perfect", "not chordal", "girth < 5", "girth == 4"),
    *("independence_number >= 3", "independence_number <= 2", "min_degree >= 2", "edges <= 8"),
    *("matching_number + clique_number > 5", "max_degree > 3 or triangles", "diameter <= 2"),
    *("2 * edges - vertices > 8", "vertices > 4", "triangles != 0", "hamiltonian", "edges > 6"),
]
SHALLOW = ("--max-depth", 5)
TREES = ("vertices", "vertices-max", "ears")


@cache
def table():
    """For each graph on up to 7 vertices: its values, and those of the graphs one step away."""
    graphs = [(Graph.from_graph6(text), row) for n in range(1, 8) for text, row in rows(n)]
    values = {form: row for graph, row in graphs for form in classes([graph])}

    def of(others):
        return [values[form] for form in classes(others)]

    return [
        (
            g,
            row,
            {
                "vertices": of(g.induced(set(g) - {v}) for v in g if g.order > 1),
                "edges": of(g.toggled(*edge) for edge in g.edges),
                "more": of(g.toggled(*pair) for pair in g.non_edges),
            },
        )
        for g, row in graphs
    ]


def by_definition(k, allows, meets, critical, maximal):
    return [
        (graph, row)
        for graph, row, near in table()
        if (row["connectivity"] >= k or graph.order == k == 1)
        and allows(row)
        and meets(row)
        and not any(meets(other) for kind in critical for other in near[kind])
        and not (maximal and any(allows(other) and meets(other) for other in near["more"]))
    ]


def random_search(chance):
    family = chance.choice(list(FAMILIES))
    options, allowed = chance.choice([CONSTRAINTS[0], chance.choice(CONSTRAINTS)])
    parts = [
        chance.choice([random_part(chance), *chance.sample(MONOTONE, 2)])
        for _ in range(chance.choice([1, 1, 2]))
    ]
    critical = chance.choice([["vertices"], ["edges"]] * 2 + [[], [], [], ["vertices", "edges"]])
    maximal = chance.random() < (0.1 if critical else 0.7)
    if not critical:
        (options, allowed), parts = chance.choice(CONSTRAINTS), parts * (chance.random() < 0.4)
    where = [f"({part})" for part in parts]
    right = by_definition(
        FAMILIES[family],
        by_python(allowed),
        by_python(" and ".join(where) or "1"),
        critical,
        maximal,
    )
    return family, {**options, "where": where, "critical": critical, "maximal": maximal}, right


@pytest.mark.parametrize("seed", [*range(3), *map(lengthy, range(3, 10)), thorough(10)])
def test_a_random_search_gives_the_graphs_of_the_definition_on_each_tree(seed, monkeypatch):
    chance = random.Random(seed)
    for _ in range(25 if seed < 10 else 3000):
        family, options, right = random_search(chance)
        least = chance.choice([max(1, 2 * FAMILIES[family] - 1), 4, 7])
        fewest = chance.choice([0, 0, 8])
        right = [(g, row) for g, row in right if g.order >= least and g.size >= fewest]
        if key := chance.choice([None, None, "maximize", "minimize"]):
            sizes = [(g.order, g.size) for g, _ in right]
            best = dict(sorted(sizes, reverse=key == "minimize"))
            right, options[key] = [(g, row) for g, row in right if g.size == best[g.order]], "edges"
        monkeypatch.setenv("EARSEARCH_PATH", chance.choice(PATHS))
        for tree in TREES[: 2 + FAMILIES[family] // 2]:
            found = earsearch.graphs(family, (least, 7), edges=f"{fewest}:", tree=tree, **options)
            assert classes(found) == classes(g for g, _ in right), (family, least, tree, options)
            in_one_walk = walk(family, (least, 7), f"{fewest}:", tree=tree, **options).tally
            assert in_one_walk.graphs == len(right), (family, least, tree, options)


@pytest.mark.parametrize(
    ("family", "options", "trees", "allowed"),
    [
        (
            "graphs",
            {"min_degree": 2, "max_degree": 2},
            ["regular"],
            "min_degree == 2 == max_degree",
        ),
        (
            "graphs",
            {"min_degree": 4, "max_degree": 4},
            ["regular"],
            "min_degree == 4 == max_degree",
        ),
        ("connected", {"girth": 8}, ["trees"], "girth == inf"),
        # Up to 7 vertices, the only such graph is the complement of the 7-cycle.
        (
            "saturated",
            {"r": 4},
            ["completions", "completions-max"],
            "vertices == 7 and min_degree == 4 == max_degree and group_order == 14",
        ),
    ],
)
def test_so_does_one_on_the_trees_for_special_graphs(family, options, trees, allowed):
    chance, kept = random.Random(0), 0
    for _ in range(30):
        _, asked, _ = random_search(chance)
        asked = {key: asked[key] for key in ("where", "critical", "maximal")}
        meets = by_python(" and ".join(f"({part})" for part in asked["where"]) or "1")
        k = FAMILIES.get(family, 2)
        right = by_definition(k, by_python(allowed), meets, asked["critical"], asked["maximal"])
        right = classes(graph for graph, _ in right if graph.order >= 3)
        kept += bool(right)
        for tree in trees:
            found = walk(family, (3, 7), tree=tree, **options, **asked).solutions
            assert classes(found) == right, (tree, asked)
    assert 0 < kept < 30


@pytest.mark.unsanitized
@pytest.mark.parametrize("seed", range(20, 24))
def test_the_reference_engine_and_check_have_the_same_definitions(seed):
    chance, given = random.Random(seed), "\n".join([*geng(5), ""]).encode()
    for _ in range(10):
        family, options, right = random_search(chance)
        right = classes(g for g, _ in right if g.order == 5)
        assert classes(walk(family, 5, engine="reference", **options).solutions) == right
        checker = Kernel.checker(compiled(make_search(family, 5, **options), None, True))
        assert classes(checker.check(given)[1].solutions) == right


@pytest.mark.parametrize(
    ("options", "flags", "order"),
    [
        ({"forbid": ["C4"]}, ["-f"], 11),
        ({"girth": 5}, ["-tf"], 12),
        ({"girth": 4, "max_degree": 4}, ["-tD4"], 10),
        ({"forbid": ["C4"], "bipartite": True}, ["-fb"], 12),
        ({"forbid": ["K4"], "forbid_induced": ["claw"]}, ["-kF"], 9),
    ],
)
def test_the_caps_lose_no_graph_far_below_the_extreme(options, flags, order):
    setup = compiled(make_search("graphs", order, maximize="edges", **options), None, True)
    caps, (best,) = edge_caps.with_caps(setup, 1).caps
    assert {Graph.from_graph6(g).size for g in geng(*flags, order, f"{best}:0")} == {best}
    for fewest in range(best - 3, best + 1):
        search = make_search("graphs", order, f"{fewest}:", **options)
        engine = open_engine(setup._replace(search=search, caps=edge_caps.EdgeCaps(caps)))
        found = engine.explore([(top, 999) for top in engine.tops], 1 << 60).solutions
        assert classes(found) == classes(geng(*flags, order, f"{fewest}:0"))


@pytest.mark.parametrize("tree", TREES[:2])
@pytest.mark.parametrize(
    ("order", "edges", "clique", "independent"),
    [(9, "0:", 4, 4), (9, "0:", 5, 3), (10, "0:", 3, 5), (13, "0:9", 3, 7), (16, "0:9", 4, 10)],
)
def test_listing_by_cliques_agrees_with_testing_each_neighbourhood(
    tree, order, edges, clique, independent
):
    where = f"clique_number < {clique} and independence_number < {independent}"
    setup = compiled(make_search("graphs", order, edges, where=where), None, True, tree)
    found = {}
    for rule in (0, 1):
        engine = open_engine(setup._replace(rule=rule))
        found[engine.rule[-1]] = engine.explore([(top, 999) for top in engine.tops], 1 << 60)
    assert found["1"].tally.graphs
    assert classes(found["1"].solutions) == classes(found["2"].solutions)


def known_rows():
    for row in known("critical"):
        last = int(row["first"]) + len((row["graphs"] or row["values"]).split()) - 1
        if quick := int(row["quick"]):
            yield pytest.param(row, quick, id=row["search"], marks=pytest.mark.unsanitized)
        if quick < last:
            yield pytest.param(
                row, last, id=f"{row['search']} to {last}", marks=pytest.mark.thorough
            )


@pytest.mark.parametrize(("row", "last"), list(known_rows()))
@pytest.mark.lengthy
def test_the_known_answers_hold(row, last):
    orders = range(int(row["first"]), last + 1)
    done = cli("run", *shlex.split(row["search"]), "-n", f"{orders[0]}:{last}", "--json")
    summary = json.loads(done.stdout)
    found = {
        "graphs": [
            sum(c["graphs"] for c in summary["counts"] if c["vertices"] == n) for n in orders
        ],
        "values": [extreme["value"] for extreme in summary.get("extremes", ())],
    }
    for key in filter(row.get, found):
        assert found[key] == list(map(int, row[key].split()))[: len(orders)]


@pytest.mark.unsanitized
@pytest.mark.parametrize(
    ("orders", "options", "graphs"),
    [
        ("1:13", {"where": "not bipartite"}, [nx.cycle_graph(n) for n in range(3, 14, 2)]),
        (
            "1:9",
            {"where": "not planar", "min_degree": 3, "critical": "edges"},
            [nx.complete_graph(5), nx.complete_bipartite_graph(3, 3)],
        ),
        ("1:11", {"where": "chromatic_number > 3", "girth": 4}, [nx.mycielski_graph(4)]),
        lengthy("2:10", {"where": "not hamiltonian"}, [nx.petersen_graph()]),
    ],
)
def test_the_classical_critical_graphs(orders, options, graphs):
    found = earsearch.graphs("graphs", orders, **{"critical": "vertices", **options})
    assert classes(found) == classes(map(Graph.from_networkx, graphs))


@pytest.mark.parametrize(
    ("tree", "options", "share"),
    [
        ("vertices", {"where": "clique_number + triangles > 5", "critical": "vertices"}, 0.5),
        ("ears", {"where": "chromatic_index > 4", "critical": "edges"}, 0.5),
        ("vertices", {"girth": 4, "maximal": True}, 0.5),
    ],
)
def test_it_prunes(tree, options, share):
    plain = {key: options[key] for key in options.keys() - {"critical", "maximal"}}
    pruned, whole = (walk("biconnected", 9, keep=False, tree=tree, **o) for o in (options, plain))
    assert pruned.tally.visited < share * whole.tally.visited


@pytest.mark.parametrize("tree", TREES[:2])
def test_a_condition_may_fail_and_hold_again_as_isolated_vertices_are_added(tree):
    where, critical = "triangles and vertices != 4", ("vertices", "edges")
    found = walk("graphs", "1:6", tree=tree, where=where, critical=critical).solutions
    assert classes(found) == classes(["Bw", "Dw?"])


@pytest.mark.unsanitized
@pytest.mark.parametrize("tree", TREES[:2])
def test_the_larger_graphs_do_not_spoil_the_matchings_of_their_siblings(tree):
    options = {"max_degree": 3, "where": "perfect_matchings <= 4", "maximal": True}
    assert earsearch.count("connected", 14, tree=tree, **options) == 12974


def test_one_walk_serves_a_range_and_a_listing_keeps_its_order():
    counted = walk("connected", "1:8", keep=False).tally
    assert counted.visited <= sum(len(geng(n)) for n in range(1, 9))
    assert counted.visited < sum(
        walk("connected", n, keep=False).tally.visited for n in range(1, 9)
    )
    orders = [graph.order for graph in earsearch.graphs("connected", "1:6")]
    assert orders == sorted(orders)


CUBIC_PART = {
    "py": "prune = lambda g: max(g.degrees) > 4\nis_solution = lambda g: g.degrees.count(3) > 2\n",
    "c": """#include "earsearch_family.h"
static int with_degree(const earsearch_graph *g, int d) {
    int total = 0;
    for (int v = 0; v < g->order; v++)
        total += earsearch_degree(g, v) == d;
    return total;
}
int earsearch_prune(const earsearch_graph *g) { return with_degree(g, 5) > 0; }
int earsearch_is_solution(const earsearch_graph *g) { return with_degree(g, 3) > 2; }
""",
}


@pytest.mark.parametrize("language", CUBIC_PART)
@pytest.mark.parametrize("option", ["--critical vertices", "--critical edges", "--maximal"])
def test_a_family_is_asked_about_the_graphs_nearby(tmp_path, language, option):
    (file := tmp_path / f"own.{language}").write_text(CUBIC_PART[language])

    def meets(graph):
        return graph.degrees.count(3) > 2 and (option != "--maximal" or max(graph.degrees) < 5)

    def near(g):
        if option.endswith("vertices"):
            return (g.induced(set(g) - {v}) for v in g)
        return (g.toggled(*pair) for pair in (g.edges if "edges" in option else g.non_edges))

    graphs = map(Graph.from_graph6, geng("-cD4", 6))
    right = classes(g for g in graphs if meets(g) and not any(map(meets, near(g))))
    words = ("connected", "-n", 6, "--family", file, *option.split())
    assert right
    assert classes(cli("run", *words).stdout.split()) == right
    assert classes(cli("check", *words, "--why", input="\n".join(geng(6))).stdout.split()) == right


@pytest.mark.unsanitized
def test_verify_runs_no_family_unasked_and_says_what_that_leaves_out(tmp_path):
    (file := tmp_path / "f.py").write_text("LEAST = 3\nis_solution = lambda g: g.size >= LEAST\n")
    words = ("connected", "-n", 5, "--family", file, "--param", "LEAST=4")
    asked = campaign(tmp_path / "a", *words, "--where", "planar", *SHALLOW)
    assert "own tests were not run;" in cli("verify", asked).stdout
    critical = campaign(tmp_path / "b", *words, "--critical", "edges", *SHALLOW)
    assert "nor what depends on them" in cli("verify", critical).stdout
    assert "3 graphs meet the definition;" in cli("verify", critical, "--run-family").stdout


@pytest.mark.unsanitized
def test_verify_checks_a_critical_campaign_by_the_definition(tmp_path):
    words = ("connected", "-n", "7:8", "--where", "chromatic_number >= 4", "--critical", "edges")
    folder = campaign(tmp_path / "a", *words, *SHALLOW)
    assert collected(folder)["solutions"] == 2 + 5
    assert "7 graphs meet the definition" in cli("verify", folder).stdout
    cli("report", folder)
    assert (folder / "report.html").read_text().count("<circle") >= 2 * 7 + 5 * 8

    cli("plan", *words, "--jobs", 1, "--out", forged := tmp_path / "b")
    cli("work", forged)
    forge(forged, 0, solutions=b"F~~~w\n")
    assert "it is not critical" in cli("verify", forged, status=1).stdout


@pytest.mark.unsanitized
@pytest.mark.lengthy
def test_verify_checks_the_bounds_of_an_extremal_campaign(tmp_path):
    folder = campaign(
        tmp_path, "connected", "-n", "15:17", "--girth", 5, "--maximize", "edges", *SHALLOW
    )
    found = [(row["value"], row["graphs"]) for row in collected(folder)["extremes"]]
    assert found == [(26, 1), (28, 22), (31, 14)]
    assert "bounds    passed" in cli("verify", folder, "--time", "2s").stdout
    cli("report", folder)
    assert (folder / "report.html").read_text().count("<circle") >= 15 + 16

    verification = Verification(Folder(folder), 0, 0, False)
    caps = list((planned := Manifest.read(Folder(folder)).edge_caps).caps)
    caps[9] -= 1
    verification.manifest = verification.manifest._replace(
        edge_caps=planned._replace(caps=tuple(caps))
    )
    with pytest.raises(earsearch.errors.EarsearchError, match="14 edges on 10 vertices"):
        verification._bounds()


def test_a_planner_without_time_gives_loose_bounds_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr("earsearch.planning.plan.CAP_SECONDS", 0)
    monkeypatch.setattr(edge_caps, "_LATE_SECONDS", 0)
    with pytest.warns(UserWarning, match="no time to settle"):
        earsearch.plan("graphs", 11, forbid="C4", maximize="edges", out=tmp_path, jobs=2)
    earsearch.work(tmp_path)
    assert earsearch.collect(tmp_path)["extremes"] == [{"vertices": 11, "value": 18, "graphs": 11}]


@pytest.mark.unsanitized
def test_a_workflow_has_the_same_options(tmp_path):
    (file := tmp_path / "w.toml").write_text(
        '[search]\nsearch = "graphs"\nvertices = 7\nwhere = "not bipartite"\n'
        'critical = "edges"\nmaximal = true\nmax_degree = 2'
    )
    assert classes(cli("run", file).stdout.split()) == classes(
        [Graph.from_networkx(nx.cycle_graph(7))]
    )


@pytest.mark.unsanitized
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("graphs -n 5 --critical edges --girth 4", "needs a condition"),
        ("graphs -n 5 --critical edge --where planar", "edges"),
        ("reconstruction -n 5 --maximal", "answers no questions"),
    ],
)
def test_a_bad_search_is_refused(line, cause):
    assert cause in refusal("run", *line.split())
