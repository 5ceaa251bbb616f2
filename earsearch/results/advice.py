"""What to do about each thing that can go wrong. A command stands last on its line, after ": "."""

from __future__ import annotations

import os
import re
import shlex
import signal
import textwrap
import time

from earsearch.campaign import journal
from earsearch.campaign.folder import BATCH_SCRIPT
from earsearch.errors import DISK_IS_FULL
from earsearch.grid import dagman, events
from earsearch.grid.events import Submission
from earsearch.grid.slurm import queue as slurm
from earsearch.grid.slurm.state import LOG
from earsearch.grid.slurm.tasks import OUT_OF_MEMORY
from earsearch.results.accounts import RESULT_LOST, Accounts

IDLE_TOO_LONG = 900
_CRASH = "It crashed, and more memory will not help. Mend your family, or report it as a bug."
_MORE_DISK = (
    "It needs more disk on its node. If it persists, raise request_disk in dag/job.sub, or exclude "
    "that node there."
)
_OUTPUT_HOLD = 12
_BY_OUTCOME = {
    events.EVICTED: "The pool starts the job again. A shorter --job-time wastes less.",
    events.LOST: "The pool starts the job again.",
    events.HELD: "It is released or resubmitted a few times. If it persists, mend the cause shown.",
    events.REMOVED: "It is retried while the DAG runs. If the DAG was removed, resume it.",
    events.NOT_STARTED: (
        "The program never ran. If this is on many hosts, mend the container or the input named "
        "here in dag/job.sub; if on one, exclude it there."
    ),
    journal.BAD_RESULT: "The job is run again. Exclude a host that keeps doing this.",
    journal.KILLED: "The job is retried. If it persists, ask the site who sends this signal.",
    journal.FAILED: "The job is retried. If it persists, mend the cause shown here and resume.",
    journal.TIMED_OUT: "It is retried. If it persists, raise task_minutes in search.sbatch.",
    journal.INTERRUPTED: "Resume the campaign.",
    RESULT_LOST: "Resume the campaign, and the job is redone.",
}
_BY_SIGNAL: dict[int, str] = {
    signal.SIGKILL: "The job is retried. If it persists, it may need more memory than it asks for.",
    **dict.fromkeys((signal.SIGSEGV, signal.SIGBUS, signal.SIGABRT, signal.SIGFPE), _CRASH),
    signal.SIGILL: (
        "The node's processor lacks an instruction. Compile a C family without -march, or exclude "
        "such nodes with the site's `requirements`."
    ),
    signal.SIGXCPU: "It passed a limit on CPU time. Plan with a shorter --job-time.",
    signal.SIGXFSZ: "It passed a limit on a file's size. Plan with a lower max_output_mb.",
}
_BY_HOLD = {
    r"disk|No space left|quota": _MORE_DISK,
    r"memory": "It needs more memory. If it persists, raise request_memory in dag/job.sub.",
    r"duration|run ?time|wall ?time": "It ran for too long. Plan with a shorter --job-time.",
}


def _lacks_room_here(hold_code: int, reason: str) -> bool:
    """On the access point, and not on a node."""
    is_full = hold_code == _OUTPUT_HOLD and re.search(r"quota|No space left", reason, re.IGNORECASE)
    return bool(is_full) and not re.search(r"failure at (the )?execution point", reason)


def about_attempt(outcome: str, reason: str, hold_code: int = 0) -> str:
    if reason == OUT_OF_MEMORY:
        return "It is retried with twice the task_memory_mb of search.sbatch."
    if reason.startswith("Slurm") and outcome != journal.TIMED_OUT:
        return "The job is retried. If the controller was cancelled too, resume the campaign."
    if hold_code == events.USER_HOLD:
        return "A hold of your own stays until you release the job."
    if _lacks_room_here(hold_code, reason):
        return "The access point has no room for results. Free some space there."
    if outcome == journal.FAILED and DISK_IS_FULL in reason:
        return "The disk where the job ran was full. If that was a pool's node, raise request_disk."
    if outcome == journal.KILLED and (number := re.match(r"signal (\d+)", reason)):
        return _BY_SIGNAL.get(int(number[1]), _BY_OUTCOME[outcome])
    if outcome == events.HELD:
        for pattern, advice in _BY_HOLD.items():
            if re.search(pattern, reason, re.IGNORECASE):
                return advice
    return _BY_OUTCOME.get(outcome, "Resume the campaign.")


def to_resume(accounts: Accounts) -> str:
    """DAGMan takes a lock file that a crash has left for an order to replay that crash."""
    folder = accounts.ledger.folder
    place = shlex.quote(folder.root)
    sbatch = shlex.join(["sbatch", *accounts.slurm.to_resume, BATCH_SCRIPT])
    return (
        f"To go on with what is missing: earsearch work {place}\n"
        f"or, on a pool: cd {place} && rm -f search.dag.lock && condor_submit_dag -force search.dag"
        + f"\nor, on Slurm: cd {place} && {sbatch}"
        * os.path.exists(folder / BATCH_SCRIPT)
    )


def to_wait(accounts: Accounts) -> str:
    place = shlex.quote(accounts.ledger.folder.root)
    return f"It is still running. To follow it: earsearch status {place} --watch"


def about_the_schedulers(accounts: Accounts) -> list[str]:
    """What keeps a campaign or its jobs from going on."""
    return _about_the_pool(accounts) + _about_slurm(accounts)


def _about_the_pool(accounts: Accounts) -> list[str]:
    found = accounts.dagman
    lines = []
    if found.is_misplaced:
        lines.append("The DAG was submitted from another folder, where it cannot find its files.")
        if found.is_alive:
            return [
                *lines,
                f"Remove it, and then ask for the status again: condor_rm {found.cluster}",
            ]
    elif found.state == dagman.DEAD:
        lines.append("DAGMan has gone without finishing. If the pool is down, wait for it.")
    elif found.state == dagman.COPIED:
        lines.append("This folder was copied or moved while its DAG ran, and no DAG runs here.")
    for cluster in (found.cluster if found.state == dagman.HELD else "", found.held_pass):
        if cluster:
            lines.append(f"DAGMan is held. To go on: condor_release {cluster}")
    if found.is_alive and found.is_resting:
        lines.append(
            "DAGMan was released or stopped, and waits to be started again. From HTCondor 25.10 "
            "that takes five minutes, and there is nothing to do."
        )
    return lines + _about_held_jobs(accounts.queued) + _about_idle_jobs(accounts)


def _about_slurm(accounts: Accounts) -> list[str]:
    watch, lines = accounts.slurm, []
    if watch.is_hidden:
        lines.append("Slurm cannot be asked from here. If it runs, submitting again does no harm.")
    elif watch.was_used and not (watch.is_alive or watch.state.is_over or watch.state.is_alone):
        lines.append(
            f"No controller is left on Slurm. It was cancelled, or {LOG} says why it failed."
        )
    if watch.complaint:
        lines.append(f"Slurm's last controller failed:\n{textwrap.indent(watch.complaint, '  ')}")
    lines += watch.state.remarks.values()
    scontrol = shlex.join(["scontrol", *slurm.on_cluster(watch.cluster)])
    if held := [entry.id for entry in watch.queue if entry.is_held]:
        lines.append(f"held on Slurm. To go on: {scontrol} release {','.join(held[:1000])}")
    ordinary = ("None", "Priority", "Resources", "Dependency", "BeginTime")
    pending = (e for e in watch.queue if e.state == slurm.PENDING and not e.is_held)
    for reason, job in {e.reason: e.id for e in pending if e.reason not in ordinary}.items():
        lines.append(f"pending on Slurm for {reason}. To learn more: {scontrol} show job {job}")
    return lines


def _about_held_jobs(queued: list[Submission]) -> list[str]:
    held = [job for job in queued if job.state == events.HELD]
    by_user = [job for job in held if job.hold_code == events.USER_HOLD]
    no_room = [job for job in held if _lacks_room_here(job.hold_code, job.hold_reason)]
    lines = []
    if by_user:
        lines.append(
            f"held by you ({_some(by_user)}). To go on: condor_release {_clusters(by_user)}"
        )
    if no_room:
        lines.append(
            f"held because the access point's disk or quota is full ({_some(no_room)}). "
            f"Free some space, and then: condor_release {_clusters(no_room)}"
        )
    return lines


def _about_idle_jobs(accounts: Accounts) -> list[str]:
    idle = [job for job in accounts.queued if job.state == events.IDLE]
    failing = [job for job in idle if job.stays and job.stays[-1].outcome == events.NOT_STARTED]
    if failing and accounts.dagman.is_alive and not any(job.checksum for job in accounts.jobs):
        return [
            f"No job has started yet, and {_some(failing)} tried in vain. To stop, mend "
            f"dag/job.sub and resume, first: condor_rm {accounts.dagman.cluster}"
        ]
    waiting = [job for job in idle if not job.changed or time.time() - job.changed > IDLE_TOO_LONG]
    if not waiting:
        return []
    return [f"idle ({_some(waiting)}). To learn why: condor_q -better-analyze {waiting[0].cluster}"]


def _clusters(jobs: list[Submission]) -> str:
    return " ".join(job.cluster for job in jobs[:1000])


def _some(jobs: list[Submission]) -> str:
    return some_jobs([job.job for job in jobs])


def some_jobs(jobs: list[int]) -> str:
    listed = ", ".join(map(str, jobs[:5])) + ", ..." * (len(jobs) > 5)
    return f"job{'s' * (len(jobs) > 1)} {listed}"
