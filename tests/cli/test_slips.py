"""Input that is easily misunderstood works, or draws a word. It is never taken in silence."""

import inspect
import json
import math
import warnings

import networkx as nx
import numpy as np
import pytest
from support import campaign, cli, collected, refusal

import earsearch
from earsearch import BadInput, EarsearchWarning, Graph


@pytest.fixture
def silence():
    with warnings.catch_warnings(action="error"):
        yield


@pytest.mark.parametrize(
    "name",
    [
        *("roman_domination_number", "achromatic_number", "domatic_number", "edge_cover_number"),
        *(
            "mean_degree",
            "tripartite",
            "rainbow_connectivity",
            "clique_cover_number",
        ),
        *("pathwidth", "blocks", "diamond", "triangle_free", "biplanar", "k"),
    ],
)
def test_no_hint_names_another_invariant(name):
    with pytest.raises(BadInput, match=f"'{name}'; `earsearch properties` lists the names$"):
        earsearch.count("graphs", 4, where=f"{name} > 1")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("girht", "girth"),
        ("independence", "independence_number"),
        ("MaxDegree", "max_degree"),
        ("cliquenumber", "clique_number"),
        ("perfect_matching", "perfect_matchings"),
    ],
)
def test_a_misspelt_invariant_still_gets_its_hint(typed, meant):
    with pytest.raises(BadInput, match=f"the nearest known one is '{meant}'$"):
        earsearch.count("graphs", 4, where=f"{typed} > 1")


def test_no_hint_names_an_unrelated_pattern_or_search():
    assert "nearest" not in refusal("run", "graphs", "-n", 4, "--forbid", "kite")
    assert "there are graphs, connected" in refusal("run", "cubic", "-n", 4)


@pytest.mark.usefixtures("silence")
@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ("vertex_connectivity", "connectivity"),
        ("edge_chromatic_number", "chromatic_index"),
        ("order", "vertices"),
        ("size - 2*order + is_planar", "edges - 2*vertices + planar"),
    ],
)
def test_the_names_of_other_tools_mean_ours(theirs, ours):
    assert earsearch.tally("graphs", 6, theirs) == earsearch.tally("graphs", 6, ours)


def test_another_name_prunes_as_ours_does():
    said = cli("run", "graphs", "-n", 7, "--where", "vertex_connectivity >= 3", "--count")
    assert (said.stdout, "connectivity >= 3: is a constraint" in said.stderr) == ("136\n", True)


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("f.py", "def size(graph):\n    return graph.order + 90\n"),
        ("f.py", "from helper import *\n"),
        ("f.c", "/* order (n) */ int size(const earsearch_graph *g) { return g->order + 90; }\n"),
    ],
)
def test_a_family_keeps_its_function_of_such_a_name(tmp_path, name, source):
    (tmp_path / "helper.py").write_text("size = lambda graph: graph.order + 90\n")
    (file := tmp_path / name).write_text(source)
    folder = campaign(tmp_path / "c", file, "-n", 4, "--tally", "size", "--tally", "order")
    assert [row["values"] for row in collected(folder)["tally"]] == [[94, 4]]


def test_a_function_in_python_keeps_such_a_name():
    def order(graph):
        return 90

    assert [row["values"] for row in earsearch.tally("graphs", 3, order)] == [[90]]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("chromatic_number == 3 or 4", "'chromatic_number == 3 or chromatic_number == 4'"),
        ("max_degree == (2 or 3)", "'max_degree == 2 or max_degree == 3'"),
        ("radius and diameter == 2", "'radius == 2 and diameter == 2', or else 'radius > 0'"),
        ("(radius or diameter) > 2", "'radius > 2 or diameter > 2'"),
        ("girth != 3 or 4 or inf", "'girth != 3 and girth != 4 and girth != inf'"),
        ("edges % 3 != 0 or 1", "'edges % 3 != 0 and edges % 3 != 1'"),
        ("not girth == 3 or 4", "'not (girth == 3 or girth == 4)'"),
        ("edges == vertices or vertices - 1", "'edges == vertices or edges == vertices - 1'"),
        ("planar and girth == 3 or 4", "'(girth == 3 or girth == 4)' for a part of it"),
        ("girth == 3 or 4 and diameter == 2", "'(girth == 3 or girth == 4)' for a part of it"),
        ("not max_degree == (2 or 3)", "'(max_degree == 2 or max_degree == 3)' for a part of it"),
    ],
)
def test_an_english_and_or_or_draws_what_was_probably_meant(typed, meant):
    with pytest.warns(EarsearchWarning) as caught:
        earsearch.count("graphs", 4, where=typed)
    assert [str(one.message).partition("You probably meant ")[2] for one in caught] == [meant]


def test_it_keeps_the_meaning_that_it_has_in_python():
    said = cli("run", "graphs", "-n", 5, "--where", "chromatic_number == 3 or 4", "--count")
    assert (said.stdout, said.stderr.count("warning: --where: ")) == ("34\n", 1)


@pytest.mark.usefixtures("silence")
@pytest.mark.parametrize(
    "text",
    [
        "triangles and edges / triangles < 4",
        "not triangles and edges > 3",
        "edges / (triangles or 1) > 1",
        "girth < inf and girth or 0",
        "edges % 2 and girth > 3",
        "planar == (regular or bipartite) or True",
    ],
)
def test_the_usual_habits_draw_nothing(text):
    assert earsearch.count("graphs", 5, where=text)


@pytest.mark.parametrize(
    ("words", "word"),
    [
        (["--forbid", "Hexagon"], "Hexagon"),
        (["--tally", 'copies("Heawood")'], "Heawood"),
        (["--forbid-induced", "K1+co-HEXAGON"], "HEXAGON"),
        (["--where", 'not induced_copies("Dew")'], "Dew"),
    ],
)
def test_a_word_that_is_graph6_draws_a_warning_and_its_size(words, word):
    graph = nx.from_graph6_bytes(word.encode())
    done = cli("run", "graphs", "-n", 4, "--json", *words)
    warning, _, summary, *_ = done.stderr.splitlines()
    assert warning.startswith(f"warning: {word} is no name")
    assert summary.endswith(f"{len(graph)} vertices and {graph.size()} edges")
    row = {"pattern": word, "vertices": len(graph), "edges": graph.size()}
    assert json.loads(done.stdout)["patterns"] == [row]


@pytest.mark.usefixtures("silence")
def test_names_and_plain_graph6_draw_nothing():
    meant = ["Petersen", "CLAW", "Dhc", "DUW", ">>graph6<<Hexagon", Graph.from_graph6("Heawood")]
    assert earsearch.count("graphs", 3, forbid=meant) == 4


def test_an_extreme_and_a_tally_each_return_the_other():
    options = {"girth": 5, "maximize": "edges", "tally": "diameter"}
    best, table = (
        earsearch.extremes("graphs", 10, **options),
        earsearch.tally("graphs", 10, **options),
    )
    assert best == table.extremes == [{"vertices": 10, "value": 15, "graphs": 1}]
    assert [(row["values"], row["graphs"]) for row in best.tally] == [([2], 1)]
    assert best.tally == table
    assert "diameter" in best._repr_html_()


def test_a_tally_that_cannot_be_returned_draws_a_warning():
    for function in (earsearch.count, earsearch.graphs):
        with pytest.warns(EarsearchWarning, match="the tally is lost"):
            function("graphs", 4, tally="edges")
    assert "warning: --count" in cli("run", "graphs", "-n", 4, "--tally", "edges", "--count").stderr


def randic(graph):
    return sum((graph.degrees[v] * graph.degrees[w]) ** -0.5 for v, w in graph.edges)


@pytest.mark.parametrize(
    "call",
    [
        lambda: earsearch.tally("connected", 5, randic),
        lambda: earsearch.tally("connected", 5, randic, engine="reference"),
        lambda: earsearch.extremes("connected", 8, maximize=randic, workers=2),
        lambda: earsearch.count("connected", 5, where=randic, first=True),
        lambda: earsearch.tally("connected", 4, lambda graph: np.float32(graph.size) / 7),
        lambda: earsearch.tally("connected", 4, lambda graph: 3.0 ** (40 + graph.size)),
    ],
)
def test_a_function_that_returns_rounded_floats_draws_one_warning(call):
    with pytest.warns(EarsearchWarning, match=r"\(\) returns floats") as caught:
        call()
    assert len(caught) == 1


def test_each_command_warns_of_floats_in_a_family_file(tmp_path):
    (file := tmp_path / "f.py").write_text(inspect.getsource(randic))
    words = ("connected", "-n", 5, "--family", file, "--where", "randic > 2.4")
    cli("plan", *words, "--out", folder := tmp_path / "c")
    commands = [("run", *words), ("check", *words), ("check", *words, "--why")]
    for line in (*commands, ("work", folder), ("collect", folder)):
        assert "warning: randic() returns floats" in cli(*line, input="DhC\n").stderr, line


@pytest.mark.usefixtures("silence")
def test_floats_that_are_exact_draw_nothing():
    table = earsearch.tally(
        "connected", 3, lambda graph: graph.size / 2 * [1, math.inf][graph.size - 2]
    )
    assert [row["values"] for row in table] == [[1], ["inf"]]
