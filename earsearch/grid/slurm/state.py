"""What a steward is told by the batch script, and by the steward before it."""

from __future__ import annotations

import json
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

from earsearch.campaign.folder import Folder
from earsearch.grid.slurm import tasks

LOG = "search.slurm.log"
STATE = f"{tasks.FOLDER}/state.json"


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
        """The names of the last pass's. Any others are from before a user's submission."""
        self.successor = ""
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
