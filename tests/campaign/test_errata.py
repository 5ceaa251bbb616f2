"""Those who ran a version with a known fault are told."""

import re

import pytest
from support import classes, cli, geng, unfinished_campaign

import earsearch
from earsearch.campaign.errata import errata
from earsearch.campaign.folder import Folder
from earsearch.campaign.manifest import Manifest

SEARCH = (
    "connected",
    "-n",
    14,
    "--max-degree",
    3,
    "--where",
    "perfect_matchings <= 4",
    "--maximal",
)


@pytest.mark.lengthy
def test_a_campaign_that_lost_a_graph_is_warned_of(tmp_path):
    folder = unfinished_campaign("matchings", tmp_path, "ba120d0")
    for command in ("work", "collect", "export", "status"):
        done = cli(command, folder)
        assert "warning: this campaign's answer can be wrong" in done.stderr + done.stdout
    cli("report", folder)
    assert "answer can be wrong" in (folder / "report.html").read_text()


@pytest.mark.thorough
def test_verify_fails_that_campaign_with_the_lost_graph(tmp_path):
    cli("work", folder := unfinished_campaign("matchings", tmp_path, "ba120d0"))
    done = cli("verify", folder, "--sample", 0, status=1)
    assert "answer can be wrong" in done.stderr
    printed = re.search(r"^complete  FAILED .*lacks:\n  (\S+)$", done.stdout, re.M)
    right = cli("check", *SEARCH, input="\n".join(geng("-cD3", 14))).stdout.split()
    lost = classes(right) - classes(cli("export", folder).stdout.split())
    assert (len(right), classes([printed[1]])) == (12974, lost)


@pytest.mark.parametrize(
    ("options", "version", "is_affected"),
    [
        ({}, "0.3.0", True),
        ({"maximal": False, "critical": "edges"}, "0.3.0", True),
        ({}, earsearch.__version__, False),
        ({"maximal": False}, "0.3.0", False),
        ({"where": "planar", "tally": "perfect_matchings"}, "0.3.0", False),
        ({"tree": "ears"}, "0.3.0", False),
    ],
)
def test_only_campaigns_that_can_be_wrong_are_named(tmp_path, options, version, is_affected):
    usual = {"where": "perfect_matchings < 3", "maximal": True, "tree": "vertices"}
    earsearch.plan("biconnected", 12, girth=6, out=tmp_path, **{**usual, **options})
    assert bool(errata(Manifest.read(Folder(tmp_path))._replace(version=version))) == is_affected
