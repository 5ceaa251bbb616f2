"""A family file on each of the general searches, and the slips that people make in one."""

import warnings

import networkx as nx
import numpy as np
import pytest
from support import classes, cli, collected, geng, refusal

import earsearch
from earsearch import EarsearchWarning, FamilyFailed

ANY = {
    "any.py": "def is_solution(graph):\n    return True\n",
    "any.c": "int earsearch_is_solution(const earsearch_graph *g) { return 1; }\n",
}
CUBIC = {
    "low.py": "TOP = 9\nprune = lambda graph: max(graph.degrees) > TOP\n",
    "low.c": "int earsearch_prune(const earsearch_graph *g) {\n"
    "for (int v = 0; v < g->order; v++) if (earsearch_degree(g, v) > TOP) return 1;\nreturn 0; }\n",
}


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def save(name, text=None):
        (tmp_path / name).write_text(text or {**ANY, **CUBIC}[name])
        return name

    return save


@pytest.mark.parametrize("name", ANY)
@pytest.mark.parametrize(
    ("search", "number"), [("graphs", 11), ("connected", 6), ("biconnected", 3)]
)
def test_a_family_that_accepts_all_has_the_graphs_of_its_search(saved, name, search, number):
    words = (search, "-n", 4, "--family", saved(name))
    assert cli("run", *words, "--count").stdout == f"{number}\n"
    assert cli("check", *words, "--count", input="\n".join(geng(4))).stdout == f"{number}\n"
    assert earsearch.count(search, 4, family=name) == number
    workflow = saved("w.toml", f'[search]\nsearch = "{search}"\nfamily = "{name}"\nvertices = 4\n')
    assert earsearch.count(workflow) == number


@pytest.mark.parametrize("name", CUBIC)
def test_a_prune_on_all_graphs_goes_through_audit_check_and_a_campaign(saved, name):
    words = ("graphs", "-n", 6, "--family", saved(name), "--param", "TOP=3")
    expected = geng("-D3", 6)
    total = sum(len(geng("-D3", order)) for order in range(1, 7))
    assert f"reaches all {total} solutions on 1 to 6" in cli("audit", *words).stderr
    checked = cli("check", *words, "--why", input="\n".join(geng(6)))
    assert classes(checked.stdout.split()) == classes(expected)
    assert "the family prunes it" in checked.stderr
    cli("plan", *words, "--jobs", 3, "--out", "out")
    assert f"{len(expected)} graphs of {name} (TOP=3) on 6" in cli("work", "out").stderr
    assert classes(cli("export", "out").stdout.split()) == classes(expected)
    verdicts = cli("verify", "out", "--run-family").stdout
    assert (verdicts.count("passed"), "formula   not checked" in verdicts) == (5, True)


def test_the_reference_engine_and_the_audit_see_graphs_that_are_not_2_connected(saved):
    options = {"family": saved("low.py"), "params": {"TOP": 2}, "engine": "reference"}
    assert earsearch.count("connected", 6, **options) == 2
    hasty = saved("hasty.py", "prune = lambda graph: graph.order == 2\n")
    assert "loses graphs" in cli("audit", "graphs", "-n", 4, "--family", hasty, status=1).stderr
    assert earsearch.count(hasty, 4) == 3


@pytest.mark.parametrize("flag", ["--connectivity", "--min-degree"])
def test_a_bound_that_cannot_widen_a_family_points_to_the_option(saved, flag):
    done = cli("run", saved("any.py"), "-n", 4, flag, 1, "--count")
    assert done.stdout == "3\n"
    assert done.stderr.startswith(f"warning: {flag} 1 adds no graph")
    assert "connected --family any.py" in done.stderr


def test_so_do_other_signs_that_more_graphs_were_meant(saved):
    assert "--family any.py" in refusal("run", saved("any.py"), "-n", "1:4")
    assert "--family any.py" in refusal("run", "any.py", "-n", 4, "-e", 3)
    with pytest.warns(EarsearchWarning, match="search `connected`") as caught:
        assert earsearch.count("biconnected", 4, connectivity=1) == 3
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("saturated -r 3 --family any.py", "not with saturated"),
        ("any.py --family any.py", "a family file already"),
        ("graphs --family connected", "FILE.py"),
        ("graphs --family none.py", "no family file none.py"),
        ("graphs --family ears.py", "only with 2-connected"),
    ],
)
def test_a_family_that_cannot_be_used_is_refused(saved, words, cause):
    saved("any.py"), saved("ears.py", "contains = bool\n")
    assert cause in refusal("run", *words.split(), "-n", 4)


def test_a_tuple_from_networkx_is_an_error_in_every_command(saved):
    source = "import networkx\nis_solution = lambda g: networkx.check_planarity(g.to_networkx())\n"
    search = (saved("flat.py", source), "-n", 5)
    for words in (["run"], ["check"], ["audit"], ["plan", "--out", "out"]):
        done = cli(words[0], *search, *words[1:], input="DqK\n", status=1)
        assert not done.stdout
        assert done.stderr.startswith("error: is_solution() returned a tuple on the graph ")


@pytest.mark.parametrize("engine", ["kernel", "reference"])
@pytest.mark.parametrize("test", ["prune", "prune_induced", "is_solution"])
@pytest.mark.parametrize(
    ("function", "kind"),
    [
        (lambda graph: (False, None), "tuple"),
        (lambda graph: (np.False_, 0), "tuple"),
        (lambda graph: (degree > 3 for degree in graph.degrees), "generator"),
        (lambda graph: filter(None, graph.degrees), "filter"),
        (lambda graph: graph.to_graph6, "method"),
    ],
)
def test_an_answer_that_is_always_true_is_an_error(engine, test, function, kind):
    with pytest.raises(FamilyFailed, match=rf"^{test}\(\) returned a {kind} on the graph \S+ ,"):
        earsearch.count("biconnected", 4, engine=engine, **{test: function})


@pytest.mark.parametrize(
    ("yes", "no"),
    [
        (2, 0),
        (True, None),
        ([False], []),
        ((0, 1), ()),
        ({1}, set()),
        (nx.path_graph(2), nx.Graph()),
    ],
)
def test_integers_none_and_collections_keep_their_meaning(yes, no):
    with warnings.catch_warnings(action="error"):
        assert earsearch.count("graphs", 4, is_solution=lambda g: yes if g.size == 3 else no) == 3


def test_a_forgotten_return_is_warned_of_in_every_command(saved):
    search = (saved("mute.py", "def is_solution(graph):\n    graph.size > 4\n"), "-n", 5)
    warning = "warning: is_solution() returned None for every graph"
    done = cli("run", *search, "--count")
    assert (done.stdout, warning in done.stderr) == ("0\n", True)
    assert warning in cli("check", *search, input="DqK\n").stderr
    assert warning in cli("audit", *search).stderr
    assert warning in cli("plan", *search, "--jobs", 2, "--out", "out").stderr
    assert warning in cli("work", "out").stderr
    assert warning in cli("collect", "out").stderr
    assert collected("out")["solutions"] == 0
    assert "reruns    passed" in cli("verify", "out", "--run-family").stdout


@pytest.mark.parametrize(("test", "number"), [("is_solution", 0), ("prune", 12346)])
def test_so_it_is_in_python_on_several_cores(test, number):
    with pytest.warns(EarsearchWarning, match=f"{test}.. returned None for every graph"):
        assert earsearch.count("graphs", 8, workers=2, **{test: lambda graph: None}) == number


@pytest.mark.parametrize(
    ("name", "source", "warning"),
    [
        ("a.py", "prune = bool\ndef is_soluton(g):\n    return True\n", "name it is_solution"),
        ("a.c", ANY["any.c"] + "int prune(void *g) { return 1; }\n", "name it earsearch_prune"),
        ("b.c", ANY["any.c"].replace("return", "if (g->order) return"), "b.c:1 without a return"),
    ],
)
def test_a_misspelt_test_and_a_missing_return_in_c_are_warned_of(saved, name, source, warning):
    assert warning in cli("run", saved(name, source), "-n", 4).stderr
