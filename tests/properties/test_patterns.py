"""Graphs by name, and the plain search for their copies."""

import gzip

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from networkx.algorithms.isomorphism import GraphMatcher
from support import classes, cli, geng, refusal

import earsearch
from earsearch import BadInput, Graph
from earsearch.properties import embeddings as plain
from earsearch.properties.patterns import read_subgraph

K, P, union = nx.complete_graph, nx.path_graph, nx.disjoint_union
NAMED = {
    "2K2": union(K(2), K(2)),
    "5K1": nx.empty_graph(5),
    "P3+P1": union(P(3), P(1)),
    "2k2 + p3": union(union(K(2), K(2)), P(3)),
    "K4-e": nx.diamond_graph(),
    "K\N{SUBSCRIPT FOUR}\N{MINUS SIGN}e": nx.diamond_graph(),
    "2(K3-e)": union(P(3), P(3)),
    "co-K5": nx.empty_graph(5),
    "co-2K2": nx.cycle_graph(4),
    "co-(K3+K2)": nx.complete_bipartite_graph(2, 3),
    "K1+co-Bw": nx.empty_graph(4),
    "W5": nx.wheel_graph(6),
    "K_{2,3}": nx.complete_bipartite_graph(2, 3),
    "triangle": K(3),
    "Claw": nx.star_graph(3),
    "paw": nx.lollipop_graph(3, 1),
    "diamond": nx.diamond_graph(),
    "bull": nx.bull_graph(),
    "house": nx.house_graph(),
    "gem": nx.Graph([*P(4).edges, *((4, v) for v in range(4))]),
    "bowtie": nx.windmill_graph(2, 3),
    "PETERSEN": nx.petersen_graph(),
    "@": K(1),
    "C~": K(4),
    ":DaY_~": nx.cycle_graph(5),
}


@pytest.mark.parametrize("name", NAMED)
def test_a_name_means_its_graph(name):
    assert nx.is_isomorphic(read_subgraph(name, induced=True).to_networkx(), NAMED[name])


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("K1000000000", "limit is 16 vertices"),
        ("1000000000K2", "limit is 16 vertices"),
        ("W16", "limit is 16 vertices"),
        ("(" * 5000, "limit is 1000 characters"),
        ("W5-e", "matters which edge"),
        ("2K3-e", r"write 2\(A-e\)"),
        ("co-P3+P1", r"write co-\(A\+B\)"),
        ("K3+", "empty"),
        ("clwa", "nearest known one is 'claw'"),
        ("3K1", "no edge"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_name_gets_its_cause(name, cause):
    with pytest.raises(BadInput, match=cause):
        earsearch.count("graphs", 4, forbid=[name])


@pytest.mark.parametrize("name", ["2K2", "claw", "5K1", "P3+P1", "K4-e", "co-K5", "W5"])
def test_a_named_graph_is_forbidden(name):
    pattern = read_subgraph(name, induced=True).to_networkx()
    graphs = {text: nx.from_graph6_bytes(text.encode()) for text in geng(6)}
    free = [t for t, g in graphs.items() if not GraphMatcher(g, pattern).subgraph_is_isomorphic()]
    found = cli("run", "graphs", "-n", 6, "--forbid-induced", name).stdout
    assert classes(found.split()) == classes(free)


@pytest.mark.parametrize(
    "form",
    [
        [P(4)],
        P(4),
        [Graph.from_networkx(P(4))],
        Graph.from_networkx(P(4)),
        [b"Ch\n"],
        b"Ch",
        {"P4"},
    ],
)
def test_a_forbidden_graph_may_be_an_object(form):
    assert earsearch.count("graphs", 6, forbid_induced=form) == 66  # the cographs, OEIS A000084


def test_a_file_lists_forbidden_graphs_and_a_campaign_keeps_them(tmp_path):
    (folder := tmp_path / "mine").mkdir()
    text = "# threshold graphs\r\n2K2\r\n\r\nC4  # a square\r\nCh\r\n"
    (folder / "list").write_bytes(gzip.compress(text.encode("utf-16")))
    (folder / "w.toml").write_text('[search]\nfamily = "graphs"\nforbid_induced = ["@list"]\n')
    words = ("graphs", "-n", 7, "--forbid-induced", f"@{folder}/list")
    assert cli("run", *words, "--count").stdout == "64\n"
    earsearch.plan(folder / "w.toml", 7, out=tmp_path / "out", jobs=2)
    (folder / "list").write_text("K3\nK3,\n")
    earsearch.work(tmp_path / "out")
    assert earsearch.collect(tmp_path / "out")["solutions"] == 64
    assert "list, line 2: 'K3,' is no usable" in refusal("run", *words)
    (folder / "list").write_text("# nothing\n")
    assert "lists no graph" in refusal("run", *words)


@given(st.integers(1, 7), st.integers(1, 5), st.floats(0, 1), st.integers(0, 999), st.booleans())
def test_each_copy_is_found_once(order, small, density, seed, induced):
    graph, pattern = (nx.gnp_random_graph(n, density, seed + n) for n in (order, small))
    matcher = GraphMatcher(graph, pattern)
    maps = (
        matcher.subgraph_isomorphisms_iter() if induced else matcher.subgraph_monomorphisms_iter()
    )
    symmetries = len(list(GraphMatcher(pattern, pattern).isomorphisms_iter()))
    found = plain.copies(Graph.from_networkx(graph), Graph.from_networkx(pattern), induced)
    assert len(list(found)) * symmetries == len(list(maps))


@pytest.mark.parametrize(
    ("order", "name", "dense"),
    [(18, "I????????", False), (18, "K10", True), (20, "7K2", False), (19, "5P3", False)],
)
def test_a_symmetric_pattern_is_not_tried_in_every_order(monkeypatch, order, name, dense):
    steps, honest = [], plain._embeddings

    def counted(*given):
        steps.append(None)
        assert len(steps) < 50_000
        return honest(*given)

    monkeypatch.setattr(plain, "_embeddings", counted)
    graph = Graph.cycle(order).complement() if dense else Graph.cycle(order)
    assert not any(plain.copies(graph, read_subgraph(name, True), induced=True))


def test_check_explains_a_graph_without_a_symmetric_pattern():
    line = Graph.cycle(18).to_graph6() + "\n"
    assert (
        cli("check", "graphs", "--forbid-induced", "I????????", "--why", input=line).stdout == line
    )
