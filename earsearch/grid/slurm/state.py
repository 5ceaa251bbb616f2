"""What a controller is told by the batch script, and by the controller before it."""

from __future__ import annotations

import json
import os
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

from earsearch.campaign.folder import Folder
from earsearch.grid.slurm import tasks
from earsearch.grid.slurm.commands import say

LOG = "search.slurm.log"
STATE = f"{tasks.FOLDER}/state.json"
CONTROLLER_MINUTES = 15


class Settings(NamedTuple):
    """As `search.sbatch` gives them."""

    minutes: int
    memory_mb: int
    cores: int
    most_tasks: int
    retries: int
    retry_delay_seconds: int


class State:
    """What a controller leaves to its successor, and to `status`."""

    def __init__(self) -> None:
        self.failures: Counter[str] = Counter()
        self.arrays: list[str] = []
        """The names of the last pass's. Any others are from before a user's submission."""
        self.successor, self.tasks_can_run = "", False
        self.cluster, self.named_cluster = "", ""
        """The second is the first if Slurm's commands must name it, and else empty."""
        self.chosen: list[str] = []
        """Options of the user's submission, for all jobs."""
        self.controller_minutes, self.asks_memory = CONTROLLER_MINUTES, True
        self.minutes = 0
        """A task's time, if Slurm has cut it."""
        self.cores = 0
        """Of a task, once that is known."""
        self.remarks: dict[str, str] = {}
        self.memory_factor, self.barren = 1, 0
        self.is_over, self.is_alone, self.complaint = False, False, ""

    @classmethod
    def read(cls, folder: Folder) -> State:
        state = cls()
        with suppress(OSError, ValueError), open(folder / STATE) as file:
            vars(state).update(json.load(file))
        state.failures = Counter(state.failures)
        return state

    def remark(self, topic: str, text: str) -> None:
        """For the log and for `status`."""
        if self.remarks.get(topic) != text:
            self.remarks[topic] = text
            say(text)

    def remark_on_cores(self, cores: int, jobs: int) -> None:
        if cores > 1:
            remedy = f" Only {jobs} are busy: plan with --jobs {cores} or more." * (jobs < cores)
            self.remark("cores", f"Slurm gives {cores} cores at a time, each for one job.{remedy}")

    def save(self, folder: Folder) -> None:
        folder.write(STATE, json.dumps(vars(self)).encode())


def last_user(folder: Folder) -> int:
    """Whoever submitted the campaign, in a folder that several may use."""
    with suppress(OSError):
        return os.stat(folder / STATE).st_uid
    return os.getuid()
