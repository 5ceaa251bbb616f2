"""Uniquely K_r-saturated graphs by ears, and in campaigns."""

import sqlite3
from contextlib import closing
from functools import cache
from itertools import combinations

import networkx as nx
import pytest
from support import classes, cli, forge, geng, known, lengthy, thorough, walk

import earsearch


def expected(r, most):
    rows = known("saturated")
    return [row["graph6"] for row in rows if int(row["r"]) == r and int(row["vertices"]) <= most]


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize("r", [3, 4, lengthy(5), lengthy(6)])
def test_the_kernel_finds_the_known_graphs(r):
    assert classes(walk("saturated", "3:10", r=r, tree="ears").solutions) == classes(
        expected(r, 10)
    )


@pytest.mark.parametrize(("r", "most"), [(3, 10), (4, 7), thorough(4, 8), (5, 7), (6, 7)])
@pytest.mark.unsanitized
@pytest.mark.lengthy
def test_the_reference_engine_finds_the_known_graphs(r, most):
    found = walk("saturated", (3, most), engine="reference", tree="ears", r=r).solutions
    assert classes(found) == classes(expected(r, most))


@cache
def without_dominating_vertex():
    """All such graphs, 2-connected or not, each as its text and its sets of neighbours."""
    found = []
    for order in range(3, 10):
        pairs = [(v, w) for w in range(order) for v in range(w)]
        for text in geng(f"-D{order - 2}", order):
            bits = "".join(f"{ord(character) - 63:06b}" for character in text[1:])
            around = [set() for _ in range(order)]
            for (v, w), bit in zip(pairs, bits):
                if bit == "1":
                    around[v].add(w)
                    around[w].add(v)
            found.append((text, tuple(map(tuple, around))))
    return found


def is_uniquely_saturated(around, r):
    def cliques(within, size):
        subsets = combinations(within, size)
        return sum(all(w in around[v] for v, w in combinations(s, 2)) for s in subsets)

    vertices = range(len(around))
    return all(
        cliques(set(around[v]).intersection(around[w]), r - 2) == 1
        for v, w in combinations(vertices, 2)
        if w not in around[v]
    ) and not cliques(vertices, r)


@pytest.mark.unsanitized
@pytest.mark.lengthy
def test_a_brute_force_filter_of_geng_finds_the_same_graphs():
    for r in (3, 4, 5, 6):
        graphs = without_dominating_vertex()
        found = [text for text, around in graphs if is_uniquely_saturated(around, r)]
        for tree in ("ears", "completions", "completions-max"):
            assert classes(walk("saturated", "3:9", r=r, tree=tree).solutions) == classes(found)


def test_run_prints_canonical_graph6():
    assert sorted(cli("run", "saturated", "-n", "5:10", "-r", 4).stdout.split()) == expected(4, 10)


@pytest.mark.parametrize("engine", ["kernel", "reference"])
def test_the_database_holds_each_solution_with_its_facts(tmp_path, engine):
    earsearch.plan("saturated", "5:10", r=3, out=tmp_path, jobs=3, engine=engine)
    assert earsearch.work(tmp_path)
    earsearch.collect(tmp_path)
    with closing(sqlite3.connect(tmp_path / "results.db")) as db:
        columns = "graph6, vertices, edges, degrees, regular, group_order"
        assert db.execute(f"SELECT {columns} FROM solutions ORDER BY vertices").fetchall() == [
            ("DqK", 5, 5, " ".join("2" * 5), True, "10"),
            ("IsP@OkWHG", 10, 15, " ".join("3" * 10), True, "120"),
        ]


def test_collect_refuses_a_solution_that_does_not_meet_the_definition(tmp_path):
    earsearch.plan("saturated", 7, r=4, out=tmp_path, jobs=1)
    earsearch.work(tmp_path)
    forge(tmp_path, 0, solutions=nx.to_graph6_bytes(nx.cycle_graph(7), header=False))
    assert "makes no K4" in cli("collect", tmp_path, status=1).stderr
