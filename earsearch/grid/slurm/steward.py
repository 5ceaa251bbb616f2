"""The job that `search.sbatch` starts: it settles the last pass, and submits the next.

It first submits its own successor, so that a steward which is killed ends nothing, and so that a
limit on submitted jobs leaves room for it. Tries are counted from a user's submission on.
"""

from __future__ import annotations

import os
from contextlib import suppress

from earsearch.campaign import journal
from earsearch.campaign.folder import Folder, arrival_file, error_file
from earsearch.campaign.journal import Note
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.rounds import prepare
from earsearch.grid.slurm import tasks
from earsearch.grid.slurm.commands import Refused, call, say
from earsearch.grid.slurm.queue import PENDING, read_queue
from earsearch.grid.slurm.state import Settings, State
from earsearch.grid.slurm.submitter import Submitter
from earsearch.grid.slurm.tasks import Array

MOST_BARREN_PASSES = 5
"""Stewards in a row that may fail to submit any task."""


class Steward:
    def __init__(self, folder: Folder, settings: Settings, is_successor: bool) -> None:
        self.folder, self.settings = folder, settings
        self.manifest, self.id = Manifest.read(folder), os.environ["SLURM_JOB_ID"]
        self.state = State.read(folder) if is_successor else State()
        self.submitter = Submitter(folder, self.manifest, settings, self.state)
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
            say("the campaign is running already")
            return 0
        if self.state.barren > MOST_BARREN_PASSES:
            return self._end(f"{MOST_BARREN_PASSES} stewards in a row submitted nothing", 1)
        self.state.save(self.folder)
        arrays = sorted({entry.id.partition("_")[0] for entry in queue if entry.is_task})
        delay = self.settings.retry_delay_seconds * 2 ** (self.state.barren - 1)
        # Unless this steward gets to the end, its successor waits a while.
        waits = [f"--dependency={_after(arrays or [self.id])}", f"--begin=now+{delay}"]
        limit = call("squeue", "--noheader", f"--jobs={self.id}", "--format=%l").strip()
        self.successor = self.submitter.submit([*waits, f"--time={limit}"], "next")
        if not arrays:
            self._settle()
            given_up = {int(j) for j, n in self.state.failures.items() if n > self.settings.retries}
            standing, jobs = prepare(self.folder, given_up)
            if not jobs:
                failed = f"gave up on the jobs {standing.pending[:100]}"
                return self._end(*(("", 0) if standing.complete else (failed, 1)))
            arrays = self.state.arrays = self.submitter.submit_tasks(standing.ledger, jobs)
        self.state.barren, self.state.complaint = 0, ""
        self.state.save(self.folder)
        with suppress(Refused):  # or else the successor finds the tasks, and waits for them
            update = ("scontrol", "update", f"JobId={self.successor}")
            call(*update, f"Dependency={_after(arrays)}", "StartTime=now")
        return 0

    def _end(self, complaint: str, status: int) -> int:
        say(complaint or "the search is complete")
        self.state.is_over = True
        self.state.save(self.folder)
        if self.successor:
            call("scancel", self.successor)
        return status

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


def _after(jobs: list[str]) -> str:
    return ":".join(["afterany", *jobs])


def main(*words: str) -> int:
    folder, settings, role = Folder("."), Settings(*map(int, words[:5])), words[5:]
    if role[:1] == ("task",):
        return tasks.run_task(folder, role[1])
    with folder.lock("slurm"):
        return Steward(folder, settings, is_successor=role == ("next",)).run()
