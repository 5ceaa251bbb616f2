"""The completion tree, against the known graphs, the ear tree and a SAT solver."""

import math
import random
from collections import Counter
from functools import cache
from itertools import combinations

import networkx as nx
import probes
import pytest
from saturation_sat import EDGE, INSIDE, NON_EDGE, OUTSIDE, Formula
from support import (
    PATHS,
    classes,
    cli,
    compiled,
    known,
    lengthy,
    make_search,
    refusal,
    unsanitized,
    walk,
)

import earsearch
from earsearch import EarsearchError, Graph
from earsearch.engines.opening import open_engine
from earsearch.engines.protocol import ANY_DEPTH
from earsearch.traversal.parts import numbered_share

ROOTINGS = ("completions", "completions-max")
KNOWN = [(int(row["r"]), Graph.from_graph6(row["graph6"])) for row in known("saturated")]
slow = pytest.mark.unsanitized


def expected(r, most, keep=lambda graph: True):
    return classes(g for clique, g in KNOWN if clique == r and g.order <= most and keep(g))


def found(r, vertices, tree="completions", **options):
    return classes(walk("saturated", vertices, r=r, tree=tree, **options).solutions)


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize("tree", ROOTINGS)
@pytest.mark.parametrize(("r", "most"), [(3, 20), (4, 15), (5, 14), (6, 15), (7, 15), (8, 16)])
def test_both_rootings_find_the_known_graphs(tree, r, most):
    assert found(r, (3, most), tree) == expected(r, most)


@slow
@pytest.mark.parametrize(("r", "most"), [(4, 18), (5, 16), (6, 16), (7, 17)])
@pytest.mark.lengthy
def test_the_largest_known_graphs_are_found(r, most):
    assert found(r, (3, most)) == expected(r, most)


@slow
@pytest.mark.parametrize("tree", ROOTINGS)
@pytest.mark.parametrize(("r", "most"), [(3, 11), (4, 10), (5, 10), (6, 11)])
@pytest.mark.lengthy
def test_the_reference_finds_the_known_graphs(tree, r, most):
    assert found(r, (3, most), tree, engine="reference") == expected(r, most)


@pytest.mark.parametrize("r", [3, 4, *map(unsanitized, (5, 6, 7)), 10, 11, 64])
def test_the_ear_tree_agrees(r):
    assert found(r, "3:10") == found(r, "3:10", "completions-max") == found(r, "3:10", "ears")


@pytest.mark.parametrize("tree", ROOTINGS)
@pytest.mark.parametrize("r", [9, 11, 12, 17])
def test_the_least_order_has_just_the_complement_of_a_cycle(tree, r):
    # From r = 12 on there is no table, and from 33 vertices on the rows are wider.
    assert found(r, (3, 2 * r - 1), tree) == classes([Graph.cycle(2 * r - 1).complement()])


@slow
def test_the_hoffman_singleton_graph_is_the_only_7_regular_one_for_triangles():
    graphs = earsearch.graphs("saturated", 50, r=3, min_degree=7, max_degree=7)
    assert classes([next(graphs)]) == classes(
        [Graph.from_edges(50, nx.hoffman_singleton_graph().edges)]
    )


@pytest.mark.parametrize("tree", [*ROOTINGS, unsanitized("ears")])
@pytest.mark.parametrize("seed", range(12))
def test_bounds_on_degrees_and_edges_keep_just_the_graphs_within_them(tree, seed):
    chance, most = random.Random(seed), 10 if tree == "ears" else 14
    r, graph = chance.choice([(r, graph) for r, graph in KNOWN if graph.order <= most])
    low, high = (
        graph.degrees[0] + chance.choice([-1, 0, 0, 1]),
        graph.degrees[0] + chance.randint(0, 1),
    )
    fewest = graph.size + chance.choice([-9, 0, 0, 1])
    sizes = range(max(fewest, 3), max(fewest, graph.size + chance.choice([-1, 0, 9])) + 1)
    options = {"min_degree": min(low, high), "max_degree": high, "edges": (sizes[0], sizes[-1])}

    def fits(g):
        return min(low, high) <= min(g.degrees) <= max(g.degrees) <= high and g.size in sizes

    assert found(r, (3, most), tree, **options) == expected(r, most, fits)


@slow
@pytest.mark.parametrize(("bounds", "regular"), [((9, 9), [True]), ((8, 9), [False, True])])
def test_bounds_on_degrees_tell_the_irregular_graph_from_the_regular_one(bounds, regular):
    graphs = earsearch.graphs("saturated", 16, r=5, min_degree=bounds[0], max_degree=bounds[1])
    assert sorted(len(set(graph.degrees)) == 1 for graph in graphs) == regular


@pytest.mark.parametrize("options", [{"min_degree": 7}, {"max_degree": 5}, {"edges": "15:44"}])
def test_bounds_prune(options):
    def visited(**given):
        return walk("saturated", 15, r=4, tree="completions", **given).tally.visited

    assert visited(**options) < 0.6 * visited()


@slow
@pytest.mark.parametrize(("r", "most"), [(3, 11), (4, 10), (5, 9), (6, 9)])
def test_a_sat_solver_finds_the_same_graphs(r, most):
    forms = set()
    for order in range(r, most + 1):
        forms |= set(classes(Graph.from_edges(order, e) for e in Formula(order, r).all_solutions()))
    assert found(r, (r, most)) == Counter(forms)


@cache
def completions_of(graph):
    """A largest clique among the common neighbours of each non-edge."""
    other = graph.to_networkx()
    commons = {frozenset(pair): nx.common_neighbors(other, *pair) for pair in graph.non_edges}
    return {p: max(nx.find_cliques(other.subgraph(c)), key=len) for p, c in commons.items()}


def true_decisions(graph, r, chance):
    """All that can be said of a relabelled solution, in a random order."""
    completions, labels = completions_of(graph), chance.sample(range(graph.order), graph.order)
    graph = graph.induced(labels)
    pairs = [(int(graph.has_edge(*p)), *p, 0) for p in combinations(range(graph.order), 2)]
    members = []
    for v, w in graph.non_edges:
        clique = [labels.index(x) for x in completions[frozenset((labels[v], labels[w]))]]
        assert len(clique) == r - 2
        x = chance.choice([x for x in range(graph.order) if x not in (v, w)])
        members.append([(NON_EDGE, v, w, 0), (INSIDE if x in clique else OUTSIDE, v, w, x)])
    groups = [[pair] for pair in pairs] + members
    chance.shuffle(groups)
    return graph, [decision for group in groups for decision in group]


def propagator(r, order, lowest, highest):
    search = make_search("saturated", order, r=r, min_degree=lowest, max_degree=highest)
    return open_engine(compiled(search, None, False, "completions"))


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize(("r", "graph"), KNOWN, ids=lambda value: getattr(value, "order", value))
def test_propagation_keeps_a_known_graph_and_finds_much_of_it(r, graph):
    kernel = propagator(r, graph.order, min(graph.degrees), max(graph.degrees))
    chance, concluded = random.Random(0), 0
    for _ in range(20):
        solution, decisions = true_decisions(graph, r, chance)
        cut = chance.randrange(len(decisions) // 4, len(decisions))
        start = chance.randrange(cut + 1)
        for allows_table in (True, False):
            edges, open_pairs = probes.propagate(
                kernel, decisions[:start], decisions[start:cut], allows_table
            )
            assert {*edges.edges} <= {*solution.edges} <= {*edges.edges, *open_pairs.edges}
            told = {(v, w) for _, v, w, _ in decisions[:cut]}
            concluded += len(solution.edges + solution.non_edges) - open_pairs.size - len(told)
    assert concluded > graph.order


@slow
@pytest.mark.parametrize(
    ("r", "graph"),
    [(r, graph) for r, graph in KNOWN if math.comb(graph.order, r) < 5100],
    ids=lambda value: getattr(value, "order", value),
)
@pytest.mark.lengthy
def test_by_sat_propagation_removes_no_solution_from_a_state(r, graph):
    """The states are cut from a known graph, and every third has one decision reversed."""
    bounds = min(graph.degrees) - 1, max(graph.degrees) + 1
    formula, kernel = Formula(graph.order, r, *bounds), propagator(r, graph.order, *bounds)
    chance, seen = random.Random(1), Counter()
    for trial in range(18):
        decisions = true_decisions(graph, r, chance)[1]
        decisions = decisions[: int(len(decisions) * chance.uniform(0.4, 0.75))]
        if trial % 3 == 0:
            place = chance.choice([i for i, d in enumerate(decisions) if d[0] == EDGE])
            decisions[place] = (NON_EDGE, *decisions[place][1:])
        assumed, start = formula.assumptions(decisions), chance.randrange(len(decisions))
        for allows_table in (True, False):
            result = probes.propagate(kernel, decisions[:start], decisions[start:], allows_table)
            seen[bool(result)] += 1
            if not result:
                assert formula.solution(assumed) is None
                continue
            edges, open_pairs = result
            decided = [pair for pair in formula.pairs if not open_pairs.has_edge(*pair)]
            denied = [formula.edge(*p) * (-1 if edges.has_edge(*p) else 1) for p in decided]
            assert not formula.has_solution_with_any(assumed, denied)
    assert seen[True] >= 24
    assert seen[False]


def cut_at_random(engine, chance):
    """Walks the tree in random parts, to random depths, and with random budgets."""
    parts = chance.randint(1, 4)
    shares = [numbered_share(engine, index, parts) for index in range(parts)]
    singles = [(node, 1) for share in shares for node in share.singles]
    outcomes = [engine.explore(singles, len(singles))]
    waiting = [node for share in shares for node in share.subtrees]
    while waiting:
        chance.shuffle(waiting)
        roots = [(waiting.pop(), chance.choice([1, 3, ANY_DEPTH])) for _ in waiting[:20]]
        outcomes.append(engine.explore(roots, chance.choice([1, 10, 300])))
        waiting += [node for node, _ in outcomes[-1].unfinished]
    graphs = Counter(b"".join(outcome.solutions for outcome in outcomes).split())
    return graphs, sum(outcome.tally.visited for outcome in outcomes)


@pytest.mark.parametrize("tree", ROOTINGS)
@pytest.mark.parametrize(
    ("r", "vertices", "engine"),
    [
        (4, "7:13", "kernel"),
        lengthy(6, 15, "kernel"),
        (12, 23, "kernel"),
        (4, "7:8", "reference"),
    ],
)
def test_random_cuts_give_each_graph_once(tree, r, vertices, engine):
    options = {"min_degree": 10, "max_degree": 10} if r == 6 else {}
    opened = open_engine(
        compiled(make_search("saturated", vertices, r=r, **options), engine, True, tree)
    )
    whole = opened.explore([(top, ANY_DEPTH) for top in opened.tops], 1 << 62)
    assert whole.solutions
    for seed in range(2):
        graphs, visited = cut_at_random(opened, random.Random(seed))
        assert (graphs, visited) == (Counter(whole.solutions.split()), whole.tally.visited)


@slow
@pytest.mark.parametrize("tree", ROOTINGS)
def test_every_instruction_set_walks_the_same_tree(monkeypatch, tree):
    seen = set()
    for path in PATHS:
        monkeypatch.setenv("EARSEARCH_PATH", path)
        outcome = walk("saturated", "13:15", r=6, tree=tree)
        seen.add((outcome.tally.visited, outcome.solutions))
    assert len(seen) == 1


@pytest.mark.parametrize("word", ["", "K", "KD@@", "KD~", "KD@01", "KZ", "~~", "KD" + "@A" * 9])
def test_a_malformed_word_is_refused(word):
    kernel = open_engine(compiled(make_search("saturated", 13, r=4), None, False, "completions"))
    with pytest.raises(EarsearchError, match="does not belong"):
        kernel.explore([(word, 1)], 1)


@slow
def test_auto_picks_it_and_other_searches_refuse_it():
    assert "(tree: completions, " in cli("run", "saturated", "-n", 7, "-r", 4).stderr
    assert "cannot serve" in refusal("run", "reconstruction", "-n", 7, "--tree", "completions")
    assert "--girth goes with" in refusal("run", "saturated", "-n", 7, "-r", 4, "--girth", 4)


@slow
def test_a_search_with_no_node_is_still_a_campaign(tmp_path):
    assert earsearch.plan("saturated", "3:8", r=5, out=tmp_path).jobs == 1
    assert earsearch.work(tmp_path)
    assert earsearch.collect(tmp_path)["solutions"] == 0
    for command in ("verify", "status", "report"):
        cli(command, tmp_path)
