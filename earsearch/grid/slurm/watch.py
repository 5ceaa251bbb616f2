"""What a campaign is doing on Slurm, for `status` and the accounts. It changes nothing."""

from __future__ import annotations

import os
import shutil
import time
from collections import defaultdict

from earsearch.campaign.folder import BATCH_SCRIPT, Folder
from earsearch.campaign.journal import RUNNING, Note
from earsearch.campaign.manifest import Manifest
from earsearch.grid.slurm import tasks
from earsearch.grid.slurm.commands import Refused
from earsearch.grid.slurm.queue import COMPLETING, Entry, read_queue
from earsearch.grid.slurm.state import LOG, STATE, State


class SlurmWatch:
    def __init__(self, folder: Folder, manifest: Manifest) -> None:
        self.was_used = os.path.exists(folder / STATE) or os.path.exists(folder / LOG)
        self.queue: list[Entry] = []
        self.is_hidden = False
        """It may be running, and Slurm cannot be asked from here."""
        self.troubles: list[str] = []
        self.notes: dict[int, list[Note]] = defaultdict(list)
        """By job, the attempts that are not in the journal yet."""
        self.queued: dict[int, Entry] = {}
        self.state = State.read(folder)
        try:
            if self.was_used or (shutil.which("squeue") and os.path.exists(folder / BATCH_SCRIPT)):
                self.queue = read_queue(folder, manifest, seconds=20 if self.was_used else 2)
        except Refused:
            self.is_hidden = self.was_used and not self.state.is_over
        by_id = {entry.id: entry for entry in self.queue}
        for name in tasks.array_names(folder):
            try:
                self._add(folder, tasks.Array.load(folder, name), by_id)
            except FileNotFoundError:  # a steward has just settled it
                continue
            except (ValueError, TypeError):
                self.troubles.append(f"{tasks.FOLDER}/{name}.json is damaged")

    @property
    def is_alive(self) -> bool:
        """Tasks alone end with their pass. It takes a steward to go on."""
        return any(not entry.is_task and entry.state != COMPLETING for entry in self.queue)

    def _add(self, folder: Folder, array: tasks.Array, by_id: dict[str, Entry]) -> None:
        for index, job in enumerate(array.jobs):
            entry = by_id.get(f"{array.id}_{index}")
            note = tasks.read_attempt(folder, array, index, bool(entry) or self.is_hidden)
            is_overdue = note and time.time() > (note.started or 0) + 60 * array.minutes
            if note and note.outcome == RUNNING and not entry and is_overdue:
                note = tasks.read_attempt(folder, array, index, may_run=False)
            if note:
                self.notes[job].append(note)
            elif entry:
                self.queued[job] = entry
