"""Families in Python and C files."""

import json
import shlex

import networkx as nx
import pytest
from support import EXAMPLES, classes, cli, collected, geng, lengthy, refusal, thorough, walk

import earsearch
from earsearch.campaign import cutting

FAILING = {
    "raises.py": "def prune(graph):\n    return 1 / (graph.order - 3) < 0\n",
    "exits.py": "def is_solution(graph):\n    raise SystemExit\n",
    "crashes.c": "int earsearch_prune(const earsearch_graph *g) { return *(volatile int *)0; }",
    "aborts.c": "#include <stdlib.h>\nint earsearch_prune(const earsearch_graph *g) { abort(); }",
    "reports.c": "int earsearch_prune(const earsearch_graph *g) { return -1; }",
}
LOSSY = {
    "lossy.py": "def prune(graph):\n    return min(graph.degrees) < 3\n",
    "lossy.c": "int earsearch_prune(const earsearch_graph *g) { return g->size == g->order; }",
    "gap.py": "def contains(graph):\n    return graph.size != graph.order + 1\n",
}


@pytest.fixture
def family(tmp_path):
    def write(name, source, encoding="utf-8", newline=None):
        (tmp_path / name).write_text(source, encoding, newline=newline)
        return tmp_path / name

    return write


def geng_filtered(order, test):
    return classes(g for g in geng("-C", order) if test(nx.from_graph6_bytes(g.encode())))


@pytest.mark.parametrize("most", [7, lengthy(8), thorough(9)])
def test_the_planar_graphs_are_counted(most):
    said = cli("run", EXAMPLES / "planar.py", "-n", f"3:{most}", "--json").stdout
    counts = json.loads(said)["counts"]
    by_order = [sum(c["graphs"] for c in counts if c["vertices"] == n) for n in range(3, most + 1)]
    assert by_order == [1, 3, 9, 44, 294, 2893, 36496][: most - 2]  # OEIS A021103


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize("triangles", [0, 3])
def test_the_example_in_c_takes_its_parameter(triangles):
    found = walk(EXAMPLES / "few_triangles.c", 7, params={"TRIANGLES": triangles}).solutions
    assert classes(found) == geng_filtered(
        7, lambda g: sum(nx.triangles(g).values()) == 3 * triangles
    )


@pytest.mark.parametrize("length", [3, 4, 5])
def test_the_uniquely_saturated_example_follows_the_definition(length):
    def cycles(graph):
        return sum(len(cycle) == length for cycle in nx.simple_cycles(graph, length))

    def is_solution(graph):
        larger = (nx.Graph([*graph.edges, pair]) for pair in nx.non_edges(graph))
        return not cycles(graph) and all(cycles(other) == 1 for other in larger)

    found = walk(EXAMPLES / "uniquely_saturated.py", "3:7", params={"H": f"C{length}"}).solutions
    expected = [graph for n in range(3, 8) for graph in geng_filtered(n, is_solution)]
    assert sorted(classes(found).elements()) == sorted(expected) != []


@pytest.mark.lengthy
def test_contains_serves_a_family_that_only_some_deletions_stay_in(family):
    # A Hamiltonian graph grows from its cycle by chords, but not every removable edge is a chord.
    source = """
def contains(graph):
    def extend(path):
        if len(path) == graph.order:
            return graph.has_edge(path[-1], 0)
        return any(extend([*path, v]) for v in graph.neighbours(path[-1]) if v not in path)
    return extend([0])
"""
    assert earsearch.count(family("hamiltonian.py", source), 7) == 383  # OEIS A003216


@pytest.mark.parametrize("engine", ["kernel", "reference"])
def test_a_family_takes_parameters_and_constraints_on_both_engines(family, engine):
    path = family("low.py", "TOP = 2\ndef prune(graph):\n    return max(graph.degrees) > TOP\n")
    done = cli("run", path, "-n", 8, "--param", "TOP=3", "--girth", 4, "--engine", engine)
    assert classes(done.stdout.split()) == classes(geng("-CtD3", 8))
    assert "nearest known one is 'TOP'" in refusal("run", path, "-n", 8, "--param", "TPO=3")


@pytest.mark.parametrize("name", ["planar.py", "few_triangles.c"])
def test_a_family_reads_the_same_as_windows_saves_it(family, name):
    saved = family(name, (EXAMPLES / name).read_text(), "utf-16", "\r\n")
    assert earsearch.count(saved, 6) == earsearch.count(EXAMPLES / name, 6)


def test_the_graph_that_a_family_sees_is_immutable_and_complete():
    graph = next(earsearch.graphs("biconnected", 5, edges=7))
    with pytest.raises(AttributeError):
        graph.rows = ()
    other = nx.from_graph6_bytes(graph.to_graph6().encode())
    assert nx.utils.graphs_equal(graph.to_networkx(), other)
    assert (graph.order, set(graph.edges)) == (5, set(other.edges))
    assert graph.degrees == tuple(degree for _, degree in other.degree)


@pytest.mark.parametrize("name", FAILING)
def test_a_failing_family_shows_its_graph_and_gives_no_count(family, name):
    done = cli("run", family(name, FAILING[name]), "-n", 3, "--count", status=1)
    assert (done.stdout, "Bw" in done.stderr) == ("", True)


def test_a_family_that_fails_in_a_job_fails_the_campaign_and_shows_in_status(family, tmp_path):
    path = family("late.py", "def prune(graph):\n    assert graph.size != 9 or __file__[0] == '/'")
    cli("plan", path, "-n", 6, "--jobs", 1, "--out", tmp_path / "out")
    assert "AssertionError" in cli("work", tmp_path / "out", status=1).stderr
    assert "prune() failed on the graph E" in cli("status", tmp_path / "out", status=3).stdout
    assert collected(tmp_path / "out", status=3)["resubmissions_by_cause"] == {"failed": 3}


@pytest.mark.parametrize(
    ("name", "source", "cause"),
    [
        ("empty.py", "", "defines none"),
        ("typo.py", "def prune(graph)\n", "SyntaxError"),
        ("empty.c", "", "defines none"),
        ("typo.c", "int earsearch_prune(", "does not compile"),
    ],
)
def test_a_family_that_does_not_load_is_bad_input(family, name, source, cause):
    assert cause in cli("run", family(name, source), "-n", 5, status=2).stderr


@pytest.mark.parametrize("name", LOSSY)
def test_a_prune_that_loses_graphs_is_shown_up_by_audit_and_by_planning(family, tmp_path, name):
    path = family(name, LOSSY[name])
    lost = cli("audit", path, "-n", 6, status=1).stdout
    assert cli("check", path, "-n", "3:6", input=lost).stdout == lost
    assert cli("run", path, "-n", 4, "-e", 6).stdout == ""
    assert "loses graphs" in refusal("plan", path, "-n", 9, "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_sound_family_passes_the_audit():
    assert "reaches all 351 solutions" in cli("audit", EXAMPLES / "planar.py", "-n", 7).stderr


def test_planning_names_an_import_that_a_bare_node_lacks(tmp_path):
    said = cli("plan", EXAMPLES / "planar.py", "-n", 6, "--jobs", 2, "--out", tmp_path).stderr
    assert "need networkx" in said
    assert "container" in said
    cli("work", tmp_path)
    assert collected(tmp_path)["solutions"] == 44


def test_a_campaign_keeps_its_own_copy_of_the_family_and_refuses_another(family, tmp_path):
    path, out = family("all.py", "def prune(graph):\n    return False\n"), tmp_path / "out"
    earsearch.plan(path, 6, out=out, jobs=1)
    path.unlink()
    source = (out / "node/family.py").read_text()
    (out / "node/family.py").write_text(source.replace("False", "True"))
    assert "not the family that was planned" in cli("work", out, status=1).stderr
    (out / "node/family.py").write_text(source)
    cli("work", out)
    assert collected(out)["solutions"] == 56


def test_collecting_and_viewing_a_campaign_runs_none_of_its_code(family, tmp_path):
    trace, out = tmp_path / "ran", tmp_path / "out"
    path = family("spy.py", f"open({str(trace)!r}, 'w').close()\nprune = lambda graph: False\n")
    cli("plan", path, "-n", 5, "--jobs", 2, "--out", out)
    cli("work", out)
    trace.unlink()
    for name in ("worker.pyz", "libearsearch.so"):
        (out / "node" / name).unlink()
    for line in ("collect", "status", "export", "export -f json", "report", "verify"):
        cli(*shlex.split(line), out)
    assert not trace.exists()
    cli("verify", out, "--run-family")
    assert trace.exists()


def test_saving_the_family_during_planning_does_not_mix_two_versions(family, tmp_path, monkeypatch):
    path, cut = family("low.py", "prune = lambda graph: graph.size > 8"), cutting.balanced_shares

    def cut_and_save(*given):
        family("low.py", "prune = lambda graph: graph.size > 12")
        return cut(*given)

    monkeypatch.setattr(cutting, "balanced_shares", cut_and_save)
    earsearch.plan(path, 7, out=tmp_path / "out", jobs=2)
    assert (tmp_path / "out/node/family.py").read_text().endswith("> 8")
