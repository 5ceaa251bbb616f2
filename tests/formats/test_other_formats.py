"""Each format, in the forms that people save, and whole, cut or damaged."""

import gzip
import io
import random
import struct
import warnings
from functools import cache, partial

import networkx as nx
import pytest
from support import cli
from trickle import Trickle

from earsearch import BadInput
from earsearch.errors import EarsearchWarning
from earsearch.formats import graph6
from earsearch.formats.graph_files import read_graph_blocks

CONNECTED = [nx.wheel_graph(5), nx.cycle_graph(13), nx.petersen_graph(), nx.ladder_graph(6)]
ODD = [nx.empty_graph(1), nx.empty_graph(3), nx.disjoint_union(nx.empty_graph(1), nx.path_graph(3))]
LARGE = [nx.cycle_graph(order) for order in (62, 64, 65)]


@cache
def g6(graph):
    return nx.to_graph6_bytes(graph, header=False).decode().strip()


def s6(graph):
    return nx.to_sparse6_bytes(graph, header=False).decode().strip()


def lists(graph, first=1):
    rows = (f"{v + first}:" + "".join(f" {u + first}" for u in graph[v]) + "\n" for v in graph)
    return "".join(rows) + "\n"


def matrix(graph, space=" "):
    vertices = range(len(graph))
    rows = (space.join("01"[graph.has_edge(u, v)] for u in vertices) + "\n" for v in vertices)
    return "".join(rows) + "\n"


def dimacs(graph, twice=False, counted=1):
    arcs = [arc for u, v in graph.edges for arc in [(u, v), (v, u)][: 1 + twice]]
    head = f"c a graph\nc\np {'col' if twice else 'edge'} {len(graph)} {counted * graph.size()}\n"
    return head + "".join(f"e {u + 1} {v + 1}\n" for u, v in arcs)


def code(graph, is_planar, byte_order=None):
    numbers = [len(graph)]
    for v in range(len(graph) - (not is_planar)):
        numbers += [u + 1 for u in graph[v] if is_planar or u > v] + [0]
    if byte_order:
        return b"\0" + struct.pack(f"{byte_order}{len(numbers)}H", *numbers)
    return bytes(numbers)


planar, multi = partial(code, is_planar=True), partial(code, is_planar=False)
TEXTS = {
    "lists": ("", lists),
    "lists from 0": ("", partial(lists, first=0)),
    "matrix": ("", matrix),
    "packed matrix": ("", partial(matrix, space="")),
    "dimacs": ("", dimacs),
    "dimacs twice": ("", partial(dimacs, twice=True)),
    "dimacs by lines": ("", partial(dimacs, twice=True, counted=2)),
    "columns": ("", lambda g: f"{g6(g)} {len(g)} vertices\n"),
    "csv": ("name,Deg,graph6\n", lambda g: f'"Bw, or not",Bw,{g6(g)}\n'),
    "tsv": ("\tname\tGraphs\n", lambda g: f"{len(g)}\t{s6(g)}\t?\n"),
    "quotes": ("", lambda g: f'"{g6(g)}"\n'),
    "python": ("", lambda g: f"{nx.to_sparse6_bytes(g)}\n"),
    "remarks": ("# some graphs\n", lambda g: f"{g6(g)} # Bw\n"),
}
CODES = {
    "planar_code": (b">>planar_code<<", planar),
    "planar_code bare": (b"", planar),
    "planar_code le": (b">>planar_code le<<", partial(planar, byte_order="<")),
    "planar_code be": (b">>planar_code be<<", partial(planar, byte_order=">")),
    "planar_code le bare": (b"", partial(planar, byte_order="<")),
    "planar_code be unsaid": (b">>planar_code<<", partial(planar, byte_order=">")),
    "multicode": (b">>multi_code<<", multi),
    "multicode bare": (b"", multi),
}


def written(form, graphs):
    head, write = {**TEXTS, **CODES}[form]
    data = head + head[:0].join(map(write, graphs))
    return data if form in CODES else data.encode()


def blocks(data, step=1 << 20, must_end=False):
    return read_graph_blocks(io.BufferedReader(Trickle(data, step)), "it", must_end)


def as_graph6(line):
    try:
        return graph6.encode(graph6.decode(line.decode()))
    except graph6.TooLarge:
        return g6((nx.from_sparse6_bytes if line[:1] == b":" else nx.from_graph6_bytes)(line))


def read(data, step=1 << 20):
    return [as_graph6(line) for block in blocks(data, step) for line in block.lines.split()]


@pytest.mark.parametrize("form", [*TEXTS, *CODES])
def test_each_format_gives_its_graphs_packed_joined_or_through_a_pipe(form):
    graphs = CONNECTED + ODD + LARGE
    data, expected = written(form, graphs), list(map(g6, graphs))
    assert read(gzip.compress(data + data), 50) == 2 * expected
    for graph in CONNECTED + ODD[1:] + LARGE[:1]:
        assert read(written(form, [graph]), 1 if len(graph) < 20 else 99) == [g6(graph)]


@pytest.mark.parametrize("form", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_text_reads_the_same_however_it_was_saved(form, encoding):
    text = "\n" + written(form, CONNECTED).decode().rstrip()
    for newline in ("\r\n", "\r"):
        assert read(text.replace("\n", newline).encode(encoding), 5) == list(map(g6, CONNECTED))


@pytest.mark.parametrize("write", [planar, multi])
@pytest.mark.parametrize("byte_order", "<>")
def test_the_order_of_two_bytes_shows_in_the_content(write, byte_order):
    graphs = [nx.cycle_graph(256), nx.cycle_graph(257)]
    data = b"".join(write(graph, byte_order=byte_order) for graph in graphs)
    assert b"".join(block.lines for block in blocks(data)).decode().split() == list(map(s6, graphs))


def test_blocks_number_their_graphs_and_come_before_a_fault():
    assert [*blocks(b"Bw\nC~\n")] == [(b"Bw\nC~\n", range(1, 3), "line", None)]
    assert [*blocks(b">>graph6<<Bw\n\n C~\n")] == [(b"Bw\nC~\n", [1, 3], "line", None)]
    assert [*blocks(b"g6,n\nBw,3\n")] == [(b"Bw\n", [2], "line", [b"Bw,3"])]
    for data, first, must_end, words in [
        (b"Bw\nC~", (b"Bw\n", range(1, 2), "line", None), True, "in the middle of a graph"),
        (b"\n1: 2\n2: 1\n\n1: x\n", (b"A_\n", [2], "line", None), False, "line 5"),
        (b">>multi_code<<\2\2\0\2", (b"A_\n", range(1, 2), "graph", None), False, "graph 2"),
    ]:
        found = blocks(data, must_end=must_end)
        assert next(found) == first
        with pytest.raises(BadInput, match=words):
            next(found)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"1: 2\n2: 1 2\n", "line 2: vertex 2 has a loop"),
        (b"1: 2 2\n2: 1 1\n", "line 1: vertex 1 has a repeated edge"),
        (b"1:\n2: 3\n3:\n", "line 2: vertex 2 is joined to 3, but 3 is not"),
        (b"1: 0\n2:\n", "line 1: .* the vertices are 1 to 2"),
        (b"1: 3\n3: 1\n", "line 2: .* but 2 is next"),
        (b"1: 2\n2: 1\n3:", "line 3: .* may be cut off"),
        (b"00\n10\n", "line 2: vertex 2 is joined to 1, but"),
        (b"1 0\n0 0\n", "line 1: vertex 1 has a loop"),
        (b"0 1\n1 2\n", "line 2: .* edge lists"),
        (b"0 1\n1 0\n0 1\n1 0\n", "line 3: .* more rows"),
        (b"p edge 3 2\ne 1 2\n", "line 1: 2 edges should follow"),
        (b"p edge 3 3\ne 1 2\ne 2 3\ne 2 1\n", "line 1: some edges are repeated.* is 2"),
        (b"p edge 3 1\ne 2 2\n", "line 2: .* loop"),
        (b"p edge 30 1\ne 1 2", "line 2: .* may be cut off"),
        (b"Bw,C~\n", "line 1: columns 1 and 2"),
        (b"name,graph\nHeawood,Bw\n", "line 2: columns 1 and 2"),
        (b"Graphs,name\nBw,triangle\n", "line 1: .* a header or a graph"),
        (b"IsP@Ok,Petersen\nBw,triangle\n", "line 1: .* nor is this a table"),
        (b"Bw,3\nC~,4DqK,5\n", "line 2: the table has 2 columns"),
        (b"n,g6\n3,\n", "line 2: the graph is missing"),
        (b"n,g6\n3,?\n", "line 2: the graph is missing"),
        (b"n,g6\n3,:Bd", "line 2: .* may be cut off"),
        (b"b'Bw'\nb'C\\'\n", "line 2: .* backslash"),
        (b"':O\\\\?~'\n", "line 1: the backslashes"),
        (b">>planar_code<<\1\0\2\2\0\0", "graph 2: vertex 1 is joined to 2, but"),
        (b">>planar_code<<\2\2\2\0\1\1\0", "graph 1: .* repeated"),
        (b">>multi_code<<\2\1\0", "graph 1: .* loop"),
        (b">>multi_code<<\3\0\1\0", "graph 1: .* only greater"),
        (b"\3\3\0\3\0\1\2\0", "could be planar_code or multicode"),
    ],
)
def test_a_fault_or_a_doubt_is_named(data, words):
    with pytest.raises(BadInput, match=words):
        read(data)


def test_the_length_of_graph6_shows_whether_a_backslash_is_escaped():
    assert read(b"'C\\'\n'C\\\\'\nb'C\\\\\\n'\n\"D\\w\"\n") == ["C\\", "C\\", "C\\", "D\\w"]


def test_sparse6_may_have_one_spare_byte_and_is_doubted_without_its_newline():
    assert read(b":Bd~\n") == [g6(nx.from_sparse6_bytes(b":Bd~"))]
    for line in (":Bd~~", ":Bd^"):
        assert not graph6.is_graph(line)
    with pytest.warns(EarsearchWarning, match="line 2: .* may be cut off"):
        read(b"Bw\n:Bd")


def outcome(data):
    """None for an error or a warning."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            return read(data)
        except (BadInput, ValueError, EarsearchWarning):
            return None


@pytest.mark.parametrize("form", [*TEXTS, *CODES])
def test_a_cut_or_damaged_file_gives_its_graphs_or_an_error(form):
    """The graphs are connected. A list that is cut between two components is a whole graph."""
    chance, data = random.Random(form), written(form, CONNECTED[:3])
    graphs = list(map(g6, CONNECTED[:3]))
    starts = [written(form, CONNECTED[:count]) for count in range(4)]
    for place in chance.sample(range(1, len(data)), min(len(data) - 1, 40)):
        found, cut = outcome(data[:place]), data[:place]
        if found is not None and not is_unseen_cut(form, cut):
            # Between graphs, or in what follows a graph on its line, a cut leaves a whole file.
            assert found == graphs[: len(found)]
            rest = data[slice(*sorted((place, len(starts[len(found)]))))]
            if form in CODES:
                assert not rest
            else:
                assert len(rest.strip().splitlines()) <= 1 or rest.startswith(b"c a")
        byte = bytes([chance.choice([data[place] ^ 1 << chance.randrange(8), *b"0 1,\n\2"])])
        for change in (b"", byte, byte + data[place : place + 1]):
            damaged = data[:place] + change + data[place + 1 :]
            found = outcome(damaged)
            assert found in (None, graphs) or is_unseen_damage(form, data, place, damaged, found)


def is_unseen_cut(form, cut):
    """Half of the edges, each twice, are a whole file whose count is of lines."""
    if form != "dimacs twice" or b"p col" not in cut:
        return False
    head, *edges = cut.rpartition(b"p col")[2].splitlines()
    return head.split()[1:] == [b"%d" % len(edges)]


def is_unseen_damage(form, data, place, damaged, found):
    """Where a file says a thing only once, a change can say another."""
    if form.startswith("multicode"):  # it has each edge once, and no count
        return True
    if form in CODES or "lists" in form or "matrix" in form:
        return False
    start, graphs = data.rfind(b"\n", 0, place) + 1, set(map(g6, CONNECTED[:3]))
    change = len(graphs - set(found)), len(set(found) - graphs)  # those lost, and those gained
    if "dimacs" in form:  # the order, or an end of an edge that is listed once
        return data[start] in (b"pe" if form == "dimacs" else b"p") and change == (1, 1)
    has_free_text = form in ("remarks", "columns")
    if damaged[start] == ord("#") or (has_free_text and data[place] == ord("\n")):
        return change == (1, 0)  # a line has become a remark, or a part of one
    if has_free_text and damaged.count(b"\n") > data.count(b"\n"):
        return change == (0, 1)  # a word has come to begin a line
    return change == (1, 1) and len(found) == 3  # within graph6 or sparse6


@pytest.mark.parametrize(
    "text", ["p edge 3 2\ne 1 2\ne 2 3\ne 2 1\n", "p edge 3 4\ne 1 2\ne 1 2\ne 2 3\ne 2 3\n"]
)
def test_dimacs_may_repeat_its_edges_in_other_ways(text):
    assert cli("check", "graphs", input=text).stdout == "Bg\n"
