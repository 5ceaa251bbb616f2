"""Input that is easily misunderstood works, or draws a word. It is never taken in silence."""

import warnings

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
        *("total_domination_number", "achromatic_number", "domatic_number", "edge_cover_number"),
        *(
            "mean_degree",
            "irregular",
            "tripartite",
            "algebraic_connectivity",
            "clique_cover_number",
        ),
        *("treewidth", "bridges", "diamond", "triangle_free", "outerplanar", "connected", "n"),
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
