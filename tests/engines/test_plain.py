"""--plain gives the same answer without the shortcuts."""

import json
import re
import shlex

import pytest
from support import EXAMPLES, answers, campaign, classes, cli, collected, geng, refusal

import earsearch
from earsearch.campaign.folder import Folder
from earsearch.campaign.manifest import Manifest


@pytest.mark.parametrize(
    ("line", "tree"),
    [
        ("connected -n 1:8 --where 'chromatic_number >= 4' --critical edges", "vertices"),
        ("graphs -n 9:11 --forbid C4 --maximize edges", "vertices"),
        ("graphs -n 12 -e :8 --where 'matching_number < 3'", "vertices"),
        ("biconnected -n 9 --minimal", "ears"),
        ("connected -n 8 --where regular", "regular"),
        ("connected -n 12 -e 11", "trees"),
        ("saturated -n 5:12 -r 4", "completions"),
        (f"{EXAMPLES}/few_triangles.c -n 8", "ears"),
    ],
)
def test_it_takes_another_tree_and_agrees(line, tree):
    words = ("run", *shlex.split(line), "--tally", "diameter", "--json")
    usual, plain = cli(*words), cli(*words, "--plain")
    assert answers(json.loads(usual.stdout)) == answers(json.loads(plain.stdout))
    assert json.loads(plain.stdout)["solutions"]
    first = re.search(r"\(tree: ([\w-]+), ", usual.stderr)[1]
    assert first.startswith(tree)
    assert re.search(r"\(tree: ([\w-]+), plain, ", plain.stderr)[1] != first
    assert not re.search(r"(?m)^(?!the family).*: prunes", plain.stderr)


def test_no_part_of_the_question_prunes():
    def visited(*words):
        done = cli("run", "graphs", "-n", 8, "--tree", "vertices", "--json", *words)
        return json.loads(done.stdout)["visited"]

    asked = ("--where", "matching_number < 3", "--maximize", "edges")
    assert visited(*asked) < visited(*asked, "--plain") == visited()


def test_it_is_a_keyword_and_serves_a_family_that_needs_ears(tmp_path):
    found = earsearch.graphs("connected", 7, girth=4, plain=True)
    assert classes(found) == classes(geng("-ct", 7))
    (file := tmp_path / "f.py").write_text("contains = lambda graph: max(graph.degrees) < 4")
    assert classes(earsearch.graphs(file, 7, plain=True)) == classes(geng("-CD3", 7))


@pytest.mark.parametrize("section", ["", "[jobs]"])
def test_a_plain_campaign_is_a_second_opinion(tmp_path, section):
    (file := tmp_path / "w.toml").write_text(
        f'[search]\nsearch = "graphs"\nvertices = 10\ngirth = 5\nmaximize = "edges"\n{section}\n'
        "plain = true"
    )
    plain = campaign(tmp_path / "a", file, "--max-depth", 4)
    usual = campaign(tmp_path / "b", "graphs", "-n", 10, "--girth", 5, "--maximize", "edges")
    assert collected(plain)["extremes"] == [{"vertices": 10, "value": 15, "graphs": 1}]
    said = cli("verify", plain, "--against", usual, "--sample", 99).stdout
    assert "the trees differ: vertices-max (plain-" in said
    assert "0 were not rerun" in said


def test_it_is_refused_where_it_would_change_nothing():
    assert "no plain search" in refusal("run", "reconstruction", "-n", 5, "--plain")
    assert "no shortcuts" in refusal("run", "graphs", "-n", 5, "--plain", "--engine", "reference")


def test_a_plan_keeps_the_search_as_it_was_spelt(tmp_path):
    earsearch.plan("graphs", 7, where="triangles == 0 and edges < 9", forbid="C4", out=tmp_path)
    manifest = Manifest.read(Folder(tmp_path))
    assert shlex.join(manifest.search.arguments()) == "graphs -n 7 -e 0:8 --girth 5"
    spelt = "graphs -n 7 -e 0:8 --forbid C4 --where 'triangles == 0'"
    assert shlex.join(manifest.spelt.arguments()) == spelt
