"""How far a campaign has come, what went wrong, and what to do about it."""

from __future__ import annotations

import os
import re
import shlex
import time
from collections import Counter, defaultdict

from earsearch.campaign import journal
from earsearch.campaign.folder import DAG
from earsearch.campaign.runner import RUNNER_LOCK
from earsearch.formats.units import format_duration, plural, printable
from earsearch.grid import events
from earsearch.results.accounts import DONE, FAILED, RESULT_LOST, UNCHECKED, WAITING, Accounts

_STATES = (DONE, events.RUNNING, events.IDLE, events.HELD, WAITING, FAILED)
_ADVICE = {
    events.EVICTED: "Nothing: the pool starts the job again. A shorter --job-time wastes less.",
    events.LOST: "Nothing: the pool starts the job again.",
    events.HELD: "Nothing, unless it persists: the job is released or resubmitted a few times.",
    events.REMOVED: "Nothing while the DAG runs. If the DAG was removed, resume it.",
    journal.BAD_RESULT: "Nothing: the job is run again. Exclude a host that keeps doing this.",
    journal.KILLED: "The job is retried. If it persists, give it more memory.",
    journal.FAILED: "The job is retried. If it persists, mend the cause shown here and resume.",
    journal.INTERRUPTED: "Resume the campaign.",
    RESULT_LOST: "Resume the campaign, and the job is redone.",
}


def resume_advice(root: str) -> str:
    place = shlex.quote(root)
    return (
        f"To go on with what is missing: earsearch work {place}\n"
        f"or, on a pool: cd {place} && condor_submit_dag -force search.dag"
    )


def wait_advice(root: str) -> str:
    return f"It is still running. To follow it: earsearch status {shlex.quote(root)} --watch"


def is_active(accounts: Accounts) -> bool:
    """Whether a runner is at work. DAGMan keeps its lock file as long as it runs."""
    folder = accounts.ledger.folder
    return folder.is_locked(RUNNER_LOCK) or os.path.exists(folder / f"{DAG}.lock")


def share_done(accounts: Accounts) -> float:
    """By the nodes visited. Finished jobs of the first round correct the plan's estimate."""
    standing, manifest = accounts.standing, accounts.ledger.manifest
    if standing.complete:
        return 1.0
    whole = [j.visited or 0 for j in accounts.jobs[: manifest.jobs] if j.unfinished == 0]
    total = manifest.estimated_nodes
    if 2 * len(whole) > manifest.jobs:
        total = sum(whole) / len(whole) * manifest.jobs
    return min(standing.tally.visited / max(total, 1), 0.99)


def status_lines(accounts: Accounts) -> list[str]:
    standing, ledger = accounts.standing, accounts.ledger
    states = Counter(job.state for job in accounts.jobs)
    active, share = is_active(accounts), share_done(accounts)
    condition = "complete" if standing.complete else "running" if active else "not running"
    lines = [
        f"{ledger.manifest.name}: {shlex.join(ledger.manifest.search.arguments())}",
        f"state:  {condition}, about {share:.0%} done, round {len(ledger.rounds)}"
        if not standing.complete
        else f"state:  complete after {plural(len(ledger.rounds), 'round')}",
        "jobs:   " + ", ".join(f"{states[state]} {state}" for state in _STATES if states[state]),
        f"CPU:    {format_duration(standing.cpu_seconds)} useful, "
        f"{format_duration(accounts.wasted_cpu_seconds)} wasted",
    ]
    if not standing.complete:
        lines.append(f"left:   {_time_left(accounts, share, states[events.RUNNING])}")
    lines += _failures(accounts)
    lines += [f"warning: {warning}" for warning in accounts.warnings]
    if not standing.complete and (standing.rejected or not active):
        lines += ["", *standing.shortcomings()]
    if standing.complete:
        lines += ["", f"Next: earsearch-collect {shlex.quote(ledger.folder.root)}"]
    elif not active:
        lines.append(resume_advice(ledger.folder.root))
    return [printable(line) for line in lines]


def _time_left(accounts: Accounts, share: float, running: int) -> str:
    estimate = accounts.ledger.manifest.estimated_cpu_seconds
    cpu = (accounts.standing.cpu_seconds / share if share > 0.01 else estimate) * (1 - share)
    text = f"about {format_duration(cpu)} of CPU"
    if not running:
        return text
    # Jobs that are running have done some of that already.
    starts = [a.started for a in accounts.attempts if a.outcome == events.RUNNING and a.started]
    rest = max(cpu - sum(time.time() - start for start in starts), cpu / 10)
    return f"{text}, or {format_duration(rest / running)} with {plural(running, 'job')} running"


def _failures(accounts: Accounts) -> list[str]:
    """Grouped by outcome and by reason, with the numbers and graphs in it left out."""
    groups: dict[tuple[str, str], list[tuple[int, str]]] = defaultdict(list)
    harmless = (journal.SUCCEEDED, journal.DUPLICATE, events.RUNNING, UNCHECKED)
    for attempt in accounts.attempts:
        if attempt.outcome not in harmless:
            pattern = re.sub(r"the graph \S+|\d+", "", attempt.reason)
            groups[attempt.outcome, pattern].append((attempt.job, attempt.reason))
    lines = []
    for (outcome, _), cases in sorted(groups.items(), key=lambda item: -len(item[1]))[:10]:
        jobs = sorted({job for job, _ in cases})
        states = {accounts.jobs[job].state for job in jobs}
        advice = _ADVICE.get(outcome, "Resume the campaign.")
        if states == {DONE}:
            advice = "Nothing: a later attempt succeeded."
        elif FAILED in states:
            advice = "The tries are used up. Mend the cause shown here, then resume."
        lines += ["", f"{outcome}: {plural(len(cases), 'attempt')} ({_some(jobs)})"]
        lines += [f"  {line}" for line in cases[-1][1].splitlines()[-8:]]
        lines.append(f"  What to do: {advice}")
    if len(groups) > 10:
        lines += ["", f"{len(groups) - 10} rarer causes are in the database's table of attempts"]
    by_user = [job for job, reason in accounts.holds.items() if "condor_hold" in reason]
    if by_user:
        lines += ["", f"held by you ({_some(by_user)}): the DAG waits until you run condor_release"]
    return lines


def _some(jobs: list[int]) -> str:
    listed = ", ".join(map(str, jobs[:5])) + ", ..." * (len(jobs) > 5)
    return f"job{'s' * (len(jobs) > 1)} {listed}"
