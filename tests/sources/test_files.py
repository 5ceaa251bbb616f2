"""Files in the place of a tree give the answer of `check`, however they are cut."""

import gzip
import json
import lzma
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sources import piped
from support import answers, cli, collected, forge, geng, refusal, verdicts

import earsearch
from earsearch.campaign import cutting, rounds
from earsearch.campaign.folder import Folder
from earsearch.campaign.ledger import Ledger
from earsearch.engines.opening import open_engine
from earsearch.engines.program import Program
from earsearch.engines.protocol import ANY_DEPTH
from earsearch.engines.sources.file_tree import as_lines
from earsearch.engines.trees import FILE
from earsearch.searches.search import Search

QUESTION = ("--where", "girth < 5", "--tally", "chromatic_number")
TOO_LARGE = nx.to_sparse6_bytes(nx.cycle_graph(70), header=False)
WAITING = """
import glob, multiprocessing, os, time

def is_solution(graph):
    open(f"{os.getpid()}.pid", "w").close()
    for _ in range(100):  # a worker waits for the other
        time.sleep(0.03)
        if not multiprocessing.parent_process() or len(glob.glob("*.pid")) > 2:
            break
    return True
"""


@pytest.fixture
def listed(tmp_path):
    text = "".join(graph + "\n" for order in (3, 7) for graph in geng("-c", order))
    (path := tmp_path / "graphs.g6.gz").write_bytes(gzip.compress(text.encode()))
    return path


def jobs_of(folder):
    ledger = Ledger.read(Folder(folder))
    shares = (ledger.job(job).share for job in ledger.rounds[0].jobs)
    return [b"".join(map(as_lines, share.subtrees)).decode().split() for share in shares]


@pytest.mark.parametrize(
    "how", [("--workers", 1), ("--workers", 3), ("--engine", "reference", "--workers", 2)]
)
@pytest.mark.parametrize("extreme", [(), ("--maximize", "triangles", "--per", "radius")])
def test_a_run_gives_the_answer_of_check(listed, how, extreme):
    said = cli("run", "graphs", "--from", listed, *QUESTION, *extreme, *how, "--json").stdout
    assert answers(json.loads(said)) == piped(f"gzip -dc {listed}", *QUESTION, *extreme)
    assert json.loads(said)["given"] == 855


def test_files_of_several_formats_come_out_in_graph6_and_in_their_order(tmp_path):
    (tmp_path / "a.xz").write_bytes(lzma.compress(b">>sparse6<<:Bd~\r\n\r\n:Bc\r\n"))
    (tmp_path / "b").write_text("1: 2 3\n2: 1 3\n3: 1 2\n", "utf-16")
    words = ("--from", "a.xz", "--from", "-", "--from", "b", "--workers", 1)
    done = cli("run", "graphs", *words, input="C~\n?\n", cwd=tmp_path)
    assert done.stdout.split() == ["Bg", "Bo", "C~", "Bw"]
    assert done.stderr.startswith("4 graphs from a.xz and standard input and b (tree: file")


def test_the_functions_take_a_source(listed):
    assert earsearch.count("biconnected", source=listed) == 469
    assert earsearch.count("connected", 3, source=[str(listed)], is_solution=bool) == 2
    assert earsearch.estimate("graphs", source=listed)["graphs"] == 855
    (first,) = earsearch.graphs("graphs", source=listed, where="girth == 7", first=True)
    assert first.degrees == (2,) * 7
    assert (
        earsearch.tally("graphs", 7, source=listed, distinct="characteristic_polynomial").distinct
        == earsearch.tally("connected", 7, distinct="characteristic_polynomial").distinct
    )


@pytest.mark.parametrize("key", ["from", "source"])
def test_a_workflow_names_its_files_from_its_own_folder(listed, key):
    (workflow := listed.with_name("w.toml")).write_text(
        f'[search]\nsearch = "graphs"\n{key} = "{listed.name}"'
    )
    assert cli("run", workflow, "--count").stdout == "855\n"


@pytest.mark.parametrize("command", ["run", "plan"])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"Bw\n\nI?AA\nBw\n", "line 3: the line is cut off"),
        (b"Bw\n" + TOO_LARGE, "line 2: the graph has 70 vertices, and the limit is 64; give -n"),
        (gzip.compress(b"Bw\n" * 99)[:-9], "is truncated"),
    ],
    ids=["cut", "large", "packed"],
)
def test_a_file_with_a_fault_gives_no_answer(tmp_path, command, content, cause):
    (tmp_path / "f").write_bytes(content)
    out = ("--out", "c") if command == "plan" else ("--count",)
    assert cause in refusal(command, "graphs", "--from", "f", *out, cwd=tmp_path)
    assert not (tmp_path / "c").exists()


def test_with_n_a_larger_graph_is_passed_over(tmp_path):
    (tmp_path / "f").write_bytes(TOO_LARGE + b"Bw\n")
    done = cli("run", "graphs", "-n", "1:64", "--from", tmp_path / "f")
    assert (done.stdout, "2 graphs were read" in done.stderr) == ("Bw\n", True)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("run graphs --from missing", "No such file"),
        ("run graphs --from .", "it is a folder"),
        ("run graphs --from f --from ./f", "counted twice"),
        ("run reconstruction --from f", "has no --from"),
        ("run graphs --from f --first --maximize edges", "cannot stop at --first"),
        ("plan graphs --from f --out c", "there is no graph in f"),
    ],
)
def test_what_cannot_be_done_with_files_is_refused(tmp_path, words, cause):
    (tmp_path / "f").touch()
    assert cause in refusal(*words.split(), cwd=tmp_path)


@settings(max_examples=60)
@given(
    st.integers(1, 70),
    st.just(ANY_DEPTH) | st.integers(1, 9),
    st.lists(st.integers(1, 9), max_size=9),
)
def test_slices_change_nothing_and_each_graph_is_judged_or_handed_back(number, depth, budgets):
    graphs = geng(6)[:number]
    engine = open_engine(Program(Search("graphs", 1, 64, 0, 2016), FILE, keep_graphs=True))
    roots, found = [(",".join(graphs), depth)], b""
    whole = engine.explore(roots, sum(budgets))
    for budget in budgets:
        outcome = engine.explore(roots, budget)
        roots, found = outcome.unfinished, found + outcome.solutions
    assert (found, roots) == (whole.solutions, whole.unfinished)
    left = [graph for word, _ in roots for graph in word.split(",")]
    assert sorted(found.decode().split() + left) == sorted(graphs)
    assert depth < 7 or found.decode().split() + left == graphs


@pytest.mark.lengthy
def test_a_campaign_needs_the_file_no_more_and_takes_several_rounds(listed, tmp_path, monkeypatch):
    expected, folder = piped(f"gzip -dc {listed}", *QUESTION), tmp_path / "c"
    monkeypatch.setattr(cutting, "_WORDS_PER_JOB", 4)
    sizing = {"jobs": 2, "max_depth": 3, "keep_graphs": True}
    earsearch.plan(
        "graphs", source=listed, where=QUESTION[1], tally=QUESTION[3], out=folder, **sizing
    )
    listed.unlink()
    monkeypatch.setattr(rounds, "MOST_ROOTS_PER_ROUND", 1)
    assert earsearch.work(folder)
    summary = collected(folder)
    assert (answers(summary), summary["rounds"] > 2, summary["tree"]) == (expected, True, "file")
    checks = verdicts(folder, status=0)
    assert {name for name, one in checks.items() if one[0] != "passed"} == {"formula", "complete"}
    assert "855 graphs were read" in cli("report", folder, "-o", "-").stdout

    def lose_one(tally):
        tally.given -= 1

    forge(folder, summary["jobs"]["total"] - 1, lose_one)
    assert "judged 854 of the 855" in verdicts(folder, status=1)["plan"][1]


def test_verify_finds_a_plan_that_lost_a_graph(listed, tmp_path, monkeypatch):
    monkeypatch.setattr(
        cutting,
        "as_word",
        lambda lines: lines.replace(b"Bw", b"BW").decode()[:-1].replace("\n", ","),
    )
    earsearch.plan("graphs", source=listed, jobs=2, out=tmp_path / "c")
    assert "do not hold the graphs" in verdicts(tmp_path / "c", status=1)["plan"][1]


@pytest.mark.parametrize("slow", [range(3000, 4000), range(0, 4000, 4)], ids=["together", "period"])
def test_the_slow_graphs_of_a_file_are_shared_among_the_jobs(tmp_path, slow):
    (file := tmp_path / "f").write_text(
        "".join("Bw\n" if i in slow else "BW\n" for i in range(4000))
    )
    earsearch.plan("graphs", source=file, jobs=4, out=tmp_path / "c")
    for graphs in jobs_of(tmp_path / "c"):
        assert (len(graphs), 200 < graphs.count("Bw") < 300) == (1000, True)


def test_no_job_holds_more_than_its_limit_or_no_graph(listed, tmp_path, monkeypatch):
    monkeypatch.setattr(cutting, "MOST_BYTES_PER_JOB", 1000)
    with pytest.warns(UserWarning, match="so there are 6 jobs"):
        earsearch.plan("graphs", source=listed, jobs=1, out=tmp_path / "c")
    jobs = jobs_of(tmp_path / "c")
    assert Counter(g for job in jobs for g in job) == Counter([*geng("-c", 3), *geng("-c", 7)])
    assert max(len(" ".join(job)) for job in jobs) < 1000
    (tmp_path / "few").write_text("Bw\nBW\n")
    assert earsearch.plan("graphs", source=tmp_path / "few", jobs=5, out=tmp_path / "d").jobs == 2


def test_a_slow_family_in_python_is_run_on_all_cores_even_for_a_short_file(tmp_path):
    (tmp_path / "mine.py").write_text(WAITING)
    words = ("graphs", "--from", "-", "--family", "mine.py", "--workers", 2)
    done = cli("run", *words, input="\n".join(geng(5)), cwd=tmp_path)
    assert sorted(done.stdout.split()) == sorted(geng(5))
    assert len([*tmp_path.glob("*.pid")]) == 3  # with the process that began
