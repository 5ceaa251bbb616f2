"""The job that `search.sbatch` starts: it settles the last pass, and submits the next.

It first submits its own successor, so that a controller which is killed ends nothing, and so that a
limit on submitted jobs leaves room for it. Tries are counted from a user's submission on.
"""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial

from earsearch.campaign import journal
from earsearch.campaign.folder import Folder, arrival_file, error_file
from earsearch.campaign.journal import Note
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.rounds import prepare
from earsearch.campaign.runner import RUNNER_LOCK
from earsearch.grid.slurm import tasks
from earsearch.grid.slurm.alone import work_alone
from earsearch.grid.slurm.arrays import Arrays
from earsearch.grid.slurm.choices import controller_memory, submit_second_controller
from earsearch.grid.slurm.client import Client
from earsearch.grid.slurm.commands import Refused, Unanswered, patiently, say
from earsearch.grid.slurm.execution import run_task
from earsearch.grid.slurm.queue import COMPLETING, Entry, read_queue
from earsearch.grid.slurm.state import STATE, Settings, State, last_user

NEVER_STARTED = "Slurm ended it before it started"
MOST_BARREN_PASSES = 5
"""Controllers in a row that may fail to submit any task."""


class _Alone(Exception):
    """The user's job may not use Slurm's commands. The message is Slurm's."""


class Controller:
    def __init__(self, folder: Folder, settings: Settings, is_successor: bool) -> None:
        self.folder, self.settings = folder, settings
        self.manifest, self.id = Manifest.read(folder), os.environ["SLURM_JOB_ID"]
        self.earlier = State.read(folder)
        self.state = self.earlier if is_successor else State()
        self.state.cluster = os.environ.get("SLURM_CLUSTER_NAME", "")
        self.client, self.is_successor = Client(folder, self.manifest, self.state), is_successor

    def run(self) -> int:
        if self.state.is_over:
            return 0
        if self.earlier.is_alone and self.folder.is_locked(RUNNER_LOCK):
            say("the campaign is running already")
            return 0
        with self._or_alone():
            own = self.client.find(self.id)
        if self._is_needless():
            say("the campaign is running already")
            return 0
        self.state.barren += 1
        try:
            return self._act(own)
        except _Alone:
            raise
        except Exception as error:
            self.state.complaint = str(error)
            raise
        finally:
            with suppress(OSError):
                self.state.save(self.folder)

    @contextmanager
    def _or_alone(self) -> Iterator[None]:
        try:
            yield
        except Refused as error:
            if self.is_successor or isinstance(error, Unanswered):
                raise
            raise _Alone(str(error)) from None

    def _is_needless(self) -> bool:
        """The controller that was last submitted is another, and still to come."""
        earlier = self.earlier
        if earlier.successor in ("", self.id):
            return False
        is_here = earlier.cluster == self.state.cluster
        where = self.state.named_cluster if is_here else earlier.cluster, last_user(self.folder)
        queue = patiently(partial(read_queue, self.folder, self.manifest, *where))
        return any(entry.id == earlier.successor and entry.state != COMPLETING for entry in queue)

    def _act(self, own: Entry) -> int:
        self.state.successor = ""
        if self.state.barren > MOST_BARREN_PASSES:
            return self._end(f"{MOST_BARREN_PASSES} controllers in a row submitted nothing", 1)
        self.state.save(self.folder)
        queued = self._queued_tasks()
        self._submit_successor(own, queued)
        self.state.save(self.folder)
        arrays = Arrays(self.client, self.settings, own)
        if queued:
            arrays.withdraw_hopeless(queued)
            queued = self._queued_tasks()
        if not queued:
            self._settle()
            given_up = {int(j) for j, n in self.state.failures.items() if n > self.settings.retries}
            standing, jobs = prepare(self.folder, given_up, arrays.count_cores())
            if not jobs:
                failed = f"gave up on the jobs {standing.pending[:100]}"
                return self._end(*(("", 0) if standing.complete else (failed, 1)))
            arrays.submit(standing.ledger, jobs)
            self.state.save(self.folder)
            queued = self._queued_tasks()
        self.state.barren, self.state.complaint = 0, ""
        self.state.save(self.folder)
        waits = [f"Dependency={self._after(queued)}", "StartTime=now"]
        with suppress(Refused):  # or else the successor finds the tasks, and waits for them
            self.client.ask("scontrol", "update", f"JobId={self.state.successor}", *waits)
        return 0

    def _submit_successor(self, own: Entry, queued: list[Entry]) -> None:
        """Unless this controller gets to the end, its successor waits a while."""
        delay = self.settings.retry_delay_seconds * 2 ** (self.state.barren - 1)
        waits = [f"--dependency={self._after(queued)}", f"--begin=now+{delay}"]
        options = [*waits, f"--time={own.minutes}"]
        if not self.is_successor:
            with self._or_alone():
                submit_second_controller(self.client, own, options)
            return
        options += [*self.state.chosen, *controller_memory(self.state)]
        once = partial(self.client.sbatch, options, "next")
        self.state.successor = self.client.submit(once, refusals=math.inf)

    def _queued_tasks(self) -> list[Entry]:
        queued = [entry for entry in self.client.cancel_strays() if entry.is_task]
        has_started = any(array.has_started(self.folder) for array in tasks.unsettled(self.folder))
        is_in_line = any(entry.reason in ("Priority", "Resources") for entry in queued)
        self.state.tasks_can_run |= has_started or is_in_line
        return queued

    def _after(self, queued: list[Entry]) -> str:
        """Until tasks are known to be within all limits, a controller looks in now and then."""
        arrays = sorted({entry.job for entry in queued})
        if self.state.tasks_can_run or not arrays:
            return ":".join(["afterany", self.id, *arrays])
        minutes = max(1, self.settings.retry_delay_seconds)
        return f"after:{self.id}+{minutes}?afterany:{arrays[-1]}"

    def _end(self, complaint: str, status: int) -> int:
        say(complaint or "the search is complete")
        self.state.is_over, self.state.successor = True, ""
        self.state.save(self.folder)
        self.client.cancel_strays()
        return status

    def _settle(self) -> None:
        """Moves the notes of tasks that have ended into the journal."""
        lacked_memory = False
        for array in tasks.unsettled(self.folder):
            is_own = array.name in self.state.arrays
            for index in range(array.tasks):
                notes = tasks.read_attempts(self.folder, array, index, may_run=False)
                if not notes and is_own:
                    ending = f"slurm-{array.id}_{index}", journal.REMOVED, NEVER_STARTED
                    notes = {job: Note(job, *ending) for job in array.share(index)}
                for note in notes.values():
                    is_to_blame = note.outcome not in (*journal.DONE, journal.EVICTED)
                    self._record(note, uses_a_try=is_own and is_to_blame)
                    lacked_memory |= note.reason == tasks.OUT_OF_MEMORY
        self.state.memory_factor *= 1 + lacked_memory
        if self.state.cores:
            self.state.cores = max(self.state.cores, tasks.spare_cores(self.folder))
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
    folder, settings, role = Folder("."), Settings(*map(int, words[:6])), words[6:]
    if role[:1] == ("task",):
        return run_task(folder, role[1])
    with folder.lock("slurm"):
        controller = Controller(folder, settings, is_successor=role == ("next",))
        try:
            return controller.run()
        except _Alone as alone:
            refusal = Refused(str(alone))
    return work_alone(folder, controller.manifest, settings, controller.state, refusal)
