"""Random formulas have the same values compiled, plain, and by an oracle."""

import math
import random
from collections import Counter
from fractions import Fraction

import formula_oracle
import networkx as nx
import pytest
from random_formulas import formulas
from support import (
    PATHS,
    cell_of,
    checkers,
    geng,
    large,
    lengthy,
    thorough,
    walk,
)

from earsearch import Graph
from earsearch.engines.kernel.evaluator import Evaluator
from earsearch.errors import QuestionFailed

pytestmark = pytest.mark.filterwarnings("ignore:.*steps for one graph")


def exact(value):
    if isinstance(value, list | tuple):
        return tuple(map(exact, value))
    if isinstance(value, str):
        return float(value) if "inf" in value else Fraction(value)
    return value


def or_undefined(find, *arguments):
    try:
        return exact(find(*arguments))
    except QuestionFailed:
        return None


def relabelled(graph, chance):
    return graph.induced(chance.sample(range(graph.order), graph.order))


def compare(monkeypatch, seed, graphs, texts):
    """Returns how many values were defined, were left to Python, and had over 64 bits."""
    chance, seen, evaluate = random.Random(seed), Counter(), Evaluator._evaluate
    monkeypatch.setattr(Evaluator, "_evaluate", lambda *a: (seen.update(["asked"]), evaluate(*a)))
    monkeypatch.setenv("EARSEARCH_PATH", PATHS[-1 if seed % 3 else 0])
    for text, checker in zip(texts, checkers(texts)):
        for graph in graphs:
            right, before = exact(formula_oracle.value(text, graph.to_networkx())), seen["asked"]
            copies = graph, relabelled(graph, chance)
            found = [or_undefined(cell_of, checker, copy) for copy in copies]
            found += [or_undefined(copy.value, text) for copy in copies[graph.order > 7 :]]
            # A loop may be decided although one of its terms is undefined.
            assert {*found} == {found[0] if right is None else right}, (text, graph, right, found)
            if right is not None:
                is_large = not isinstance(right, tuple) and 2**64 < abs(right) < math.inf
                seen.update(defined=1, plain=seen["asked"] > before, large=is_large)
    return seen


@pytest.mark.parametrize(
    "seed",
    [1, large(2), *map(lengthy, range(3, 7)), *map(thorough, range(7, 100))],
)
def test_on_small_graphs(monkeypatch, seed):
    chance, total = random.Random(seed), 12 if seed == 1 else 40
    texts = [*geng(1), *geng(2), *(chance.choice(geng(n)) for n in (3, 4, 5, 5, 6, 6))]
    graphs = [Graph.from_graph6(text) for text in texts]
    seen = compare(monkeypatch, seed, graphs, formulas(seed, 6, total, 600))
    assert seen["defined"] > total * len(graphs) / 3
    assert seen["plain"] < seen["defined"] / 2


@pytest.mark.lengthy
@pytest.mark.parametrize("order", [17, 64, *map(lengthy, (16, 32, 33, 48, 49, 63))])
def test_on_large_graphs(monkeypatch, order):
    cubic = nx.random_regular_graph(3, order + order % 2, order).subgraph(range(order))
    broken = nx.Graph(cubic)
    broken.remove_edges_from(random.Random(order).sample([*cubic.edges], order // 2))
    graphs = [Graph.from_networkx(graph) for graph in (cubic, broken)]
    # On so many vertices, the plain definitions of these are too slow within a loop.
    slow = ("independence_number", "clique_number", "wiener_index(", "diameter(", "girth(")
    texts = [t for t in formulas(order, order, 60, 3 * order) if not any(s in t for s in slow)]
    seen = compare(monkeypatch, order, graphs, texts[:16])
    assert seen["defined"] - seen["plain"] > 8


@pytest.mark.parametrize("seed", [large(0), lengthy(1), *map(thorough, range(2, 40))])
def test_a_step_from_the_parent_gives_the_same_table(seed):
    graphs, compared = [Graph.from_graph6(text) for text in geng(5)], 0
    checkers(texts := formulas(1000 + seed, 5, 40, 200))
    for text in texts:
        right = Counter(or_undefined(graph.value, text) for graph in graphs)
        for tree in ("vertices", "vertices-max") * (None not in right):
            cells = walk("graphs", 5, keep=False, tree=tree, tally=text).tally.cells
            assert {exact(key[1]): graphs for key, (graphs, _) in cells.items()} == right, text
            compared += 1
    assert compared > 20


EDGES_OF_THE_WORD = [
    *(
        f"sum({a} {sign} {b} for v in V if degree(v))"
        for sign in ("+", "-", "*", "/", "//", "%")
        for a, b in [
            ("(2**61 - degree(v))", "(degree(v) - 3)"),
            ("-2**31 * degree(v)", "(2**30 + degree(v) / 3)"),
            ("2**60 * degree(v)", "-2**60"),
        ]
    ),
    *(f"sum({k} for v in V if degree(v) == 1)" for k in ("-2**61", "2**61", "-2**60", "1 - 2**61")),
    "sum(factorial(2**k) + len(subsets(V, 2**k)) for k in range(0, -2))",
    "prod(degree(v) + 1 for v in V for w in V)",
    "sum(1 / (k * k + max_degree) for k in range(1, 40))",
    *(f"max(factorial({k} + degree(v)) for v in V)" for k in (18, 19, 20)),
    *(f"max(binomial({k} + degree(v), 32) for v in V)" for k in (62, 64, 66, 68)),
    *(f"min((-degree(v))**({k} + n) for v in V)" for k in (55, 57, 58, 59, 60, 61)),
    "sorted(2**k for k in range(58, 60 + max_degree))",
    *(f"sum(sorted(-k for k in range({k} + max_degree)))" for k in (62, 63, 4094, 4095)),
    *(f"sorted((k * 7 + max_degree) % {k} for k in range({k}))" for k in (64, 65)),
]


@pytest.mark.lengthy
def test_values_on_both_sides_of_62_bits_and_of_the_room_for_sequences(monkeypatch):
    graphs = [Graph.from_networkx(nx.path_graph(order)) for order in (2, 3, 4, 5)]
    seen = compare(monkeypatch, 1, graphs, EDGES_OF_THE_WORD)
    assert seen["defined"] == len(graphs) * len(EDGES_OF_THE_WORD)
    assert 10 < seen["large"] < seen["plain"] < seen["defined"] - 50
