"""The runners' notes on each attempt. They serve the accounts; the answer never depends on them."""

from __future__ import annotations

import json
import os
from typing import NamedTuple

from earsearch.campaign.folder import JOURNAL, Folder, log_file

STARTED = "started"
SUCCEEDED = "succeeded"
DUPLICATE = "duplicate"
DONE = (SUCCEEDED, DUPLICATE)
BAD_RESULT = "bad result"
FAILED = "failed"
KILLED = "killed"
INTERRUPTED = "interrupted"
RUNNING, EVICTED, REMOVED, LOST, TIMED_OUT = "running", "evicted", "removed", "lost", "timed out"


class Note(NamedTuple):
    job: int
    attempt: str
    """``local-`` and a random word, ``slurm-`` and a task, or the job's cluster on a pool."""
    outcome: str
    reason: str = ""
    gave_up: bool = False
    """The runner had no tries left for the job."""
    host: str | None = None
    started: float | None = None
    finished: float | None = None
    cpu_seconds: float | None = None
    memory_mb: float | None = None


def record(folder: Folder, note: Note) -> None:
    # One write, which begins a new line, so that a torn note spoils no other.
    line = b"\n" + json.dumps(note._asdict()).encode()
    with open(folder.make_room(log_file(note.job, JOURNAL)), "ab", buffering=0) as file:
        file.write(line)


def read_notes(folder: Folder, job: int) -> tuple[list[Note], int]:
    """The notes on ``job`` and on the jobs that share its folder, oldest first, and the number of
    lines that are none."""
    notes, unreadable = [], 0
    if os.path.exists(path := folder / log_file(job, JOURNAL)):
        with open(path, "rb") as file:
            for line in filter(bytes.strip, file):
                try:
                    notes.append(Note(**json.loads(line)))
                except (ValueError, TypeError):
                    unreadable += 1
    return notes, unreadable
