"""How far a campaign has come, what went wrong, and what to do about it."""

from __future__ import annotations

import re
import shlex
import time
from collections import Counter, defaultdict

from earsearch.campaign import journal
from earsearch.campaign.runner import RUNNER_LOCK
from earsearch.formats.units import format_duration, plural, printable
from earsearch.grid import dagman, events
from earsearch.results import advice
from earsearch.results.accounts import DONE, FAILED, UNCHECKED, WAITING, Accounts

_STATES = (DONE, events.RUNNING, events.IDLE, events.HELD, WAITING, FAILED)


def is_active(accounts: Accounts) -> bool:
    has_runner = accounts.ledger.folder.is_locked(RUNNER_LOCK)
    return has_runner or accounts.dagman.is_alive or accounts.slurm.is_alive


def share_done(accounts: Accounts) -> float:
    """By the nodes visited. Finished jobs of the first round correct the plan's estimate."""
    standing, manifest = accounts.standing, accounts.ledger.manifest
    if standing.complete:
        return 1.0
    whole = [j.visited or 0 for j in accounts.jobs[: manifest.jobs] if j.unfinished == 0]
    total = manifest.estimated_nodes
    if 2 * len(whole) > manifest.jobs:
        total = sum(whole) / len(whole) * manifest.jobs
    else:  # the short jobs end first, so these can only show that the estimate is too low
        begun = [j.visited for j in accounts.jobs[: manifest.jobs] if j.visited]
        total = max(total, sum(begun) / max(len(begun), 1) * manifest.jobs)
    return min(standing.tally.visited / max(total, 1), 0.99)


def status_lines(accounts: Accounts) -> list[str]:
    standing, ledger = accounts.standing, accounts.ledger
    states = Counter(job.state for job in accounts.jobs)
    active, share = is_active(accounts), share_done(accounts)
    condition = "running" if active else "unknown" if accounts.slurm.is_hidden else "not running"
    if accounts.dagman.state == dagman.HELD or accounts.dagman.held_pass:
        condition = "held"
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
    if not standing.complete and (obstacles := advice.about_the_schedulers(accounts)):
        lines += ["", *obstacles]
    if not standing.complete and (standing.rejected or not active):
        lines += ["", *standing.shortcomings()]
    if standing.complete:
        lines += ["", f"Next: earsearch-collect {shlex.quote(ledger.folder.root)}"]
    elif not active:
        lines.append(advice.to_resume(accounts))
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
            pattern = re.sub(r"the graph \S+|(?<!signal )\b\d+", "", attempt.reason)
            groups[attempt.outcome, pattern].append((attempt.job, attempt.reason))
    lines = []
    for (outcome, _), cases in sorted(groups.items(), key=lambda item: -len(item[1]))[:10]:
        jobs = sorted({job for job, _ in cases})
        states = {accounts.jobs[job].state for job in jobs}
        remedy = advice.about_attempt(
            outcome, cases[-1][1], accounts.hold_codes.get(cases[-1][1], 0)
        )
        if states == {DONE}:
            remedy = "Nothing: a later attempt succeeded."
        elif FAILED in states:
            remedy = f"{remedy} The tries are used up, so then resume.".removeprefix(
                "The job is retried. "
            )
        lines += ["", f"{outcome}: {plural(len(cases), 'attempt')} ({advice.some_jobs(jobs)})"]
        lines += [f"  {line}" for line in cases[-1][1].splitlines()[-8:]]
        lines.append(f"  What to do: {remedy}")
    if len(groups) > 10:
        lines += ["", f"{len(groups) - 10} rarer causes are in the database's table of attempts"]
    return lines
