"""`earsearch verify` passes honest campaigns and fails the others."""

import pytest
from support import COUNTS, cli, forge, result_path

import earsearch
from earsearch import Graph
from earsearch.campaign import planner, rounds
from earsearch.campaign.folder import Folder
from earsearch.campaign.ledger import Ledger
from earsearch.searches.formulas.robinson import biconnected_counts


def verdicts(folder, *words, status):
    lines = cli("verify", folder, *words, status=status).stdout.splitlines()
    return {line[:10].strip(): (line[10:23].strip(), line[23:]) for line in lines}


def failures(folder, *words):
    found = verdicts(folder, *words, status=1)
    return {name: detail for name, (verdict, detail) in found.items() if verdict == "FAILED"}


def graphs_of(folder, job):
    result = Ledger.read(Folder(folder)).result(job)
    return result_path(folder, job).read_bytes()[: result.solution_bytes].decode().split()


def test_the_formula_reproduces_the_known_counts():
    assert biconnected_counts(18, 153) == COUNTS
    assert biconnected_counts(12, 15) == {
        k: c for k, c in COUNTS.items() if k[0] <= 12 and k[1] <= 15
    }


def test_an_honest_campaign_passes_every_check(finished):
    found = verdicts(finished, status=0)
    assert list(found) == ["ledger", "plan", "solutions", "formula", "reruns"]
    assert {verdict for verdict, _ in found.values()} == {"passed"}
    assert "1 were not rerun" in found["reruns"][1]


def test_verify_says_what_it_did_not_check(tmp_path):
    earsearch.plan("biconnected", 7, girth=4, out=tmp_path, jobs=2)
    earsearch.work(tmp_path)
    found = verdicts(tmp_path, "--sample", 0, status=0)
    skipped = [name for name, (verdict, _) in found.items() if verdict == "not checked"]
    assert skipped == ["solutions", "formula", "reruns"]


def test_a_forged_count_with_a_valid_checksum_fails(tmp_path):
    earsearch.plan("reconstruction", 8, out=tmp_path, jobs=2)
    earsearch.work(tmp_path)
    forge(tmp_path, 1, lambda tally: tally.counts.update({(8, 14): tally.counts[8, 14] - 1}))
    assert earsearch.collect(tmp_path)["complete"]
    found = failures(tmp_path)
    assert "8 vertices and 14 edges" in found["formula"]
    assert "a rerun of job 1 gives other figures" in found["reruns"]


def test_a_hidden_solution_fails_the_rerun(tmp_path):
    earsearch.plan("saturated", 7, r=4, out=tmp_path, jobs=1)
    earsearch.work(tmp_path)
    forge(tmp_path, 0, lambda tally: tally.counts.clear(), solutions=b"")
    assert failures(tmp_path).keys() == {"reruns"}


def test_a_missing_result_is_incomplete(finished):
    result_path(finished, 2).unlink()
    assert verdicts(finished, status=3)["ledger"][0] == "INCOMPLETE"


def test_a_job_dropped_from_the_plan_fails(tmp_path, monkeypatch):
    honest = planner.balanced_shares
    monkeypatch.setattr(planner, "balanced_shares", lambda *given: honest(*given)[1:])
    earsearch.plan("saturated", 8, r=4, out=tmp_path, jobs=3, tree="ears")
    assert earsearch.work(tmp_path)
    assert failures(tmp_path).keys() == {"plan"}


def test_a_root_dropped_between_rounds_fails(tmp_path, monkeypatch):
    honest = rounds.read_unfinished
    monkeypatch.setattr(rounds, "read_unfinished", lambda *given: honest(*given)[:-1] or ["Bw"])
    earsearch.plan("saturated", 9, r=4, out=tmp_path, jobs=1, max_depth=4, tree="ears")
    assert earsearch.work(tmp_path)
    assert "round 2 does not hold exactly the roots" in failures(tmp_path)["ledger"]


@pytest.mark.parametrize("fault", ["not 2-connected", "isomorphic to an earlier"])
def test_a_false_or_repeated_solution_fails(finished, fault):
    graphs = graphs_of(finished, 1)
    repeat = Graph.from_graph6(graphs[0]).induced(reversed(range(7))).to_graph6()
    graphs[-1] = "F~~w?" if fault == "not 2-connected" else repeat
    forge(finished, 1, solutions="".join(graph + "\n" for graph in graphs).encode())
    assert fault in failures(finished, "--sample", 0)["solutions"]


def campaign(folder, family="saturated", vertices="7:12", **options):
    earsearch.plan(family, vertices, out=folder, **{"jobs": 1, **options})
    assert earsearch.work(folder)
    return folder


@pytest.fixture
def two_opinions(tmp_path):
    return [
        campaign(tmp_path / tree, r=4, tree=tree) for tree in ("completions", "completions-max")
    ]


def test_two_trees_that_agree_pass_the_comparison(two_opinions):
    first, second = two_opinions
    found = verdicts(first, "--against", second, status=0)
    assert [found[name][0] for name in ("search", "trees", "counts", "graphs")] == ["passed"] * 4
    assert found["graphs"][1].startswith("both have the same 3 solutions")


def test_a_comparison_says_when_it_is_no_second_opinion(two_opinions):
    found = verdicts(two_opinions[0], "--against", two_opinions[0], status=0)
    assert found["trees"][0] == "not checked"


def test_a_comparison_names_the_graph_that_the_other_campaign_hides(two_opinions):
    first, second = two_opinions
    kept = "".join(graph + "\n" for graph in graphs_of(second, 0) if graph[0] != "F")
    forge(second, 0, lambda tally: tally.counts.pop((7, 14)), solutions=kept.encode())
    found = failures(first, "--against", second)
    assert found["counts"].startswith("on 7 vertices and 14 edges")
    assert found["graphs"].endswith(f"has 1 solution that {second} lacks, such as F}}hXw")


def test_a_comparison_finds_other_graphs_behind_equal_counts(finished, tmp_path):
    other = campaign(tmp_path / "other", "biconnected", 7, keep_graphs=True)
    graphs = graphs_of(other, 0)
    forge(other, 0, solutions="".join(g + "\n" for g in [graphs[1], *graphs[1:]]).encode())
    assert failures(finished, "--against", other).keys() == {"graphs"}


def test_a_comparison_fails_on_another_search_and_waits_for_a_missing_result(
    two_opinions, finished
):
    first, second = two_opinions
    assert "searches biconnected -n 7" in failures(first, "--against", finished)["search"]
    result_path(second, 0).unlink()
    assert verdicts(first, "--against", second, status=3)["counts"][0] == "INCOMPLETE"
