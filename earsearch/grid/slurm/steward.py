"""The job that `search.sbatch` starts: it settles the last pass, and submits the next.

It first submits its own successor, so that a steward which is killed ends nothing, and so that a
limit on submitted jobs leaves room for it. Tries are counted from a user's submission on.
"""

from __future__ import annotations

import json
import os
import re
import time
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

from earsearch.campaign import journal
from earsearch.campaign.folder import BATCH_SCRIPT, Folder, arrival_file, error_file
from earsearch.campaign.journal import Note
from earsearch.campaign.ledger import Ledger
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.rounds import prepare
from earsearch.grid.slurm import tasks
from earsearch.grid.slurm.queue import PENDING, Refused, call, job_name, read_queue
from earsearch.grid.slurm.tasks import Array

LOG = "search.slurm.log"
STATE = f"{tasks.FOLDER}/state.json"
MOST_BARREN_PASSES = 5
"""Stewards in a row that may fail to submit any task."""


class Settings(NamedTuple):
    """As `search.sbatch` gives them."""

    minutes: int
    memory_mb: int
    most_tasks: int
    retries: int
    retry_delay_seconds: int


class State:
    """What a steward leaves to its successor, and to `status`."""

    def __init__(self) -> None:
        self.failures: Counter[str] = Counter()
        self.arrays: list[str] = []
        """Those of the last pass. Any others are from before a user's submission."""
        self.memory_factor, self.barren = 1, 0
        self.is_over, self.complaint = False, ""

    @classmethod
    def read(cls, folder: Folder) -> State:
        state = cls()
        with suppress(OSError, ValueError), open(folder / STATE) as file:
            vars(state).update(json.load(file))
        state.failures = Counter(state.failures)
        return state

    def save(self, folder: Folder) -> None:
        folder.write(STATE, json.dumps(vars(self)).encode())


class Steward:
    def __init__(self, folder: Folder, settings: Settings, is_successor: bool) -> None:
        self.folder, self.settings = folder, settings
        self.manifest, self.id = Manifest.read(folder), os.environ["SLURM_JOB_ID"]
        self.state = State.read(folder) if is_successor else State()
        self.successor = ""

    def run(self) -> int:
        self.state.barren += 1
        try:
            return self._look_and_act()
        except Exception as error:
            self.state.complaint = str(error)
            with suppress(OSError):
                self.state.save(self.folder)
            raise

    def _look_and_act(self) -> int:
        queue = [entry for entry in read_queue(self.folder, self.manifest) if entry.id != self.id]
        if any(entry.state == PENDING and not entry.is_task for entry in queue):
            _say("the campaign is running already")
            return 0
        if self.state.barren > MOST_BARREN_PASSES:
            return self._end(f"{MOST_BARREN_PASSES} stewards in a row submitted nothing", 1)
        self.state.save(self.folder)
        arrays = sorted({entry.id.partition("_")[0] for entry in queue if entry.is_task})
        delay = self.settings.retry_delay_seconds * 2 ** (self.state.barren - 1)
        # Unless this steward gets to the end, its successor waits a while.
        waits = [f"--dependency={_after(arrays or [self.id])}", f"--begin=now+{delay}"]
        limit = call("squeue", "--noheader", f"--jobs={self.id}", "--format=%l").strip()
        self.successor = self._submit([*waits, f"--time={limit}"], "next")
        if not arrays:
            self._settle()
            given_up = {int(j) for j, n in self.state.failures.items() if n > self.settings.retries}
            standing, jobs = prepare(self.folder, given_up)
            if not jobs:
                failed = f"gave up on the jobs {standing.pending[:100]}"
                return self._end(*(("", 0) if standing.complete else (failed, 1)))
            arrays = self.state.arrays = self._submit_tasks(standing.ledger, jobs)
        self.state.barren, self.state.complaint = 0, ""
        self.state.save(self.folder)
        with suppress(Refused):  # or else the successor finds the tasks, and waits for them
            update = ("scontrol", "update", f"JobId={self.successor}")
            call(*update, f"Dependency={_after(arrays)}", "StartTime=now")
        return 0

    def _end(self, complaint: str, status: int) -> int:
        _say(complaint or "the search is complete")
        self.state.is_over = True
        self.state.save(self.folder)
        if self.successor:
            call("scancel", self.successor)
        return status

    def _submit(self, options: list[str], *arguments: str) -> str:
        for key in ("account", "partition", "qos", "reservation"):
            if value := os.environ.get(f"SLURM_JOB_{key.upper()}"):
                options = [*options, f"--{key}={value}"]
        name = f"--job-name={job_name(self.manifest)}"
        said = call("sbatch", "--parsable", name, *options, BATCH_SCRIPT, *arguments)
        if not (number := re.search(r"^(\d+)(;.*)?$", said, re.MULTILINE)):
            raise Refused(f"sbatch printed {said!r}, which names no job")
        return number[1]

    def _settle(self) -> None:
        """Moves the notes of tasks that have ended into the journal."""
        arrays = [Array.load(self.folder, name) for name in tasks.array_names(self.folder)]
        lacked_memory = False
        for array in arrays:
            is_own = array.id in self.state.arrays
            for index, job in enumerate(array.jobs):
                note = tasks.read_attempt(self.folder, array, index, may_run=False)
                if not note and is_own:
                    reason = "Slurm ended it before it started"
                    note = Note(job, f"slurm-{array.id}_{index}", journal.REMOVED, reason)
                if note:
                    self._record(note, uses_a_try=is_own and note.outcome not in journal.DONE)
                    lacked_memory |= note.reason == tasks.OUT_OF_MEMORY
        self.state.memory_factor *= 1 + lacked_memory
        self.state.save(self.folder)
        for array in arrays:
            array.discard(self.folder)

    def _record(self, note: Note, uses_a_try: bool) -> None:
        if uses_a_try:
            self.state.failures[str(note.job)] += 1
            note = note._replace(gave_up=self.state.failures[str(note.job)] > self.settings.retries)
        journal.record(self.folder, note)
        self.folder.remove(arrival_file(note.job, note.attempt) + ".partial")
        self.folder.remove(error_file(note.job, note.attempt))

    def _submit_tasks(self, ledger: Ledger, jobs: list[int]) -> list[str]:
        """As many as Slurm takes. Its limits on a user cannot be read without its database, so an
        array that is refused is halved."""
        config, settings = call("scontrol", "show", "config"), self.settings
        most = min(settings.most_tasks or len(jobs), _number(config, "MaxJobCount") // 2)
        size, jobs, minutes = _number(config, "MaxArraySize"), jobs[:most], self._minutes()
        options = [f"--time={minutes}", f"--mem={settings.memory_mb * self.state.memory_factor}M"]
        # Each retry waits twice as long as the one before, so that an outage does not use them up.
        if failures := min(self.state.failures[str(job)] for job in jobs):
            options.append(f"--begin=now+{settings.retry_delay_seconds * 2 ** (failures - 1)}")
        accepted: list[str] = []
        refusal = Refused("this cluster allows no job arrays")
        while part := jobs[:size]:
            replays = [str(ledger.handovers.get(job, "new")) for job in part]
            array = Array(f"{self.id}-{len(accepted)}", part, replays, minutes)
            array.save(self.folder)
            own = [f"--array=0-{len(part) - 1}", f"--output={array.output('%a')}"]
            try:
                accepted.append(self._submit([*options, *own], "task", array.name))
            except Refused as error:
                array.discard(self.folder)
                size, refusal = len(part) // 2, error
                continue
            array._replace(id=accepted[-1]).save(self.folder)
            _say(f"array {accepted[-1]} runs {len(part)} of {len(ledger.inputs)} jobs")
            del jobs[: len(part)]
        if not accepted:
            raise refusal
        return accepted

    def _minutes(self) -> int:
        """A task that asked for more than its partition allows would never start."""
        said = call("scontrol", "show", "partition", os.environ["SLURM_JOB_PARTITION"])
        limit = re.search(r"MaxTime=(?:(\d+)-)?(\d+):(\d+):", said)
        if not limit:
            return self.settings.minutes
        days, hours, minutes = (int(number or 0) for number in limit.groups())
        return min(self.settings.minutes, (24 * days + hours) * 60 + minutes)


def _after(jobs: list[str]) -> str:
    return ":".join(["afterany", *jobs])


def _number(config: str, name: str) -> int:
    if not (match := re.search(rf"^{name}\s*=\s*(\d+)", config, re.MULTILINE)):
        raise Refused(f"`scontrol show config` does not give {name}")
    return int(match[1])


def _say(message: str) -> None:
    print(time.strftime("%Y-%m-%d %H:%M:%S"), message, flush=True)


def main(*words: str) -> int:
    folder, settings, role = Folder("."), Settings(*map(int, words[:5])), words[5:]
    if role[:1] == ("task",):
        return tasks.run_task(folder, role[1])
    with folder.lock("slurm"):
        return Steward(folder, settings, is_successor=role == ("next",)).run()
