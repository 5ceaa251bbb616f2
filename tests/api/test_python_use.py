"""earsearch from Python, as users of networkx, numpy, Sage and notebooks call it."""

import copy
import json
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from support import EXAMPLES, classes, cli, geng, refusal

import earsearch
from earsearch import BadInput, FamilyFailed, Graph
from earsearch.properties import nauty

FIVE = Graph.cycle(5)
HASTY = "def prune(graph):\n    return any(degree % 2 for degree in graph.degrees)\n"


class SageInteger:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


def test_a_graph_is_a_collection_of_its_vertices():
    assert (len(FIVE), 3 in FIVE, 5 in FIVE, "a" in FIVE) == (5, True, False, False)
    assert (list(FIVE), list(reversed(FIVE)), FIVE[0]) == ([0, 1, 2, 3, 4], [4, 3, 2, 1, 0], (1, 4))


def test_equality_hashing_pickling_and_the_constructor_stay():
    assert (
        FIVE == Graph(FIVE.rows) == Graph(rows=FIVE.rows) == copy.deepcopy(FIVE) != Graph.cycle(4)
    )
    assert hash(FIVE) == hash((FIVE.rows,))
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        assert pickle.loads(pickle.dumps(FIVE, protocol)) == FIVE
    released = b"\x80\x02cearsearch.graph\nGraph\nq\x00K\x06K\x05K\x03\x87q\x01\x85q\x02\x81q\x03."
    assert pickle.loads(released) == Graph.cycle(3)
    assert FIVE._replace() == Graph._make([FIVE.rows]) == Graph(**FIVE._asdict())


@pytest.mark.parametrize(
    ("edge", "cause"),
    [((0, 0), "loop"), ((0, 3), "0 to 2"), ((-1, 0), "0 to 2"), ((0, 1.5), "integers")],
)
def test_a_bad_edge_is_a_clear_error(edge, cause):
    with pytest.raises(BadInput, match=cause):
        Graph.from_edges(3, [edge])


@pytest.mark.parametrize("number", [np.int64, SageInteger])
def test_anything_with_an_index_is_an_integer(tmp_path, number):
    graph = Graph.from_edges(number(64), [(number(0), number(63))])
    assert graph.rows[0] == 1 << 63
    assert graph.has_edge(number(0), number(63))
    search = {"edges": (number(7), number(9)), "girth": number(4), "max_degree": number(5)}
    expected = len(geng("-CtD5", 7, "7:9"))
    assert earsearch.count("biconnected", number(7), workers=number(1), **search) == expected
    sizing = {"jobs": number(2), "max_depth": number(9), "job_time": number(60)}
    assert earsearch.plan("saturated", number(10), r=number(4), out=tmp_path, **sizing).jobs == 2
    assert json.loads((tmp_path / "campaign.json").read_text())["search"]["clique"] == 4


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
@pytest.mark.parametrize("header", [True, False])
def test_from_graph6_reads_what_networkx_writes(write, header):
    written = write(nx.cycle_graph(5), header=header)
    assert Graph.from_graph6(written) == Graph.from_graph6(written.decode()) == FIVE


def test_from_networkx_takes_any_labels_and_refuses_what_is_not_simple():
    assert Graph.from_networkx(nx.cycle_graph(["a", 7, (1, 2), frozenset(), 2.5])) == FIVE
    for graph in (nx.DiGraph([(0, 1)]), nx.Graph([("a", "a")]), nx.MultiGraph([(0, 1), (0, 1)])):
        with pytest.raises(BadInput):
            Graph.from_networkx(graph)


@pytest.mark.parametrize("graph", [FIVE, Graph(()), Graph((0,)), Graph((0, 0, 0))])
def test_a_graph_draws_itself(graph):
    drawing = ElementTree.fromstring(graph._repr_svg_())
    assert len(drawing.findall("{*}circle")) == graph.order
    assert drawing.find("{*}path").get("d").count("L") == graph.size


def count_triangles(order):
    return earsearch.count(EXAMPLES / "uniquely_saturated.py", order, params={"H": "C3"}, workers=2)


def test_a_family_is_counted_inside_a_pool():
    with multiprocessing.Pool(1) as pool:
        assert pool.map(count_triangles, [5, 10]) == [1, 1]


@pytest.mark.parametrize(("family", "flags"), [("graphs", "-D3"), ("biconnected", "-CD3")])
@pytest.mark.parametrize("test", ["prune", "prune_induced"])
def test_a_lambda_prunes(family, flags, test):
    found = earsearch.graphs(family, 8, **{test: lambda graph: max(graph.degrees) > 3})
    assert classes(found) == classes(geng(flags, 8))


def test_a_lambda_reaches_every_core_and_its_errors_show_the_graph():
    regular = earsearch.count(
        "connected", 9, workers=2, is_solution=lambda g: len({*g.degrees}) == 1
    )
    assert regular == 22  # OEIS A005177
    with pytest.raises(
        FamilyFailed, match=r"is_solution\(\) failed on the graph .*ZeroDivisionError"
    ):
        earsearch.count("graphs", 3, is_solution=lambda graph: 1 / graph.size)
    with pytest.raises(BadInput, match="graphs, connected or biconnected"):
        earsearch.count("saturated", 7, r=4, prune=bool)


@pytest.mark.parametrize("options", [{}, {"is_solution": lambda graph: True, "workers": 1}])
@pytest.mark.lengthy
def test_a_long_call_shows_progress_and_stops_on_an_interrupt(monkeypatch, options):
    shown = threading.Event()

    class Screen:
        def write(self, text):
            if "graphs visited" in text and not shown.is_set():
                shown.set()
                os.kill(os.getpid(), signal.SIGINT)

        def flush(self):
            pass

    monkeypatch.setattr(sys, "stderr", Screen())
    with pytest.raises(KeyboardInterrupt):
        earsearch.count("graphs", 13, progress=True, **options)


@pytest.mark.lengthy
def test_a_run_warns_of_a_prune_that_loses_graphs(tmp_path):
    (file := tmp_path / "hasty.py").write_text(HASTY)
    done = cli("run", file, "-n", 6, "--count")
    assert done.stderr.startswith("warning: hasty.py loses graphs")
    skipped = cli("run", file, "-n", 6, "--count", "--no-audit")
    assert (skipped.stdout, "warning" in skipped.stderr) == (done.stdout, False)
    with pytest.warns(UserWarning, match="the prune loses graphs"):
        earsearch.count("connected", 5, prune=lambda graph: graph.size == 1)


def test_the_quick_audit_needs_no_standard_output(monkeypatch):
    monkeypatch.setattr("sys.stdout", None)
    with pytest.warns(UserWarning, match="the prune loses graphs"):
        earsearch.count("connected", 5, prune=lambda graph: graph.size == 1)


@pytest.mark.parametrize("harm", ["print('noise'); os.abort()", "time.sleep(600)"])
def test_the_quick_audit_cannot_harm_a_run(tmp_path, harm):
    (file := tmp_path / "touchy.py").write_text(
        "import os, time\n\ndef prune(graph):\n    return max(graph.degrees) > 3\n\n"
        f"def is_solution(graph):\n    if prune(graph):\n        {harm}\n    return True\n"
    )
    assert cli("run", file, "-n", 6, "--count").stdout == f"{len(geng('-CD3', 6))}\n"


def family_with_helpers(folder, top):
    (folder / "tools").mkdir(parents=True)
    (folder / "family.py").write_text("import helper\n\nprune = helper.too_dense\n")
    (folder / "helper.py").write_text(
        "def too_dense(graph):\n    from tools import limits\n"
        "    return max(graph.degrees) > limits.TOP\n",
        "utf-16",
    )
    (folder / "tools/limits.py").write_text("from .values import TOP\n")
    (folder / "tools/values.py").write_text(f"TOP = {top}\n")
    return folder / "family.py"


def test_each_family_imports_the_helpers_beside_it(tmp_path):
    for top in (3, 4):
        family = family_with_helpers(tmp_path / str(top), top)
        assert earsearch.count(family, 7) == len(geng(f"-CD{top}", 7))
    assert "helper" not in sys.modules


@pytest.mark.parametrize("language", ["py", "c"])
def test_a_campaign_keeps_ships_and_checks_the_helpers(tmp_path, language):
    family, out = family_with_helpers(tmp_path / "mine", 3), tmp_path / "out"
    if language == "c":
        (family := family.with_suffix(".c")).write_text(
            '#include "tools/top.h"\nint earsearch_prune(const earsearch_graph *g) {\n'
            "for (int v = 0; v < g->order; v++) if (earsearch_degree(g, v) > TOP) return 1;\n"
            "return 0; }\n"
        )
        (family.parent / "tools/top.h").write_text("#define TOP 3\n")
    assert "warning" not in cli("plan", family, "-n", 7, "--jobs", 2, "--out", out).stderr
    family.parent.rename(tmp_path / "gone")
    assert earsearch.work(out)
    assert earsearch.collect(out)["solutions"] == len(geng("-CD3", 7))
    assert "node/helpers.json" in (out / "dag/job.sub").read_text()
    assert "reruns    passed" in cli("verify", out, "--run-family").stdout
    helpers = out / "node/helpers.json"
    helpers.write_text(helpers.read_text().replace("3", "4"))
    assert "helpers.json is not the family" in cli("verify", out, "--run-family").stdout


def test_calls_to_nauty_leave_nothing_behind():
    def blocks_after(calls):
        for _ in range(calls):
            nauty.certificate(FIVE), nauty.canonical_order(FIVE), nauty.group(FIVE)
        return sys.getallocatedblocks()

    assert -blocks_after(100) + blocks_after(3000) < 500


@pytest.mark.parametrize(
    ("edges", "graphs"), [("12:0", 311), ("12:", 311), (":11", 468 - 311), ((12, None), 311)]
)
def test_a_range_of_edges_may_be_open(edges, graphs):
    assert earsearch.count("biconnected", 7, edges=edges) == graphs
    assert earsearch.count("graphs", 7, edges="0:0") == 1


def test_names_in_any_case_and_numbers_in_quotes_mean_the_same(tmp_path):
    words = ("-n", 7, "-e", "12:0", "--tree", "Ears", "--engine", "KERNEL", "--count")
    assert cli("run", "Biconnected", *words).stdout == "311\n"
    (file := tmp_path / "mine.toml").write_text(
        '[Search]\nFamily = "Saturated"\nvertices = "7"\nr = "4"\n'
        '[jobs]\njobs = "2"\nkeep_graphs = "True"\n[site]\nprofile = "OSPool"\n'
    )
    assert cli("plan", file, "--out", tmp_path / "out").stdout.startswith("Planned 2 jobs")
    assert cli("run", "Saturated-K4", "-n", 7).stdout == "F}hXw\n"
    assert "a number or a range" in refusal("run", "graphs", "-n", "7:")
