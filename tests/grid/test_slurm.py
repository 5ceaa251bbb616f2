"""Campaigns on a real Slurm, whose arrays hold 6 tasks."""

import json
import os
import re
import shutil
import signal

import pytest
from cluster import ON_CLUSTER, slurm
from pool import QUICK_SITE, condor
from support import answers, cli, collected, result_path, unfinished_campaign, wait_for

pytestmark = pytest.mark.pool


def test_several_rounds_survive_a_kill_a_time_limit_and_scancel_of_everything(batch):
    batch.folder = batch.folder.with_name("two words")
    batch.plan_stalling("-n", 8, "--jobs", 4, "--max-depth", 8, stall=(0, 1, 2))
    batch.submit()
    killed, timed, cancelled = map(batch.worker, range(3))
    wait_for(result_path(batch.folder, 3).exists)
    assert "state:  running" in batch.status()
    assert "1 done, 3 running" in batch.status()
    os.kill(killed[1], signal.SIGKILL)
    slurm("scontrol", "update", f"JobId={timed[0]}", "EndTime=now+1")
    wait_for(lambda: not {killed[0], timed[0]} & {*batch.queue()}, pause=0.5)
    batch.cancel()
    batch.wait()
    said = batch.status()
    assert "state:  not running" in said
    assert "No controller is left" in said
    assert "timed out: 1 attempt (job 1)\n  Slurm ended it at its time limit" in said

    batch.go_on(0, 1, 2)
    batch.type("sh", "-c", re.search(r"on Slurm: (.*)", said)[1])
    batch.wait()
    summary = collected(batch.folder)
    assert (summary["solutions"], summary["rounds"] > 1, summary["warnings"]) == (7123, True, [])
    outcomes = batch.attempts("outcome")
    assert [outcomes.pop(job)[:-1] for job in range(3)] == [["killed"], ["timed out"], ["removed"]]
    assert all(tries == ["succeeded"] for tries in outcomes.values())
    assert batch.attempts("name")[2][0] == f"slurm-{cancelled[0]}"
    for column in ("host", "started", "finished"):
        assert all(all(values) for values in batch.attempts(column).values())
    # Where Slurm ends a task, it may kill it before the task has noted its CPU.
    cpu = batch.attempts("cpu_seconds")
    assert all([cpu[0][0], *(tries[-1] for tries in cpu.values())])
    cli("verify", batch.folder, "--run-family")


def test_more_jobs_than_an_array_holds_complete_and_submitting_twice_does_no_harm(batch):
    words = ("biconnected", "-n", 9, "--tally", "chromatic_number")
    batch.plan(*words, "--jobs", 14)
    batch.submit()
    batch.submit()
    wait_for(lambda: list(batch.folder.glob("slurm/*-0.json")))
    batch.run()
    summary = collected(batch.folder)
    assert (summary["solutions"], summary["attempts"]) == (194066, 14)
    assert answers(summary) == answers(json.loads(cli("run", *words, "--json").stdout))
    batch.run()
    assert collected(batch.folder) == summary
    assert "state:  complete" in batch.status(0)


def test_an_account_partition_and_qos_reach_all_jobs_and_the_limit_on_jobs_holds(batch):
    batch.plan_stalling("-n", 7, "--jobs", 7, stall=[0], site=f'{QUICK_SITE}account = "other"')
    batch.submit("--partition=brief", "--qos=few", "--time=1")
    batch.worker(0)
    assert set(batch.queue("%a %P %q")) == {"other brief few"}
    batch.go_on(0)
    batch.wait()
    summary = collected(batch.folder)
    assert (summary["solutions"], summary["attempts"]) == (468, 7)


def test_a_task_asks_for_the_plans_time_and_memory_and_keeps_its_tries_if_preempted(batch):
    site = 'retries = 0\nmemory_mb = 40000\nsbatch = ["--comment=mine"]'
    batch.plan_stalling("-n", 6, "--jobs", 1, "--job-time", "100m", stall=[0], site=site)
    batch.submit()
    task, _ = batch.worker(0)
    assert f"{task} 1:56:00 40000M mine" in batch.queue("%i %l %m %k")
    copy = shutil.copytree(batch.folder, batch.folder.with_name("copy"))
    assert "state:  not running" in cli("status", copy, prefix=ON_CLUSTER, status=3).stdout
    assert "state:  unknown" in cli("status", batch.folder, env={"PATH": ""}, status=3).stdout
    batch.type("sbatch", "--partition=urgent", "--mem=30000", "--wrap=true")
    wait_for(lambda: task not in batch.queue(), pause=0.5)
    batch.go_on(0)
    batch.wait()
    assert collected(batch.folder)["solutions"] == 56
    assert batch.attempts("reason") == {0: ["Slurm preempted it", ""]}


def test_a_job_hands_back_before_the_time_limit_of_its_partition(batch):
    hurry = batch.plan_slow("-n", 8, "--jobs", 1)
    batch.submit("--partition=brief", "--time=1")
    wait_for(result_path(batch.folder, 0).exists, pause=0.5)
    batch.cancel()
    batch.wait()
    hurry()
    cli("work", batch.folder)
    summary = collected(batch.folder)
    assert (summary["solutions"], summary["rounds"] > 1) == (7123, True)
    assert batch.attempts("outcome")[0] == ["succeeded"]


def test_tries_are_bounded_and_a_resubmission_gives_new_ones(batch):
    batch.plan_stalling("-n", 6, "--jobs", 2)
    (fault := batch.folder.parent / "fail-0").touch()
    batch.run()
    summary = collected(batch.folder, status=3)
    assert summary["jobs"] == {"total": 2, "done": 1, "failed": 1, "pending": 0}
    assert re.search(r"failed: 3 attempts \(job 0\)\n.*the flux is low", batch.status())
    fault.unlink()
    batch.run()
    assert collected(batch.folder)["solutions"] == 56
    assert batch.attempts("outcome") == {0: ["failed"] * 3 + ["succeeded"], 1: ["succeeded"]}


def test_status_names_a_hold_and_a_refusal(batch):
    batch.plan("biconnected", "-n", 6, "--jobs", 1, site=f"{QUICK_SITE}memory_mb = 900000")
    batch.submit("--hold")
    slurm("sh", "-c", re.search(r"held on Slurm. To go on: (.*)", batch.status())[1])
    wait_for(lambda: "last controller failed" in batch.status(), pause=0.5)
    assert "Memory specification can not be satisfied" in batch.status()
    assert "Lower task_memory_mb" in batch.status()


def test_a_submission_from_another_folder_says_so(batch):
    batch.plan("biconnected", "-n", 5, "--jobs", 1)
    batch.type("sh", "-c", "cd .. && sbatch campaign/search.sbatch")
    batch.wait()
    assert "first cd into" in (batch.folder.parent / "search.slurm.log").read_text()


def test_a_campaign_goes_from_slurm_to_htcondor(batch, dag):
    dag.folder = batch.folder
    batch.plan_stalling("-n", 7, "--jobs", 2, "--max-depth", 6, stall=[1])
    batch.submit()
    batch.worker(1)
    wait_for(result_path(batch.folder, 0).exists)
    batch.cancel()
    batch.wait()
    assert dag.run() == 0
    assert collected(batch.folder)["solutions"] == 468
    assert batch.attempts("outcome")[1] == ["removed", "succeeded"]
    assert cli("verify", batch.folder, "--run-family").stdout.count("passed") == 5


def test_a_campaign_goes_from_htcondor_to_slurm(batch, dag):
    dag.folder = batch.folder
    dag.plan("biconnected", "-n", 8, "--jobs", 2, "--max-depth", 9, "--keep-graphs")
    dag.sabotage("1:*) exec sleep 300 ;;")
    dag.submit()
    dag.running(1)
    wait_for(result_path(dag.folder, 0).exists)
    condor("condor_rm", dag.cluster)
    wait_for(lambda: not dag.ads("true"), pause=0.5)
    batch.run()
    assert collected(batch.folder)["solutions"] == 7123
    assert batch.attempts("outcome")[1] == ["removed", "succeeded"]
    assert cli("verify", batch.folder).stdout.count("passed") == 6


@pytest.mark.parametrize("cluster", ["near", "far"])
def test_a_campaign_of_0_3_0_resumes_and_gets_a_right_status(batch, cluster):
    """It has its own script and controller, and only `status` is this release's."""
    batch.folder = unfinished_campaign("classes", batch.folder.parent, "ba120d0")
    batch.cluster, script = cluster, batch.folder / "search.sbatch"
    stall = 'while [ "$1" = task -a -e ../stall-0 ]; do sleep 0.1; done\nunset '
    script.write_text(script.read_text().replace("unset ", stall))
    (batch.folder.parent / "stall-0").touch()
    batch.submit(f"--clusters={cluster}")
    wait_for(lambda: re.search("state: +running.*\njobs: .* 2 running", batch.status()), pause=0.5)
    batch.cancel()
    batch.wait()
    assert re.search("state: +not running(?s:.*)removed: 2 attempts", batch.status())
    batch.go_on(0)
    batch.run(f"--clusters={cluster}")
    assert "state:  complete" in batch.status(0)
    summary = collected(batch.folder)
    assert (summary["solutions"], summary["warnings"]) == (785, [])
    assert batch.attempts("outcome")[0] == ["result lost", "removed", "succeeded"]
