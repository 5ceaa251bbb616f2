"""The limits of real sites, and event logs as real pools write them."""

import json
import os
import re
import sqlite3
import subprocess
from contextlib import closing
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from support import ROOT, cli, collected, refusal, result_path

import earsearch
from earsearch.campaign import journal
from earsearch.campaign.folder import Folder
from earsearch.campaign.ledger import Ledger
from earsearch.grid.slurm.tasks import Array
from earsearch.results.accounts import Accounts
from earsearch.results.status import status_lines

USAGE = "".join(
    f"\t\tUsr 0 00:00:00, Sys 0 00:00:00  -  {kind} Usage\n"
    for kind in ("Run Remote", "Run Local", "Total Remote", "Total Local")
)
SUBMIT = (0, "Job submitted from host: <127.0.0.1:1>\n    DAG Node: job0")
EXECUTE = (1, "Job executing on host: <127.0.0.1:2>\n\tSlotName: s@node")
EXIT = (5, f"Job terminated.\n\t(1) Normal termination (return value 0)\n{USAGE}"[:-1])
NODE_IS_FULL = (
    "Transfer input files failure at execution point slot1@node while receiving files from access "
    "point ap. Details: writing to file worker.pyz: (errno 28) No space left on device"
)


def killed(number):
    how = f"\t(0) Abnormal termination (signal {number})\n\t(0) No core file\n"
    return 5, f"Job terminated.\n{how}{USAGE}"[:-1]


def held(reason, code, subcode):
    return 12, f"Job was held.\n\t{reason}\n\tCode {code} Subcode {subcode}"


@pytest.fixture
def campaign(tmp_path):
    earsearch.plan("biconnected", 5, out=tmp_path / "campaign", jobs=1)
    (tmp_path / "campaign/logs/00/000").mkdir(parents=True)
    return tmp_path / "campaign"


def write_log(folder, events, times=None):
    times = times or [f"2026-01-01 10:{minute:02d}:00" for minute in range(len(events))]
    lines = (
        f"{n:03d} (007.000.000) {time} {text}\n...\n" for (n, text), time in zip(events, times)
    )
    (folder / "logs/00/000/events.log").write_text("".join(lines))


def attempts(folder, columns):
    with closing(sqlite3.connect(folder / "results.db")) as db:
        return db.execute(f"SELECT {columns} FROM attempts ORDER BY number").fetchall()


def test_a_job_that_cannot_start_is_shown_and_recorded_with_its_reason(campaign):
    log = (ROOT / "tests/fixtures/cannot-start.log").read_bytes()
    (campaign / "logs/00/000/events.log").write_bytes(log)
    status = cli("status", campaign, status=3).stdout
    assert "could not start: 3 attempts (job 0)\n  Singularity test failed" in status
    assert "To learn why: condor_q -better-analyze 10\n" in status
    assert collected(campaign, status=3)["resubmissions_by_cause"] == {"could not start": 2}
    assert attempts(campaign, "outcome, host") == [("could not start", "node")] * 3


def test_the_log_of_htcondor_25_gives_every_attempt(tmp_path):
    earsearch.plan("biconnected", 7, out=tmp_path, jobs=3)
    (log := tmp_path / "logs/00/000/events.log").parent.mkdir(parents=True)
    text = (ROOT / "tests/fixtures/htcondor-25.14-events.log").read_text()
    log.write_text(text[: text.index("013 (004")])
    status = cli("status", tmp_path, status=3).stdout
    assert "jobs:   1 running, 1 idle, 1 held" in status
    assert "held by you (job 1). To go on: condor_release 4" in status
    assert "stays until you release" in status
    log.write_text(text)
    summary = collected(tmp_path, status=3)
    assert (summary["attempts"], summary["wasted_cpu_seconds"], summary["warnings"]) == (6, 8, [])
    assert summary["resubmissions_by_cause"] == {"evicted": 1, "held": 1, "removed": 1}


def test_an_unknown_kind_of_event_is_warned_of_and_an_unknown_field_passed_over(campaign):
    novel = (57, "Something new\n\tColour: blue")
    write_log(campaign, [novel, SUBMIT, novel, (1, EXECUTE[1] + "\n\tMood = 7"), novel, killed(9)])
    assert "has 3 events of a kind that" in cli("collect", campaign, status=3).stderr
    assert attempts(campaign, "outcome, host") == [("killed", "node")]


def test_events_that_cannot_be_placed_are_named_by_status_collect_and_report(campaign):
    write_log(campaign, [(0, SUBMIT[1].replace("DAG Node: ", "Node called ")), EXECUTE, EXIT])
    warning = "events.log has 3 events that cannot be placed with any job"
    assert warning in cli("status", campaign, status=3).stdout
    assert warning in cli("collect", campaign, status=3).stderr
    cli("report", campaign, status=3)
    assert warning in (campaign / "report.html").read_text()


NOTE = json.dumps(journal.Note(0, "9", journal.FAILED)._asdict())
RUNS = "000 (001.000.000) Job submitted\n...\n001 (001.000.000) Job executing\n...\n"


@pytest.mark.parametrize(
    ("name", "text", "warning"),
    [
        ("logs/00/000/attempts.jsonl", NOTE[:-5], "has 1 unreadable line"),
        ("logs/00/000/attempts.jsonl", NOTE, "events.log lacks 1 submission"),
        ("search.dag.dagman.log", '{"MyType": "SubmitEvent"}', "no event that we can read"),
        ("search.dag.dagman.log", RUNS, "does not say which process DAGMan is"),
        ("slurm/1-0.json", "{", "1-0.json is damaged"),
    ],
    ids=["torn note", "lost log", "log in JSON", "no banner", "array"],
)
def test_no_other_text_that_is_not_understood_means_that_nothing_happened(
    campaign, name, text, warning
):
    Folder(campaign).write(name, text.encode())
    os.utime(campaign / name, (0, 0))
    assert warning in " ".join(Accounts(Ledger.read(Folder(campaign))).warnings)


@pytest.mark.parametrize(
    ("said", "outcome", "advice"),
    [
        ("Detected 1 oom-kill event(s) in StepId=7.batch", "killed", "twice the task_memory_mb"),
        ("*** JOB 7 ON n CANCELLED AT 10:00 DUE TO NODE FAILURE ***", "lost", "is retried"),
        ("python3: not found", "failed", "python3: not found"),
        ("", "lost", "does not say how it ended"),
    ],
)
def test_the_output_of_a_slurm_task_gives_its_cause(campaign, said, outcome, advice):
    (array := Array("1-0", [0], ["new"], 5, "7")).save(Folder(campaign))
    (campaign / array.output(0)).write_text(said)
    status = "\n".join(status_lines(Accounts(Ledger.read(Folder(campaign)))))
    assert f"\n{outcome}: 1 attempt" in status
    assert advice in status


@pytest.mark.parametrize(
    ("event", "advice", "never"),
    [
        (killed(9), "may need more memory", "crashed"),
        (killed(11), "It crashed", "may need more memory"),
        (killed(4), "lacks an instruction", "memory"),
        (killed(24), "shorter --job-time", "memory"),
        (killed(15), "who sends this signal", "memory"),
        (held("Job has gone over its disk limit", 34, 104), "request_disk", "memory"),
        (held("Job has gone over its memory limit", 34, 102), "request_memory", "disk"),
        (held("The job exceeded allowed execute duration", 47, 0), "shorter --job-time", "memory"),
        (held("writing failed: Disk quota exceeded", 12, 122), "then: condor_release 7", "request"),
        (held(NODE_IS_FULL, 13, 28), "more disk on its node", "has no room"),
        (held(NODE_IS_FULL.replace("input", "output"), 12, 28), "on its node", "condor_release"),
        (held("via condor_hold (by user me)", 1, 0), "stays until you release", "a few times"),
    ],
)
def test_advice_follows_the_cause(campaign, event, advice, never):
    write_log(campaign, [SUBMIT, EXECUTE, event])
    status = "\n".join(status_lines(Accounts(Ledger.read(Folder(campaign))))).replace(
        str(campaign), ""
    )
    assert advice in status
    assert never not in status


@pytest.mark.parametrize(
    ("code", "subcode", "reason", "memory", "disk"),
    [
        (34, 102, "over its memory limit", 512, 1024),
        (34, 104, "over its limit", 256, 2048),
        (21, 0, "disk usage exceeded request_disk", 256, 2048),
        (12, 122, "Disk quota exceeded", 256, 1024),
        (13, 28, NODE_IS_FULL, 256, 2048),
    ],
)
def test_a_hold_is_answered_with_what_was_short(campaign, code, subcode, reason, memory, disk):
    htcondor2, classad2 = map(pytest.importorskip, ("htcondor2", "classad2"))
    text = (campaign / "dag/job.sub").read_text().replace("$(RETRY)", "0")
    submit = htcondor2.Submit(text)
    job = classad2.ClassAd({"NumHolds": 1})
    job.update(
        {"LastHoldReasonCode": code, "LastHoldReasonSubCode": subcode, "LastHoldReason": reason}
    )
    asked = (
        classad2.ExprTree(submit.expand(f"request_{what}")).eval(job) for what in ("memory", "disk")
    )
    assert tuple(asked) == (memory, disk * 1024)


@pytest.mark.parametrize(("reconnections", "is_removed"), [(0, True), (5, False)])
def test_a_shadow_that_reconnects_is_no_failed_start(campaign, reconnections, is_removed):
    htcondor2, classad2 = map(pytest.importorskip, ("htcondor2", "classad2"))
    submit = htcondor2.Submit((campaign / "dag/job.sub").read_text().replace("$(RETRY)", "0"))
    job = classad2.ClassAd({"JobStatus": 1, "NumShadowStarts": 6, "NumJobStarts": 1})
    job["NumJobReconnects"] = reconnections
    assert classad2.ExprTree(submit.expand("periodic_remove")).eval(job) is is_removed


@pytest.mark.parametrize(
    "line", ['qos = "a b"', 'account = "a\\nb"', 'sbatch = ["--output=x"]', 'sbatch = ["-p x; y"]']
)
def test_a_setting_for_slurm_that_is_no_plain_option_is_refused(tmp_path, line):
    (site := tmp_path / "site.toml").write_text(line)
    assert re.search(
        "plain name|one line|relies on|--name=value",
        refusal("plan", "graphs", "-n", 4, "--site", site, "--out", tmp_path / "out"),
    )


@pytest.mark.parametrize(
    ("reader", "names_its_zone"), [("Asia/Tokyo", True), ("America/New_York", False)]
)
@pytest.mark.parametrize("start", ["2026-06-01 08:00Z", "2026-11-01 06:50Z", "2026-03-08 07:50Z"])
def test_times_are_right_in_any_zone_and_across_a_change_of_the_clocks(
    campaign, reader, names_its_zone, start
):
    # In Chicago the clocks change at 07:00Z and 08:00Z on those days, between the two attempts.
    began = datetime.fromisoformat(start).timestamp()
    true = [began - 7200, began, began + 60, began + 1200, began + 1201]
    walls = [f"{datetime.fromtimestamp(t, ZoneInfo('America/Chicago')):%F %T}" for t in true]
    write_log(campaign, [SUBMIT, EXECUTE, (7, "Shadow exception!\n\tlost"), EXECUTE, EXIT], walls)
    note = journal.Note(0, "7", journal.DUPLICATE, started=true[3], finished=true[4])
    journal.record(Folder(campaign), note)
    if names_its_zone:
        (campaign / "dag/zones").write_text("America/Chicago")
    cli("collect", campaign, status=3, env={"TZ": reader})
    first, second = attempts(campaign, "started, finished")
    assert second == (true[3], true[4])
    may_be_unknown = not names_its_zone and "06-01" not in start
    assert first == (true[1], true[2]) or (may_be_unknown and first == (None, None))


def test_times_are_left_out_when_nothing_tells_the_zone(campaign):
    write_log(campaign, [SUBMIT, EXECUTE, killed(9)])
    cli("report", campaign, status=3)
    cli("collect", campaign, status=3)
    assert attempts(campaign, "started, finished") == [(None, None)]


def test_output_beyond_the_quota_is_refused(tmp_path):
    words = (
        "biconnected",
        "-n",
        11,
        "--keep-graphs",
        "--site",
        "ospool",
        "--out",
        tmp_path / "out",
    )
    assert re.search(r"\d GB of results and .* quota is 50.0 GB", refusal("plan", *words))
    assert not (tmp_path / "out").exists()


@pytest.mark.lengthy
def test_the_quota_can_be_overridden_and_jobs_are_sized_by_their_output(tmp_path):
    options = {"site": "chtc", "keep_graphs": True, "ignore_quota": True}
    plan = earsearch.plan("biconnected", 11, out=tmp_path, **options)
    assert 0.5 < plan.estimated_result_bytes / (900969091 * 12) < 2
    assert plan.jobs >= 2 * plan.estimated_result_bytes / 100e6


def test_the_plan_states_the_size_of_results_and_database(tmp_path):
    said = cli("plan", "graphs", "-n", 9, "-e", "15:16", "--keep-graphs", "--out", tmp_path).stdout
    stated = re.search(r"Output: about (.*) MB of results, and (.*) MB in the database", said)
    earsearch.work(tmp_path)
    earsearch.collect(tmp_path)
    results = sum(path.stat().st_size for path in tmp_path.glob("results/*/*/*"))
    for megabytes, size in zip(
        stated.groups(), (results, (tmp_path / "results.db").stat().st_size)
    ):
        assert 0.5 < float(megabytes) * 1e6 / size < 2


@pytest.mark.lengthy
def test_a_worker_hands_back_before_its_output_passes_the_limit(tmp_path):
    (site := tmp_path / "site.toml").write_text("max_output_mb = 10")
    out = tmp_path / "out"
    earsearch.plan("biconnected", 10, edges="20:22", out=out, jobs=1, keep_graphs=True, site=site)
    assert earsearch.work(out)
    sizes = [path.stat().st_size for path in out.glob("results/*/*/*")]
    assert 8e6 < result_path(out, 0).stat().st_size <= max(sizes) <= 10e6
    counts = json.loads(cli("export", out, "--counts", "-f", "json").stdout)
    assert counts["solutions"] == earsearch.count("biconnected", 10, edges="20:22")


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("-n 9 --jobs 3000", "use `earsearch run`"),
        ("-n 12 -e 25:66 --jobs 200", "Plan with --jobs "),
    ],
)
@pytest.mark.lengthy
def test_thousands_of_tiny_jobs_get_a_warning(tmp_path, line, remedy):
    words = ("plan", "biconnected", *line.split(), "--site", "ospool", "--out", tmp_path)
    said = cli(*words).stderr
    assert "the site asks for at least 5 min" in said
    assert remedy in said


@pytest.mark.parametrize(
    "harm", ["rm node/worker.pyz", "rm dag/steward.sh", "echo '(' >dag/steward.sh", "rm -r rounds"]
)
def test_a_script_that_cannot_work_gives_a_status_that_ends_the_loop(campaign, harm):
    dag = (campaign / "search.dag").read_text()
    script = re.search(r"SCRIPT PRE passes (.*)", dag)[1].replace("$RETRY", "0")
    status = subprocess.run(f"{harm}; {script}", shell=True, cwd=campaign).returncode
    assert re.search(rf"^(RETRY .* UNLESS-EXIT {status}$|ABORT-DAG-ON passes {status} )", dag, re.M)


def test_passes_that_achieve_nothing_end_the_loop(campaign):
    def start_pass(number):
        words = ["sh", "dag/steward.sh", "start-pass", str(number), "0"]
        return subprocess.run(
            words, cwd=campaign, env={"CONDOR_ID": "1.0", "PATH": "/bin"}
        ).returncode

    assert [start_pass(number) for number in range(4)] == [0, 0, 0, 127]
