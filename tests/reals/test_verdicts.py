"""Random formulas with reals have the verdicts of python-flint, compiled and plain."""

import random
from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest
import real_oracle
from spectral_graphs import REPEATED, STRONGLY_REGULAR
from support import PATHS, cell_of, checkers, compiled, large, lengthy, make_search, thorough

import earsearch
from earsearch import Graph
from earsearch.engines.definition import Definition
from earsearch.engines.kernel import evaluator
from earsearch.engines.kernel.binding import Kernel
from earsearch.errors import QuestionFailed
from earsearch.questions.values import magnitude
from earsearch.results.balls import Ball


def or_none(find, *arguments):
    try:
        return magnitude(find(*arguments))
    except QuestionFailed:
        return None


def plainly(program, graph):
    (cell,) = Definition(program).tally(graph).cells
    return cell[1]


def compare(monkeypatch, seed, graphs, texts, with_balls=True):
    chance, seen, ask = random.Random(seed), Counter(), evaluator.Evaluator._evaluate
    monkeypatch.setattr(
        evaluator.Evaluator, "_evaluate", lambda *a: (seen.update(["asked"]), ask(*a))
    )
    monkeypatch.setenv("EARSEARCH_PATH", PATHS[-1 if seed % 3 else 0])
    for text, checker in zip(texts, checkers(texts)):
        for given in graphs:
            right, graph = (
                real_oracle.as_cell(real_oracle.value(text, given)),
                Graph.from_networkx(given),
            )
            copy, before = (
                graph.induced(chance.sample(range(graph.order), graph.order)),
                seen["asked"],
            )
            found = [or_none(cell_of, checker, copy)]
            is_compiled = seen["asked"] == before
            found += [or_none(plainly, checker.program, graph)] if is_compiled else []
            found += [or_none(plainly, checker.program._replace(reals=Ball), graph)] * with_balls
            # A fraction is not rounded.
            found = [
                real_oracle.as_cell(real_oracle.ONE * x) if type(x) is Fraction else x
                for x in found
            ]
            assert {*found} == {right}, (text, graph, right, found)
            seen.update(["undefined" if right is None else "compiled" if is_compiled else "plain"])
    return seen


def random_formulas(seed, total, are_small=True):
    maker = real_oracle.RandomFormulas(seed, are_small)
    return [*dict.fromkeys(maker.formula() for _ in range(total))]


@pytest.mark.parametrize("seed", [1, large(2), lengthy(3), *map(thorough, range(4, 100))])
def test_on_small_graphs(monkeypatch, seed):
    chance, total = random.Random(seed), 12 if seed == 1 else 50
    graphs = [nx.gnp_random_graph(n, 0.5, seed + n) for n in (1, 3, 6, 9)]
    graphs += chance.sample(REPEATED, 3)
    seen = compare(monkeypatch, seed, graphs, random_formulas(seed, total))
    assert seen["compiled"] > 1.5 * total
    assert seen["plain"] > total / 3


@pytest.mark.parametrize(
    "place", [*map(lengthy, (0, 1, 3, 8)), *map(thorough, (2, 4, 5, 6, 7))], ids=str
)
def test_on_strongly_regular_graphs(monkeypatch, place):
    graph = STRONGLY_REGULAR[place]
    assert nx.is_strongly_regular(graph)
    # Python takes a second for each polynomial of the largest.
    texts = random_formulas(place, 24 if len(graph) < 30 else 4, are_small=False)
    texts += ["spectrum", "spectrum[1] - 1e-20 < spectrum[2]"]
    seen = compare(monkeypatch, place, [graph], texts, with_balls=len(graph) < 30)
    assert seen["plain"]
    assert seen["compiled"] or len(graph) > 30


@pytest.mark.parametrize("miss", ["1e-12", "1e-20", "1e-45", "1e-100"])
def test_a_tie_is_a_close_call_and_a_miss_is_none(miss):
    pentagon, golden = Graph.cycle(5), "(sqrt(5) - 1) / 2"
    for shift, sign, close_calls in [("", 0, 1), (f"+ {miss}", -1, 0), (f"- {miss}", 1, 0)]:
        text = f"spectrum[1] > {golden} {shift}".replace("1e-100", "1e-50 * 1e-50")
        program = compiled(
            make_search("graphs", 5, tally=[text, text.replace(">", "<")]), None, False
        )
        tally = Definition(program).tally(pentagon)
        assert ([*tally.cells], tally.close_calls) == ([(5, sign > 0, sign < 0)], 2 * close_calls)


EDGES_OF_THE_DOUBLES = [
    *(f"sqrt((2**{k} + degree(v))**2) == 2**{k} + degree(v)" for k in (12, 13, 26, 27)),
    *(f"(2**{k} + degree(v)) * sqrt(1) > 2**{k}" for k in (25, 26, 52, 53, 54, 61)),
    *(f"sqrt(degree(v)) * 10**{k} * 10**{k} > 1.4 * 10**{2 * k}" for k in (49, 51, 144, 150)),
    *(f"sqrt(degree(v)) / 10**{k} / 10**{k} > 1.4 / 10**{2 * k}" for k in (49, 51, 144, 150)),
    *(f"log(exp({k} + degree(v))) + 1e-12 > {k} + degree(v)" for k in (-601, -599, 597, 599, 800)),
    *(f"floor(sqrt(2) * 2**{k} * degree(v)) % 7" for k in (40, 50, 52, 62, 200)),
    *(f"sqrt(degree(v) * {k} + 1) > 11.4" for k in (67, 68)),
    "sqrt(degree(v) + n * m) > 3.7",
    "(0 * sqrt(degree(v))) ** 0 + 1 / 1024 * sqrt(1) + sqrt(2) * sqrt(2) / 2048",
]


@pytest.mark.lengthy
def test_on_both_sides_of_what_doubles_hold(monkeypatch):
    texts = [f"sum({term} for v in V)" for term in EDGES_OF_THE_DOUBLES]
    seen = compare(monkeypatch, 1, [nx.path_graph(4), nx.star_graph(3), nx.empty_graph(2)], texts)
    assert (seen["undefined"], seen["compiled"] > 30, seen["plain"] > 30) == (0, True, True)


def balls_of(monkeypatch, text, graphs):
    """What the doubles say of each graph's value, if they say that it is no integer."""
    checker, made = (
        Kernel.checker(
            compiled(make_search("graphs", "1:64", maximize=text), None, False, "vertices")
        ),
        [],
    )
    score = evaluator.from_doubles
    monkeypatch.setattr(evaluator, "from_doubles", lambda *ball: made.append(ball) or score(*ball))
    for graph in graphs:
        made.clear()
        or_none(
            lambda g: checker.check(g.to_graph6().encode() + b"\n")[0], Graph.from_networkx(graph)
        )
        yield from ((graph, *ball) for ball in made[-1:])
    monkeypatch.undo()


FUNCTIONS = ["exp(m * 1.37)", "exp(-spectrum[0] * n)", "log(m / 7.3 + 0.01)", "log(1 + m / 1e9)"]
FUNCTIONS += ["sqrt(m / 3)", "(m + 1) ** (n / 7)", "spectral_radius", "1 / (spectrum[1] + 1.1)"]
# Only the second, careful try decides this.
FUNCTIONS += ["spectrum[1] if max(spectrum) + 3e-13 > spectrum[0] else 0"]


@pytest.mark.parametrize("seed", [lengthy(0), *map(thorough, range(1, 20))])
def test_each_ball_holds_the_true_value(monkeypatch, seed):
    maker, total = real_oracle.RandomFormulas(seed, True), 0
    graphs = [nx.gnp_random_graph(4 + k % 9, 0.2 + k % 7 / 10, 99 * seed + k) for k in range(40)]
    for text in (*FUNCTIONS, *(maker.real() + " + sqrt(2)" for _ in range(8))):
        for graph, middle, radius in balls_of(monkeypatch, text, graphs):
            right = real_oracle.value(text.replace("spectral_radius", "spectrum[0]"), graph)
            assert abs(right - Fraction(middle)) <= Fraction(radius), (text, graph.edges)
            total += 1
    assert total > 300


@pytest.mark.parametrize("engine", ["kernel", "reference"])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sqrt(m - 1)", r"the root of a negative number on the graph B\?"),
        (
            "sum(log(x) for x in laplacian_spectrum)",
            "the logarithm of a number that is not positive",
        ),
        ("distance_spectrum[0]", "the distance spectrum of a graph that is not connected on the"),
        ("1 / (sqrt(2) * sqrt(2) - 2 + m)", r"a division by zero on the graph B\?"),
        ("exp(1000) * exp(2000) + m", "an overflow"),
        ("10**130 + sqrt(m + 2) - 10**130 > 1", "too few digits are known"),
        ("factorial(sqrt(m + 2))", "1.414213562 in the place of an integer"),
    ],
)
def test_a_real_without_a_value_ends_the_search_and_shows_the_graph(engine, text, cause):
    with pytest.raises(QuestionFailed, match=cause):
        earsearch.tally("graphs", 3, text, engine=engine)


@pytest.mark.lengthy
def test_infinity_among_reals():
    far = "distance(u, v)"
    values = {
        f"sum(1 / sqrt({far}) for u, v in pairs(V))": 1,
        f"sum(exp(-{far}) for u, v in pairs(V))": Fraction("0.367879441"),
        f"sum(2 ** -{far} for u, v in pairs(V))": Fraction(1, 2),
        f"max(log({far}) * sqrt(2) for u, v in pairs(V))": float("inf"),
        "min(x for x in spectrum if x > 5) + sqrt(2)": float("inf"),
        "max(x for x in spectrum if x > 5) < -sqrt(2)": True,
        f"min(sqrt(2) - {far} for u, v in pairs(V))": -float("inf"),
    }
    graph = Graph.from_edges(3, [(0, 1)])
    for (text, right), checker in zip(values.items(), checkers([*values])):
        assert (
            or_none(cell_of, checker, graph) == or_none(plainly, checker.program, graph) == right
        ), text


def test_how_reals_are_shown():
    texts = ["sqrt(m)", "sqrt(m * m) / 2", "2 ** (m / 3 - 2)", "m / 2", "sqrt(2) * sqrt(2) + 1e-12"]
    (row,) = earsearch.check("graphs", ["Bw"], tally=texts).tally
    assert row["values"] == ["1.732050808", "1.500000000", "1/2", "3/2", 2]
    best = [
        earsearch.check("graphs", ["Bw"], maximize=text).extremes
        for text in (texts[-1], "sqrt(2) ** 2")
    ]
    assert [rows[0]["value"] for rows in best] == ["2.000000000", 2]
    assert Graph.cycle(4).value("[spectrum[0], sqrt(2), sqrt(2)**2]") == [2, 2**0.5, 2]
    assert [type(Graph.cycle(5).value(text)) for text in ("randic_index", "exp(300)")] == [
        float
    ] * 2
