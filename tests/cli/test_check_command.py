"""`earsearch check`, and the two graph formats."""

import signal

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, classes, cli, geng, lengthy, refusal, start, walk

import earsearch
from earsearch.formats import graph6

SEARCH = ("saturated", "-n", "5:10", "-r", 3)
LINES = ">>graph6<<DqK\n\nD~{\n  IsP@OkWHG\n>>sparse6<<:DaY_~"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding):
    (path := tmp_path / "graphs.g6").write_text(LINES, encoding, newline="\r\n")
    assert cli("check", *SEARCH, path).stdout == "DqK\nIsP@OkWHG\n:DaY_~\n"
    piped = cli("check", *SEARCH, input=path.read_bytes(), text=False)
    assert piped.stdout == b"DqK\nIsP@OkWHG\n:DaY_~\n"


def test_why_gives_a_reason_for_each_other_graph():
    said = cli("check", *SEARCH, "--why", input="D~{\nBw\nD??\nEhEG\n").stderr.splitlines()
    assert [line.partition("no solution: ")[2] for line in said[:4]] == [
        "it has a dominating vertex",
        "it has 3 vertices",
        "it is not 2-connected",
        "adding the edge 0-3 makes no K3",
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [("IsP@Ok", "cut off"), ("Dq K", "range"), ("Dqé", "range"), ("&DI?AO?", "digraph6")],
)
def test_a_bad_line_is_refused_with_its_number(line, cause):
    said = refusal("check", *SEARCH, input=f"DqK\n\n{line}\n")
    assert "line 3: " in said
    assert cause in said


@pytest.mark.parametrize(
    ("family", "words", "options"),
    [
        ("biconnected", ["--forbid", "K4", "--min-degree", 3], {"forbid": ["K4"], "min_degree": 3}),
        (EXAMPLES / "planar.py", [], {}),
        (EXAMPLES / "few_triangles.c", [], {}),
    ],
)
def test_check_keeps_of_all_graphs_what_the_search_finds(family, words, options):
    kept = cli("check", family, "-n", 7, *words, input="\n".join(geng(7))).stdout.split()
    assert classes(kept) == classes(walk(family, 7, **options).solutions)


@given(st.integers(1, 64) | st.sampled_from([2, 4, 8, 16, 63]), st.floats(0, 1), st.integers(0, 99))
def test_both_formats_agree_with_networkx(order, density, seed):
    graph = nx.gnp_random_graph(order, density**3, seed)
    rows = tuple(sum(1 << w for w in graph[v]) for v in range(order))
    assert graph6.encode(rows) == nx.to_graph6_bytes(graph, header=False).decode().strip()
    assert nx.utils.graphs_equal(nx.from_sparse6_bytes(graph6.encode_sparse(rows).encode()), graph)
    assert graph6.decode(graph6.encode(rows)) == graph6.decode(graph6.encode_sparse(rows)) == rows
    assert graph6.decode(nx.to_sparse6_bytes(graph, header=False).decode().strip()) == rows


TABLE = "name,g6\nK3,Bw\npath,:Bd~\nK4,C~\nagain,Bw\n"


def test_a_solution_keeps_its_whole_line():
    assert cli("check", "biconnected", input=TABLE).stdout == "K3,Bw\nK4,C~\nagain,Bw\n"
    assert cli("check", "biconnected", "--why", input=TABLE).stdout == "K3,Bw\nK4,C~\nagain,Bw\n"
    assert cli("check", "graphs", "--minimize", "edges", "-o", "-", input=TABLE).stdout.endswith(
        "path,:Bd~\nK4,C~\n"
    )


def test_a_binary_file_gives_graph6_and_counts_its_graphs():
    path = bytes(number for v in range(2, 71) for number in (v, 0))
    data = b">>multi_code<<\3\2\3\0\3\0" + bytes([70]) + path
    done = cli("check", "graphs", input=data, text=False, status=3)
    assert done.stdout == b"Bw\n"
    assert done.stderr.startswith(b"graph 2: :~?@E")


@pytest.mark.parametrize("text", ["name,g6\nK3,Bw\n", "1: 2 3\n2: 1 3\n3: 1 2\n", "Bw # K3\n"])
def test_python_and_forbid_read_the_same_files(tmp_path, text):
    (file := tmp_path / "triangle").write_text(text)
    assert [graph.to_graph6() for graph in earsearch.check("graphs", file)] == ["Bw"]
    assert earsearch.count("graphs", 5, forbid=f"@{file}") == len(geng("-t", 5))


@pytest.mark.parametrize("how", [(), lengthy(("--why",)), lengthy(("-o", "kept.g6"))], ids=str)
def test_a_stuck_check_names_its_line_and_ctrl_c_keeps_what_was_found(tmp_path, how):
    endless = earsearch.Graph.cycle(60).to_graph6()
    (tmp_path / "list").write_text(f"Bw first\n\nBW second\nC~ third\n{endless} hard\nBw last\n")
    words = ("check", "graphs", "list", "--where", "sum(len(S) for S in subsets(V)) > 4 * edges")
    with start(*words, *how, cwd=tmp_path, text=True) as process:
        assert any(line.startswith("line 5 is taking long") for line in process.stderr)
        process.send_signal(signal.SIGINT)
        out, said = process.communicate(timeout=60)
    kept = (tmp_path / "kept.g6").read_text() if "-o" in how else out
    assert (process.returncode, kept) == (130, "BW second\nC~ third\n")
    assert said == "interrupted at line 5; so far 2 solutions among 3 graphs\n"
