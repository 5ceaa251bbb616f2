"""Every attempt at every job, from the event logs, the runners' notes and the workers' clocks."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from typing import NamedTuple

from earsearch.campaign import journal
from earsearch.campaign.errata import errata
from earsearch.campaign.folder import (
    EVENT_LOG,
    JOBS_PER_SHARD,
    JOURNAL,
    Folder,
    error_file,
    log_file,
    shard,
)
from earsearch.campaign.journal import Note
from earsearch.campaign.ledger import Ledger, Standing
from earsearch.campaign.result import Result, Usage
from earsearch.campaign.runner import RUNNER_LOCK
from earsearch.formats.units import plural, printable
from earsearch.grid import events
from earsearch.grid.clock import Clock
from earsearch.grid.controller import ZONES
from earsearch.grid.dagman import COPIED, DEAD, ENDED, find_dagman
from earsearch.grid.events import Submission
from earsearch.grid.slurm.watch import SlurmWatch

DONE, FAILED, WAITING = "done", "failed", "waiting"
RESULT_LOST, UNCHECKED = "result lost", "not yet checked"


class Attempt(NamedTuple):
    """The fields follow the columns of the database's table."""

    job: int
    number: int
    name: str
    resubmission_cause: str | None
    """The outcome of the attempt before this one."""
    outcome: str
    """Exactly one attempt of each finished job has succeeded: the one whose result counts."""
    reason: str
    host: str | None
    started: float | None
    finished: float | None
    cpu_seconds: float | None
    memory_mb: float | None


class JobAccount(NamedTuple):
    job: int
    round: int
    state: str
    """Done, failed or waiting, or in a queue idle, running or held."""
    checksum: str | None
    visited: int | None
    unfinished: int | None
    cpu_seconds: float | None


class Accounts:
    """Reads the whole campaign. It changes nothing there, and runs none of its code."""

    def __init__(self, ledger: Ledger, earlier: Accounts | None = None) -> None:
        self.ledger, self.standing = ledger, Standing(ledger)
        self.jobs: list[JobAccount] = []
        self.attempts: list[Attempt] = []
        self.queued: list[Submission] = []
        """The jobs that are idle or held on the pool now."""
        self.dagman = find_dagman(ledger.folder)
        self.slurm: SlurmWatch = SlurmWatch(
            ledger.folder, ledger.manifest, earlier.slurm if earlier else None
        )
        self.hold_codes: dict[str, int] = {}
        """By the reason of a hold."""
        self._clock = Clock(_named_zones(ledger.folder))
        self.warnings = errata(ledger.manifest)
        for trouble in filter(None, (self.dagman.trouble, *self.slurm.troubles)):
            self._doubt(trouble)
        self._has_runner = ledger.folder.is_locked(RUNNER_LOCK)

        results = iter(self.standing)
        result, place = next(results, None), None
        for number, round_ in enumerate(ledger.rounds, 1):
            for job in round_.jobs:
                if shard(job) != place:
                    place = shard(job)
                    notes, submissions = self._read_logs(job)
                own = result if result and result.job == job else None
                self._add_job(job, number, own, notes[job], submissions[job])
                if own:
                    result = next(results, None)
        if self.standing.complete:
            self.warnings += self.ledger.manifest.search.problem.doubts(self.standing.tally)

    @property
    def wasted_cpu_seconds(self) -> float:
        wasted = (a for a in self.attempts if a.outcome not in (journal.SUCCEEDED, UNCHECKED))
        return sum(attempt.cpu_seconds or 0.0 for attempt in wasted)

    @property
    def resubmissions(self) -> Counter[str]:
        return Counter(a.resubmission_cause for a in self.attempts if a.resubmission_cause)

    def _doubt(self, trouble: str) -> None:
        self.warnings.append(
            f"{trouble}. The answer is unaffected, but the state and the accounts may be wrong"
        )

    def _read_logs(
        self, job: int
    ) -> tuple[dict[int, dict[str, Note]], dict[int, list[Submission]]]:
        notes: dict[int, dict[str, Note]] = defaultdict(dict)
        written, unreadable = journal.read_notes(self.ledger.folder, job)
        for note in written:
            notes[note.job][note.attempt] = note
        if unreadable:
            self._doubt(f"{log_file(job, JOURNAL)} has {plural(unreadable, 'unreadable line')}")
        name = log_file(job, EVENT_LOG)
        jobs = range(job, job + JOBS_PER_SHARD)
        logged, troubles = events.read_log(self.ledger.folder / name, jobs)
        clusters = {note.attempt for note in written if note.attempt.isdecimal()}
        if not troubles and (lacking := clusters - {submission.cluster for submission in logged}):
            troubles = [f"lacks {plural(len(lacking), 'submission')} that the DAG made"]
        for trouble in troubles:
            self._doubt(f"{name} {trouble}")
        for stay in (stay for submission in logged for stay in submission.stays if stay.hold_code):
            self.hold_codes[printable(stay.reason)] = stay.hold_code
        submissions = defaultdict(list)
        for submission in logged:
            own, stays = notes[submission.job].get(submission.cluster), submission.stays
            if own and own.finished and stays and stays[-1].exited:
                self._clock.learn(stays[-1].finished or 0, own.finished)
        for submission in logged:
            submission.set_times(self._clock)
            submissions[submission.job].append(submission)
        return notes, submissions

    def _add_job(
        self,
        job: int,
        round_: int,
        result: Result | None,
        notes: dict[str, Note],
        submissions: list[Submission],
    ) -> None:
        notes.update({note.attempt: note for note in self.slurm.notes.get(job, ())})
        tries = [note for submission in submissions for note in self._stays(submission, notes)]
        tries += [self._unlogged(note) for note in notes.values()]
        tries = _credit(tries, job, result.usage if result else None)
        if len(tries) > 1:
            tries = _in_order(tries)
        for number, note in enumerate(tries):
            cause = _cause_after(tries[number - 1]) if number else None
            self.attempts.append(
                Attempt(
                    *(job, number + 1, printable(note.attempt), cause, note.outcome),
                    *(printable(note.reason), note.host and printable(note.host)),
                    *(note.started, note.finished, note.cpu_seconds, note.memory_mb),
                )
            )

        if result:
            figures = result.tally.visited, result.unfinished, result.usage.cpu_seconds
            self.jobs.append(JobAccount(job, round_, DONE, result.checksum, *figures))
            return
        state = FAILED if tries and tries[-1].gave_up else WAITING
        if tries and tries[-1].outcome in (events.RUNNING, UNCHECKED):
            state = events.RUNNING
        elif submissions and submissions[-1].state != events.ENDED:
            state = submissions[-1].state
        if state != FAILED and self.dagman.state in (COPIED, DEAD, ENDED) and not self._has_runner:
            state = WAITING  # whatever its log says, nothing is looking after it
        if state in (events.IDLE, events.HELD):
            self.queued.append(submissions[-1])
        elif task := self.slurm.queued.get(job):
            state = events.HELD if task.is_held else events.IDLE
        elif any(note.outcome == events.RUNNING for note in self.slurm.notes.get(job, ())):
            state = events.RUNNING
        self.jobs.append(JobAccount(job, round_, state, None, None, None, None))

    def _stays(self, submission: Submission, notes: dict[str, Note]) -> list[Note]:
        """One note for each stay. The POST script's verdict is taken out of ``notes``."""
        job, name = submission.job, submission.cluster
        verdict = notes.pop(name, None)
        found = [
            Note(
                job,
                name,
                s.outcome,
                s.reason,
                False,
                s.host,
                s.started,
                s.finished,
                s.cpu_seconds,
                s.memory_mb,
            )
            for s in submission.stays
        ]
        exited = bool(found) and submission.stays[-1].exited
        if not verdict:
            if exited and found[-1].outcome == journal.SUCCEEDED:
                found[-1] = found[-1]._replace(outcome=UNCHECKED)
            return found
        if exited or verdict.outcome == journal.SUCCEEDED:
            known = {key: value for key, value in verdict._asdict().items() if value is not None}
            if found:
                known.update(
                    started=found[-1].started or verdict.started,
                    host=found[-1].host or verdict.host,
                )
            return [*found[:-1], found[-1]._replace(**known) if found else verdict]
        if not found:
            found = [verdict._replace(outcome=events.REMOVED, started=submission.submitted)]
        return [*found[:-1], found[-1]._replace(gave_up=verdict.gave_up)]

    def _unlogged(self, note: Note) -> Note:
        if note.outcome != journal.STARTED:
            return note
        errors = self.ledger.folder / error_file(note.job, note.attempt)
        if self._has_runner and os.path.exists(errors):
            return note._replace(outcome=events.RUNNING)
        return note._replace(outcome=journal.INTERRUPTED, reason="the runner was killed")


def _cause_after(attempt: Note) -> str:
    """A worker can outlive its runner, and succeed after its job has been started again."""
    has_outlived = attempt.outcome == journal.SUCCEEDED and attempt.attempt.startswith("local-")
    return journal.INTERRUPTED if has_outlived else attempt.outcome


def _named_zones(folder: Folder) -> list[str]:
    try:
        with open(folder / ZONES, errors="replace") as file:
            return file.read(1000).split()
    except OSError:
        return []


def _credit(tries: list[Note], job: int, usage: Usage | None) -> list[Note]:
    """Leaves the success with the attempt whose result counts, and with no other."""
    lost = {journal.SUCCEEDED, UNCHECKED} if usage else {journal.SUCCEEDED}
    reason = "its result was deleted, damaged or replaced"
    tries = [
        n._replace(outcome=RESULT_LOST, reason=reason) if n.outcome in lost else n for n in tries
    ]
    if usage:
        credited = Note(job, outcome=journal.SUCCEEDED, **usage._asdict())
        same = [place for place, note in enumerate(tries) if note.attempt == usage.attempt]
        if same:
            # The access point's clock and its name for the host go with the other attempts'.
            seen = tries[same[-1]]
            tries[same[-1]] = credited._replace(
                host=seen.host or usage.host, started=seen.started or usage.started
            )
        else:
            tries.append(credited)
    return tries


def _in_order(tries: list[Note]) -> list[Note]:
    """By their start, in the log's whole seconds. One with no time stays behind its predecessor."""
    keyed, latest = [], 0
    for place, note in enumerate(tries):
        latest = int(note.started or latest)
        keyed.append((latest, place, note))
    return [note for _, _, note in sorted(keyed)]
