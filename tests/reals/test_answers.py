"""Answers with reals: the published ones, with a user's floats, and however the search is run."""

import json
import math
import shutil
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import real_oracle
from support import (
    PATHS,
    classes,
    cli,
    collected,
    compiled,
    forge,
    geng,
    lengthy,
    make_search,
    thorough,
    verdicts,
)

import earsearch
from earsearch import Graph
from earsearch.campaign.folder import Folder
from earsearch.engines.kernel.binding import Kernel
from earsearch.errors import QuestionFailed
from earsearch.questions.scores import RealScore
from earsearch.reals import roots
from earsearch.results.verify import Verification

pytestmark = pytest.mark.filterwarnings("ignore:.*returns floats")
POSITIVE_SQUARES = "sum(x**2 for x in spectrum if x > 0)"


def eigenvalues(graph):
    return np.linalg.eigvalsh([[row >> w & 1 for w in graph] for row in graph.rows])


def positive_squares(graph):
    return sum(x * x for x in eigenvalues(graph) if x > 0)


def slack(graph):
    return positive_squares(graph) - (graph.order - 1)


def randic(graph):
    return sum((graph.degrees[v] * graph.degrees[w]) ** -0.5 for v, w in graph.edges)


@pytest.mark.parametrize("squares", [POSITIVE_SQUARES, lengthy(positive_squares)])
def test_the_trees_alone_have_the_least_positive_squares(squares):
    best = earsearch.extremes("connected", 8, minimize=squares)
    assert best == [{"vertices": 8, "value": 7, "graphs": 23}]
    assert classes(best.graphs) == classes(geng("-c", 8, "7:7"))


@pytest.mark.lengthy
def test_a_true_bound_has_no_counterexample(tmp_path):
    (file := tmp_path / "mine.py").write_text(
        "import numpy as np\n"
        "def mine(g):\n"
        "    values = np.linalg.eigvalsh([[row >> w & 1 for w in g] for row in g.rows])\n"
        "    return (values[values > 0] ** 2).sum()\n"
    )
    assert any(slack(Graph.from_graph6(text)) < 0 for text in geng("-c", 8, "7:7"))
    for words in (["--define", f"mine = {POSITIVE_SQUARES}"], ["--family", file]):
        done = cli("run", "connected", "-n", "2:8", *words, "--where", "mine < n - 1", "--json")
        summary = json.loads(done.stdout)
        assert (summary["solutions"], 10 < summary["close_calls"] < 48) == (0, True)
        assert f"\n{summary['close_calls']} close calls, " in done.stderr


def test_the_randic_index_has_531_values_on_7_vertices():
    ours, theirs = (earsearch.tally("connected", 7, one) for one in ("randic_index", randic))
    assert len(ours) == 531
    cells = [[(Fraction(r["values"][0]), r["graphs"]) for r in rows] for rows in (ours, theirs)]
    assert cells[0] == cells[1]
    for one in ("randic_index", randic):
        assert earsearch.tally("connected", 7, distinct=one).distinct[0]["values"] == 531


def test_floats_that_should_be_equal_share_a_cell():
    noisy = {2: 0.1 + 0.2, 3: 0.3, 4: 2.5, 5: 2.5000000000000004, 6: 1e8 - 1e-7, 1: 1e8, 0: -1e-16}
    rows = earsearch.tally("graphs", 4, lambda graph: noisy[graph.size])
    cells = [(row["values"][0], row["graphs"]) for row in rows]
    assert cells == [(0, 1), ("0.300000000", 5), ("5/2", 3), (10**8, 2)]


@pytest.mark.parametrize("text", ["mean / m", "2 ** (m / 2) * 2 ** (-m / 2) / 3"])
def test_an_exact_value_and_an_inexact_one_that_equals_it_share_a_cell(tmp_path, text):
    (file := tmp_path / "mine.py").write_text("def mean(g): return 2 * g.size / g.order\n")
    own = {"family": file} if "mean" in text else {}
    table = earsearch.tally("connected", 6, text, distinct=text, **own)
    assert ([row["values"] for row in table], table.distinct[0]["values"]) == ([["1/3"]], 1)
    assert earsearch.count("connected", 6, maximize="m", per=text, **own) == 1


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("rho / n**10", "1/262144"),
        ("1 / rho**9", "1/262144"),
        ("abs(1 - rho) / 7**9", "3/40353607"),
    ],
)
def test_a_float_that_misses_an_integer_gives_what_the_integer_gives(tmp_path, text, value):
    (file := tmp_path / "mine.py").write_text("def rho(g): return 4 + (g.size - 3) * 1e-15\n")
    table = earsearch.tally("graphs", 4, text, distinct=text, family=file)
    assert ([row["values"] for row in table], table.distinct[0]["values"]) == ([[value]], 1)


@pytest.mark.parametrize(("gap", "graphs"), [(1e-11, 11), (1e-8, 1)])
def test_floats_are_good_to_9_digits(gap, graphs):
    (row,) = earsearch.extremes("graphs", 4, maximize=lambda graph: 0.7 + gap * graph.size)
    assert row["graphs"] == graphs


@pytest.mark.parametrize("engine", ["kernel", "reference"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_chain_of_ties_is_an_error_or_leaves_just_those_that_tie_with_the_best(engine, sign):
    def drift(graph):
        return 0.7 + sign * 1.5e-9 * graph.size

    try:
        outcome = earsearch.count("graphs", 5, maximize=drift, engine=engine)
    except QuestionFailed as error:
        outcome = "too close to rank" in str(error) and "refused"
    assert outcome in (2, "refused")


def test_what_a_float_cannot_tell_is_no_answer(tmp_path):
    (file := tmp_path / "mine.py").write_text(
        "import numpy\n"
        "def huge(g): return 3.0 ** (40 + g.size)\n"
        "def third(g): return numpy.float32(900 + g.size) / 3\n"
    )
    assert earsearch.count("graphs", 4, family=file, where="3 * third != 900 + m") == 0
    with pytest.raises(QuestionFailed, match="too few digits are known"):
        earsearch.count("graphs", 4, family=file, where="huge % 2 == 1")
    with pytest.raises(QuestionFailed, match="too few digits are known"):
        earsearch.count("graphs", 4, maximize="10**100 + sqrt(2) + sqrt(m) / 10**25 - 10**100")


@pytest.mark.parametrize("asked", ["tally", "sum"])
@pytest.mark.parametrize(
    "text", ["2 ** (1 / m) + 10**150 - 10**150", "2 ** (1 / m) + 10**115 - 10**115", "2**(601/m)"]
)
def test_a_power_with_too_few_places_is_not_taken_for_a_fraction(asked, text):
    said = cli("run", "connected", "-n", 3, f"--{asked}", text, status=1).stderr
    assert "too few digits are known" in said


def test_a_graph_gives_no_float_for_a_real_with_too_few_digits():
    assert Graph.cycle(3).value("sqrt(2) + 10**60 - 10**60") == 2**0.5
    for size in ("10**115", "10**150"):
        with pytest.raises(QuestionFailed, match="too few digits are known"):
            Graph.cycle(3).value(f"sqrt(2) + {size} - {size}")


@pytest.mark.lengthy
@pytest.mark.parametrize(
    "where",
    [
        "spectrum[0] < sqrt(2) + 10**-130",
        "max(0, sqrt(2)**2 - 2 + 10**-130) > m",
        "sorted([sqrt(2)**2 - 10**-130, 2])[0] < 2 + m",
        "energy + floor(sqrt(2)**2 - 10**-130) > 5",
        "edges <= floor(sqrt(2)**2 - 10**-130)",
    ],
)
def test_no_verdict_that_rests_on_precision_goes_uncounted(where):
    done = cli("run", "graphs", "-n", 6, "--tree", "vertices", "--where", where, "--json")
    assert json.loads(done.stdout)["close_calls"]


@pytest.mark.parametrize("gap", ["1e-12", "1e-20", "1e-40"])
@pytest.mark.lengthy
def test_an_extreme_tells_apart_what_its_cell_does_not(gap):
    (row,) = earsearch.extremes(
        "graphs",
        6,
        maximize=f"{gap} * wiener_index + sqrt(2) * sqrt(max_degree)",
        where="connected",
    )
    assert row == {"vertices": 6, "value": "3.162277660", "graphs": 1}


@pytest.mark.parametrize(
    ("where", "counts"),
    [
        ("integral", [7, 22]),
        lengthy("integral", [7, 22, 24, 83]),
        thorough("integral", [7, 22, 24, 83, 113]),
        lengthy("spectrum[-1] >= -2", [291, 1410, 6804, 28113]),
        lengthy(f"{POSITIVE_SQUARES} <= n - 1", [11, 23, 47]),
        thorough(f"{POSITIVE_SQUARES} <= n - 1", [11, 23, 47, 106]),
    ],
)
def test_published_counts(where, counts):
    rows = earsearch.tally("connected", (7, 6 + len(counts)), "n", where=where)
    assert [row["graphs"] for row in rows] == counts


@pytest.mark.lengthy
def test_the_nullities_on_10_vertices():
    counts = [7860195, 2812669, 923899, 91895, 26383, 1130, 387, 8, 5]
    assert [row["graphs"] for row in earsearch.tally("connected", 10, "nullity")] == counts


@pytest.mark.parametrize("last", [lengthy(9), thorough(10)])
def test_the_greatest_energy(last):
    best = earsearch.extremes("connected", (7, last), maximize="energy")
    right = [(12, 2), ("14.325277863", 1), ("17.059978487", 1), (20, 1)]
    assert [(row["value"], row["graphs"]) for row in best] == right[: last - 6]


@pytest.mark.parametrize("text", ["sqrt(m)", lengthy("spectrum[1]"), lengthy("randic_index")])
def test_a_sum_is_right_to_9_places(text):
    formula = text.replace("randic_index", "sum((degree(u) * degree(v)) ** -0.5 for u, v in E)")
    terms = (real_oracle.value(formula, nx.from_graph6_bytes(one.encode())) for one in geng(6))
    (row,) = earsearch.tally("graphs", 6, sum=text).sums
    assert Fraction(row["values"][0]) == real_oracle.as_cell(sum(terms))


ASKED = ("connected", "-n", "4:6", "--where", f"{POSITIVE_SQUARES} >= n - 1", "--per", "m")
ASKED += ("--maximize", "randic_index", "--sum", "energy", "--tally", "spectrum[0] > sqrt(5)")


def figures(summary):
    cells = [(row["vertices"], row["values"], row["graphs"]) for row in summary["tally"]]
    return cells, *(summary[key] for key in ("counts", "extremes", "sums", "close_calls"))


@pytest.fixture(scope="module")
def usual():
    return figures(json.loads(cli("run", *ASKED, "--json", "--workers", 1).stdout))


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reals") / "campaign"
    cli("plan", *ASKED, "--jobs", 3, "--keep-graphs", "--out", folder)
    cli("work", folder)
    return folder


@pytest.mark.lengthy
def test_the_answer_is_the_same_on_each_instruction_set_and_by_each_method(usual):
    assert usual[-1] > 10
    ways = [({"EARSEARCH_PATH": path}, ()) for path in PATHS[:-1]] + [({"CC": "none"}, ())]
    ways += [({}, ("--plain",)), ({}, ("--engine", "reference")), ({}, ("--workers", 2))]
    for env, words in ways:
        assert figures(json.loads(cli("run", *ASKED, *words, "--json", env=env).stdout)) == usual


@pytest.mark.lengthy
@pytest.mark.parametrize("split", [("--jobs", 7), ("--jobs", 2, "--max-depth", 2)], ids=str)
def test_the_answer_is_the_same_for_any_split(usual, tmp_path, split):
    cli("plan", *ASKED, *split, "--out", tmp_path)
    cli("work", tmp_path)
    assert figures(collected(tmp_path)) == usual


@pytest.mark.lengthy
def test_collect_the_report_and_verify_give_the_close_calls(usual, worked, tmp_path):
    folder, said = shutil.copytree(worked, tmp_path / "c"), f"{usual[-1]} close calls, where reals"
    cli("report", folder)
    assert said in cli("collect", folder).stdout
    assert said in (folder / "report.html").read_text()
    found = verdicts(folder, status=0)
    assert said in found["ledger"][1]
    assert {name for name, (verdict, _) in found.items() if verdict != "passed"} == {"formula"}
    assert "2.914213562" in cli("export", folder, "--counts", "--format", "latex").stdout


@pytest.mark.lengthy
def test_verify_finds_an_extreme_that_is_wrong_in_its_30th_digit(worked, tmp_path):
    def change(tally):
        group, best = next(one for one in tally.extremes.items() if isinstance(one[1].value, str))
        wrong = RealScore(best.score.middle + Fraction(1, 10**30), best.score.radius, best.value)
        tally.extremes[group] = best._replace(score=wrong)

    forge(folder := shutil.copytree(worked, tmp_path / "c"), 0, change)
    found = verdicts(folder, "--time", 0, status=1)
    assert found["solutions"][0] == found["reruns"][0] == "FAILED"


@pytest.mark.lengthy
def test_verify_does_not_share_a_fault_of_our_intervals(monkeypatch, tmp_path):
    asked, refine = {"where": "spectrum[0]**2 == 5"}, roots.refine
    earsearch.plan("connected", 6, **asked, jobs=1, keep_graphs=True, out=tmp_path)
    assert earsearch.work(tmp_path, workers=1)
    assert earsearch.collect(tmp_path)["solutions"]
    monkeypatch.setattr(roots, "refine", lambda root, bits: refine(root, bits) - (1 << bits - 70))
    assert not earsearch.count("connected", 6, **asked)
    checks = Verification(Folder(tmp_path), 1, 0, False).checks()
    assert [one.name for one in checks if one.verdict != "passed"] == ["formula"]


def test_a_search_for_one_counterexample_counts_its_close_calls():
    words = ("connected", "-n", "4:6", "--where", f"{POSITIVE_SQUARES} < n - 1", "--json")
    whole, first = (json.loads(cli("run", *words, *more).stdout) for more in ((), ["--first"]))
    assert first["close_calls"] == whole["close_calls"] > 5


def test_a_walk_that_is_out_of_time_can_still_write_its_extreme():
    is_over, text = [], "sum(sqrt(len(S) + m) for S in subsets(V))"
    program = compiled(make_search("graphs", 8, maximize=text), None, False)
    checker = Kernel.checker(program._replace(is_abandoned=lambda: bool(is_over)))
    tally = checker.check(b"G?????\n")[1].tally
    is_over.append(True)
    right = sum(math.comb(8, k) * math.sqrt(k) for k in range(9))
    assert float(tally.to_json()["extremes"][0][2]) == pytest.approx(right, abs=1e-9)
