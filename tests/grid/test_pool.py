"""Campaigns on a real HTCondor pool, whose execute point has nothing of the project."""

import json
import os
import re
import signal
import subprocess
import time

import pytest
from pool import QUICK_SITE, condor
from support import (
    EXAMPLES,
    answers,
    cli,
    collected,
    command,
    known,
    result_path,
    unfinished_campaign,
    wait_for,
    walk,
)

pytestmark = pytest.mark.pool
SPIN = "while :; do :; done"


def test_plan_submit_and_collect_count_the_graphs_on_ten_vertices(dag):
    cli("plan", "biconnected", "-n", 10, "--jobs", 8, "--out", dag.folder)
    assert "results are missing for 8 of 8 jobs" in cli("collect", dag.folder, status=3).stderr
    assert dag.run() == 0
    assert cli("collect", dag.folder).stdout.startswith("complete: 9743542 ")
    database = (dag.folder / "results.db").read_bytes()
    summary = collected(dag.folder)
    assert (dag.folder / "results.db").read_bytes() == database
    assert (summary["attempts"], summary["resubmissions"], summary["rounds"]) == (8, 0, 1)
    assert summary["wasted_cpu_seconds"] == 0 < summary["cpu_seconds"]
    for column in ("host", "started", "finished", "cpu_seconds", "memory_mb"):
        assert all(value for (value,) in dag.attempts(column).values())


def test_a_depth_bound_takes_several_rounds_and_a_lost_result_is_redone(dag):
    dag.plan("reconstruction", "-n", 8, "--jobs", 2, "--max-depth", 3)
    assert dag.run() == 0
    summary = collected(dag.folder)
    assert (summary["checked"], summary["collisions"]) == (4804, 0)
    assert summary["rounds"] > 1

    result_path(dag.folder, 0).unlink()
    result_path(dag.folder, 1).write_bytes(b"damaged")
    assert dag.run("-force") == 0
    again = collected(dag.folder)
    assert (again["counts"], again["resubmissions"]) == (summary["counts"], 2)
    cli("verify", dag.folder)


def test_a_released_campaign_is_resumed_on_the_pool(dag, tmp_path):
    dag.folder = unfinished_campaign("saturated", tmp_path)
    assert dag.run() == 0
    assert collected(dag.folder)["solutions"] == 2
    cli("verify", dag.folder)


@pytest.mark.logs
def test_evicted_held_removed_killed_and_corrupted_jobs_leave_the_total_exact(dag):
    dag.plan("biconnected", "-n", 9, "--jobs", 7)
    dag.sabotage(f"""
        0:0:0) {SPIN} ;;
        [12]:0:0) exec sleep 300 ;;
        3:0:*) kill -9 $$ ;;
        4:0:*) honest "$@"; printf x | dd of=result bs=1 seek=20 conv=notrunc; exit ;;
        5:0:*) rm result; exit 0 ;;
    """)
    dag.submit()
    held = dag.running(1)
    condor("condor_hold", held)
    condor("condor_rm", dag.running(2))
    spinning = dag.running(0)
    wait_for(lambda: dag.ads('DAGNodeName == "job0" && RemoteUserCpu >= 2'), pause=0.5)
    condor("condor_vacate_job", spinning)

    wait_for(lambda: all(result_path(dag.folder, job).exists() for job in (0, 2, 3, 4, 5, 6)))
    assert dag.ads("JobStatus == 5") == [held], "a user's own hold is left alone"
    assert "held by you (job 1)" in cli("status", dag.folder, status=3).stdout
    condor("condor_release", held)
    assert dag.wait() == 0

    summary = collected(dag.folder)
    assert (summary["complete"], summary["solutions"]) == (True, 194066)
    assert dag.attempts("resubmission_cause") == {
        0: [None, "evicted"],
        1: [None, "held"],
        2: [None, "removed"],
        3: [None, "killed"],
        4: [None, "bad result"],
        5: [None, "held", "held"],
        6: [None],
    }
    cpu = dag.attempts("coalesce(cpu_seconds, 0)").values()
    assert summary["cpu_seconds"] == pytest.approx(sum(tries[-1] for tries in cpu), abs=0.01)
    assert summary["wasted_cpu_seconds"] == pytest.approx(sum(sum(tries[:-1]) for tries in cpu))
    assert summary["wasted_cpu_seconds"] >= 1
    assert summary["warnings"] == []


def test_a_search_by_completions_survives_evictions(dag):
    dag.plan("saturated", "-n", "9:16", "-r", 5, "--jobs", 3)
    dag.sabotage('[01]:0:0) honest "$@"; exec sleep 300 ;;')
    dag.submit()
    for job in (0, 1):
        condor("condor_vacate_job", dag.running(job))
    assert dag.wait() == 0
    summary = collected(dag.folder)
    assert (summary["tree"], summary["resubmissions_by_cause"]) == ("completions", {"evicted": 2})
    expected = [row["graph6"] for row in known("saturated") if row["r"] == "5"]
    assert sorted(cli("export", dag.folder).stdout.split()) == sorted(expected)


@pytest.mark.parametrize("extreme", [(), ("--maximize", "diameter * triangles")])
def test_a_question_survives_evictions_and_rounds_and_equals_the_unsplit_run(dag, extreme):
    words = ("connected", "-n", 9, "--where", "clique_number < 5", "--tally", "radius", *extreme)
    dag.plan(*words, "--jobs", 2, "--max-depth", 3)
    dag.sabotage('0:0:0) honest "$@"; exec sleep 300 ;;')
    dag.submit()
    condor("condor_vacate_job", dag.running(0))
    assert dag.wait() == 0
    summary = collected(dag.folder)
    assert (summary["rounds"] > 1, summary["resubmissions_by_cause"]) == (True, {"evicted": 1})
    assert answers(summary) == answers(json.loads(cli("run", *words, "--json").stdout))
    assert "tables    passed" in cli("verify", dag.folder).stdout


def test_a_campaign_with_formulas_runs_compiled_on_a_node_without_a_compiler(dag):
    sparse = "all(edges(G[S]) <= 2 * len(S) - 3 for S in subsets(V) if len(S) >= 2)"
    # In Python, `connectivity` needs networkx, which the node lacks too.
    words = ("connected", "-n", 9, "--where", sparse, "--define", "k(v) = connectivity(G - v)")
    words += ("--maximize", "sum(k(v) for v in V) / m", "--per", "m", "--sum", "harmonic_index")
    words += ("--sum", "energy", "--where", "sum(x**2 for x in spectrum if x > 0) >= n - 1")
    dag.plan(*words, "--jobs", 2, "--max-depth", 4)
    dag.sabotage("*) ! command -v cc gcc && ! python3 -c 'import networkx' 2>&- || exit 1 ;;")
    assert dag.run() == 0
    summary, here = collected(dag.folder), json.loads(cli("run", *words, "--json").stdout)
    assert (summary["extremes"], summary["sums"]) == (here["extremes"], here["sums"])
    assert summary["close_calls"] == here["close_calls"] > 40
    assert (len(summary["extremes"]), summary["resubmissions"]) == (8, 0)
    said = cli("verify", dag.folder).stdout
    assert [line.split()[0] for line in said.splitlines() if " passed " not in line] == ["formula"]


def test_a_campaign_on_the_vertex_tree_passes_verify(dag):
    assert "Tree: vertices." in dag.plan("connected", "-n", "1:9", "--jobs", 3).stdout
    assert dag.run() == 0
    assert collected(dag.folder)["solutions"] == 273193
    assert "formula   passed" in cli("verify", dag.folder).stdout


def test_a_cubic_campaign_with_a_tally_passes_verify(dag):
    cubic = ("connected", "-n", 16, "--min-degree", 3, "--max-degree", 3)
    dag.plan(*cubic, "--tally", "girth", "--jobs", 3)
    assert dag.run() == 0
    summary = collected(dag.folder)
    assert summary["tree"] == "regular"
    assert [row["graphs"] for row in summary["tally"]] == [4060 - 792, 792 - 49, 49 - 1, 1]
    assert "tables    passed" in cli("verify", dag.folder).stdout


@pytest.mark.logs
def test_a_job_held_for_memory_is_released_with_more(dag):
    # Not a larger slot that another test has just left.
    fitting = "TARGET.DynamicSlot =!= true || TARGET.Memory == RequestMemory"
    site = f'{QUICK_SITE}memory_mb = 128\nrequirements = "{fitting}"'
    dag.plan("biconnected", "-n", 7, "--jobs", 1, site=site)
    dag.sabotage("""
        *) grep -qx 'Memory = 128' "$_CONDOR_MACHINE_AD" &&
           python3 -c 'import time; x = b"x" * (170 << 20); time.sleep(300)' ;;
    """)
    assert dag.run() == 0
    assert collected(dag.folder)["solutions"] == 468
    assert dag.attempts("outcome") == {0: ["held", "succeeded"]}
    assert "memory" in dag.attempts("reason")[0][0]


def test_a_job_that_keeps_crashing_fails_the_dag_but_not_the_other_jobs(dag):
    site = QUICK_SITE.replace("retry_delay_seconds = 1", "retry_delay_seconds = 6")
    dag.plan("biconnected", "-n", 8, "--jobs", 3, site=site)
    mend = dag.sabotage("1:*) echo 'the flux is <low>' >&2; exit 7 ;;")
    assert dag.run() != 0
    summary = collected(dag.folder, status=3)
    assert summary["jobs"] == {"total": 3, "done": 2, "failed": 1, "pending": 0}
    first, second, third = dag.attempts("started")[1]
    assert second - first >= 6
    assert third - second >= 12
    status = cli("status", dag.folder, status=3).stdout
    assert "failed: 3 attempts (job 1)\n  the flux is <low>\n  What to do: " in status
    assert "condor_submit_dag -force search.dag" in status

    mend()
    assert dag.run("-force") == 0
    assert collected(dag.folder)["solutions"] == 7123
    assert [len(tries) for tries in dag.attempts("outcome").values()] == [1, 4, 1]


def test_a_removed_dag_resumes_with_only_what_is_missing(dag):
    dag.plan("saturated", "-n", "5:10", "-r", 4, "--jobs", 3)
    mend = dag.sabotage("2:*) exec sleep 300 ;;")
    dag.submit()
    dag.running(2)
    wait_for(lambda: all(result_path(dag.folder, job).exists() for job in (0, 1)))
    condor("condor_rm", dag.cluster)
    wait_for(lambda: not dag.ads("true"), pause=0.5)
    assert dag.wait() != 0
    assert "not running" in cli("status", dag.folder, status=3).stdout

    mend()
    dag.submit("-force")
    assert "state:  complete" in cli("status", dag.folder, "--watch").stdout
    assert dag.wait() == 0
    assert collected(dag.folder)["solutions"] == 2
    assert dag.attempts("resubmission_cause") == {0: [None], 1: [None], 2: [None, "removed"]}


def test_the_search_goes_on_after_dagman_crashes(dag):
    dag.plan("biconnected", "-n", 8, "--jobs", 2)
    dag.sabotage("1:0:0) exec sleep 300 ;;")
    dag.submit()
    sleeper = dag.running(1)
    for log in ("search.dag.dagman.out", "dag/pass.dag.dagman.out"):
        os.kill(int(re.search(r"PID = (\d+)", (dag.folder / log).read_text())[1]), signal.SIGKILL)
    time.sleep(1)
    condor("condor_vacate_job", sleeper, check=False)
    assert dag.wait() == 0
    assert collected(dag.folder)["solutions"] == 7123


def test_the_dag_and_a_local_runner_can_share_a_folder(dag):
    dag.plan("biconnected", "-n", 9, "--jobs", 4, "--max-depth", 9)
    dag.submit()
    wait_for(lambda: dag.ads('regexp("^job", DAGNodeName)'))
    assert subprocess.run(command("work", dag.folder), capture_output=True).returncode == 0
    assert dag.wait() == 0
    assert collected(dag.folder)["solutions"] == 194066
    assert all(tries.count("succeeded") == 1 for tries in dag.attempts("outcome").values())
    cli("verify", dag.folder)


@pytest.mark.parametrize("name", ['two words,\xa0Erdős\'s "graphs"; a=b #1', "$(Cluster) $HOME"])
def test_a_folder_with_an_awkward_name_runs(dag, name):
    dag.folder = dag.folder.with_name(name)
    dag.plan("biconnected", "-n", 7, "--jobs", 2)
    assert dag.run() == 0
    summary = collected(dag.folder)
    assert (summary["solutions"], summary["attempts"]) == (468, 2)
    assert "events.log" in os.listdir(dag.folder / "logs" / "00" / "000")


@pytest.mark.parametrize(
    "search", [("uniquely_saturated.py", "-n", "5:7"), ("few_triangles.c", "-n", 9)]
)
def test_a_family_file_runs_on_the_bare_execute_point(dag, search):
    name, _, vertices = search
    assert "warning" not in dag.plan(EXAMPLES / name, "-n", vertices, "--jobs", 2).stderr
    assert dag.run() == 0
    assert collected(dag.folder)["solutions"] == walk(EXAMPLES / name, vertices).tally.graphs > 0


def test_a_project_name_reaches_the_job_as_text(dag):
    project = 'a "b" $(Cluster) $ENV(HOME) c'
    dag.plan("biconnected", "-n", 5, "--jobs", 1, "--project", project)
    dag.sabotage("*) exec sleep 300 ;;")
    dag.submit()
    assert condor("condor_q", dag.running(0), "-af", "ProjectName") == project + "\n"


def test_collect_advises_a_resubmission_only_when_the_dag_has_ended(dag):
    never_matched = ("--submit", "request_cpus = 9999")
    cli("plan", "biconnected", "-n", 6, "--jobs", 1, *never_matched, "--out", dag.folder)
    dag.submit()
    wait_for(lambda: dag.ads("JobStatus == 1"), pause=0.5)
    said = cli("collect", dag.folder, status=3).stderr
    assert "still running" in said
    assert "condor_submit_dag" not in said
    condor("condor_rm", dag.cluster)
    dag.wait()
    assert "condor_submit_dag -force" in cli("collect", dag.folder, status=3).stderr
