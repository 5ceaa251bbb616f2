"""What a campaign is doing on Slurm, for `status` and the accounts. It changes nothing."""

from __future__ import annotations

import os
import re
import shutil
import time
from collections import defaultdict
from contextlib import suppress
from functools import partial

from earsearch.campaign.folder import BATCH_SCRIPT, Folder
from earsearch.campaign.journal import Note
from earsearch.campaign.manifest import Manifest
from earsearch.grid.slurm import tasks
from earsearch.grid.slurm.commands import Refused, call
from earsearch.grid.slurm.queue import COMPLETING, Entry, on_cluster, read_queue, setting
from earsearch.grid.slurm.state import CONTROLLER_MINUTES, LOG, STATE, State, last_user

SECONDS_BETWEEN_QUESTIONS = 60
"""Sites ask that nobody poll Slurm."""


class SlurmWatch:
    def __init__(self, folder: Folder, manifest: Manifest, earlier: SlurmWatch | None) -> None:
        """``earlier`` is the last look at this campaign, whose answer from Slurm may still do."""
        self.was_used = os.path.exists(folder / STATE) or os.path.exists(folder / LOG)
        self.troubles: list[str] = []
        self.notes: dict[int, list[Note]] = defaultdict(list)
        """By job, the attempts that are not in the journal yet."""
        self.queued: dict[int, Entry] = {}
        self.state = State.read(folder)
        self.complaint = self.state.complaint or _last_error(folder)
        self.cluster: str = self.state.named_cluster or (earlier.cluster if earlier else "")
        """Empty unless commands that are typed here must name it."""
        self.asked: float = time.time()
        self._answer: list[Entry] | None = []
        if earlier and 0 <= self.asked - earlier.asked < SECONDS_BETWEEN_QUESTIONS:
            self.asked, self._answer = earlier.asked, earlier._answer
        elif self.was_used or (shutil.which("squeue") and os.path.exists(folder / BATCH_SCRIPT)):
            try:
                self._answer = self._ask(folder, manifest)
            except Refused:
                self._answer = None
        self.queue = self._answer or []
        self._has_acted_since = False
        with suppress(OSError):
            is_old = earlier and earlier.asked == self.asked and not self.state.is_over
            self._has_acted_since = bool(is_old) and os.path.getmtime(folder / STATE) > self.asked
        self.is_hidden = self._answer is None and self.was_used and not self.state.is_over
        """It may be running, and Slurm cannot be asked from here."""
        by_id = {entry.id: entry for entry in self.queue}
        for name in tasks.array_names(folder):
            try:
                self._add(folder, tasks.Array.load(folder, name), by_id)
            except FileNotFoundError:  # a controller has just settled it
                continue
            except (ValueError, TypeError):
                self.troubles.append(f"{tasks.FOLDER}/{name}.json is damaged")

    @property
    def is_alive(self) -> bool:
        """Tasks alone end with their pass. It takes a controller to go on."""
        controllers = (entry for entry in self.queue if not entry.is_task)
        return self._has_acted_since or any(entry.state != COMPLETING for entry in controllers)

    @property
    def to_resume(self) -> list[str]:
        """The options of the last submission."""
        minutes = self.state.controller_minutes
        time = [f"--time={minutes}"] * (minutes != CONTROLLER_MINUTES)
        return [*on_cluster(self.cluster), *self.state.chosen, *time]

    def _ask(self, folder: Folder, manifest: Manifest) -> list[Entry]:
        """For the jobs of whoever submitted it. The login node's cluster may be another."""
        seconds, user = (20 if self.was_used else 2), last_user(folder)
        ask = partial(read_queue, folder, manifest, user=user, seconds=seconds)
        if (queue := ask(self.cluster)) or self.cluster:
            return queue
        if not self.state.cluster:  # no controller has started, or it is one of earsearch 0.3.0
            with suppress(Refused):
                queue = ask("all")
            self.cluster = queue[0].cluster if queue else ""
            return queue
        config = call("scontrol", "show", "config", seconds=seconds)
        if setting(config, "ClusterName") == self.state.cluster:
            return []
        self.cluster = self.state.cluster
        return ask(self.cluster)

    def _add(self, folder: Folder, array: tasks.Array, by_id: dict[str, Entry]) -> None:
        for index in range(array.tasks):
            entry = by_id.get(f"{array.id}_{index}")
            silent_since = tasks.silent_since(folder, array, index)
            notes = tasks.read_attempts(folder, array, index, may_run=True)
            began = max([silent_since, *(note.started or 0 for note in notes.values())])
            is_unseen = began > self.asked or self.is_hidden
            if notes and not entry and not (is_unseen and time.time() < began + 60 * array.minutes):
                notes = tasks.read_attempts(folder, array, index, may_run=False)
            for job, note in notes.items():
                self.notes[job].append(note)
            if entry and not notes:
                self.queued.update(dict.fromkeys(array.share(index), entry))


def _last_error(folder: Folder) -> str:
    """Of a controller that did not get as far as the state, if none has spoken since."""
    with suppress(OSError), open(folder / LOG, "rb") as log:
        log.seek(max(0, os.fstat(log.fileno()).st_size - 4000))
        last = re.split(r"(?m)^(?=error: |\d{4}-)", log.read().decode(errors="replace"))[-1]
        return last.removeprefix("error: ").strip() if last.startswith("error: ") else ""
    return ""
