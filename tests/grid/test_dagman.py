"""Faults of DAGMan and of the pool. Each recovery is what `status` says, and nothing else."""

import os
import re
import shutil
import signal
import subprocess
import time

import pytest
from pool import QUICK_SITE, condor, follow_status
from support import RELEASES, ROOT, cli, collected, need, unfinished_campaign, wait_for

pytestmark = pytest.mark.pool


def status(dag):
    return cli("status", dag.folder, status=3).stdout


def stalled(dag):
    """Submits a DAG of two jobs, and returns once the second hangs. It will not hang again."""
    dag.plan("biconnected", "-n", 8, "--jobs", 2)
    mend = dag.sabotage("1:*) exec sleep 300 ;;")
    dag.submit()
    dag.sleeper = dag.running(1)
    mend()
    return dag


def finish_as_told(dag, solutions=7123):
    wait_for(lambda: follow_status(dag.folder) == "complete", pause=1)
    assert collected(dag.folder)["solutions"] == solutions


def dagman_pid(dag, name):
    return int(re.findall(r"PID = (\d+)", (dag.folder / f"{name}.dagman.out").read_text())[-1])


def test_a_submission_from_another_folder_is_refused_with_the_command_to_type(dag):
    dag.plan("biconnected", "-n", 7, "--jobs", 1)
    words = [ROOT / "condor/condor-pool", "run", "condor_submit_dag", "campaign/search.dag"]
    done = subprocess.run(words, cwd=dag.folder.parent, capture_output=True, text=True)
    assert done.returncode
    assert "cd-into-the-campaigns-folder-then-type-condor_submit_dag-search.dag" in done.stderr
    finish_as_told(dag, 468)


@pytest.mark.logs
@pytest.mark.parametrize(("name", "flags"), [("k$4", []), ("k4", ["-usedagdir"])])
def test_where_it_cannot_be_refused_the_dag_ends_at_once_and_status_says_why(dag, name, flags):
    dag.folder = dag.folder.with_name(name)
    dag.plan("biconnected", "-n", 7, "--jobs", 1)
    said = condor("condor_submit_dag", *flags, f"{name}/search.dag", cwd=dag.folder.parent)
    dag.cluster = re.search(r"submitted to cluster (\d+)", said)[1]
    assert dag.wait() != 0
    assert (dag.folder / "search.dag.dagman.out").read_text().count("Running PRE script") == 1
    assert "submitted from another folder" in status(dag)
    finish_as_told(dag, 468)


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_campaign_has_a_true_status_and_true_accounts(dag, tmp_path, release):
    dag.folder = unfinished_campaign("saturated", tmp_path, release)
    before = collected(dag.folder, status=3)["attempts"]
    mend = dag.sabotage("0:*) exec sleep 300 ;;")
    dag.submit()
    condor("condor_hold", dag.running(0))
    mend()
    wait_for(lambda: re.search(r"state:  running.*\njobs: +\d+ done, 1 held\n", status(dag)))
    finish_as_told(dag, 2)
    summary = collected(dag.folder)
    assert (summary["attempts"], summary["warnings"]) == (before + 3, [])
    assert dag.attempts("outcome")[0] == ["result lost", "held", "succeeded"]


def test_a_released_dag_from_another_folder_gets_the_commands_that_mend_it(dag, tmp_path):
    dag.folder = unfinished_campaign("saturated", tmp_path)
    said = condor("condor_submit_dag", "saturated/search.dag", cwd=tmp_path)
    dag.cluster = re.search(r"submitted to cluster (\d+)", said)[1]
    wait_for(lambda: "submitted from another folder" in status(dag))
    finish_as_told(dag, 2)


@pytest.mark.logs
def test_a_released_dagman_is_said_to_wait_and_another_user_sees_it_run(dag):
    stalled(dag)
    pid = dagman_pid(dag, "search.dag")
    stranger = ["setpriv", "--bounding-set=-sys_ptrace", "--euid=1"]
    stranger += [f"--{kind}-caps=+dac_read_search" for kind in ("inh", "ambient")]
    wait_for(lambda: time.time() - os.path.getmtime(dag.folder / "search.dag.dagman.log") > 3)
    said = cli("status", dag.folder, prefix=stranger, status=3).stdout
    assert ("state:  running" in said, "warning" in said) == (True, False)
    condor("condor_hold", dag.cluster)
    wait_for(lambda: "state:  held" in status(dag) and not os.path.exists(f"/proc/{pid}"))
    condor("condor_release", dag.cluster)
    if "Version: 25" in condor("condor_version"):
        assert "takes five minutes" in status(dag)
    condor("condor_vacate_job", dag.sleeper, check=False)
    finish_as_told(dag)


@pytest.mark.logs
@pytest.mark.parametrize("resubmission", ["as told", "with -force alone"])
def test_a_held_dag_is_shown_as_held_and_once_removed_goes_on(dag, tmp_path, resubmission):
    stalled(dag)
    assert "state:  running" in status(dag)
    copy = shutil.copytree(dag.folder, tmp_path / "copy")
    said = cli("status", copy, status=3).stdout
    assert "state:  not running" in said
    assert "copied or moved" in said

    condor("condor_hold", dag.cluster)
    wait_for(lambda: "state:  held" in status(dag))
    assert f"condor_release {dag.cluster}\n" in status(dag)
    condor("condor_rm", dag.cluster)
    wait_for(lambda: not dag.ads("true"), pause=0.5)
    assert (dag.folder / "search.dag.lock").exists()
    assert "state:  not running" in status(dag)
    if resubmission == "as told":
        finish_as_told(dag)
    else:
        assert dag.run("-force") == 0
        assert collected(dag.folder)["solutions"] == 7123


@pytest.mark.parametrize(
    ("name", "number"),
    [
        ("search.dag", signal.SIGKILL),
        ("dag/pass.dag", signal.SIGKILL),
        ("search.dag", signal.SIGSEGV),
    ],
)
def test_a_killed_dagman_costs_no_graph(dag, name, number):
    os.kill(dagman_pid(stalled(dag), name), number)
    condor("condor_vacate_job", dag.sleeper, check=False)
    finish_as_told(dag)


@pytest.mark.alone
def test_a_restart_of_the_pool_costs_no_graph(dag):
    stalled(dag)
    subprocess.run([ROOT / "condor/condor-pool", "restart"], check=True)
    condor("condor_rm", dag.sleeper, check=False)  # or it waits out its lease of 40 minutes
    finish_as_told(dag)


def test_tries_that_never_start_are_bounded(dag):
    site = QUICK_SITE.replace("retries = 2", "retries = 0")
    dag.plan("biconnected", "-n", 6, "--jobs", 1, "--submit", "request_cpus = 9999", site=site)
    dag.submit()
    (job,) = wait_for(lambda: dag.ads('DAGNodeName == "job0"'), pause=0.5)
    condor("condor_qedit", job, "NumShadowStarts", 5)  # this pool has no container to fail
    assert dag.wait() != 0
    assert collected(dag.folder, status=3)["jobs"]["failed"] == 1


@pytest.mark.logs
def test_a_hold_for_a_full_disk_waits_for_the_user_and_uses_no_try(dag):
    dag.plan(
        "biconnected", "-n", 7, "--jobs", 1, site=QUICK_SITE.replace("retries = 2", "retries = 0")
    )
    dag.sabotage("*:0) sleep 4 ;;")
    dag.submit()
    job = dag.running(0)
    arrival = dag.folder / f"logs/00/000/0.{job}.arrived"
    arrival.unlink(missing_ok=True)
    arrival.symlink_to("/dev/full")
    wait_for(lambda: "disk or quota is full" in status(dag), pause=0.5)
    held_long = "JobStatus == 5 && time() - EnteredCurrentStatus > 5"
    assert wait_for(lambda: dag.ads(held_long), seconds=30, pause=0.5) == [job]
    arrival.unlink(missing_ok=True)
    finish_as_told(dag, 468)
    assert dag.attempts("outcome") == {0: ["held", "succeeded"]}


def test_a_campaign_planned_elsewhere_runs_on_an_access_point_with_only_python_3_9(dag, tmp_path):
    python = need(
        shutil.which(os.environ.get("EARSEARCH_TEST_PYTHON39", "python3.9")), "Python 3.9"
    )
    dag.plan("biconnected", "-n", 7, "--jobs", 2, "--max-depth", 5)
    script = dag.folder / "dag/steward.sh"
    script.write_text(re.sub(r"(?m)^python=.*", "python=/laptop/python3.11", script.read_text()))
    (tmp_path / "python3").write_text(f'#!/bin/sh\necho ran >>{tmp_path}/ran\nexec {python} "$@"\n')
    (tmp_path / "python3").chmod(0o755)
    submit = f"PATH={tmp_path}:$PATH exec condor_submit_dag search.dag"
    dag.cluster = re.search(r"cluster (\d+)", condor("sh", "-c", submit, cwd=dag.folder))[1]
    assert dag.wait() == 0
    assert (tmp_path / "ran").exists()
    assert collected(dag.folder)["solutions"] == 468
