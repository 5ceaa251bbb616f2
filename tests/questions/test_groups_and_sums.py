"""`--per`, `--sum` and sequences, through every door."""

import json
import sqlite3
from collections import Counter, defaultdict
from contextlib import closing
from fractions import Fraction
from functools import cache

import networkx as nx
import pytest
from support import campaign, classes, cli, collected, forge, geng, lengthy, refusal, verdicts

import earsearch
from earsearch import BadInput, Graph

ASKED = {"maximize": "harmonic_index", "per": ["diameter", "triangles > 1"]}
ASKED |= {"sum": ["edges / 3", "leaves"], "tally": "degree_sequence"}
WORDS = ["connected", "-n", "5:6", "--maximize", "harmonic_index", "--tally", "degree_sequence"]
WORDS += [f"--{key}={text}" for key in ("per", "sum") for text in ASKED[key]]


def as_json(value):
    return value.numerator if value.denominator == 1 else str(value)


@cache
def expected():
    """The extremes, the sums, the cells and the graphs, by networkx."""
    groups = defaultdict(list)
    for text in geng("-c", 5) + geng("-c", 6):
        g = nx.from_graph6_bytes(text.encode())
        value = sum(Fraction(2, g.degree[u] + g.degree[v]) for u, v in g.edges)
        groups[len(g), nx.diameter(g), sum(nx.triangles(g).values()) > 3].append((value, text))
    extremes, best = [], []
    for (order, *per), rows in sorted(groups.items()):
        texts = [text for value, text in rows if value == max(rows)[0]]
        extremes.append(
            {"vertices": order, "per": per, "value": as_json(max(rows)[0]), "graphs": len(texts)}
        )
        best += map(Graph.from_graph6, texts)
    sums = [
        {
            "vertices": order,
            "values": [
                as_json(sum(Fraction(g.size, 3) for g in best if g.order == order)),
                sum(g.degrees.count(1) for g in best if g.order == order),
            ],
        }
        for order in (5, 6)
    ]
    return extremes, sums, Counter(tuple(sorted(g.degrees))[::-1] for g in best), classes(best)


def figures(extremes, sums, tally, **_):
    return extremes, sums, {tuple(row["values"][0]): row["graphs"] for row in tally}


@pytest.mark.parametrize(
    "how", [{}, {"plain": True}, {"tree": "vertices-max"}, {"engine": "reference"}]
)
def test_each_group_has_its_extreme_and_only_those_graphs_are_counted(how):
    best = earsearch.extremes("connected", "5:6", **ASKED, **how)
    assert (*figures(best, best.sums, best.tally), classes(best.graphs)) == expected()


@pytest.mark.parametrize("flags", [[], lengthy(["--why"])])
def test_check_gives_the_same(flags):
    said = cli("check", *WORDS, "--json", *flags, input="\n".join(geng(5) + geng(6))).stdout
    assert figures(**json.loads(said)) == expected()[:3]


def test_check_in_python_takes_a_file_or_any_graphs(tmp_path):
    texts = geng(5) + geng(6)
    (file := tmp_path / "some.g6").write_text("\n".join(texts))
    forms = (str.encode, Graph.from_graph6, lambda text: nx.from_graph6_bytes(text.encode()), str)
    for given in (file, str(file), (forms[i % 4](text) for i, text in enumerate(texts))):
        found = earsearch.check("connected", given, **ASKED)
        assert (*figures(found.extremes, found.sums, found.tally), classes(found)) == expected()
    assert earsearch.check("graphs", "Bw", where="regular") == [Graph.cycle(3)]
    for given, cause in (
        (["Bw", "B"], "line 2"),
        (3, "graph6"),
        (nx.path_graph(65), "65 vertices"),
    ):
        with pytest.raises(BadInput, match=cause):
            earsearch.check("graphs", given)
    assert {"check", "tally", "Graph"} <= {*dir(earsearch)}


@pytest.mark.lengthy
def test_a_campaign_merges_them_for_the_database_the_exports_and_verify(tmp_path):
    folder = campaign(tmp_path / "a", *WORDS, "--max-depth", 1)
    extremes, sums, _, graphs = expected()
    assert figures(**collected(folder)) == expected()[:3]
    assert classes(cli("export", folder).stdout.split()) == graphs
    with closing(sqlite3.connect(folder / "results.db")) as db:
        stored = db.execute("SELECT vertices, per, value, graphs FROM extremes_per").fetchall()
        assert sorted(stored) == [
            (r["vertices"], json.dumps(r["per"]), str(r["value"]), r["graphs"]) for r in extremes
        ]
        stored = db.execute("SELECT value FROM sums ORDER BY vertices, number").fetchall()
        assert stored == [(str(value),) for row in sums for value in row["values"]]
        assert db.execute("SELECT count(*) FROM solutions").fetchone() == (graphs.total(),)
    latex = cli("export", folder, "-f", "latex").stdout
    assert "greatest harmonic index, by" in latex
    assert "$(4,4,4,4,4)$" in latex
    other = campaign(tmp_path / "b", *WORDS, "--tree", "vertices-max")
    found = verdicts(folder, "--against", other, status=0)
    assert [name for name, (verdict, _) in found.items() if verdict != "passed"] == ["formula"]


def raise_a_sum(tally):
    tally.sums[6][0] += 1


@pytest.mark.lengthy
@pytest.mark.parametrize(("text", "check"), [("edges", "tables"), ("wiener_index", "complete")])
def test_verify_finds_a_forged_sum(tmp_path, text, check):
    cli("plan", "connected", "-n", 6, "--sum", text, "--jobs", 1, "--out", tmp_path)
    cli("work", tmp_path)
    forge(tmp_path, 0, raise_a_sum)
    assert verdicts(tmp_path, "--sample", 0, status=1)[check][0] == "FAILED"


def test_the_labelled_graphs_are_a_sum():
    said = cli("run", "biconnected", "-n", "5:6", "--sum", "factorial(n) / group_order").stdout
    assert said.split()[-4:] == ["5", "238", "6", "11368"]
    assert earsearch.tally("graphs", 3, sum="diameter").sums == [{"vertices": 3, "values": ["inf"]}]


def test_a_sum_has_a_limit():
    with pytest.raises(earsearch.EarsearchError, match="over 10000 bits"):
        earsearch.tally("connected", 7, sum="1 / (10**200 + triangles + 99 * edges)")


def test_values_that_a_double_cannot_tell_apart_are_ranked_exactly():
    (row,) = best = earsearch.extremes("connected", 5, minimize="10**30 + triangles * diameter")
    assert (row["value"], len(best.graphs)) == (10**30, len(geng("-ct", 5)))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--per edges", "--per goes with --maximize or --minimize"),
        ("--per edges --maximize girth --first", "--first stops at one graph"),
        ("--sum degree_sequence", "where --sum needs a number"),
    ],
)
def test_a_bad_question_is_refused(words, cause):
    assert cause in refusal("run", "graphs", "-n", 4, *words.split())
