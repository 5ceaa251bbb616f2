"""Whole searches on both sides of each size at which a tree or a question changes its method, in
classes that are thin enough for geng. docs/thresholds.md lists those sizes."""

import random
from collections import Counter

import pytest
from networkx import cycle_graph, petersen_graph, to_graph6_bytes
from support import classes, cli, compiled, geng, known_counts, lengthy, make_search, thorough, walk

import earsearch
from earsearch import Graph
from earsearch.engines.caps import EdgeCaps
from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.opening import open_engine
from earsearch.engines.protocol import ANY_DEPTH
from earsearch.properties import PROPERTIES

VERTEX_TREES = ("vertices", "vertices-max")
NAMES = [name + '("P4")' * (one.kind == "of a pattern") for name, one in PROPERTIES.items()]


def checked(graphs, family, order, edges=None, **options):
    """The outcome of `check`, which finds each value afresh."""
    setup = compiled(make_search(family, order, edges, **options), None, True)
    return Kernel.checker(setup).check("".join(f"{graph}\n" for graph in graphs).encode())[1]


def table(outcome):
    return {cell: graphs for cell, (graphs, _) in outcome.tally.cells.items()}


THIN = [
    lengthy(12, None, {"max_degree": 3, "girth": 4}, "-ctD3"),
    lengthy(14, "20:", {"max_degree": 3}, "-cD3"),
    thorough(14, "19:", {"max_degree": 3}, "-cD3"),
    lengthy(16, "23:", {"max_degree": 3, "girth": 5}, "-ctfD3"),
    lengthy(17, "25:", {"max_degree": 3, "girth": 5}, "-ctfD3"),
    (20, None, {"max_degree": 2}, "-cD2"),
    lengthy(22, "20:", {"max_degree": 2}, "-D2"),
]


@pytest.mark.parametrize(("order", "edges", "options", "flags"), THIN)
def test_each_property_in_a_critical_or_maximal_search_agrees_with_geng(
    order, edges, options, flags
):
    family, chance = "connected" if "c" in flags else "graphs", random.Random(order)
    graphs, kept = geng(flags, order, *[f"{edges}0"] * bool(edges)), 0
    for name in NAMES:
        common = Counter(table(checked(graphs[::7], family, order, tally=name))).most_common(1)
        where = f"{name} {chance.choice(['<=', '>=', '=='])} {common[0][0][1]}"
        for asked in ({"maximal": True}, {"critical": chance.choice(["edges", "vertices"])}):
            asked = {**options, **asked, "where": where, "tally": name}
            right = checked(graphs, family, order, edges, **asked)
            found = walk(family, order, edges, tree=chance.choice(VERTEX_TREES), **asked)
            assert (found.tally.counts, table(found)) == (right.tally.counts, table(right)), asked
            kept += bool(right.tally.counts)
    assert kept > len(NAMES) / 2


@pytest.mark.parametrize("tree", VERTEX_TREES)
@pytest.mark.parametrize(
    ("order", "edges", "options", "flags"),
    [
        # The table of obstacles: from a greatest degree of 5, in blocks from 9 vertices, up to 13
        (9, "0:36", {"forbid_induced": ["claw"], "max_degree": 4}, "-FD4"),
        lengthy(10, "0:45", {"forbid_induced": ["claw"], "max_degree": 5}, "-FD5"),
        (14, "0:11", {"forbid_induced": ["claw"]}, "-F"),
        lengthy(15, "0:11", {"perfect": True}, "-P"),
        (16, "0:10", {"forbid_induced": ["claw"]}, "-F"),
        # The widths of the lanes
        (16, "0:10", {"girth": 4}, "-t"),
        (17, "0:10", {"girth": 4}, "-t"),
        (17, "0:10", {"forbid": ["K4"]}, "-k"),
        (17, "0:10", {"chordal": True}, "-T"),
        (32, "0:5", {"forbid": ["C4"]}, "-f"),
    ],
)
def test_a_thin_class_is_gengs(tree, order, edges, options, flags):
    found = walk("graphs", order, edges, tree=tree, **options).solutions
    assert classes(found) == classes(geng(flags, order, edges))


@pytest.mark.parametrize("tree", VERTEX_TREES)
@pytest.mark.parametrize(
    ("order", "edges", "pattern"),
    [
        # Patterns of up to 7 vertices are listed as obstacles, and up to 1024 for a vertex
        lengthy(10, "0:11", "P7"),
        lengthy(10, "0:11", "P8"),
        (14, "0:7", "K2+5K1"),
        (14, "84:91", "K7-e"),
        # These are listed by cliques
        (16, "0:9", "10K1"),
        (16, "111:120", "K10"),
    ],
)
def test_a_forbidden_induced_graph_agrees_with_counting_its_copies(tree, order, edges, pattern):
    low = int(edges.partition(":")[0])
    pairs = order * (order - 1) // 2
    graphs = geng(order, edges if low == 0 else f"0:{pairs - low}")
    if low:
        graphs = [Graph.from_graph6(text).complement().to_graph6() for text in graphs]
    right = checked(
        graphs, "graphs", order, where=f'induced_copies("{pattern}") + 0 == 0'
    ).solutions
    assert 0 < right.count(b"\n") < len(graphs)
    found = walk("graphs", order, edges, tree=tree, forbid_induced=[pattern]).solutions
    assert classes(found) == classes(right)


@pytest.mark.parametrize(
    ("options", "flags"),
    [({"perfect": True}, "-P"), ({"forbid": ["K4"]}, "-k"), ({"chordal": True}, "-T")],
)
@pytest.mark.lengthy
def test_a_parent_with_over_256_neighbourhoods_or_64_witnesses_loses_none(options, flags):
    found = walk("graphs", 14, 14, keep=False, tree="vertices-max", **options)
    assert found.tally.graphs == len(geng(flags, 14, "14:14"))


@pytest.mark.lengthy
def test_a_parent_with_over_256_independent_sets_or_2048_steps_loses_no_neighbourhood():
    right = checked(geng(19, "11:12"), "graphs", 19, where="independence_number + 0 < 10").solutions
    assert right
    for tree in VERTEX_TREES:
        found = walk("graphs", 19, "11:12", tree=tree, forbid_induced=["10K1"]).solutions
        assert classes(found) == classes(right)


def test_an_invariant_in_c_keeps_its_value_on_both_sides_of_62_bits(tmp_path):
    (file := tmp_path / "f.c").write_text(
        "int64_t big(const earsearch_graph *g) { return ((int64_t)1 << 62) - 2 + g->size; }"
    )
    rows = earsearch.tally("graphs", 3, "big", family=file)
    assert [row["values"] for row in rows] == [[2**62 - 2 + size] for size in range(4)]


@pytest.mark.parametrize("order", [221, 223])
def test_a_line_on_either_side_of_4096_bytes_is_passed_over(order):
    lines = to_graph6_bytes(cycle_graph(order), header=False).decode() + "Bw\n"
    assert cli("check", "graphs", "-n", "1:64", input=lines).stdout == "Bw\n"


@pytest.mark.parametrize("order", [16, 17])
def test_the_ear_tree_has_its_goals_at_each_width(order):
    assert walk("reconstruction", order, f":{order + 2}").tally.counts == known_counts(
        order, order + 2
    )
    found = walk("saturated", (3, order), ":15", r=3, tree="ears").solutions
    assert classes(found) == classes(map(Graph.from_networkx, [cycle_graph(5), petersen_graph()]))


@pytest.mark.parametrize("clique", [7, 8])
def test_the_look_ahead_of_maximal_graphs_on_both_sides_of_its_largest_clique(clique):
    asked = {"forbid": [f"K{clique}"], "maximal": True}
    right = checked(geng(11, "44:55"), "graphs", 11, **asked).solutions
    assert right
    assert classes(walk("graphs", 11, "44:", tree="vertices", **asked).solutions) == classes(right)


def test_the_caps_lose_nothing_64_edges_below_the_caps():
    setup = compiled(make_search("graphs", 17, "7:10", girth=4), None, True, "vertices")
    engine = open_engine(setup._replace(caps=EdgeCaps(tuple(n * n // 4 for n in range(1, 17 + 1)))))
    found = engine.explore([(top, ANY_DEPTH) for top in engine.tops], 1 << 60).solutions
    assert classes(found) == classes(geng("-t", 17, "7:10"))


@pytest.mark.lengthy
def test_a_table_of_decisions_that_is_full_starts_afresh():
    """Nearly each graph takes a path of its own through the decisions, and few take one cell."""
    patterns = ["C4", "C5", "C6", "P4", "P5", "P6", "claw", "paw", "bull", "K1,4", "diamond"]
    counted = " + ".join(f'copies("{pattern}")' for pattern in patterns)
    graphs, asked = geng(9, "17:18"), f"({counted}) % 3"
    found = walk("graphs", 9, "17:18", keep=False, tally=asked)
    parts = (table(checked(graphs[i::8], "graphs", 9, tally=asked)) for i in range(8))
    assert table(found) == sum(map(Counter, parts), Counter())
