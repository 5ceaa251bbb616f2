"""Expressions: their exact values, their errors, and that no prune by them loses a graph."""

import math
import random
import re
from collections import Counter
from fractions import Fraction

import pytest
from conditions import NUMBERS, TRUTHS, by_python, random_part, rows, unpruned
from support import classes, lengthy, make_search, refusal, walk

import earsearch
from earsearch import BadInput
from earsearch.errors import QuestionFailed
from earsearch.expressions.analysis import bound_of
from earsearch.expressions.arithmetic import COMPARISONS
from earsearch.expressions.evaluator import evaluate
from earsearch.expressions.parser import parse
from earsearch.expressions.tree import Term
from earsearch.properties import PROPERTIES


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("7 / 2", "7/2"),
        ("0.1 + 0.2 == 0.3", True),
        ("-7 // 2", -4),
        ("7.5 % -2", "-1/2"),
        ("2 ** -2 + 1e-1", "7/20"),
        ("10 ** 30 + 1", 10**30 + 1),
        ("ceil(edges / 4) + floor(-0.5) + abs(-2) + min(1, 2) + max(1, 2, 3)", 6),
        ("1 < 2 < 2", False),
        ("0 or edges and 5", 5),
        ("regular + regular", 0),
        ("not regular", True),
        ("girth", "inf"),
        ("1 - girth", "-inf"),
        ("3 / girth", 0),
        ("floor(girth) == inf > 10 ** 99", True),
        ("copies(\"P3\") + induced_copies('2K1')", 2),
        ('copies("D\\w")', 0),
    ],
)
@pytest.mark.parametrize("engine", ["kernel", "reference"])
def test_arithmetic_is_exact(text, value, engine):
    (row,) = earsearch.tally("connected", 3, text, edges=2, engine=engine)
    assert (row["values"], type(row["values"][0])) == ([value], type(value))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "chromatic_numbr > 3",
            "unknown name 'chromatic_numbr'; the nearest known one is 'chromatic_number'",
        ),
        ("edges > 3 and girht > 4", "character 15: unknown name"),
        ("edges = 3", "character 7: write == to compare"),
        ("regular && planar", "write `and`"),
        ("2 ^ edges", "write ** for a power"),
        ("edges \N{ALMOST EQUAL TO} 3", "character 7: this symbol is not understood"),
        ("edges > 3 # or not", "no meaning here"),
        ("edges >", "ends too early"),
        ("(edges", "never closed"),
        ("", "is empty"),
        ("copies(K3)", 'as in copies("C5")'),
        ('copies("K99")', "limit is 16 vertices"),
        ("diameter()", "takes no arguments"),
        ("min(edges)", "two or more"),
        ("edges is 2", "cannot be used here"),
        ("edges.real", "cannot be used here"),
        ("__import__('os').system('true')", "cannot be used here"),
        ("'K3'", "is no number"),
        ("1e999999999", "limit for a number"),
        ("9" * 101, "limit for a number"),
        ("-" * 200 + "1", "levels of nesting"),
        ("(" * 400 + "1" + ")" * 400, "nested parentheses"),
        ("edges" + " " * 1000, "the limit is 1000"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_expression_gets_its_cause_and_place(text, cause):
    with pytest.raises(BadInput, match=re.escape(cause)):
        earsearch.count("graphs", 4, where=text)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("graphs --maximize edges --minimize girth", "one extreme"),
        ("graphs --maximize edges --maximize girth", "one extreme"),
        ("reconstruction --tally edges", "answers no questions"),
        ("graphs --tally edge", "--tally: in 'edge', at character 1"),
    ],
)
def test_a_bad_question_is_refused(words, cause):
    assert cause in refusal("run", *words.split(), "-n", 4)


@pytest.mark.parametrize("engine", ["kernel", "reference"])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 / edges", r"division by zero on the graph B\?"),
        ("9 ** 9 ** 9", "an overflow"),
        ("girth - girth", "inf that has no value on the graph B"),
        ("(-edges) ** 0.5", "exponent is no integer"),
    ],
)
def test_an_expression_without_a_value_ends_the_search_and_shows_the_graph(engine, text, cause):
    with pytest.raises(QuestionFailed, match=cause):
        earsearch.tally("graphs", 3, text, engine=engine)


def test_a_guard_stays_before_what_it_guards():
    assert earsearch.count("graphs", 4, where="chromatic_index != 0 and 6 / edges == 2") == 3


def test_a_bound_may_be_longer_than_a_number_that_is_written_out():
    assert earsearch.count("graphs", 4, where="triangles < 10**200") == 11


def test_a_table_has_a_limit(monkeypatch):
    monkeypatch.setattr("earsearch.questions.tally.MOST_CELLS", 5)
    with pytest.raises(QuestionFailed, match="over 5 cells"):
        earsearch.tally("graphs", 5, "edges")


@pytest.mark.parametrize(
    ("options", "where"),
    [
        ({"girth": 4}, "triangles == 0"),
        ({"girth": 4}, "clique_number < 3"),
        ({"forbid": ["K3", "C4"]}, "not girth <= 4"),
        (
            {"forbid": ["K4"], "forbid_induced": ["4K1"]},
            "clique_number < 4 and 3 >= independence_number",
        ),
        ({"forbid_induced": ["claw"]}, 'not induced_copies("claw")'),
        ({"bipartite": True, "planar": True}, "chromatic_number < 2.5 and planar"),
        (
            {"edges": "9:11", "min_degree": 2, "max_degree": 4},
            "8 < edges < 12 and 2 <= min_degree and max_degree < 5",
        ),
        ({"connectivity": 3}, "connectivity > 2"),
    ],
)
def test_a_condition_that_equals_a_constraint_is_the_same_search(options, where):
    assert make_search("graphs", 8, where=where) == make_search("graphs", 8, **options)


@pytest.mark.parametrize("seed", [*range(8), *map(lengthy, range(8, 24))])
def test_a_random_condition_gives_the_same_graphs_with_and_without_pruning(seed):
    chance = random.Random(seed)
    for _ in range(12):
        where = " and ".join(random_part(chance) for _ in range(chance.choice([1, 1, 2, 3])))
        family, k = chance.choice([("graphs", 0), ("connected", 1), ("biconnected", 2)])
        orders, holds = range(max(1, 2 * k - 1), 8), by_python(where)
        in_family = (
            row for n in orders for row in rows(n) if row[1]["connectivity"] >= k or n == k
        )
        right = classes(graph for graph, values in in_family if holds(values))
        for tree in ("vertices", "vertices-max", "ears")[: 2 + k // 2]:
            for text in (where, unpruned(where)):
                found = walk(family, (orders[0], 7), tree=tree, where=text).solutions
                assert classes(found) == right, (family, tree, text)


def moves(before, after):
    return (after > before) - (after < before)


@pytest.mark.parametrize("name", NUMBERS + TRUTHS)
def test_each_property_moves_as_it_says(name):
    one = PROPERTIES[parse(name).terms[0].name]
    values = {form: row[name] for n in range(1, 7) for g, row in rows(n) for form in classes([g])}
    for text, row in (pair for order in range(2, 7) for pair in rows(order)):
        graph = earsearch.Graph.from_graph6(text)
        for before in classes(graph.induced(set(graph) - {v}) for v in graph):
            assert moves(values[before], row[name]) != -one.with_vertex or not one.with_vertex
            assert not one.rises_by_one or row[name] <= values[before] + 1
        for before in (
            classes(graph.toggled(*edge) for edge in graph.edges) if one.with_edge else ()
        ):
            assert moves(values[before], row[name]) != -one.with_edge


@pytest.mark.parametrize(
    ("tree", "where"),
    [
        ("vertices", "chromatic_number <= 3"),
        ("vertices", "clique_number >= 6"),
        ("vertices", 'copies("C4") < 3'),
        ("vertices", "chromatic_number + max_degree <= 6"),
        ("ears", "bipartite or triangles + max_degree < 5"),
        ("ears", "perfect_matchings <= 2"),
        ("ears", "diameter >= 4"),
        ("ears", "triangles < 2"),
    ],
)
def test_a_bound_prunes(tree, where):
    pruned, whole = (
        walk("biconnected", 8, tree=tree, where=w).tally for w in (where, unpruned(where))
    )
    assert pruned.counts == whole.counts
    assert pruned.visited < 0.8 * whole.visited


@pytest.mark.parametrize("engine", ["kernel", "reference"])
@pytest.mark.parametrize("text", ["edges / domination_number", "-girth", "planar", "group_order"])
@pytest.mark.parametrize("key", ["maximize", "minimize"])
def test_an_extreme_has_the_best_graphs_of_each_order(engine, text, key):
    value, options = by_python(text), {key: text, "where": "triangles != 1", "engine": engine}
    best = earsearch.extremes("graphs", "1:5", **options)
    table = earsearch.tally("graphs", "1:5", "diameter", **options)
    for order, found in enumerate(best, 1):
        met = [(graph, row) for graph, row in rows(order) if row["triangles"] != 1]
        top = (max if key == "maximize" else min)(value(row) for _, row in met)
        right = [(graph, row) for graph, row in met if value(row) == top]
        assert (
            float(found["value"] if "inf" in str(found["value"]) else Fraction(found["value"]))
            == top
        )
        assert classes(g for g in best.graphs if g.order == order) == classes(g for g, _ in right)
        cells = {float(r["values"][0]): r["graphs"] for r in table if r["vertices"] == order}
        assert cells == Counter(row["diameter"] for _, row in right)


@pytest.mark.parametrize("seed", range(4))
def test_a_linear_bound_says_just_what_its_part_does_on_one_order(seed):
    chance, solved = random.Random(seed), 0
    for _ in range(300):
        side, order = "girth", chance.randint(1, 12)
        for _ in range(chance.randint(0, 3)):
            other = chance.choice(["2", "-3", "0.5", "0", "vertices", "(vertices - 4)"])
            operands = chance.choice([(side, other), (other, side)])
            side = chance.choice(["({} + {})", "({} - {})", "({} * {})", "-({} / {})"]).format(
                *operands
            )
        sides = chance.sample([side, chance.choice(["7", "vertices / 2", "-vertices"])], 2)
        text = "not " * chance.randint(0, 1) + f" {chance.choice([*COMPARISONS])} ".join(sides)
        if bound := bound_of(part := parse(text), order):
            solved += 1
            for girth in (*range(40), math.inf):
                holds = evaluate(part, {Term("girth"): girth, Term("vertices"): order}.get)
                assert holds == (bound.low <= girth <= bound.high), (text, order, girth)
    assert solved > 150
