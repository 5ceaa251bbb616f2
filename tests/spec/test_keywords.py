"""A wrong keyword or type gets an error of our own, from every public function."""

import inspect
import typing

import numpy as np
import pytest

import earsearch
from earsearch import BadInput, Graph, api

FUNCTIONS = [name for name in earsearch.__all__ if name.islower()]
WRONG = (object(), 2.5j, [object()], np.array([[1.5, 2], [3, 4]]), {1: 2}, "\0")


def keywords(name):
    function = getattr(earsearch, name)
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind == parameter.VAR_KEYWORD:
            options = typing.get_args(eval(parameter.annotation, vars(api)))[0]
            yield from ((name, keyword) for keyword in options.__annotations__)
        else:
            yield name, parameter.name


@pytest.mark.parametrize(("name", "keyword"), [pair for f in FUNCTIONS for pair in keywords(f)])
def test_a_value_of_a_wrong_type_is_refused(finished, tmp_path, name, keyword):
    right = {"search": "graphs", "vertices": 4, "out": tmp_path / "new", "folder": finished}
    usual = {key: right[key] for _, key in keywords(name) if key in right}
    for value in WRONG[: -1 if keyword == "name" else None]:
        with pytest.raises(BadInput):
            getattr(earsearch, name)(**{**usual, keyword: value})
    assert not (tmp_path / "new").exists()


FIVE = Graph.cycle(5)
METHODS = {
    "value": ["edges"],
    "from_edges": (2, [(0, 1)]),
    "from_graph6": ("Bw",),
    "from_networkx": (FIVE.to_networkx(),),
    "cycle": (3,),
    "neighbours": (0,),
    "has_edge": (0, 1),
    "toggled": (0, 1),
    "induced": ([0],),
}


def test_so_it_is_by_each_method_of_a_graph():
    methods = {name: getattr(FIVE, name) for name in vars(Graph) if not name.startswith("_")}
    takes = {name for name, m in methods.items() if callable(m) and inspect.signature(m).parameters}
    assert takes == METHODS.keys()
    for name, right in METHODS.items():
        for place in range(len(right)):
            for value in (*WRONG[:4], "\0", None):
                with pytest.raises(BadInput):
                    methods[name](*right[:place], value, *right[place + 1 :])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: earsearch.count("graphs", 4, maxdegree=2), "nearest known one is 'max_degree'"),
        (
            lambda: earsearch.graphs("graphs", 4, workers=1),
            r"graphs\(\): unknown keyword 'workers'",
        ),
        (lambda: earsearch.work(".", worker=1), "nearest known one is 'workers'"),
        (lambda: earsearch.count("graphs", 4, 3), "and then keywords"),
        (lambda: earsearch.plan("graphs", 4), "needs out"),
        (lambda: earsearch.count("graphs", 4, min_degree=True), "a whole number"),
        (lambda: earsearch.count("graphs", 4, chordal="nope"), "true or false"),
    ],
)
def test_a_bad_call_is_our_error_and_still_a_type_error(call, cause):
    with pytest.raises(BadInput, match=cause) as caught:
        call()
    assert isinstance(caught.value, TypeError)


@pytest.mark.parametrize(
    ("value", "number"),
    [("false", 11), (" No", 11), ("0", 11), (0, 11), (np.False_, 11), ("True", 10), (1, 10)],
)
def test_a_truth_in_quotes_means_what_it_says(tmp_path, value, number):
    assert earsearch.count("graphs", 4, chordal=value) == number
    made = earsearch.plan("graphs", 4, out=tmp_path, jobs=1, keep_graphs=value)
    assert (made.estimated_result_bytes is None) == (number == 11)
