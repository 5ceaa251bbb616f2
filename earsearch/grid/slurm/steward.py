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
from earsearch.grid.slurm.commands import Refused, say
from earsearch.grid.slurm.queue import COMPLETING
from earsearch.grid.slurm.state import STATE, Settings, State
from earsearch.grid.slurm.submitter import Submitter

MOST_BARREN_PASSES = 5
"""Stewards in a row that may fail to submit any task."""


class Steward:
    def __init__(self, folder: Folder, settings: Settings, is_successor: bool) -> None:
        self.folder, self.settings = folder, settings
        self.manifest, self.id = Manifest.read(folder), os.environ["SLURM_JOB_ID"]
        self.earlier = State.read(folder)
        self.state = self.earlier if is_successor else State()
        self.submitter = Submitter(folder, self.manifest, settings, self.state)

    def run(self) -> int:
        if self.state.is_over:
            return 0
        others = (e.id for e in self.submitter.look() if e.id != self.id and e.state != COMPLETING)
        if self.earlier.successor in others:
            say("the campaign is running already")
            return 0
        self.state.barren += 1
        try:
            return self._act()
        except Exception as error:
            self.state.complaint = str(error)
            raise
        finally:
            with suppress(OSError):
                self.state.save(self.folder)

    def _act(self) -> int:
        self.state.successor = ""
        if self.state.barren > MOST_BARREN_PASSES:
            return self._end(f"{MOST_BARREN_PASSES} stewards in a row submitted nothing", 1)
        self.state.save(self.folder)
        arrays = self._queued_arrays()
        delay = self.settings.retry_delay_seconds * 2 ** (self.state.barren - 1)
        # Unless this steward gets to the end, its successor waits a while.
        waits = [f"--dependency={self._after(arrays)}", f"--begin=now+{delay}"]
        limit = self.submitter.ask("squeue", "--noheader", f"--jobs={self.id}", "--format=%l")
        self.submitter.submit_successor([*waits, f"--time={limit.strip()}"])
        self.state.save(self.folder)
        if not arrays:
            self._settle()
            given_up = {int(j) for j, n in self.state.failures.items() if n > self.settings.retries}
            standing, jobs = prepare(self.folder, given_up)
            if not jobs:
                failed = f"gave up on the jobs {standing.pending[:100]}"
                return self._end(*(("", 0) if standing.complete else (failed, 1)))
            self.submitter.submit_tasks(standing.ledger, jobs)
        self.state.barren, self.state.complaint = 0, ""
        self.state.save(self.folder)
        with suppress(Refused):  # or else the successor finds the tasks, and waits for them
            waits = [f"Dependency={self._after(self._queued_arrays())}", "StartTime=now"]
            self.submitter.ask("scontrol", "update", f"JobId={self.state.successor}", *waits)
        return 0

    def _queued_arrays(self) -> list[str]:
        return sorted({entry.job for entry in self.submitter.cancel_strays() if entry.is_task})

    def _after(self, arrays: list[str]) -> str:
        return ":".join(["afterany", self.id, *arrays])

    def _end(self, complaint: str, status: int) -> int:
        say(complaint or "the search is complete")
        self.state.is_over, self.state.successor = True, ""
        self.state.save(self.folder)
        self.submitter.cancel_strays()
        return status

    def _settle(self) -> None:
        """Moves the notes of tasks that have ended into the journal."""
        lacked_memory = False
        for array in tasks.unsettled(self.folder):
            is_own = array.name in self.state.arrays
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
        # Arrays go before their outputs, or a reader would take their tasks for never started.
        for name in sorted(self.folder.files(tasks.FOLDER), key=lambda name: name.endswith(".out")):
            if name != STATE:
                self.folder.remove(name)

    def _record(self, note: Note, uses_a_try: bool) -> None:
        if uses_a_try:
            self.state.failures[str(note.job)] += 1
            note = note._replace(gave_up=self.state.failures[str(note.job)] > self.settings.retries)
        journal.record(self.folder, note)
        self.folder.remove(arrival_file(note.job, note.attempt) + ".partial")
        self.folder.remove(error_file(note.job, note.attempt))


def main(*words: str) -> int:
    folder, settings, role = Folder("."), Settings(*map(int, words[:5])), words[5:]
    if role[:1] == ("task",):
        return tasks.run_task(folder, role[1])
    with folder.lock("slurm"):
        return Steward(folder, settings, is_successor=role == ("next",)).run()
