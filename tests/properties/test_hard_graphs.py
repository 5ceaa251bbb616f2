"""Tours and the chromatic index where the exact searches run long enough to take turns with other
methods. Time is counted in the kernel's steps, and the oracle is a SAT solver."""

import os
import random
import shutil
import subprocess
from collections import Counter
from functools import cache
from itertools import combinations, product

import networkx as nx
import pytest
from pysat.formula import IDPool
from pysat.solvers import Cadical153
from support import PATHS, ROOT, compiled, geng, make_search, need

from earsearch import Graph
from earsearch.engines.kernel.binding import Kernel
from earsearch.properties import PROPERTIES

HARD = [nx.from_graph6_bytes(line) for line in (ROOT / "tests/known/hard.g6").read_bytes().split()]
FIRST_TURN = 1024


def relabelled(graph, seed):
    labels = dict(zip(graph, random.Random(seed).sample(range(len(graph)), len(graph))))
    return Graph.from_edges(len(graph), [(labels[v], labels[w]) for v, w in graph.edges])


def values_and_steps(name, graphs):
    search = make_search("graphs", "1:64", tally=name)
    checker = Kernel.checker(compiled(search, None, False, "vertices"))
    outcomes = (checker.check(f"{graph.to_graph6()}\n".encode())[1] for graph in graphs)
    return [(next(iter(one.tally.cells))[1], one.efforts[-1]) for one in outcomes]


@pytest.mark.parametrize(
    ("line", "name", "value", "most_steps"),
    [
        (1, "traceable", True, 100_000),
        (1, "longest_path", 28, 100_000),
        (2, "hamiltonian", True, 20_000),
        (2, "circumference", 63, 20_000),
        (3, "chromatic_index", 7, 2000),
        (4, "chromatic_index", 11, 4000),
    ],
)
def test_easy_graphs_take_few_steps_in_any_labelling(monkeypatch, line, name, value, most_steps):
    graphs = [Graph.from_networkx(HARD[line - 1])]
    graphs += [relabelled(HARD[line - 1], seed) for seed in range(20)]
    found = values_and_steps(name, graphs)
    assert {one for one, _ in found} == {value}
    assert max(steps for _, steps in found) < most_steps
    for path in PATHS:
        monkeypatch.setenv("EARSEARCH_PATH", path)
        assert values_and_steps(name, graphs[::-1]) == found[::-1]


@pytest.mark.unsanitized
@pytest.mark.parametrize(
    ("line", "name", "value"),
    [(1, "traceable", True), (3, "chromatic_index", 7), (4, "chromatic_index", 11)],
)
def test_the_plain_definitions_answer_too(line, name, value):
    assert PROPERTIES[name].value(relabelled(HARD[line - 1], 0)) == value


def has_cycle_by_sat(graph):
    """Each vertex gets one successor and one predecessor, and short cycles are cut as they come."""
    arcs = graph.to_directed()
    arc = IDPool().id
    if min(degree for _, degree in graph.degree) < 2:
        return False
    with Cadical153() as solver:
        for v, around in product(graph, (arcs.out_edges, arcs.in_edges)):
            solver.add_clause([arc(one) for one in around(v)])
            solver.append_formula([[-arc(a), -arc(b)] for a, b in combinations(around(v), 2)])
        solver.append_formula([[-arc((v, w)), -arc((w, v))] for v, w in graph.edges])
        while solver.solve():
            model = set(solver.get_model())
            cycles = [*nx.connected_components(nx.Graph(a for a in arcs.edges if arc(a) in model))]
            if len(cycles) == 1:
                return True
            for cycle in cycles:
                solver.add_clause([arc((v, w)) for v in cycle for w in graph[v] if w not in cycle])
    return False


def has_path_by_sat(graph, ends=None):
    return has_cycle_by_sat(nx.Graph([*graph.edges, *(("apex", v) for v in ends or graph)]))


def has_colouring_by_sat(graph, colours):
    variable = IDPool().id
    with Cadical153() as solver:
        for edge in graph.edges:
            solver.add_clause([variable((frozenset(edge), c)) for c in range(colours)])
        for v, c in product(graph, range(colours)):
            here = [variable((frozenset(edge), c)) for edge in graph.edges(v)]
            solver.append_formula([[-a, -b] for a, b in combinations(here, 2)])
            solver.append_formula([here] * (len(here) == colours))
        for c, edge in enumerate(graph.edges(max(graph, key=graph.degree))):
            solver.add_clause([variable((frozenset(edge), c))])
        return solver.solve()


def stacked(order, seed):
    """A triangulation with many separating triangles. About half of these have a tour."""
    chance, faces = random.Random(seed), list(combinations(range(4), 3))
    for v in range(4, order):
        faces += [(*edge, v) for edge in combinations(faces.pop(chance.randrange(len(faces))), 2)]
    return nx.Graph(edge for face in faces for edge in combinations(face, 2))


def sparse(order, seed):
    chance, graph = random.Random(seed), nx.gnm_random_graph(order, 3 * order // 2, seed)
    for v in graph:
        while graph.degree[v] < 2:
            graph.add_edge(v, chance.choice(sorted(nx.non_neighbors(graph, v))))
    return graph


def petersen(k):
    """It has no Hamiltonian cycle if k is 5 modulo 6."""
    steps = (((i, (i + 1) % k), (i, k + i), (k + i, k + (i + 2) % k)) for i in range(k))
    return nx.Graph(edge for three in steps for edge in three)


def flower(k):
    """A snark if k is odd."""
    graph = nx.Graph((v, 3 * k + v % k) for v in range(3 * k))
    nx.add_cycle(graph, range(k))
    nx.add_cycle(graph, range(k, 3 * k))
    return graph


def halves(degree, order, switches, seed):
    """Two regular graphs of odd order, with twice as many edges between them as switches."""
    one, other = (nx.random_regular_graph(degree, order, seed + i) for i in range(2))
    graph = nx.disjoint_union(one, other)
    sides = (graph.subgraph(range(start, start + order)) for start in (0, order))
    for a, b in [*zip(*(sorted(nx.maximal_matching(side)) for side in sides))][:switches]:
        graph.remove_edges_from([a, b])
        graph.add_edges_from(zip(a, b))
    return graph


def compare(name, graphs, oracle, labellings):
    """Returns how often each answer of the oracle came, before the first turn and after it."""
    cases = list(product(graphs, range(labellings)))
    found = values_and_steps(name, [relabelled(*case) for case in cases])
    assert [value for value, _ in found] == [oracle(graph) for graph, _ in cases]
    return Counter((value, steps > FIRST_TURN) for value, steps in found)


TOURS = [
    *(stacked(order, seed) for order in (12, 13, 16, 17, 21, 26) for seed in range(5)),
    *(sparse(order, seed) for order in (20, 40, 62, 63, 64) for seed in range(5)),
    *(petersen(k) for k in (11, 16, 17)),
]
BY_SAT = {"hamiltonian": cache(has_cycle_by_sat), "traceable": cache(has_path_by_sat)}


@pytest.mark.lengthy
@pytest.mark.parametrize("name", BY_SAT)
def test_tours_agree_with_sat_before_and_after_a_turn(name):
    assert len(compare(name, TOURS, BY_SAT[name], 8)) == 4


@pytest.mark.lengthy
def test_paths_between_all_pairs_agree_with_sat():
    @cache
    def by_sat(graph):
        return all(has_path_by_sat(graph, pair) for pair in combinations(graph, 2))

    graphs = [
        *(stacked(order, seed) for order in (7, 11) for seed in range(3)),
        *map(petersen, (5, 6, 7, 8)),
    ]
    assert {value for value, _ in compare("hamiltonian_connected", graphs, by_sat, 4)} == {0, 1}


@pytest.mark.lengthy
@pytest.mark.parametrize("name", ["circumference", "longest_path"])
def test_longest_paths_and_cycles_are_right_with_a_tour_and_without(name):
    graphs = [stacked(order, seed) for order in (9, 16, 18) for seed in range(4)]
    oracle = cache(lambda graph: PROPERTIES[name].value(Graph.from_networkx(graph)))
    assert {is_late for _, is_late in compare(name, graphs, oracle, 4)} == {False, True}


@pytest.mark.lengthy
@pytest.mark.parametrize(
    ("degree", "graphs"),
    [
        (3, [flower(k) for k in range(3, 13)]),
        (4, [halves(4, n, switches, n) for n in (5, 7, 9, 15) for switches in (1, 2)]),
        (4, [nx.line_graph(flower(k)) for k in (3, 4)]),
    ],
)
def test_the_chromatic_index_agrees_with_sat(degree, graphs):
    oracle = cache(lambda graph: degree + (not has_colouring_by_sat(graph, degree)))
    assert {(degree, False), (degree + 1, True)} <= {*compare("chromatic_index", graphs, oracle, 6)}


@pytest.mark.parametrize("degree", [6, 12, 30])
def test_a_cut_below_the_degree_between_odd_halves_is_found(degree):
    """Each colour of a regular graph would have an edge in that cut."""
    graphs = [relabelled(halves(degree, 31, degree // 2 - 1, seed), seed) for seed in range(3)]
    for value, steps in values_and_steps("chromatic_index", graphs):
        assert value == degree + 1
        assert FIRST_TURN < steps < 10_000


@pytest.fixture(scope="module")
def by_driver(tmp_path_factory):
    driver = tmp_path_factory.mktemp("prunes") / "driver"
    compiler = need(shutil.which(os.environ.get("CXX", "c++")), "a C++ compiler")
    sources = ["-I", ROOT / "earsearch/kernel/src", ROOT / "tests/properties/prunes_driver.cpp"]
    subprocess.run([compiler, "-std=c++17", *sources, "-o", driver], check=True)

    def ask(cases):
        rows = ((g.order, max(g.degrees), starts, ends, *g.rows) for g, starts, ends in cases)
        text = " ".join(str(number) for row in rows for number in row)
        said = subprocess.check_output([driver], input=text, text=True)
        return [tuple(map(int, line.split())) for line in said.splitlines()]

    return ask


def has_overfull_set(graph):
    edges = [0]  # within each set
    for row in graph.rows:
        edges += [inside + (row & others).bit_count() for others, inside in enumerate(edges)]
    most = max(graph.degrees)
    return any(inside > most * (one.bit_count() // 2) for one, inside in enumerate(edges))


@pytest.mark.lengthy
def test_the_least_odd_cut_finds_an_overfull_set_just_if_there_is_one(by_driver):
    graphs = []
    for seed in range(120):
        chance = random.Random(seed)
        graph = halves(4, 5, 1, seed) if seed % 4 else halves(4, 7, chance.randint(1, 2), seed)
        graph.remove_edges_from(chance.sample(sorted(graph.edges), chance.randrange(5)))
        graphs.append(relabelled(graph, seed))
    graphs += map(Graph.from_graph6, geng(7))
    found = [row[0] for row in by_driver((graph, 1, 1) for graph in graphs)]
    assert found == [has_overfull_set(graph) for graph in graphs]
    assert 20 < sum(found[:120]) < 100


def ends_of_paths(graph, starts):
    ends = {1 << v: 1 << v for v in graph if starts >> v & 1}  # of the paths through each set
    for _ in range(graph.order - 1):
        shorter, ends = ends, Counter()
        for (used, lasts), v in product(shorter.items(), graph):
            if graph.rows[v] & lasts and not used >> v & 1:
                ends[used | 1 << v] |= 1 << v
    return sum(ends.values())


@pytest.mark.lengthy
def test_no_prune_loses_the_end_of_a_path(by_driver):
    chance, pruned = random.Random(0), Counter()
    graphs = map(Graph.from_graph6, geng("-c", 7, "6:12") * 3)
    cases = [(graph, chance.randrange(1, 128), chance.randrange(1, 128)) for graph in graphs]
    for (graph, starts, ends), (_, by_cuts, by_flow) in zip(cases, by_driver(cases), strict=True):
        assert not ends_of_paths(graph, starts) & ends & ~(by_cuts & by_flow)
        pruned.update(cuts=by_cuts != ends, flow=by_flow != ends)
    assert min(pruned.values()) > 100
