"""Families with `prune_induced`, and what released families see on the vertex tree."""

import pytest
from support import classes, cli, geng, refusal, walk

import earsearch

TREES = ("auto", "ears", "vertices", "vertices-max")
CLAW_FREE = {
    "claw_free.py": """
from itertools import combinations

def prune_induced(graph):
    return any(
        not any(graph.has_edge(*pair) for pair in combinations(leaves, 2))
        for v in range(graph.order)
        for leaves in combinations(graph.neighbours(v), 3)
    )
""",
    "claw_free.c": """
int earsearch_prune_induced(const earsearch_graph *g) {
    for (int v = 0; v < g->order; v++)
        for (int a = 0; a < g->order; a++)
            for (int b = 0; b < a; b++) {
                uint64_t ends = (uint64_t)1 << a | (uint64_t)1 << b;
                uint64_t near = g->neighbours[a] | g->neighbours[b];
                uint64_t row = g->neighbours[v];
                if (!(ends & ~row) && !(near & ends) && row & ~near & ~ends)
                    return 1;
            }
    return 0;
}
""",
}
RELEASED = """
import networkx

def prune(graph):
    assert networkx.is_biconnected(graph.to_networkx()) and graph.order >= 3
    return max(graph.degrees) > 4
"""


@pytest.mark.parametrize("name", CLAW_FREE)
def test_prune_induced_gives_gengs_graphs_on_every_tree_and_prunes(tmp_path, name):
    (file := tmp_path / name).write_text(CLAW_FREE[name])
    outcomes = {tree: walk(file, 7, tree=tree) for tree in TREES}
    for outcome in outcomes.values():
        assert classes(outcome.solutions) == classes(geng("-CF", 7))
    unpruned = walk("biconnected", 7, tree="vertices").tally.visited
    assert outcomes["vertices"].tally.visited < unpruned
    assert "(tree: vertices" in cli("run", file, "-n", 6).stderr
    assert "reaches all" in cli("audit", file, "-n", 7).stderr
    checked = cli("check", file, "-n", 6, input="\n".join(geng(6))).stdout
    assert classes(checked.split()) == classes(geng("-CF", 6))


@pytest.mark.parametrize("tree", TREES)
def test_the_reference_engine_asks_prune_induced(tmp_path, tree):
    (file := tmp_path / "claw_free.py").write_text(CLAW_FREE["claw_free.py"])
    assert classes(walk(file, 6, None, "reference", tree=tree).solutions) == classes(geng("-CF", 6))


def test_audit_and_plan_catch_a_prune_induced_that_loses_graphs(tmp_path):
    (file := tmp_path / "hasty.py").write_text(
        "def prune_induced(graph):\n    return graph.order > 2 and min(graph.degrees) < 2\n"
    )
    assert "hasty.py loses graphs" in cli("audit", file, "-n", 6, status=1).stderr
    assert "loses graphs" in refusal("plan", file, "-n", 6, "--out", tmp_path / "out")


@pytest.mark.parametrize("engine", ["kernel", "reference"])
@pytest.mark.parametrize("tree", TREES)
def test_a_released_family_sees_only_2_connected_graphs(tmp_path, tree, engine):
    (file := tmp_path / "released.py").write_text(RELEASED)
    assert earsearch.count(file, 6, tree=tree, engine=engine) == len(geng("-CD4", 6))


def test_an_error_on_the_vertex_tree_shows_its_one_graph(tmp_path):
    (file := tmp_path / "fails.c").write_text(
        "int earsearch_is_solution(const earsearch_graph *g) { return g->size == 27 ? -1 : 1; }\n"
    )
    said = cli("run", file, "-n", 8, "--tree", "vertices", "--count", status=1).stderr
    assert classes(said.partition("reported an error on ")[2].split()) == classes(geng(8, "27:27"))


def test_a_family_with_contains_keeps_to_ears(tmp_path):
    (file := tmp_path / "all.py").write_text("def contains(graph):\n    return True\n")
    assert "(tree: ears" in cli("run", file, "-n", 5, "--chordal").stderr
    assert "needs that tree" in refusal("run", file, "-n", 5, "--tree", "vertices")
