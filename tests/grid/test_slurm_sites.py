"""Campaigns under the rules and the faults of real sites, as docs/slurm.md lists them."""

import os
import re
import subprocess
import sys
from collections import Counter
from itertools import islice, takewhile

import pytest
from cluster import ON_CLUSTER, slurm
from pool import QUICK_SITE
from support import collected, refusal, result_path, start, wait_for

from earsearch.campaign.folder import Folder
from earsearch.campaign.ledger import Ledger
from earsearch.results.accounts import Accounts
from earsearch.results.status import status_lines

pytestmark = pytest.mark.pool
SMALL = ("biconnected", "-n", 7)
NO_SACCT = "*sacct*) exit 1 ;;"
OLD_PYTHON = """#!/usr/bin/python3
import sys
sys.version_info = (3, 6, 8)
exec(sys.argv[sys.argv.index("-c") + 1] if "-c" in sys.argv else "raise SyntaxError")
"""


def test_each_command_is_tried_again_when_slurm_times_out(batch):
    batch.wrap("*sacct*) ;; near*) once $name-1 || once $name-2 && time_out ;;")
    batch.plan(*SMALL, "--jobs", 2)
    batch.run()
    batch.assert_ran_once(468)
    assert len(re.findall("trying again in 1 s", batch.log)) == 4
    assert len(re.findall("trying again in 2 s", batch.log)) == 4


@pytest.mark.parametrize(
    "unanswered",
    [
        'real "$@" >/dev/null; until ls results/*/*/* >/dev/null 2>&1; do sleep 0.2; done',
        'real --hold "$@" >/dev/null',
        'real "$@" >/dev/null',
        '(until [ -e slurm/*-1.json ]; do sleep 0.1; done; real "$@") >/dev/null 2>&1 & :',
    ],
    ids=["has started", "waits", "is starting", "is accepted later"],
)
def test_an_array_that_slurm_took_without_answering_does_no_harm(batch, unanswered):
    batch.wrap(f"""*sbatch*" task "*) once array && {{ {unanswered}; time_out; }} ;;""")
    batch.plan(*SMALL, "--jobs", 3)
    batch.run()
    batch.assert_ran_once(468)
    assert (batch.folder.parent / "bin/array").exists()
    assert [path.name for path in batch.folder.glob("slurm/*")] == ["state.json"]


def test_a_task_of_an_array_that_was_withdrawn_does_nothing(batch):
    batch.plan(*SMALL, "--jobs", 1)
    batch.type("sbatch", "--wait", "--array=0", "search.sbatch", "task", "1-0")
    assert (batch.log, list(batch.folder.glob("logs/*"))) == ("", [])


@pytest.mark.parametrize("scancel", ["", "*scancel*) exit 0 ;;"], ids=["cancelled", "left"])
def test_a_controller_that_slurm_took_without_answering_does_no_harm(batch, scancel):
    batch.wrap(f"""*sbatch*next) once next && {{ real "$@" >/dev/null; time_out; }} ;; {scancel}""")
    batch.plan(*SMALL, "--jobs", 2, "--tree", "ears", "--max-depth", 2)
    batch.run()
    assert batch.assert_ran_once(468)["rounds"] > 1
    assert ("running already" in batch.log) == bool(scancel)


def test_a_campaign_of_several_rounds_ends_though_a_fifth_of_all_calls_fail(batch):
    # The draws are seeded by the call's number. Half of the failures come after the deed.
    batch.wrap("""near*)
        draw=$(( 0x$(wc -l <"$here/calls" | md5sum | cut -c1-6) % 10 ))
        [ $draw != 0 ] || real "$@" >/dev/null 2>&1
        [ $draw -gt 1 ] || time_out ;;""")
    batch.plan("biconnected", "-n", 8, "--jobs", 8, "--tree", "ears", "--max-depth", 2)
    batch.run()
    assert batch.assert_ran_once(7123)["rounds"] > 2
    assert 0.1 < batch.log.count("trying again") / len(batch.calls("near s[^a]")) < 0.3


def test_all_lines_of_a_refusal_are_kept(batch):
    batch.plan(*SMALL, "--jobs", 1, site=f'{QUICK_SITE}account = "no-arrays"')
    batch.submit()
    wait_for(lambda: "last controller failed" in batch.status(), pause=0.5)
    assert re.search("used up its hours.\n.*Write to us.\n.*-\n.*Unspecified", batch.status())


@pytest.mark.parametrize(("account", "memory"), [("memory-by-cpu", "256M"), ("no-memory", "100M")])
def test_memory_is_asked_for_by_cpu_or_not_at_all(batch, account, memory):
    assert batch.granted("-A", account, form="%a %m")[0] == f"{account} {memory}"
    assert ("refuses a request for memory" in batch.said) == (account == "no-memory")


def test_a_profiles_own_request_for_memory_stands(batch):
    assert batch.granted(form="%m", site=f'{QUICK_SITE}sbatch = ["--mem=777M"]') == ("777M",) * 2


@pytest.mark.parametrize("rule", ["", NO_SACCT], ids=["sacct", "no sacct"])
def test_a_partition_and_a_qos_that_follow_from_the_time_are_left_to_the_site(batch, rule):
    batch.wrap(rule)
    task, controller = batch.granted("-A", "by-time", form="%P %q %l", job_time="10h")
    assert (task, controller) == ("half-day normal 11:05:00", "three-hours,main hour 15:00")
    assert "refuses" not in batch.log


@pytest.mark.parametrize(
    ("account", "partition", "rule"),
    [
        ("any-partition", "three-hours", ""),
        ("any-partition", "three-hours", NO_SACCT),
        ("qos-by-partition", "three-hours", ""),
        ("graphs", "three-hours,half-day", ""),
    ],
)
def test_a_partition_that_was_typed_reaches_all_jobs(batch, account, partition, rule):
    batch.wrap(rule)
    assert batch.granted("-A", account, "-p", partition, form="%P")[1] == partition
    assert f"--partition={partition} " in batch.calls("sbatch .* task ")[-1]
    assert "refuses" not in batch.log


def test_where_a_job_cannot_be_changed_one_controller_waits_for_the_tasks(batch):
    batch.wrap('*"scontrol update"*) echo denied >&2; exit 1 ;;')
    batch.plan_stalling("-n", 6, "--jobs", 1, stall=[0])
    batch.submit()
    task, _ = batch.worker(0)
    wait_for(lambda: f"afterany:{task.partition('_')[0]}" in str(batch.queue("%E")), pause=0.5)
    batch.go_on(0)
    batch.wait()
    batch.assert_ran_once(56)


def test_a_queue_that_is_full_for_a_moment_cuts_no_time(batch):
    batch.wrap('*sbatch*" task "*) once full && { echo QOSMaxSubmitJobPerUserLimit; exit 1; } ;;')
    assert batch.granted(form="%l")[0] == "1:12:00"


def test_nothing_is_passed_on_that_the_user_did_not_choose(batch):
    batch.wrap()
    batch.granted(form="%P")
    assert batch.calls("near sbatch")
    assert not batch.calls("sbatch.*--(account|partition|qos|constraint|reservation|clusters)")


@pytest.mark.parametrize(
    ("flag", "limit", "in_words"),
    [
        ("--partition=three-hours", "3:00:00", "3.0 h"),
        ("--partition=hidden", "1:00:00", "60.0 min"),
        ("--qos=hour", "1:00:00", "60.0 min"),
        ("--qos=strict", "1:00:00", "60.0 min"),
    ],
)
def test_a_task_gets_the_time_that_there_is_and_status_says_so(batch, flag, limit, in_words):
    task, controller = batch.granted(flag, form="--partition=%P --qos=%q %l", job_time="10h")
    assert {flag, limit} < {*task.split()}
    assert flag in controller.split()
    assert f"does not grant a task 11.1 h, so each has {in_words}" in batch.said


def test_a_time_that_the_site_cuts_in_silence_is_named(batch):
    batch.wrap("""*sbatch*" task "*) set -- $(echo "$@" | sed s/--time=7./--time=45/) ;;""")
    assert batch.granted(form="%l")[0] == "45:00"
    assert "so each has 45.0 min" in batch.said


def test_a_limit_on_time_that_shows_only_later_is_met_too(batch):
    batch.wrap("""*squeue*) [ -e "$here/shown" ] || { real "$@" | sed s/PerJob//; exit; } ;;
        *"scontrol update"*) once shown ;;""")
    batch.plan(*SMALL, "--jobs", 2)
    batch.submit("--qos=hour")
    wait_for(lambda: batch.queue("%r").count("QOSMaxWallDurationPerJobLimit") == 2, pause=0.3)
    batch.wait()
    batch.assert_ran_once(468)
    assert batch.log.index("an array") < batch.log.index("does not grant")


def test_a_constraint_that_the_site_requires_reaches_all_jobs(batch):
    flags = ("--account=constraint", "--constraint=cpu|cpu")
    assert batch.granted(*flags, form="--account=%a --constraint=%f") == (" ".join(flags),) * 2


@pytest.mark.parametrize(
    "rule",
    ["", '*--clusters=far*) ;; *sbatch*) echo "Name a cluster." >&2; exit 1 ;;'],
    ids=["allowed", "required"],
)
def test_another_cluster_gets_all_jobs_and_status_asks_it(batch, rule):
    batch.cluster = "far"
    batch.wrap(rule)
    batch.plan_stalling("-n", 6, "--jobs", 1, stall=[0])
    batch.submit("--clusters=far", "--hold")
    batch.type("sh", "-c", re.search(r"held on Slurm. To go on: (.*)", batch.status())[1])
    batch.worker(0)
    assert "state:  running" in batch.status()
    if not rule:
        batch.type("sbatch", "--wait", "search.sbatch")
        assert "running already" in batch.log
    batch.cancel()
    batch.wait()
    batch.go_on(0)
    said = batch.status()
    assert "state:  not running" in said
    batch.type("sh", "-c", re.search(r"on Slurm: (.*)", said)[1])
    assert batch.queue()
    batch.wait()
    assert collected(batch.folder)["solutions"] == 56


def test_a_controller_names_its_cluster_where_its_node_would_ask_another(batch):
    batch.cluster = "far"
    batch.wrap("far*) export SLURM_CONF=${SLURM_CONF%/*}/slurm.conf ;;")
    assert batch.granted("--clusters=far", form="%N")[0] == "far"
    assert "state:  running" in batch.said


def test_a_task_that_is_preempted_hands_in_what_it_has(batch):
    hurry = batch.plan_slow("-n", 8, "--jobs", 1)
    batch.submit("--partition=scavenger")
    task, _ = batch.worker(0)
    batch.type("sbatch", "--partition=urgent", "--nodelist=spare", "--exclusive", "--wrap=true")
    wait_for(result_path(batch.folder, 0).exists)
    hurry()
    batch.wait()
    assert batch.assert_ran_once(7123)["rounds"] > 1
    assert batch.attempts("name")[0] == [f"slurm-{task}"]


@pytest.mark.parametrize(
    ("flag", "cores", "tasks"),
    [
        ("--partition=exclusive", 1, ["4", "3", "3"]),
        ("--account=whole-if-long", 1, ["4", "3", "3"]),
        ("--cpus-per-task=5", 1, ["5", "5"]),
        ("--partition=main", 6, ["5", "5"]),
        ("--partition=exclusive", 8, ["4", "3", "3"]),
    ],
    ids=["whole nodes", "whole nodes for tasks alone", "typed", "profile", "more than a node has"],
)
def test_a_task_runs_a_job_on_each_of_its_cores(batch, flag, cores, tasks):
    site = f"{QUICK_SITE}cores = {cores}"
    batch.plan_stalling("-n", 7, "--jobs", 10, stall=range(len(tasks)), site=site)
    batch.submit(flag)
    task, _ = batch.worker(0)
    wait_for(lambda: len([*batch.folder.glob(f"logs/*/*/*-{task}.*.partial")]) == int(tasks[0]))
    assert len([id for id in batch.queue() if "_" in id]) == len(tasks)
    states = re.findall(r"(\d+) (?:running|idle)", re.search("jobs: .*", batch.status())[0])
    assert sum(map(int, states)) == 10
    batch.go_on(*range(len(tasks)))
    batch.wait()
    batch.assert_ran_once(468)
    assert "does not grant" not in batch.log
    shares = Counter(name for (name,) in batch.attempts("name").values())
    assert sorted(map(str, shares.values()), reverse=True) == tasks


def test_too_few_jobs_for_a_whole_node_are_named_and_later_rounds_fill_it(batch):
    batch.plan(*SMALL, "--jobs", 3, "--tree", "ears", "--max-depth", 2)
    batch.run("--partition=exclusive")
    batch.assert_ran_once(468)
    assert "Only 3 are busy: plan with --jobs 4 or more" in batch.log
    assert "an array of 1 task runs 4 jobs" in batch.log
    assert "refuses" not in batch.log


def test_cores_that_nobody_foresaw_are_used_from_the_next_pass_on(batch):
    batch.wrap("*--test-only*) echo denied; exit 1 ;;")
    batch.plan(*SMALL, "--jobs", 2, "--tree", "ears", "--max-depth", 2)
    batch.run("--account=whole-if-long")
    batch.assert_ran_once(468)
    assert re.search("2 tasks runs 2 jobs\n.*1 task runs 4 jobs\n.*gives 4 cores", batch.log)


def test_the_jobs_of_one_task_each_have_their_own_outcome(batch):
    batch.plan_stalling("-n", 7, "--jobs", 3, stall=[0], site=f"{QUICK_SITE}cores = 3")
    (batch.folder / "jobs/00/000/1.job").rename(aside := batch.folder / "aside")
    batch.submit()
    batch.worker(0)
    wait_for(lambda: "2 running" in batch.status() and "failed: 1" in batch.status(), pause=0.5)
    batch.cancel()
    batch.wait()
    aside.rename(batch.folder / "jobs/00/000/1.job")
    batch.go_on(0)
    batch.run()
    assert collected(batch.folder)["solutions"] == 468
    assert [tries[0] for tries in batch.attempts("outcome").values()] == [
        "removed",
        "failed",
        "removed",
    ]


@pytest.mark.parametrize(
    "rule",
    [
        'whole*sbatch*) echo "Use a login node."; exit 0 ;;',
        'whole*) echo "Use a login node." >&2; exit 1 ;;',
    ],
    ids=["sbatch", "any command"],
)
def test_where_a_node_may_not_submit_the_one_job_does_the_work(batch, rule):
    batch.wrap(rule)
    hurry = batch.plan_slow("-n", 8, "--jobs", 4)
    batch.submit("--partition=exclusive")
    wait_for(lambda: "4 running" in batch.status(), pause=0.5)
    assert "state:  running" in batch.status()
    batch.type("sbatch", "--wait", "search.sbatch")
    assert "running already" in batch.log
    slurm("scontrol", "update", f"JobId={batch.queue()[0]}", "EndTime=now+1")
    batch.wait()
    said = batch.status()
    assert "4 done" in said
    assert "Use a login node.\nSo your job cannot submit others, and works on its own 4" in said
    assert "No controller" not in said
    hurry()
    again = re.search(
        r"on Slurm: (.* --partition=exclusive .*task=4 --time=60 search.sbatch)", said
    )
    batch.type("sh", "-c", again[1])
    batch.wait()
    assert batch.assert_ran_once(7123)["rounds"] > 1


def break_pythons(batch, *but):
    """The plan's Python lacks its library, and the default one is too old to read our code."""
    batch.wrap()
    place, script = batch.folder.parent / "bin", batch.folder / "search.sbatch"
    (place / "own").write_text("#!/bin/sh\necho libpython3.11.so: cannot open >&2; exit 127")
    (place / "python3").write_text(OLD_PYTHON)
    for minor in {*range(9, 15)} - {*but}:
        (place / f"python3.{minor}").symlink_to("own")
    for name in ("own", "python3"):
        (place / name).chmod(0o755)
    text = script.read_text().replace(sys.executable, str(place / "own"))
    script.write_text(text.replace(" /usr/bin/python3;", ";"))
    return place


def test_a_python_that_runs_is_found_in_a_clean_environment(batch):
    batch.plan(*SMALL, "--jobs", 2)
    place = break_pythons(batch, 12)
    (place / "python3.12").symlink_to("/usr/bin/python3")
    batch.run(f"--export=PATH={place}:/usr/bin,EARSEARCH_PYTHON=/nowhere")
    batch.assert_ran_once(468)
    assert "warning: EARSEARCH_PYTHON" in batch.log


def test_status_says_what_to_do_where_no_python_runs(batch):
    batch.plan(*SMALL, "--jobs", 1)
    break_pythons(batch)
    batch.run()
    assert "no Python 3.9 or later runs on this node; in search.sbatch" in batch.status()


def test_a_file_system_without_locks_is_named_with_the_remedy(batch):
    batch.plan(*SMALL, "--jobs", 2)
    library = batch.folder.parent / "no-locks.so"
    source = "#include <errno.h>\nint flock(int file, int how) { errno = 524; return -1; }"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, "-xc", "-"], input=source.encode())
    batch.run(f"--export=ALL,LD_PRELOAD={library}")
    remedy = r"has no file locks .* such as the cluster's scratch space"
    assert re.search(remedy, batch.status())
    env = {"LD_PRELOAD": str(library)}
    assert re.search(remedy, refusal("work", batch.folder, env=env))
    assert re.search(remedy, refusal("plan", *SMALL, "--out", batch.folder / "new", env=env))
    batch.folder = batch.folder.rename(batch.folder.with_name("scratch"))
    batch.run()
    batch.assert_ran_once(468)


def watching(batch):
    env = {**os.environ, "PATH": batch.path}
    return start("status", batch.folder, "--watch", prefix=ON_CLUSTER, env=env, text=True)


def test_watching_asks_for_the_users_own_jobs_and_once_a_minute(batch):
    batch.wrap()
    batch.plan_stalling("-n", 7, "--jobs", 2, stall=[1])
    batch.submit("--hold")
    with watching(batch) as watch:
        next(line for line in watch.stdout if "held on Slurm" in line)
        slurm("scontrol", "release", batch.queue()[0])
        seen = [*takewhile(lambda line: "1 done, 1 running" not in line, watch.stdout)]
        batch.go_on(1)
        seen += watch.stdout
        assert watch.wait() == 0
    assert sum("state:" in line for line in seen) > 1
    assert not [line for line in seen if line.startswith("lost")]
    (question,) = batch.calls("login s(?:queue|control)")
    assert f"--user={slurm('id', '-u').strip()} " in question


def test_a_campaign_that_began_after_slurm_was_asked_is_not_called_dead(batch):
    batch.plan_stalling("-n", 6, "--jobs", 1, stall=[0])
    before = Accounts(Ledger.read(Folder(batch.folder)))
    batch.submit()
    batch.worker(0)
    said = "\n".join(status_lines(Accounts(before.ledger, before)))
    assert re.search("state: +running.*\njobs: +1 running", said)


def test_watching_outlasts_a_question_that_slurm_does_not_answer(batch):
    batch.wrap("login*squeue*) once watched && time_out ;;")
    batch.plan_stalling("-n", 6, "--jobs", 1, stall=[0])
    batch.submit()
    batch.worker(0)
    with watching(batch) as watch:
        states = (line.split()[1] for line in watch.stdout if line.startswith("state:"))
        assert [*islice(states, 8)] == ["unknown,"] * 8
        batch.go_on(0)
        assert [*states][-1] == "complete"
