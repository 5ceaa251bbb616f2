"""kill -9, Ctrl-C, a second runner and a full disk lose no finished work."""

import os
import random
import shlex
import signal
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest
from support import cli, collected, command, namespace, start, unfinished_campaign, wait_for

import earsearch
from earsearch.campaign import journal
from earsearch.campaign.folder import Folder

pytestmark = pytest.mark.lengthy


def results(folder):
    return {path: path.read_bytes() for path in folder.glob("results/*/*/*.result")}


def test_a_killed_plan_is_no_campaign_and_can_be_made_again(tmp_path):
    for sign in ("node", "jobs/00/002"):
        out = tmp_path / sign[:4]
        with start("plan", "biconnected", "-n", 10, "--jobs", 20000, "--out", out) as process:
            wait_for((out / sign).exists, pause=0.001)
            process.kill()
        assert "is no campaign" in cli("work", out, status=2).stderr
        cli("plan", "biconnected", "-n", 7, "--jobs", 2, "--out", out)
        assert earsearch.work(out)
        assert earsearch.collect(out)["solutions"] == 468


def test_killing_work_again_and_again_loses_no_finished_job(tmp_path):
    earsearch.plan("biconnected", 10, out=tmp_path, jobs=12, job_time=0.2)
    chance, kept = random.Random(0), {}
    for _ in range(8):
        with start("work", tmp_path, "--workers", 2) as process:
            while len(results(tmp_path)) == len(kept) and process.poll() is None:
                time.sleep(0.01)
            time.sleep(chance.random() / 8)
            process.kill()
        before, kept = kept, results(tmp_path)
        assert before.items() <= kept.items()
    cli("work", tmp_path)
    assert kept.items() <= results(tmp_path).items()
    summary = collected(tmp_path)
    assert summary["solutions"] == 9743542
    assert summary["resubmissions_by_cause"].keys() <= {"interrupted"}


def test_a_job_that_was_started_again_beside_its_orphaned_worker_was_interrupted(finished):
    first = journal.read_notes(Folder(finished), 0)[0][0]
    journal.record(Folder(finished), first._replace(attempt="local-again", started=time.time()))
    assert collected(finished)["resubmissions_by_cause"] == {"interrupted": 1}


def test_a_killed_collect_leaves_the_database_as_it_was(finished, tmp_path):
    database, large = tmp_path / "shared.db", tmp_path / "large"
    earsearch.collect(finished, db=str(database))
    earsearch.plan("biconnected", 9, edges="9:16", out=large, jobs=2, keep_graphs=True)
    earsearch.work(large)

    def stored():
        with closing(sqlite3.connect(database)) as db:
            return db.execute("SELECT count(*) FROM solutions").fetchone()[0]

    size = database.stat().st_size
    with start("collect", large, "--db", database) as process:
        wait_for(lambda: database.stat().st_size > size, pause=0.001)
        process.kill()
    assert stored() == 468
    assert collected(large, "--db", database)["solutions"] + 468 == stored()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_stopped_runner_keeps_its_jobs_work_and_a_second_one_is_refused(tmp_path, number):
    earsearch.plan("biconnected", 12, out=tmp_path, jobs=4)
    with start("work", tmp_path, "--workers", 1) as process:
        wait_for(lambda: list(tmp_path.glob("logs/*/*/*.partial")))
        assert "another `earsearch work`" in cli("work", tmp_path, status=1).stderr
        assert "1 running, 3 waiting" in cli("status", tmp_path, status=3).stdout
        if number == signal.SIGTERM:  # a batch system sends it to every process of the job
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
            for worker in children.read_text().split() if children.exists() else ():
                os.kill(int(worker), number)
        process.send_signal(number)
        assert process.wait(60) == 128 + number
    summary = collected(tmp_path, status=3)
    assert summary["visited"] > 0 == summary["wasted_cpu_seconds"]


def test_a_full_disk_is_named_and_the_campaign_goes_on_once_there_is_room(tmp_path):
    def step(*words):
        return f"{shlex.join(command(*words))} 2>&1; echo status $?"

    plan = step("plan", "biconnected", "-n", 8, "--jobs", 4, "--keep-graphs", "--out", "c")
    script = [f"mount -t tmpfs -o size=8m none {shlex.quote(str(tmp_path))}", f"cd {tmp_path}"]
    for line in (plan, step("work", "c"), step("collect", "c")):
        script += ["cat /dev/zero >filler 2>/dev/null", line, "rm filler", f"({line}) | tail -1"]
    script.append(step("export", "c") + " >/dev/null")
    shell = [*namespace("--map-root-user", "--mount"), "sh", "-c", "\n".join(script)]
    lines = subprocess.check_output(shell, text=True).splitlines()
    assert all("the disk is full" in line for line in lines[0:9:3]), lines[:9]
    assert (lines[1:9:3], lines[2:9:3]) == (["status 1"] * 3, ["status 0"] * 3)
    assert len(set(lines[9:])) == len(lines[9:]) == 7123


@pytest.mark.parametrize("planner", ["this version", "ba120d0"])
def test_a_disk_with_no_room_even_for_the_complaint_is_named(tmp_path, planner):
    (disk := tmp_path / "disk").mkdir()
    if planner == "this version":
        earsearch.plan("biconnected", 9, out=(folder := tmp_path / "c"), jobs=4, keep_graphs=True)
    else:
        folder = unfinished_campaign("matchings", tmp_path, planner)
    script = [f"mount -t tmpfs -o size=8m none {disk}", f"cd {disk}"]
    for free in (4, 12, 16):
        script += [f"cp -r {folder} mine", f"head -c {free}k /dev/zero >spare"]
        script += ["cat /dev/zero >filler 2>/dev/null", "rm spare"]
        script += [f"{shlex.join(command('work', 'mine'))} 2>&1 | tail -1", "rm -r filler mine"]
    shell = [*namespace("--map-root-user", "--mount"), "sh", "-c", "\n".join(script)]
    lines = subprocess.check_output(shell, text=True).splitlines()
    assert [line.partition(" or over")[0] for line in lines] == [
        "error: mine: the disk is full"
    ] * 3


def test_a_limit_on_the_size_of_a_file_is_named(tmp_path):
    earsearch.plan("biconnected", 9, out=tmp_path, jobs=1, keep_graphs=True)
    prefix = ["sh", "-c", 'ulimit -f 100; exec "$@"', "-"]
    assert "`ulimit -f`" in cli("work", tmp_path, prefix=prefix, status=1).stderr


def test_a_worker_that_dies_with_its_runner_is_accounted_as_interrupted(tmp_path):
    family, out = tmp_path / "fatal.py", tmp_path / "out"
    family.write_text(
        "import os\nif os.environ.get('FATAL'):\n"
        "    os.kill(os.getppid(), 9)\n    os.kill(os.getpid(), 9)\nprune = lambda graph: False"
    )
    earsearch.plan(family, 6, out=out, jobs=1)
    cli("work", out, env={"FATAL": "1"}, status=-signal.SIGKILL)
    cli("work", out)
    summary = collected(out)
    assert (summary["solutions"], summary["resubmissions_by_cause"]) == (56, {"interrupted": 1})
