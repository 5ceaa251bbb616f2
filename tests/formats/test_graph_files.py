"""Files of graphs as people bring them, and the kernel's reader against the plain one."""

import bz2
import gzip
import lzma
import random
import resource
import subprocess
from functools import cache

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import classes, cli, command, compiled, geng, make_search, refusal

from earsearch import BadInput, Graph
from earsearch.engines.checker import Checker
from earsearch.engines.kernel.reading import as_sparse6, read_rows
from earsearch.formats import graph6
from earsearch.formats.graph_files import graphs_in_lines

PACKERS = {".gz": gzip, ".xz": lzma, ".bz2": bz2}
LARGE = nx.to_graph6_bytes(nx.cycle_graph(70), header=False).decode()
commands = pytest.mark.unsanitized


def five():
    return "".join(graph + "\n" for graph in geng(5))


@commands
@pytest.mark.parametrize("suffix", PACKERS)
def test_packed_files_are_known_by_content_and_a_truncated_one_is_named(tmp_path, suffix):
    halves = five()[:40].replace("\n", "\r\n").encode("utf-16"), five()[40:].encode("utf-16-le")
    packed = b"".join(map(PACKERS[suffix].compress, halves))
    (file := tmp_path / "five.g6").write_bytes(packed)
    assert cli("check", "biconnected", "-n", 5, file, "--count").stdout == "10\n"
    assert cli("check", "biconnected", "--count", input=packed, text=False).stdout == b"10\n"
    file.write_bytes(packed[:-9])
    assert "five.g6 is truncated" in refusal("check", "biconnected", file)


@commands
@pytest.mark.parametrize("suffix", PACKERS)
def test_output_is_packed_by_its_suffix(finished, tmp_path, suffix):
    for words in (("run", "biconnected", "-n", 7), ("export", finished)):
        cli(*words, "-o", file := tmp_path / f"{words[0]}.g6{suffix}")
        assert classes(PACKERS[suffix].decompress(file.read_bytes())) == classes(geng("-C", 7))


@commands
@pytest.mark.parametrize("name", ["a.s6", "a.S6.gz"])
def test_output_is_sparse6_by_its_suffix(finished, tmp_path, name):
    for words in (("run", "biconnected", "-n", 7), ("export", finished)):
        assert "warning" not in cli(*words, "-o", tmp_path / name).stderr
        lines = (gzip.decompress if "gz" in name else bytes)((tmp_path / name).read_bytes()).split()
        assert classes(map(Graph.from_networkx, map(nx.from_sparse6_bytes, lines))) == classes(
            geng("-C", 7)
        )


@given(st.integers(1, 64) | st.sampled_from([2, 4, 8, 16, 63]), st.floats(0, 1), st.integers(0, 99))
def test_the_fast_writer_of_sparse6_agrees_with_the_plain_one(order, density, seed):
    graph = Graph.from_networkx(nx.gnp_random_graph(order, density**2, seed))
    line = graph.to_graph6().encode() + b"\n"
    assert as_sparse6(2 * line).decode() == 2 * (graph6.encode_sparse(graph.rows) + "\n")


@commands
@pytest.mark.parametrize("name", ["a.zip", "a.zst", "a.g6.zst", "a.tar.gz", "a.d6"])
def test_a_name_that_promises_another_format_is_warned_of(tmp_path, name):
    said = cli("run", "graphs", "-n", 3, "-o", name, cwd=tmp_path).stderr
    assert said.startswith(f"warning: {name} is named like")


@commands
def test_export_follows_the_name_unless_a_format_is_given(finished, tmp_path):
    cli("export", finished, "-o", file := tmp_path / "a.csv")
    assert file.read_text().startswith("graph6,")
    assert "written to it is json" in cli("export", finished, "-f", "json", "-o", file).stderr
    assert "written to it is html" in cli("report", finished, "-o", tmp_path / "a.pdf").stderr


@commands
def test_a_large_graph_is_no_solution_or_is_named_and_counted():
    text = f"DqK\n{LARGE}Bw\n"
    assert cli("check", "biconnected", "-n", "3:5", input=text).stdout == "DqK\nBw\n"
    done = cli("check", "biconnected", input=text, status=3)
    assert done.stdout == "DqK\nBw\n"
    assert done.stderr.startswith("line 2: ~?@E")
    assert done.stderr.endswith("2 solutions among 3 graphs; 1 could not be judged\n")
    assert "cut off" in refusal("check", "biconnected", "-n", 5, input=LARGE[:-9])


@commands
def test_nautys_remarks_are_passed_over():
    text = f">A geng -d0D4 n=5 e=0-10\n{five()}>Z 34 graphs generated in 0.00 sec\n"
    assert (
        cli("check", "connected", "--count", input=text).stderr == "21 solutions among 34 graphs\n"
    )


@commands
@pytest.mark.parametrize(
    ("data", "name", "tool"),
    [
        (b">>edge_code<<\x08\x00\x01\xff\x01\x02\xff\x02\x00", "edge_code", "plantri -g"),
        (b"\nGraph 1, order 3.\n  0 : 1 2;\n", "adjacency list", "as graph6"),
        (b"0 1 2\n1 2\n", "adjacency list", "as graph6"),
        (b"PK\x03\x04", "zip archive", "unpack"),
    ],
)
def test_another_format_is_named_with_a_way_to_convert_it(tmp_path, data, name, tool):
    (file := tmp_path / "graphs").write_bytes(data)
    assert all(words in refusal("check", "graphs", file) for words in (name, tool))


@commands
@pytest.mark.parametrize("text", ["n=3\n0: 1 2;\n1: 2.\n", "3\n0 1 1\n1 0 1\n1 1 0\n"])
def test_no_converter_is_advised_that_would_misread_a_list_or_a_matrix(text):
    said = refusal("check", "graphs", input=text)
    assert "as graph6" in said
    assert not any(tool in said for tool in ("read_adjlist", "dretog", "amtog"))


@commands
def test_check_takes_several_files_and_names_the_one_that_it_speaks_of(tmp_path):
    (tmp_path / "a").write_text("Bw\n")
    (tmp_path / "b").write_text("DqK\nBg\n")
    done = cli("check", "biconnected", "a", "-", "b", "--why", input="C~\n", cwd=tmp_path)
    assert done.stdout == "Bw\nC~\nDqK\n"
    assert done.stderr.startswith("b, line 2: Bg is no solution")
    assert "cannot read c" in refusal("check", "biconnected", "a", "c", cwd=tmp_path)


def capped(*words, **options):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))

    return subprocess.run(
        command(*words), preexec_fn=cap, capture_output=True, text=True, **options
    )


@commands
@pytest.mark.lengthy
def test_an_endless_line_is_refused_and_a_huge_archive_streamed_in_little_memory(tmp_path):
    with subprocess.Popen(["sh", "-c", "yes '~' | tr -d '\\n'"], stdout=subprocess.PIPE) as endless:
        done = capped("check", "graphs", stdin=endless.stdout)
        endless.stdout.close()
    assert (done.returncode, "over 16 MB" in done.stderr) == (2, True)
    (file := tmp_path / "bomb.gz").write_bytes(gzip.compress(b"~" * (1 << 24)) * 200)
    assert "over 16 MB" in capped("check", "graphs", file).stderr
    file.write_bytes(gzip.compress(b"\n" * (1 << 24) + b"Bw\n") * 24)
    assert capped("check", "graphs", file, "--count").stdout == "24\n"


@st.composite
def lines(draw):
    """A graph in either format, which is often damaged."""
    order = draw(st.integers(0, 12) | st.sampled_from([16, 17, 32, 33, 62, 63, 64, 65]))
    graph = nx.gnp_random_graph(order, draw(st.floats(0, 1)) ** 2, draw(st.integers(0, 99)))
    write = draw(st.sampled_from([nx.to_graph6_bytes, nx.to_sparse6_bytes]))
    line = write(graph, header=False).strip()
    place, byte = draw(st.integers(0, len(line))), draw(st.integers(63, 126) | st.integers(0, 255))
    extra = bytes([byte]).replace(b"\n", b"")
    damaged = (line[:place], line[:place] + extra + line[place + 1 :], line + extra)
    return draw(st.sampled_from([line, *damaged]))


def outcome(read):
    found = []
    try:
        found.extend(read())
    except (ValueError, BadInput) as error:
        found.append(str(error))
    return found


@settings(max_examples=300)
@given(st.lists(lines(), max_size=3))
def test_the_fast_reader_agrees_with_the_plain_one(texts):
    plain = outcome(
        lambda: (graph6.decode(text.decode(errors="replace")) for text in texts if text)
    )
    assert outcome(lambda: read_rows(b"\n".join(texts))) == plain


def verdicts(search, block, explain):
    tree = None if search.clique else "vertices"  # a trial of trees on 63 vertices takes long
    checker = Checker(compiled(search, None, True, tree), True, explain, lambda message: None)
    blocks = graphs_in_lines([block], "it")
    found = outcome(lambda: (g for b in checker.solutions_in(blocks, "it") for g in b.split()))
    return found, checker.tally.visited, checker.tally.graphs


@settings(max_examples=100)
@given(st.lists(lines(), max_size=4), st.sampled_from(["graphs", "connected", "biconnected"]))
def test_check_agrees_with_the_plain_definitions_on_any_lines(texts, family):
    search, block = make_search(family, "3:63"), b"\n".join([*texts, b""])
    assert verdicts(search, block, False) == verdicts(search, block, True)


@cache
def sample():
    chance = random.Random(0)
    graphs = geng(6) + chance.sample(geng(8), 100) + ["F}hXw", "IsP@OkWHG", "I}iZIojDw"]
    for order in (17, 33):
        cycle = Graph.cycle(order)
        graphs += [g.to_graph6() for g in (cycle, cycle.toggled(0, 1), cycle.toggled(0, 5))]
    return "".join(graph + "\n" for graph in graphs).encode()


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize(
    ("family", "options"),
    [
        *(
            ("graphs", {name: True})
            for name in ("bipartite", "chordal", "perfect", "split", "planar")
        ),
        ("graphs", {"girth": 5}),
        ("graphs", {"connectivity": 3}),
        ("connected", {"forbid": ["C4", "K1,4"], "forbid_induced": ["C`"]}),
        ("connected", {"min_degree": 2, "max_degree": 4, "edges": "9:17"}),
        ("biconnected", {"minimal": True}),
        ("saturated", {"r": 3}),
        ("saturated", {"r": 4}),
    ],
    ids=str,
)
def test_check_agrees_with_the_plain_definitions_of_the_constraints(family, options):
    search = make_search(family, "3:64", **options)
    fast = verdicts(search, sample(), False)
    assert fast == verdicts(search, sample(), True)
    assert 0 < fast[2] < fast[1]
