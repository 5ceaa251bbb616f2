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
from earsearch.grid.slurm.state import LOG, STATE, STEWARD_MINUTES, State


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
        self.complaint = self.state.complaint or _last_error(folder)
        self.cluster = self.state.named_cluster
        """Empty unless commands that are typed here must name it."""
        try:
            if self.was_used or (shutil.which("squeue") and os.path.exists(folder / BATCH_SCRIPT)):
                self.queue = self._ask(folder, manifest)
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

    @property
    def to_resume(self) -> list[str]:
        """The options of the last submission."""
        minutes = self.state.steward_minutes
        time = [f"--time={minutes}"] * (minutes != STEWARD_MINUTES)
        return [*on_cluster(self.cluster), *self.state.chosen, *time]

    def _ask(self, folder: Folder, manifest: Manifest) -> list[Entry]:
        """For the jobs of whoever submitted it. The login node's cluster may be another."""
        seconds, user = (20 if self.was_used else 2), os.getuid()
        with suppress(OSError):
            user = os.stat(folder / STATE).st_uid
        ask = partial(read_queue, folder, manifest, user=user, seconds=seconds)
        if (queue := ask(self.cluster)) or self.cluster:
            return queue
        if not self.state.cluster:  # no steward has started, or it is one of earsearch 0.3.0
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
            notes = tasks.read_attempts(folder, array, index, bool(entry) or self.is_hidden)
            began = max((note.started or 0 for note in notes.values()), default=0)
            if self.is_hidden and time.time() > began + 60 * array.minutes:
                notes = tasks.read_attempts(folder, array, index, may_run=False)
            for job, note in notes.items():
                self.notes[job].append(note)
            if entry and not notes:
                self.queued.update(dict.fromkeys(array.share(index), entry))


def _last_error(folder: Folder) -> str:
    """Of a steward that did not get as far as the state, if none has spoken since."""
    with suppress(OSError), open(folder / LOG, "rb") as log:
        log.seek(max(0, os.fstat(log.fileno()).st_size - 4000))
        last = re.split(r"(?m)^(?=error: |\d{4}-)", log.read().decode(errors="replace"))[-1]
        return last.removeprefix("error: ").strip() if last.startswith("error: ") else ""
    return ""
