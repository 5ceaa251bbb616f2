"""However a search is cut up, its parts add up to one unsplit run."""

import json
import subprocess
import sys
import tempfile
import tracemalloc
import weakref
from collections import Counter
from types import SimpleNamespace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from support import cli, compiled, make_search, walk

import earsearch
from earsearch.campaign.folder import Folder, result_file
from earsearch.campaign.ledger import Ledger, Standing
from earsearch.campaign.result import read_result, read_solutions
from earsearch.engines.opening import open_engine
from earsearch.engines.protocol import ANY_DEPTH, KINDS_PER_CLAN
from earsearch.results.checks import FAILED
from earsearch.results.verify import Verification
from earsearch.traversal import parts as dealing
from earsearch.traversal.estimate import Estimate, estimate_for_plan, estimate_tree
from earsearch.traversal.slices import Pace, Walk
from earsearch.traversal.split import balanced_shares

SEARCHES = [
    ("biconnected", "3:8", {}),
    ("biconnected", 12, {"edges": "13:15"}),
    ("biconnected", 9, {"min_degree": 3, "forbid": ["K2,3"]}),
    ("saturated", "5:9", {"r": 4, "tree": "ears"}),
    ("saturated", "5:12", {"r": 4}),
    ("graphs", "1:7", {"tree": "vertices-max"}),
    ("graphs", 12, {"min_degree": 8, "forbid_induced": ["K1,3"]}),
    ("reconstruction", 8, {}),
    ("reconstruction", 6, {"engine": "reference"}),
]


@settings(max_examples=7)
@given(
    search=st.sampled_from(SEARCHES),
    jobs=st.integers(1, 4),
    max_depth=st.none() | st.integers(3, 12),
    job_time=st.sampled_from([5e-3, 2e-2, 60]),
)
@example(search=("biconnected", "3:7", {}), jobs=1, max_depth=1, job_time=60)
@example(search=("biconnected", 7, {}), jobs=1, max_depth=None, job_time=1e-6)
@example(search=("saturated", "9:13", {"r": 4}), jobs=3, max_depth=9, job_time=5e-3)
@example(search=("graphs", 13, {"edges": "68:69"}), jobs=2, max_depth=5, job_time=5e-3)
@example(search=("biconnected", "3:8", {"tree": "ears"}), jobs=2, max_depth=7, job_time=5e-3)
@example(search=("reconstruction", 9, {}), jobs=3, max_depth=5, job_time=2e-2)
@example(search=("reconstruction", 10, {}), jobs=5, max_depth=None, job_time=0.1)
@pytest.mark.lengthy
def test_any_jobs_depth_and_time_give_the_totals_of_one_run(search, jobs, max_depth, job_time):
    family, vertices, options = search
    whole = walk(family, vertices, **options)
    sizing = {"jobs": jobs, "max_depth": max_depth, "job_time": job_time, "keep_graphs": True}
    with tempfile.TemporaryDirectory() as out:
        earsearch.plan(family, vertices, out=out, **sizing, **options)
        assert earsearch.work(out, workers=2)
        folder = Folder(out)
        standing = Standing(Ledger.read(folder))
        graphs = [g for r in standing for g in read_solutions(folder / result_file(r.job), r)]
        assert standing.tally.to_json() == whole.tally.to_json()
        assert Counter(graphs) == Counter(whole.solutions.decode().split())
        assert [c for c in Verification(folder, 2, 0, False).checks() if c.verdict == FAILED] == []
        if job_time == 1e-6 or max_depth == 1:
            assert len(standing.ledger.rounds) > 1


@pytest.mark.parametrize("order", [12, 20, 33, 64])
@pytest.mark.lengthy
def test_a_walk_that_restarts_at_every_node_is_the_same(order):
    # A restart forgets all that the kernel carries from a parent to its children.
    search = make_search("biconnected", order, (order, order + 6))
    engine = open_engine(compiled(search, "kernel", True, "ears"))
    stack, restarted = [(engine.tops[-1], ANY_DEPTH)], b""
    whole = engine.explore(stack, 400).solutions
    for _ in range(400):
        outcome = engine.explore([stack.pop()], 1)
        restarted += outcome.solutions
        stack += reversed(outcome.unfinished)
    assert whole.count(b"\n") == 400
    assert restarted == whole


@pytest.mark.parametrize("tree", ["vertices", "vertices-max"])
@pytest.mark.parametrize(
    ("order", "options"),
    [
        (14, {"min_degree": 5}),
        (24, {"perfect": True}),
        (14, {"forbid": ["C5"]}),
        (14, {"planar": True}),
        (13, {"forbid_induced": ["K1,3"], "chordal": True}),
    ],
)
def test_a_vertex_walk_that_restarts_at_every_node_is_the_same(tree, order, options):
    restart_at_every_node(tree, order, options)


@pytest.mark.parametrize(
    ("tree", "order", "options"),
    [
        ("vertices", "1:17", {"girth": 4, "forbid_induced": ["7K1"]}),
        ("vertices-max", "1:17", {"forbid": ["K5"], "forbid_induced": ["4K1"]}),
        ("vertices", 15, {"girth": 4, "maximal": True}),
        ("regular", 20, {"min_degree": 3, "max_degree": 3}),
        ("regular", 40, {"min_degree": 4, "max_degree": 4, "girth": 5}),
        ("regular", 44, {"min_degree": 41, "max_degree": 41}),
        ("trees", 20, {"edges": 19, "max_degree": 4}),
    ],
)
def test_so_is_any_other(tree, order, options):
    restart_at_every_node(tree, order, options)


def restart_at_every_node(tree, order, options):
    engine = open_engine(compiled(make_search("connected", order, **options), None, True, tree))
    stack, restarted = [(engine.tops[len(engine.tops) // 2 * (tree == "trees")], ANY_DEPTH)], b""
    whole = engine.explore(stack, 3000)
    for _ in range(3000):
        outcome = engine.explore([stack.pop()], 1)
        restarted += outcome.solutions
        stack += reversed(outcome.unfinished)
    assert (restarted, stack[::-1]) == (whole.solutions, whole.unfinished)


@pytest.mark.parametrize(
    "options", [{"forbid": ["P6"]}, {"forbid_induced": ["P3"]}, {"split": True}]
)
def test_the_witnesses_that_a_walk_remembers_do_not_change_its_tree(options):
    search = make_search("graphs", 11, "0:20", **options)
    engine = open_engine(compiled(search, None, False, "vertices-max"))
    level, visited = engine.tops, 0
    while level:
        outcome = engine.explore([(node, 1) for node in level], len(level))
        level, visited = [node for node, _ in outcome.unfinished], visited + outcome.tally.visited
    assert visited == engine.explore([(engine.tops[0], ANY_DEPTH)], 1 << 62).tally.visited


def test_a_kind_that_the_survey_missed_is_weighed_like_its_clan():
    estimate = Estimate(1e6, False, 1e-7, {KINDS_PER_CLAN: 20.0}, {1: 5000.0}, [1.0])
    sampled, missed, stranger = KINDS_PER_CLAN, KINDS_PER_CLAN + 1, 2 * KINDS_PER_CLAN
    assert [estimate.subtree_size(k, 0) for k in (sampled, missed, stranger)] == [20, 5000, 1]
    assert estimate.feared_size(sampled, 0) == 5000


@pytest.mark.parametrize(
    ("tree", "first_cpu", "surveys"),
    [("completions", 1, 2), ("completions", 0.1, 1), ("ears", 1, 1), ("ears", 1000, 2)],
)
def test_a_low_estimate_of_the_completion_tree_is_surveyed_again(
    monkeypatch, tree, first_cpu, surveys
):
    made = []

    def survey(engine, seconds=1.2):
        made.append(Estimate(first_cpu * (1 + len(made)), False, 1, {}, {}, []))
        return made[-1]

    monkeypatch.setattr("earsearch.traversal.estimate.estimate_tree", survey)
    engine = open_engine(compiled(make_search("saturated", 9, r=4), "kernel", False, tree))
    assert estimate_for_plan(engine) == made[-1]
    assert len(made) == surveys


@pytest.mark.lengthy
def test_the_completion_tree_is_estimated_within_a_factor_of_three(monkeypatch):
    """The survey's clock counts its work here, so the sample is the same on any machine."""
    engine, spent = open_engine(compiled(make_search("saturated", "9:16", r=5), None, False)), [0]

    def explore(roots, budget):
        outcome = engine.explore(roots, budget)
        spent[0] += 5e-5 * (outcome.tally.visited + 3 * len(roots))
        return outcome

    clock = SimpleNamespace(thread_time=lambda: spent[0])
    monkeypatch.setattr("earsearch.traversal.estimate.time", clock)
    timed = SimpleNamespace(tops=engine.tops, stride=engine.stride, explore=explore)
    whole = engine.explore([(top, ANY_DEPTH) for top in engine.tops], 1 << 62)
    assert 1 / 3 < estimate_for_plan(timed).nodes / whole.tally.visited < 3


@pytest.mark.parametrize(("vertices", "wanted"), [(3, 4), (5, 2), (5, 99), (7, 50), (8, 200)])
def test_a_tree_gives_the_jobs_asked_for_or_one_a_node(vertices, wanted):
    engine = open_engine(compiled(make_search("biconnected", vertices, None), "kernel", False))
    shares = balanced_shares(engine, estimate_tree(engine), wanted)
    assert len(shares) == min(wanted, walk("biconnected", vertices).tally.visited)
    assert all(share.subtrees or share.singles for share in shares)


@pytest.mark.parametrize(("vertices", "parts"), [(4, 5), (9, 3)])
def test_the_parts_of_a_run_hold_each_graph_once(vertices, parts):
    runs = (
        cli("run", "biconnected", "-n", vertices, "--part", f"{i}/{parts}") for i in range(parts)
    )
    found = Counter(graph for run in runs for graph in run.stdout.split())
    assert found == Counter(walk("biconnected", vertices).solutions.decode().split())


def test_several_workers_give_the_figures_of_one():
    summary = json.loads(cli("run", "reconstruction", "-n", 9, "--workers", 3, "--json").stdout)
    whole = walk("reconstruction", 9).tally
    assert (summary["checked"], summary["visited"]) == (111255, whole.visited)
    assert list(summary["told_apart"].values()) == whole.told_apart


@pytest.mark.parametrize(
    "line",
    [
        "biconnected -n 11 --job-time 2s",
        "biconnected -n 12 --max-depth 3",
        "biconnected -n 11 --tree ears --max-depth 10",
        "saturated -n 18 -r 5 --job-time 2s",
    ],
)
@pytest.mark.lengthy
def test_a_worker_stays_small_in_a_large_subtree(tmp_path, line):
    cli("plan", *line.split(), "--jobs", 1, "--keep-graphs", "--out", tmp_path)
    words = ["node/worker.pyz", "job", "node", "0", "jobs/00/000/0.job", "result", "a", "new"]
    subprocess.run([sys.executable, "-I", "-S", *words], cwd=tmp_path, check=True, timeout=120)
    result = read_result(tmp_path / "result")
    (tmp_path / "result").unlink()
    assert result.unfinished
    assert result.usage.memory_mb < 100


@pytest.mark.parametrize("nodes", [100, 3000])
def test_a_low_estimate_does_not_show_a_campaign_as_nearly_done(tmp_path, monkeypatch, nodes):
    def far_too_low(engine):
        return estimate_tree(engine)._replace(nodes=nodes)

    monkeypatch.setattr("earsearch.campaign.cutting.estimate_for_plan", far_too_low)
    earsearch.plan("biconnected", 8, out=tmp_path, jobs=4)
    assert earsearch.work(tmp_path)
    for job in (1, 2, 3):
        (tmp_path / result_file(job)).unlink()
    assert "about 25% done" in cli("status", tmp_path, status=3).stdout


@pytest.mark.parametrize("parts", [2, 3, 4, 10, 28])
def test_parts_that_are_dealt_in_stages_hold_each_graph_once(monkeypatch, parts):
    monkeypatch.setattr(dealing, "MOST_HANDS", 3)
    engine, found = open_engine(compiled(make_search("graphs", 9, ":17"), None, True)), []
    for index in range(parts):
        subtrees, singles = dealing.numbered_share(engine, index, parts)
        roots = [(node, 99) for node in subtrees] + [(node, 1) for node in singles]
        found.append(engine.explore(roots, 1 << 60).solutions.split())
    assert sorted(graph for part in found for graph in part) == sorted(
        walk("graphs", 9, ":17").solutions.split()
    )
    assert max(map(len, found)) < 2 * min(map(len, found))


@pytest.mark.parametrize(("index", "parts"), [(5, 100_000), (999_999, 1_000_000)])
@pytest.mark.lengthy
def test_a_part_of_very_many_needs_little_memory(index, parts):
    engine = open_engine(compiled(make_search("graphs", 12), None, False))
    tracemalloc.start()
    try:
        share = dealing.numbered_share(engine, index, parts)
        assert (bool(share.subtrees), tracemalloc.get_traced_memory()[1] < 50e6) == (True, True)
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("question", [{}, {"maximize": "diameter"}])
def test_a_finished_walk_frees_its_kernel_at_once(question):
    """A worker does thousands of jobs between two collections of garbage."""
    engine = open_engine(compiled(make_search("graphs", 6, **question), None, False))
    Walk(engine, [(top, ANY_DEPTH) for top in engine.tops], Pace(1000)).step()
    alive = weakref.ref(engine)
    del engine
    assert alive() is None
