"""The DAG's scripts. They run on the access point, from the campaign's own zipapp.

search.dag has one node, a sub-DAG that DAGMan retries. Before each try, `start_pass` writes the
sub-DAG with the jobs that are left. When none is, it ends the loop.
"""

from __future__ import annotations

import errno
import json
import os
import time
from typing import Any

from earsearch.campaign import journal
from earsearch.campaign.folder import DAG, EVENT_LOG, Folder, job_file, log_file, shard
from earsearch.campaign.intake import take_in
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.rounds import prepare

COMPLETE, GIVE_UP, NO_ROOM = 10, 11, 75
"""Exit statuses, which the DAGs and steward.sh name."""
MOST_BARREN_PASSES = 3
DAG_FOLDER = "dag"
PASS_DAG = f"{DAG_FOLDER}/pass.dag"
PASS_STATE = f"{DAG_FOLDER}/pass.json"
GIVEN_UP = f"{DAG_FOLDER}/given-up"
ZONES = f"{DAG_FOLDER}/zones"
SCRIPT = f"{DAG_FOLDER}/steward.sh"
SUBMIT_FILE = f"{DAG_FOLDER}/job.sub"
LOG = f"{DAG_FOLDER}/steward.log"


def start_pass(folder: Folder, number: int, retries: int) -> int:
    """A job gets new tries in each submission of the DAG. A pass can also end because its DAGMan
    did, so the jobs that it left are run again, unless pass after pass achieves nothing."""
    if _uses_dag_dir(folder):
        _say("-usedagdir would reach the sub-DAG and mislead it; submit from the campaign's folder")
        return GIVE_UP
    # Not by the pass's number: after a crash, a new DAGMan goes on counting where the old one was.
    submission, state = os.environ.get("CONDOR_ID", ""), _read_state(folder)
    if not number or state.get("submission") != submission:
        state = {"submission": submission}
        folder.write(GIVEN_UP, b"")
        folder.write(ZONES, "\n".join(_local_zones()).encode())
    with open(folder / GIVEN_UP, "a+") as file:
        file.seek(0)
        given_up = {int(word) for word in file.read().split() if word.isdecimal()}
    standing, jobs = prepare(folder, given_up)
    progress = [len(standing.ledger.inputs), len(jobs)]
    barren = state.get("barren", 0) + 1 if state.get("progress") == progress else 0
    if not jobs or barren >= MOST_BARREN_PASSES:
        failed = f"gave up on the jobs {standing.pending}"
        _say("the search is complete" if standing.complete else failed)
        return COMPLETE if standing.complete else GIVE_UP

    lines = []
    for job in jobs:
        replay = standing.ledger.handovers.get(job, "new")
        lines += [
            f"JOB job{job} {SUBMIT_FILE}",
            f'VARS job{job} job_number="{job}" job_shard="{shard(job)}" job_replay="{replay}"',
        ]
    lines += [
        f"SCRIPT DEFER {NO_ROOM} 300 POST ALL_NODES /bin/sh {SCRIPT} "
        "accept $JOB $JOBID $RETURN $RETRY $MAX_RETRIES",
        f"RETRY ALL_NODES {retries}",
    ]
    for job in {shard(job): job for job in jobs}.values():
        folder.make_room(log_file(job, EVENT_LOG))
    # DAGMan would apply an earlier pass's rescue file, or its lock, to the new jobs.
    for name in folder.files(DAG_FOLDER):
        if name.startswith((f"{PASS_DAG}.rescue", f"{PASS_DAG}.lock")):
            folder.remove(name)
    folder.write(PASS_DAG, "\n".join([*lines, ""]).encode())
    folder.write(PASS_STATE, json.dumps({**state, "progress": progress, "barren": barren}).encode())
    _say(f"pass {number} runs {len(jobs)} of {len(standing.ledger.inputs)} jobs")
    return 0


def _uses_dag_dir(folder: Folder) -> bool:
    try:
        with open(folder / f"{DAG}.condor.sub", "rb") as file:
            return b" -UseDagDir" in file.read()
    except OSError:
        return False


def _read_state(folder: Folder) -> dict[str, Any]:
    try:
        with open(folder / PASS_STATE) as file:
            return dict(json.load(file))
    except (OSError, ValueError, TypeError):
        return {}


def _local_zones() -> list[str]:
    """The event logs have the access point's local time and do not say its zone."""
    system = os.path.realpath("/etc/localtime").partition("zoneinfo/")[2] or "UTC"
    return [system, os.environ.get("TZ", system).lstrip(":")]


def accept(folder: Folder, job: int, cluster: str, status: int, last_try: bool) -> int:
    """Decides the node: it succeeds only if the job has a sound result."""
    note = take_in(folder, Manifest.read(folder), job, cluster, status)
    done = note.outcome in journal.DONE
    journal.record(folder, note._replace(gave_up=last_try and not done))
    if last_try and not done:
        with open(folder / GIVEN_UP, "a") as file:
            file.write(f"{job}\n")
    if not done:
        _say(f"{os.path.basename(job_file(job))}, cluster {cluster}: {note.outcome}: {note.reason}")
    return 0 if done else 1


def _say(message: str) -> None:
    print(time.strftime("%Y-%m-%d %H:%M:%S"), message)


def main(command: str, *words: str) -> int:
    folder = Folder(".")
    if command == "start-pass":
        return start_pass(folder, int(words[0]), int(words[1]))
    node, job_id, status, tries, most_tries = words
    cluster = job_id.partition(".")[0]
    try:
        return accept(
            folder, int(node.removeprefix("job")), cluster, int(status), tries == most_tries
        )
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            return NO_ROOM
        raise
