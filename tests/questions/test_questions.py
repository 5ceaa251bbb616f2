"""Questions through every door: the commands, the functions, family files and campaigns."""

import csv
import json
import random
import signal
import sqlite3
import time
from collections import Counter

import networkx as nx
import pytest
from support import campaign, classes, cli, collected, forge, geng, refusal, start

import earsearch
from earsearch import Graph

LEAVES = {
    "py": "def leaves(graph):\n    return graph.degrees.count(1)\n",
    "c": """#include "earsearch_family.h"
int leaves(const earsearch_graph *g) {
    int total = 0;
    for (int v = 0; v < g->order; v++)
        total += earsearch_degree(g, v) == 1;
    return total;
}""",
}
ASKED = ("connected", "-n", "6:7", "--where", "clique_number < 4")


def as_networkx(text):
    return nx.from_graph6_bytes(text.encode())


def table(summary):
    return {(row["vertices"], *row["values"]): row["graphs"] for row in summary["tally"]}


def answer(*words, **options):
    return json.loads(cli(*words, "--json", **options).stdout)


@pytest.fixture(scope="module")
def diameters():
    graphs = map(as_networkx, geng("-ck", 6) + geng("-ck", 7))
    return Counter((len(graph), nx.diameter(graph)) for graph in graphs)


def test_a_tally_is_the_same_from_run_parts_check_a_workflow_and_python(diameters, tmp_path):
    words = (*ASKED, "--tally", "diameter")
    summary = answer("run", *words)
    assert table(summary) == diameters
    for row in summary["tally"]:
        assert [nx.diameter(as_networkx(row["example"]))] == row["values"]
    parts = (Counter(table(answer("run", *words, "--part", f"{i}/3"))) for i in range(3))
    assert sum(parts, Counter()) == diameters
    given = "\n".join(geng(6) + geng(7))
    for flags in ([], ["--why"]):
        assert table(answer("check", *words, *flags, input=given)) == diameters
    (file := tmp_path / "w.toml").write_text(
        '[search]\nsearch = "connected"\nvertices = "6:7"\n'
        'where = "clique_number < 4"\ntally = "diameter"'
    )
    assert table(answer("run", file)) == diameters
    for asked in ("diameter", lambda graph: nx.diameter(graph.to_networkx())):
        rows = earsearch.tally("connected", "6:7", asked, where="clique_number < 4")
        assert table({"tally": rows}) == diameters
    lines = cli("run", *words).stdout.splitlines()
    assert lines[0].split() == ["vertices", "diameter", "graphs", "example"]
    assert len(lines) == 1 + len(diameters)


@pytest.mark.parametrize("workers", [1, 2])
def test_first_gives_one_graph_of_the_least_order_or_none(workers):
    words = ("run", "connected", "--girth", 4, "--where", "chromatic_number > 3", "--first")
    (found,) = cli(*words, "-n", "1:13", "--workers", workers).stdout.split()
    assert nx.is_isomorphic(as_networkx(found), nx.mycielski_graph(4))
    assert cli(*words, "-n", "1:10", "--workers", workers).stdout == ""


def test_check_picks_the_first_and_the_best_of_a_file():
    given = "\n".join(graphs := geng("-c", 6))
    paths = [text for text in graphs if nx.diameter(as_networkx(text)) >= 4]
    words = ("check", "graphs")
    assert cli(*words, "--where", "diameter >= 4", input=given).stdout.split() == paths
    assert cli(*words, "--where", "diameter >= 4", "--first", input=given).stdout.split() == [
        paths[0]
    ]
    best = cli(*words, "--maximize", "diameter", input=given).stdout.split()
    assert classes(best) == classes([Graph.from_networkx(nx.path_graph(6))])


@pytest.mark.parametrize("language", LEAVES)
def test_a_family_file_defines_invariants(tmp_path, language):
    (file := tmp_path / f"own.{language}").write_text(LEAVES[language])
    counts = (Graph.from_graph6(text).degrees.count(1) for text in geng("-c", 7))
    expected = Counter((7, count) for count in counts if count)
    words = ("connected", "-n", 7, "--family", file, "--where", "leaves > 0", "--tally", "leaves")
    assert table(answer("run", *words)) == expected
    assert table(answer("check", *words, input="\n".join(geng(7)))) == expected
    cli("plan", *words, "--jobs", 2, "--out", tmp_path / "out")
    cli("work", tmp_path / "out")
    assert table(collected(tmp_path / "out")) == expected
    assert "tables    passed" in cli("verify", tmp_path / "out", "--run-family").stdout
    assert "leaves" in refusal("run", *words[:5], "--tally", "leafs")


def test_a_campaign_returns_its_table_to_the_database_and_the_exports(diameters, tmp_path):
    folder = campaign(tmp_path / "a", *ASKED, "--tally", "min(diameter, 9)", "--max-depth", 1)
    summary = collected(folder)
    assert (table(summary), summary["rounds"] > 1) == (diameters, True)
    database = sqlite3.connect(folder / "results.db")
    stored = database.execute("select vertices, cell, graphs from tallies").fetchall()
    database.close()
    assert {(n, *json.loads(cell)): graphs for n, cell, graphs in stored} == diameters
    heading, *rows = csv.reader(cli("export", folder, "--format", "csv").stdout.splitlines())
    assert heading == ["vertices", "min(diameter, 9)", "graphs", "example"]
    assert {(int(n), int(value)): int(graphs) for n, value, graphs, _ in rows} == diameters
    assert table(json.loads(cli("export", folder, "--format", "json").stdout)) == diameters
    row = " & ".join(str(diameters[7, value]) for value in range(2, 7))
    assert f"\n7 & {row} & 536" in cli("export", folder, "--format", "latex").stdout

    other = campaign(
        tmp_path / "b", *ASKED, "--tally", "min(diameter, 9)", "--tree", "vertices-max"
    )
    assert "FAILED" not in cli("verify", folder, "--against", other).stdout


def move_a_graph(tally):
    (one, (a, first)), (two, (b, second)) = sorted(tally.cells.items())[-2:]
    tally.cells.update({one: (a + 1, first), two: (b - 1, second)})


def add_a_graph(tally):
    tally.add_cell(min(tally.cells), 1, "")


def swap_examples(tally):
    (one, (a, first)), (two, (b, second)) = sorted(tally.cells.items())[-2:]
    tally.cells.update({one: (a, second), two: (b, first)})


@pytest.mark.parametrize(
    ("change", "check"),
    [(add_a_graph, "tables"), (swap_examples, "tables"), (move_a_graph, "reruns")],
)
def test_verify_finds_a_forged_table(tmp_path, change, check):
    folder = campaign(tmp_path, "connected", "-n", 7, "--tally", "radius")
    forge(folder, 0, change)
    said = cli("verify", folder, "--sample", 3, status=1).stdout
    assert [check, "FAILED"] in [line.split()[:2] for line in said.splitlines()]


def test_a_campaign_keeps_just_the_extremal_graphs(tmp_path):
    words = ("graphs", "-n", "5:9", "--forbid", "C4", "--maximize", "edges")
    folder = campaign(tmp_path, *words, "--max-depth", 2)
    found = [(row["value"], row["graphs"]) for row in collected(folder)["extremes"]]
    assert found == [(6, 1), (7, 4), (9, 5), (11, 5), (13, 10)]
    sizes = (f"{size}:{size}" for size, _ in found)
    expected = [text for n, size in enumerate(sizes, 5) for text in geng("-f", n, size)]
    assert classes(cli("export", folder).stdout.split()) == classes(expected)
    assert classes(earsearch.extremes("graphs", "5:9", forbid="C4", maximize="edges").graphs) == (
        classes(expected)
    )
    assert "FAILED" not in cli("verify", folder).stdout


@pytest.mark.parametrize("name", ["perfect_matchings", 'copies("P16")'])
@pytest.mark.lengthy
def test_ctrl_c_ends_a_hard_invariant(tmp_path, name):
    graph = Graph.from_networkx(nx.gnp_random_graph(64, 0.5, random.Random(1)))
    (file := tmp_path / "hard.g6").write_text(graph.to_graph6() + "\n")
    with start("check", "graphs", file, "--tally", name) as process:
        time.sleep(2)
        assert process.poll() is None
        process.send_signal(signal.SIGINT)
        assert process.wait(20) == 130


@pytest.mark.lengthy
@pytest.mark.parametrize("text", ['copies("P16")', "sum(edges(G - S) % 3 for S in subsets(V))"])
def test_a_job_that_one_graph_keeps_past_its_time_says_so(tmp_path, text):
    (file := tmp_path / "f.py").write_text(
        "import os\nis_solution = lambda g: 'HARD' in os.environ"
    )
    words = ("graphs", "-n", 40, "-e", 780, "--family", file, "--tally", text)
    cli("plan", *words, "--jobs", 1, "--job-time", "1s", "--out", tmp_path / "out")
    done = cli("work", tmp_path / "out", status=1, env={"HARD": "1"})
    assert "--job-time" in done.stderr


@pytest.mark.parametrize("where", ["girth >= 5", "girth % 2 == 1"])
def test_a_function_that_a_built_in_name_hides_gets_a_warning(tmp_path, where):
    (file := tmp_path / "g.py").write_text("def girth(g): return 9\nis_solution = girth\n")
    said = cli("run", "biconnected", "-n", 5, "--family", file, "--where", where).stderr
    assert "girth in an expression is the built-in property" in said
