"""The files of an array, and what the output of each of its tasks says.

A task writes its notes to its own output, where Slurm adds why it ended it. No two machines append
to one file, which a shared file system does not keep whole. The controller moves the notes on.
"""

from __future__ import annotations

import json
import os
import re
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from earsearch.campaign import journal
from earsearch.campaign.folder import Folder
from earsearch.campaign.journal import Note

FOLDER = "slurm"
OUT_OF_MEMORY = "Slurm killed it for its memory"
NOTE = "note: "
_ENDINGS = {
    r"oom[-_ ]kill|Exceeded job memory|Out Of Memory": (journal.KILLED, OUT_OF_MEMORY),
    r"DUE TO TIME LIMIT": (journal.TIMED_OUT, "Slurm ended it at its time limit"),
    r"DUE TO PREEMPTION": (journal.EVICTED, "Slurm preempted it"),
    r"DUE TO JOB REQUEUE": (journal.EVICTED, "Slurm requeued it"),
    r"DUE TO NODE FAILURE": (journal.LOST, "Slurm says that its node failed"),
    r"CANCELLED AT": (journal.REMOVED, "Slurm cancelled it"),
}


class Array(NamedTuple):
    """Its tasks share out the jobs, one for each core. Each job stops where its replay says."""

    name: str
    jobs: list[int]
    replays: list[str]
    minutes: int
    id: str = ""
    """Slurm's, once it has accepted the array."""
    cores: int = 1

    @property
    def tasks(self) -> int:
        return -(-len(self.jobs) // self.cores)

    def share(self, index: int) -> dict[int, str]:
        """The jobs of one task, with their replays."""
        return dict(zip(self.jobs[index :: self.tasks], self.replays[index :: self.tasks]))

    def save(self, folder: Folder, ending: str = "json") -> None:
        folder.write(f"{FOLDER}/{self.name}.{ending}", json.dumps(self._asdict()).encode())

    def offer(self, folder: Folder) -> None:
        """An offer is either confirmed or withdrawn, whichever comes first."""
        self.save(folder, "offer")

    def has_started(self, folder: Folder) -> bool:
        return any(
            name.endswith(".out") and f"/{self.name}." in name for name in folder.files(FOLDER)
        )

    def discard(self, folder: Folder) -> None:
        folder.remove(f"{FOLDER}/{self.name}.json")

    def withdraw(self, folder: Folder) -> bool:
        """False if a task has started, so that Slurm took the array whatever sbatch said."""
        try:
            os.remove(folder / f"{FOLDER}/{self.name}.offer")
        except FileNotFoundError:
            return False
        return True

    @classmethod
    def load(cls, folder: Folder, name: str) -> Array:
        with open(folder / f"{FOLDER}/{name}.json") as file:
            return cls(**json.load(file))

    def output(self, index: int | str) -> str:
        return f"{FOLDER}/{self.name}.{index}.out"


def confirm(folder: Folder, name: str, id: str) -> None:
    """By the controller when sbatch has answered, or by a task that starts before that."""
    with suppress(FileNotFoundError):
        os.rename(folder / f"{FOLDER}/{name}.offer", folder / f"{FOLDER}/{name}.json")
        Array.load(folder, name)._replace(id=id).save(folder)


def note_spare_cores(folder: Folder, cores: int) -> None:
    """By a task that got more than its array counted on."""
    open(folder / f"{FOLDER}/{cores}.cores", "a").close()


def spare_cores(folder: Folder) -> int:
    """The fewest cores that such a task got, or 0."""
    matches = (re.fullmatch(rf"{FOLDER}/(\d+)\.cores", name) for name in folder.files(FOLDER))
    return min((int(match[1]) for match in matches if match), default=0)


def unsettled(folder: Folder) -> list[Array]:
    return [Array.load(folder, name) for name in array_names(folder)]


def array_names(folder: Folder) -> Iterator[str]:
    """Of the arrays that no controller has settled yet."""
    matches = (re.fullmatch(rf"{FOLDER}/(\d+-\d+)\.json", name) for name in folder.files(FOLDER))
    return (match[1] for match in matches if match)


def silent_since(folder: Folder, array: Array, index: int) -> float:
    """The latest that a task can have begun, if it has written nothing yet. Otherwise 0."""
    with suppress(FileNotFoundError):
        output = os.stat(folder / array.output(index))
        return 0 if output.st_size else output.st_mtime
    return time.time()  # it may be made at any moment


def read_attempts(folder: Folder, array: Array, index: int, may_run: bool) -> dict[int, Note]:
    """By job. There are none if the task has not started."""
    try:
        with open(folder / array.output(index), errors="replace") as file:
            lines, changed = file.read(16 << 20).splitlines(), os.fstat(file.fileno()).st_mtime
    except FileNotFoundError:
        return {}
    name = f"slurm-{array.id}_{index}"
    notes = {job: Note(job, name, journal.STARTED) for job in array.share(index)}
    for line in lines:
        with suppress(ValueError, TypeError):  # a torn note is shown like any other line
            if (
                line.startswith(NOTE)
                and (note := Note(**json.loads(line[len(NOTE) :]))).job in notes
            ):
                notes[note.job] = note
    said = "\n".join(line for line in lines if line and not line.startswith(f"{NOTE}{{"))
    return {job: _concluded(note, said, changed, may_run) for job, note in notes.items()}


def _concluded(note: Note, said: str, changed: float, may_run: bool) -> Note:
    """With what the rest of the output says, which was last written at the time ``changed``."""
    if note.outcome in (*journal.DONE, journal.FAILED):
        return note
    ended = note._replace(finished=note.finished or changed)
    for pattern, (outcome, reason) in _ENDINGS.items():
        if re.search(pattern, said, re.IGNORECASE):
            return ended._replace(outcome=outcome, reason=reason)
    if note.outcome != journal.STARTED:
        return note
    if may_run:
        return note._replace(outcome=journal.RUNNING)
    if said:
        return ended._replace(outcome=journal.FAILED, reason=said[-2000:].removeprefix("error: "))
    return note._replace(outcome=journal.LOST, reason="Slurm does not say how it ended")
