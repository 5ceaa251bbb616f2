"""`earsearch verify` passes honest campaigns and fails the others."""

import gzip

import pytest
from support import (
    COUNTS,
    classes,
    forge,
    geng,
    graphs_of,
    nauty_tool,
    refusal,
    result_path,
    verdicts,
)

import earsearch
from earsearch import Graph
from earsearch.campaign import cutting, rounds
from earsearch.campaign.folder import Folder
from earsearch.campaign.ledger import Ledger
from earsearch.searches.formulas.robinson import biconnected_counts


def failures(folder, *words):
    found = verdicts(folder, *words, status=1)
    return {name: detail for name, (verdict, detail) in found.items() if verdict == "FAILED"}


def test_the_formula_reproduces_the_known_counts():
    assert biconnected_counts(18, 153) == COUNTS
    assert biconnected_counts(12, 15) == {
        k: c for k, c in COUNTS.items() if k[0] <= 12 and k[1] <= 15
    }


def test_an_honest_campaign_passes_every_check(finished):
    found = verdicts(finished, status=0)
    assert list(found) == ["ledger", "plan", "solutions", "formula", "complete", "reruns"]
    assert {verdict for verdict, _ in found.values()} == {"passed"}
    assert "1 was not rerun" in found["reruns"][1]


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


def test_a_hidden_solution_fails_the_plain_search_and_the_rerun(tmp_path):
    earsearch.plan("saturated", 7, r=4, out=tmp_path, jobs=1)
    earsearch.work(tmp_path)
    forge(tmp_path, 0, lambda tally: tally.counts.clear(), solutions=b"")
    assert failures(tmp_path).keys() == {"complete", "reruns"}


def test_a_missing_result_is_incomplete(finished):
    result_path(finished, 2).unlink()
    assert verdicts(finished, status=3)["ledger"][0] == "INCOMPLETE"


def test_a_job_dropped_from_the_plan_fails(tmp_path, monkeypatch):
    honest = cutting.balanced_shares
    monkeypatch.setattr(cutting, "balanced_shares", lambda *given: honest(*given)[1:])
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
    assert found["graphs"].endswith(f"has 1 solution that {second} lacks:\n  F}}hXw")


def test_a_comparison_finds_other_graphs_behind_equal_counts(finished, tmp_path):
    other = campaign(tmp_path / "other", "biconnected", 7, keep_graphs=True)
    graphs = graphs_of(other, 0)
    forge(other, 0, solutions="".join(g + "\n" for g in [graphs[1], *graphs[1:]]).encode())
    assert failures(finished, "--against", other).keys() == {"graphs"}


def test_a_comparison_fails_on_another_search_and_waits_for_a_missing_result(
    two_opinions, finished
):
    first, second = two_opinions
    found = verdicts(first, "--against", finished, status=1)
    assert "searches biconnected -n 7" in found["search"][1]
    assert (found["counts"][0], found["graphs"][0]) == ("FAILED", "FAILED")
    result_path(second, 0).unlink()
    assert verdicts(first, "--against", second, status=3)["counts"][0] == "INCOMPLETE"


@pytest.mark.parametrize(
    ("options", "are_equal"),
    [
        ({"forbid": ["K3"]}, True),
        ({"forbid": ["triangle", "Bw"]}, True),
        ({"forbid_induced": ["K3"], "forbid": ["K4"]}, False),
    ],
    ids=str,
)
def test_searches_that_are_spelt_differently_are_compared(tmp_path, options, are_equal):
    first = campaign(tmp_path / "a", "graphs", 6, girth=4, keep_graphs=True)
    second = campaign(tmp_path / "b", "graphs", 6, keep_graphs=True, **options)
    found = verdicts(first, "--against", second, status=0)
    assert found["search"][0] == ("passed" if are_equal else "not checked")
    for name in ("counts", "graphs"):
        assert found[name][0] == "passed"
        assert ("not shown equal" in found[name][1]) != are_equal


def test_a_list_from_elsewhere_is_compared_up_to_isomorphism(finished, tmp_path):
    theirs, file = nauty_tool("ranlabg", "-S1", graphs=geng("-C", 7)), tmp_path / "theirs.g6"
    file.write_bytes(gzip.compress("\r\n".join(nauty_tool("copyg", "-s", graphs=theirs)).encode()))
    assert "same 468" in verdicts(finished, "--against", file, status=0)["graphs"][1]

    file.write_text("\n".join([*theirs[2:], "F~~w?", "?", theirs[5]]))
    found = failures(finished, "--against", file)
    assert f"{theirs[5]} on line 469" in found["list"]
    ours, others = found["graphs"].split(f"\n{file} has 2 solutions that {finished} lacks:")
    assert classes(ours.split(":")[1].split()) == classes(theirs[:2])
    assert others.split() == ["F~~w?", "?"]

    file.write_text("Bw\nB\n")
    assert "theirs.g6, line 2" in refusal("verify", finished, "--against", file)
    assert "cannot read" in refusal("verify", finished, "--against", tmp_path / "none")


def test_a_list_is_compared_with_bare_counts_by_the_definition(tmp_path):
    folder, file = campaign(tmp_path / "a", "connected", 5), tmp_path / "theirs.g6"
    file.write_text("\n".join(geng("-c", 5)))
    assert verdicts(folder, "--against", file, status=0)["graphs"][0] == "passed"
    file.write_text("\n".join(geng("-c", 5)).replace(geng("-c", 5, "6:6")[0], "D~?"))
    found = failures(folder, "--against", file)
    assert (list(found), "D~?: it is not connected" in found["graphs"]) == (["graphs"], True)


def moved(tally, graphs):
    """From one cell to another, so that the total stays."""
    for cell, more in zip(tally.cells, (-graphs, graphs)):
        tally.cells[cell] = tally.cells[cell][0] + more, tally.cells[cell][1]


def with_example(tally, example):
    cell = next(iter(tally.cells))
    tally.cells[cell] = tally.cells[cell][0], example


def with_extreme(tally, **fields):
    tally.extremes[7,] = tally.extremes[7,]._replace(**fields)


@pytest.mark.parametrize(
    ("options", "change", "cause"),
    [
        ({"tally": "diameter"}, lambda t: moved(t, 100_000), "has -99"),
        ({"tally": "edges // 2"}, lambda t: moved(t, -1), "where edges // 2 is"),
        ({"tally": "diameter"}, lambda t: with_example(t, "F~~~w"), "but belongs to (7, 1)"),
        ({"tally": "diameter"}, lambda t: with_example(t, "F????"), "it is not connected"),
        ({"tally": "diameter"}, lambda t: with_example(t, 7), "is no graph"),
        (
            {"minimize": "edges"},
            lambda t: with_extreme(t, score=5),
            "it gives 5 as the least edges",
        ),
        ({"minimize": "radius"}, lambda t: with_extreme(t, sign=1), "is not the least"),
    ],
)
def test_a_table_that_cannot_be_true_fails_without_a_rerun(tmp_path, options, change, cause):
    campaign(tmp_path, "connected", 7, jobs=3, keep_graphs=False, **options)
    job = max(job for job in range(3) if Ledger.read(Folder(tmp_path)).result(job).tally.counts)
    assert job
    forge(tmp_path, job, change)
    found = failures(tmp_path, "--sample", 0)["tables"]
    assert (found.startswith(f"results/00/000/{job}.result: "), cause in found) == (True, True), (
        found
    )


@pytest.mark.parametrize("counts", [{(7, 9): -5}, {(8, 9): 1}])
def test_a_count_that_cannot_be_true_fails_without_a_rerun(tmp_path, counts):
    campaign(tmp_path, "connected", 7, girth=4, jobs=2)
    forge(tmp_path, 1, lambda tally: tally.counts.update(counts))
    assert "which cannot be" in failures(tmp_path, "--sample", 0)["ledger"]


def test_a_value_that_is_none_is_no_result(tmp_path):
    campaign(tmp_path, "connected", 7, minimize="radius", jobs=2)
    forge(tmp_path, 1, lambda tally: with_extreme(tally, score="low"))
    assert "is not a result of this format" in failures(tmp_path)["ledger"]
