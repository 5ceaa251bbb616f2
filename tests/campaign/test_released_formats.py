"""Campaigns and databases of each release must open in all later ones. Never edit a fixture.

format-1 ran on the pool, where one job each was evicted, held, killed and corrupted. Its node/ and
dag/ folders, which only runners read, are left out. The whole campaigns in unfinished-*.tar.xz come
from fixtures/write-unfinished.
"""

import json
import shutil
import sqlite3
from collections import Counter
from contextlib import closing

import pytest
from support import RELEASES, ROOT, cli, collected, geng, unfinished_campaign

import earsearch
from earsearch.campaign.folder import Folder
from earsearch.campaign.manifest import Manifest

CAUSES = {"bad result": 1, "evicted": 1, "held": 1, "killed": 1}


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(ROOT / "tests/fixtures/format-1", tmp_path / "old")


def test_the_first_format_opens_with_every_command(old):
    summary = collected(old)
    assert (summary["complete"], summary["solutions"]) == (True, 1)
    assert summary["resubmissions_by_cause"] == CAUSES
    assert cli("export", old).stdout == "F}hXw\n"
    assert "evicted: 1 attempt (job 0)" in cli("status", old).stdout
    assert cli("verify", old).stdout.startswith("ledger    passed")
    cli("report", old)


def test_the_first_database_keeps_its_rows_when_another_campaign_joins(old, finished):
    def rows():
        with closing(sqlite3.connect(old / "results.db")) as db:
            return {
                *db.execute("SELECT id, name, solutions, visited, cpu_seconds FROM campaigns"),
                *db.execute("SELECT campaign_id, job, state, checksum FROM jobs"),
                *db.execute("SELECT campaign_id, job, number, outcome, reason FROM attempts"),
                *db.execute("SELECT campaign_id, vertices, edges, graphs FROM counts"),
                *db.execute("SELECT campaign_id, graph6, group_order FROM solutions"),
            }

    before = rows()
    cli("collect", finished, "--db", old / "results.db")
    assert before < rows()


@pytest.mark.parametrize(
    "tear",
    [
        lambda log: log[:-30],
        lambda log: log[:60] + log[log.index(b"\n...\n") + 5 :],
        lambda log: log.replace(b"\n...\n", b"\n...\n\xff\0garbage\n...\n", 1),
    ],
    ids=["at its end", "in the middle", "by garbage"],
)
@pytest.mark.lengthy
def test_a_torn_event_log_is_named_and_leaves_the_answer_alone(old, tear):
    whole, log = collected(old), old / "logs/00/000/events.log"
    log.write_bytes(tear(log.read_bytes()))
    assert "events.log has a torn or damaged event" in cli("collect", old).stderr
    torn = collected(old)
    assert all(torn[key] == whole[key] for key in ("complete", "counts", "cpu_seconds", "jobs"))
    assert torn["resubmissions_by_cause"]["killed"] == 1


SINCE_BF867F0 = {
    "saturated": 2,
    "reconstruction": 0,
    "constrained": 580,
    "in-python": 2,
    "in-c": 276,
}
SINCE_4FD16A5 = SINCE_BF867F0 | {
    "completions-max": 3,
    "saturated-ears": 1,
    "minimal": 28,
    "ears": 115,
    "cycles": 51,
    "classes": 785,
    "split": 202,
    "cubic": 85,
}
SINCE_BA120D0 = SINCE_4FD16A5 | {
    "trees": 551,
    "tally": 351,
    "extreme": 11,
    "critical": 30,
    "critical-vertices": 17,
    "maximal": 16,
    "fewest-edges": 1,
    "least": 276,
    "greatest": 280,
}
SOLUTIONS = {"bf867f0": SINCE_BF867F0, "4fd16a5": SINCE_4FD16A5, "ba120d0": SINCE_BA120D0}
QUICK = {"saturated", "extreme", "critical"}


@pytest.mark.parametrize(
    ("release", "name", "solutions"),
    [
        pytest.param(release, name, solutions, marks=[] if name in QUICK else pytest.mark.lengthy)
        for release in RELEASES
        for name, solutions in SOLUTIONS[release].items()
    ],
)
def test_a_released_campaign_is_resumed_collected_and_verified(tmp_path, release, name, solutions):
    folder, database = unfinished_campaign(name, tmp_path, release), tmp_path / "results.db"
    planned = json.loads((folder / "campaign.json").read_text())
    assert Manifest.read(Folder(folder)).fingerprint == planned["fingerprint"]
    assert not earsearch.collect(folder, db=database)["complete"]
    assert earsearch.work(folder)
    summary = earsearch.collect(folder, db=database)
    assert (summary["solutions"], summary["tree"]) == (solutions, planned.get("tree", "ears"))
    assert len(cli("export", folder).stdout.split()) == solutions
    with closing(sqlite3.connect(database)) as db:
        assert db.execute("SELECT name FROM campaigns WHERE complete").fetchall() == [(name,)]
        query = "SELECT sum(graphs) FROM counts JOIN campaigns ON id = campaign_id WHERE name = ?"
        assert db.execute(query, [name]).fetchone() == (summary.get("checked", solutions),)
    verdicts = cli("verify", folder, "--sample", 1000, "--run-family").stdout
    assert "plan      passed" in verdicts
    assert ("complete  passed" in verdicts) == (name != "reconstruction")
    assert verdicts.endswith("0 were not rerun\n")


@pytest.mark.lengthy
def test_a_released_familys_functions_keep_the_names_that_are_now_built_in(tmp_path):
    degrees = (earsearch.Graph.from_graph6(text).degrees for text in geng("-c", 6, "5:7"))
    right = Counter(max(row) - min(row) for row in degrees if 2 in row)
    old, family = (
        unfinished_campaign("own-names", tmp_path, "ba120d0"),
        "tests/fixtures/own_names.py",
    )
    asked = {"family": ROOT / family, "where": "n <= 7 and treewidth > 0", "tally": "wiener_index"}
    earsearch.plan("connected", 6, out=tmp_path / "new", jobs=2, keep_graphs=True, **asked)
    for folder in (old, tmp_path / "new"):
        assert earsearch.work(folder)
        assert {row["values"][0]: row["graphs"] for row in collected(folder)["tally"]} == right
        assert cli("verify", folder, "--run-family").stdout.count(" passed ") == 6


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_database_is_migrated_with_every_row(tmp_path, finished, release):
    def rows():
        tables = ("campaigns", "jobs", "attempts", "counts", "solutions")
        with closing(sqlite3.connect(tmp_path / "results.db")) as db:
            (revision,) = db.execute("SELECT * FROM earsearch_version").fetchone()
            return revision, [{*db.execute(f"SELECT * FROM {table}")} for table in tables]

    cli("report", unfinished_campaign("in-c", tmp_path, release), status=3)
    before = rows()
    earsearch.collect(finished, db=tmp_path / "results.db")
    after = rows()
    assert (before[0], after[0]) == ("0002" if release == "ba120d0" else "0001", "0003")
    assert all(old and old < new for old, new in zip(before[1], after[1]))
