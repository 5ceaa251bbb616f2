"""What the line `complete` of verify says, and that it fails no sound campaign."""

import random
from itertools import combinations

import pytest
from conditions import random_part
from support import EXAMPLES, classes, cli, forge, graphs_of, lengthy, refusal, thorough, verdicts

import earsearch
from earsearch import Graph
from earsearch.campaign.folder import Folder
from earsearch.results.lost import neighbours
from earsearch.results.verify import Verification


def finish(folder, *search, **options):
    earsearch.plan(*search, out=folder, **{"jobs": 1, **options})
    assert earsearch.work(folder, workers=1)
    return folder


def complete(folder, *words, status=0):
    return verdicts(folder, "--sample", 0, *words, status=status)["complete"]


def hide(folder, is_hidden):
    """Takes graphs out of the only job, and out of its counts. Returns them."""
    graphs = [Graph.from_graph6(text) for text in graphs_of(folder, 0)]
    hidden = [graph for place, graph in enumerate(graphs) if is_hidden(place)]

    def uncount(tally):
        for graph in hidden:
            tally.counts[graph.order, graph.size] -= 1

    lines = "".join(g.to_graph6() + "\n" for g in graphs if g not in hidden)
    forge(folder, 0, uncount, lines.encode())
    return hidden


CUBIC = {"min_degree": 3, "max_degree": 3}


@pytest.mark.parametrize("order", [9, 10])
def test_a_hidden_graph_is_printed(tmp_path, order):
    finish(tmp_path, "connected", order, girth=5, keep_graphs=True)
    assert complete(tmp_path)[1].startswith(f"on {order} vertices the plain search finds the same")
    hidden = hide(tmp_path, lambda place: place == 40)
    verdict, detail = complete(tmp_path, status=1)
    assert (verdict, classes(detail.split("lacks:")[1].split())) == ("FAILED", classes(hidden))


@pytest.mark.lengthy
def test_the_neighbours_find_it_where_the_plain_search_cannot_go(tmp_path):
    finish(tmp_path, "connected", 23, min_degree=4, max_degree=4, girth=5, keep_graphs=True)
    hidden = hide(tmp_path, lambda place: place % 40 == 7)
    verdict, detail = complete(tmp_path, status=1)
    assert (verdict, detail.startswith("a small change to its graph")) == ("FAILED", True)
    assert classes(detail.split("lacks:")[1].split()) < classes(hidden)


def test_the_neighbours_find_a_graph_that_is_better_than_the_extreme(tmp_path):
    def lower(tally):
        best = Graph.from_graph6(tally.extremes[24,].graphs[0])
        less = [best.toggled(*best.edges[0]).to_graph6()]
        tally.counts = {(24, 53): 1}
        tally.extremes[24,] = tally.extremes[24,]._replace(score=53, graphs=less)

    forge(finish(tmp_path, "graphs", 24, girth=5, maximize="edges"), 0, lower)
    detail = complete(tmp_path, status=1)[1]
    assert detail.startswith("a small change to its graph")
    assert Graph.from_graph6(detail.split()[-1]).size in (53, 54)


def test_a_cell_that_has_lost_graphs_to_another_fails(tmp_path):
    def move(tally):
        for cell, more in (((8, 2), -1), ((8, 3), 1)):
            tally.cells[cell] = tally.cells[cell][0] + more, tally.cells[cell][1]

    forge(finish(tmp_path, "connected", 8, tally="diameter"), 0, move)
    assert "the table's entry for" in complete(tmp_path, status=1)[1]


@pytest.mark.lengthy
def test_orders_that_are_too_large_are_named_and_smaller_ones_are_evidence(tmp_path):
    finish(tmp_path, "connected", 32, girth=7, **CUBIC, jobs=2, edges=48, where="planar")
    verdict, detail = complete(tmp_path, "--time", "1s")
    assert verdict == "not checked"
    assert detail.startswith("on 32 vertices, where the plain search needs more than the 1.0 s of")
    assert "as evidence only, the campaign's method and the plain search agree up to" in detail


@pytest.mark.lengthy
def test_a_range_says_up_to_which_order_it_is_confirmed(tmp_path):
    finish(tmp_path, "graphs", "1:24", girth=5, maximize="edges")
    verdict, detail = complete(tmp_path, "--time", 2)
    assert verdict == "not checked"
    assert " to 24 vertices, where the plain search needs more" in detail
    assert "; on 1 to 1" in detail


def test_it_says_why_it_did_not_look(tmp_path):
    family = finish(tmp_path / "a", EXAMPLES / "few_triangles.c", 10, edges=":13")
    assert "--run-family" in complete(family)[1]
    assert "trusting the family's prunes above 9" in complete(family, "--run-family")[1]
    assert complete(family, "--time", 0) == ("not checked", "--time is 0")
    assert "--time takes a time" in refusal("verify", family, "--time", "soon")
    assert complete(finish(tmp_path / "b", "reconstruction", 6))[0] == "not checked"


def test_a_family_in_c_that_crashes_on_smaller_graphs_fails_no_campaign(tmp_path):
    (file := tmp_path / "f.c").write_text(
        "int f(const earsearch_graph *g) { return g->order == 4 ? *(volatile int *)8 : g->size; }"
    )
    finish(tmp_path / "c", "connected", 7, family=file, tally="f")
    done = cli("verify", tmp_path / "c", "--run-family")
    assert "complete  passed       on 7 vertices the plain search" in done.stdout
    assert "warning: the family crashed on a graph that the campaign did not" in done.stderr


@pytest.mark.lengthy
def test_a_slow_family_is_shown_few_graphs_once_the_time_is_up(tmp_path):
    (file := tmp_path / "f.py").write_text(
        "import os, time\ndef is_solution(graph):\n    if 'SLOW' in os.environ:\n"
        "        print('asked')\n        time.sleep(0.1)\n    return True\n"
    )
    finish(tmp_path / "c", "graphs", 20, edges=2, family=file)
    done = cli("verify", tmp_path / "c", "--run-family", "--time", "1s", env={"SLOW": "1"})
    assert 0 < done.stdout.count("asked") < 50


def test_a_list_that_lacks_a_counted_graph_is_not_called_complete(finished):
    forge(finished, 0, solutions="".join(f"{g}\n" for g in graphs_of(finished, 0)[1:]).encode())
    assert complete(finished, status=1)[0] == "not checked"


def test_an_expression_that_fails_only_without_the_prunes_fails_no_campaign(tmp_path):
    where = ["1 / (8 - edges) < 9", "triangles <= 1 / 2", "matching_number <= 2 / 2"]
    finish(tmp_path / "a", "graphs", 6, where="edges / (vertices - 4) > 1")
    assert complete(tmp_path / "a")[0] == "passed"
    finish(tmp_path / "b", "graphs", 7, where=where)
    verdict, detail = complete(tmp_path / "b")
    assert (verdict, "a division by zero" in detail) == ("not checked", True)


@pytest.mark.parametrize(
    ("order", "most"), [(7, 6), lengthy(14, 13), lengthy(15, 6), lengthy(62, 2), lengthy(63, 2)]
)
def test_the_changes_are_the_moves_the_switches_and_the_new_neighbourhoods(order, most):
    chance = random.Random(order)
    graph = Graph.from_edges(order, chance.sample([*combinations(range(order), 2)], 5))
    lines = {line for batch in neighbours.changed(graph, 63) for line in batch}
    moves = [(edge, pair) for edge in graph.edges for pair in graph.non_edges]
    switches = [
        ((a, b), (c, d), (a, c), (b, d))
        for (a, b), other in combinations(graph.edges, 2)
        for c, d in (other, other[::-1])
        if len({a, b, c, d}) == 4 and not graph.has_edge(a, c) and not graph.has_edge(b, d)
    ]
    joins = [
        [(v, w) for w in others]
        for v in graph
        for size in range(1, most + 1)
        for others in combinations({*graph} - {v}, size)
    ]
    right = {
        frozenset(tuple(sorted(pair)) for pair in pairs) for pairs in (*moves, *switches, *joins)
    }
    assert len(lines) == len(right)
    for line in chance.sample(sorted(lines), 300):
        assert frozenset(Graph.from_graph6(line).edges) ^ {*graph.edges} in right


def random_campaign(chance):
    family = chance.choice(["graphs", "connected", "biconnected"])
    thin = [{"max_degree": 3}, {"girth": 5}, {"girth": 4, "max_degree": 3, "planar": True}]
    options = chance.choice([{}, {"forbid": ["K4"]}, {"min_degree": 2}, *thin])
    order = chance.choice([10, 11] if options in thin else [5, 8])
    where = [f"({random_part(chance)})" for _ in range(chance.choice([0, 1, 1, 2]))]
    choices = {
        "critical": [None, None, *["vertices", "edges"] * bool(where)],
        "maximal": [False, False, True],
        chance.choice(["maximize", "minimize"]): [None, None, None, "edges", "diameter"],
        "tally": [None, None, "girth", "edges > 9"],
        "edges": [None, None, f"{order}:", f":{order + 3}", order + 1],
        "tree": [None, None, "vertices", "vertices-max", *["ears"] * (family == "biconnected")],
        "keep_graphs": [True, False],
        "plain": [False] * 5 + [True],
    }
    where += chance.choice([[], [], [], ["regular"], ["vertices >= 5"]])
    drawn = {key: chance.choice(values) for key, values in choices.items()}
    return (family, (chance.choice([3, order]), order)), {**options, **drawn, "where": where}


@pytest.mark.parametrize(
    "seeds", [range(8), lengthy(range(8, 16)), thorough(range(16, 1000))], ids=str
)
def test_no_sound_campaign_fails(tmp_path, seeds):
    for seed in seeds:
        search, options = random_campaign(random.Random(seed))
        folder = finish(tmp_path / str(seed), *search, **options)
        found = {one.name: one for one in Verification(Folder(folder), 1, 0, False).checks()}
        assert found["complete"].verdict == "passed", (search, options, found)
        assert "FAILED" not in [one.verdict for one in found.values()], (search, options, found)
