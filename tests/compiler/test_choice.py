"""The trial that chooses a tree, and the prunes that make one spelling as good as another."""

import json
import shlex
import time

import pytest
from support import PATHS, classes, cli, geng, walk

import earsearch
from earsearch.campaign.folder import Folder
from earsearch.campaign.manifest import Manifest
from earsearch.compiler.compile import compile_search
from earsearch.engines.opening import open_engine
from earsearch.spec.spec import read_spec

CLEAR_CASES = [
    (
        "graphs",
        18,
        {"edges": "0:32", "girth": 4, "where": "independence_number < 7"},
        "vertices-max",
    ),
    ("connected", 14, {"edges": 25, "chordal": True, "forbid": "K4"}, "vertices"),
    ("connected", 12, {"where": "regular", "forbid_induced": "4K1"}, "regular"),
    ("biconnected", 40, {"minimize": "edges"}, "ears"),
    ("biconnected", 24, {"edges": 27}, "ears"),
    ("biconnected", 40, {"edges": 42}, "ears"),
    ("biconnected", 64, {"girth": 40}, "ears"),
    ("biconnected", 48, {"girth": 30}, "ears"),
    ("biconnected", 64, {"edges": 67}, "ears"),
    ("biconnected", "10:18", {"edges": ":22", "min_degree": 3}, "vertices-max"),
    ("biconnected", 30, {"edges": "428:"}, "vertices"),
    ("graphs", 16, {"where": "clique_number >= 4", "first": True}, "vertices-max"),
    ("connected", 20, {"where": "edges < vertices"}, "trees"),
    # Samples of vertices-max die out in these, and make it look small.
    ("connected", 15, {"forbid": "C4"}, "vertices"),
    ("connected", 20, {"girth": 5, "edges": ":45"}, "vertices"),
    ("connected", 40, {"girth": 5}, "vertices"),
    # The solutions are so rare that a sample of the larger tree may be alone in drawing one.
    ("connected", 11, {"where": "chromatic_number >= 4", "critical": "edges"}, "vertices"),
    ("graphs", 10, {"where": "not planar", "critical": "edges"}, "vertices"),
    # Samples of both trees die out in these.
    ("connected", 19, {"edges": "38:41", "where": "matching_number <= 3 and perfect"}, "vertices"),
    ("connected", 21, {"forbid": "C4", "where": "bipartite and connectivity >= 3"}, "vertices"),
]


def compiled(search, order, **options):
    return compile_search(read_spec(search, {"vertices": order, **options}), False)


@pytest.mark.parametrize(("search", "order", "options", "tree"), CLEAR_CASES)
def test_a_tree_that_is_far_quicker_is_chosen_without_a_clock(
    monkeypatch, search, order, options, tree
):
    for clock in ("monotonic", "perf_counter", "thread_time", "process_time"):
        monkeypatch.setattr(time, clock, lambda: 0.0)
    assert compiled(search, order, **options).tree.name == tree


@pytest.mark.parametrize("tree", ["vertices", "vertices-max", "ears", "regular"])
@pytest.mark.parametrize(
    ("order", "where"),
    [
        (10, "chromatic_number <= 3 and planar"),
        (18, "perfect and max_degree <= 3"),
        (34, "girth > 5"),
    ],
)
def test_each_instruction_set_counts_the_same_work(monkeypatch, tree, order, where):
    program, efforts = (
        compiled("biconnected", order, where=f"{where} and regular", tree=tree),
        set(),
    )
    for path in PATHS:
        monkeypatch.setenv("EARSEARCH_PATH", path)
        engine = open_engine(program)
        efforts.add(engine.explore([(top, 999) for top in engine.tops], 3000).efforts)
    assert len(efforts) == 1
    assert sum(efforts.pop()[1:]) > 0


def test_the_trial_runs_nothing_of_the_users():
    seen = []
    graphs = earsearch.graphs("connected", 10, is_solution=seen.append, where=seen.append)
    assert not seen
    graphs.close()


def test_the_plain_search_gets_the_quickest_of_the_other_trees():
    program = compiled("biconnected", 24, edges=26, tree="auto", plain=True)
    assert (program.plain, program.tree.name) == (True, "vertices-max")


@pytest.mark.parametrize(
    ("where", "flags"),
    [
        ("edges <= vertices", lambda n: (n, f"0:{n}")),
        ("min_degree >= vertices - 3", lambda n: (f"-d{n - 3}", n)),
        ("not 2 * max_degree > vertices", lambda n: (f"-D{n // 2}", n)),
        ("edges == 2 * vertices - 3", lambda n: (n, 2 * n - 3)),
        ("1 + clique_number / 2 < 3", lambda n: ("-k", n)),
    ],
)
@pytest.mark.parametrize("orders", [(8, 8), (5, 8)])
def test_a_bound_that_moves_with_the_order_prunes_and_loses_nothing(where, flags, orders):
    right = [graph for n in range(orders[0], 9) for graph in geng(*flags(n))]
    found, whole = (
        walk("graphs", orders, tree="vertices", where=w) for w in (where, f"({where}) % 2")
    )
    assert classes(found.solutions) == classes(right)
    assert found.tally.visited < whole.tally.visited


@pytest.mark.parametrize(
    ("line", "prunes"),
    [
        (
            "connected -n 8 --where 'edges <= vertices'",
            ["edges <= vertices: prunes as -e 7:8 does"],
        ),
        (
            "connected -n 8 --where 'chromatic_number >= 4' --critical vertices",
            [
                "chromatic_number >= 4: prunes by looking ahead",
                "critical by vertices: prunes",
                "critical by vertices: prunes, as no vertex has all neighbours of another",
                "critical by vertices: prunes as --min-degree 3 --connectivity 2 does",
            ],
        ),
    ],
)
def test_every_prune_is_explained_stored_and_fingerprinted(tmp_path, line, prunes):
    assert cli("run", *shlex.split(line), "--count").stderr.splitlines()[1:] == prunes
    cli("plan", *shlex.split(line), "--jobs", 1, "--out", tmp_path)
    manifest = Manifest.read(Folder(tmp_path))
    assert [f"{prune.cause}: {prune.effect}" for prune in manifest.prunes] == prunes
    assert json.loads((tmp_path / "campaign.json").read_text())["format"] == 2
    assert manifest._replace(prunes=manifest.prunes[1:]).fingerprint != manifest.fingerprint


@pytest.mark.parametrize("key", ["maximize", "minimize"])
def test_the_first_extremal_graph_has_the_best_size(key):
    options = {key: "edges", "planar": True, "where": "chromatic_number == 4"}
    (first,) = earsearch.graphs("connected", 8, first=True, **options)
    assert classes([first]) <= classes(earsearch.extremes("connected", 8, **options).graphs)
    assert not [*earsearch.graphs("connected", 3, first=True, **options)]


@pytest.mark.lengthy
def test_an_estimate_gives_the_size_and_the_tree_and_runs_nothing(tmp_path):
    said = cli("run", "connected", "-n", 12, "--estimate", "--json", cwd=tmp_path).stdout
    estimate = json.loads(said)["estimate"]
    assert (estimate.keys(), [*tmp_path.iterdir()]) == ({"graphs", "cpu_seconds", "tree"}, [])
    assert 0.5 < estimate["graphs"] / 164_059_830_476 < 2
    assert 0.5 < earsearch.estimate("biconnected", 9, tree="ears")["graphs"] / 194_066 < 2
    assert "too big to ever finish" in cli("run", "graphs", "-n", 30, "--estimate").stdout
