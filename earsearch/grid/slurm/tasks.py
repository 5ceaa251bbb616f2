"""One task of an array: how it runs its job, and what its output says afterwards.

A task writes its notes to its own output, where Slurm adds why it ended it. No two machines append
to one file, which a shared file system does not keep whole. The steward moves the notes on.
"""

from __future__ import annotations

import json
import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from earsearch.campaign import journal
from earsearch.campaign.folder import BUNDLE, NODE, Folder, arrival_file, error_file, job_file
from earsearch.campaign.intake import take_in
from earsearch.campaign.journal import Note
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.worker import STOP_SIGNAL

FOLDER = "slurm"
OUT_OF_MEMORY = "Slurm killed it for its memory"
_NOTE = "note: "
_ENDINGS = {
    r"oom[-_ ]kill|Exceeded job memory|Out Of Memory": (journal.KILLED, OUT_OF_MEMORY),
    r"DUE TO TIME LIMIT": (journal.TIMED_OUT, "Slurm ended it at its time limit"),
    r"DUE TO PREEMPTION": (journal.EVICTED, "Slurm preempted it"),
    r"DUE TO JOB REQUEUE": (journal.EVICTED, "Slurm requeued it"),
    r"DUE TO NODE FAILURE": (journal.LOST, "Slurm says that its node failed"),
    r"CANCELLED AT": (journal.REMOVED, "Slurm cancelled it"),
}


class Array(NamedTuple):
    """The task with the index i runs ``jobs[i]``, and stops where ``replays[i]`` says."""

    name: str
    jobs: list[int]
    replays: list[str]
    minutes: int
    id: str = ""
    """Slurm's, once it has accepted the array."""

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
    """By the steward when sbatch has answered, or by a task that starts before that."""
    with suppress(FileNotFoundError):
        os.rename(folder / f"{FOLDER}/{name}.offer", folder / f"{FOLDER}/{name}.json")
        Array.load(folder, name)._replace(id=id).save(folder)


def unsettled(folder: Folder) -> list[Array]:
    return [Array.load(folder, name) for name in array_names(folder)]


def array_names(folder: Folder) -> Iterator[str]:
    """Of the arrays that no steward has settled yet."""
    matches = (re.fullmatch(rf"{FOLDER}/(\d+-\d+)\.json", name) for name in folder.files(FOLDER))
    return (match[1] for match in matches if match)


def run_task(folder: Folder, name: str) -> int:
    id, index = os.environ["SLURM_ARRAY_JOB_ID"], int(os.environ["SLURM_ARRAY_TASK_ID"])
    confirm(folder, name, id)
    try:
        array = Array.load(folder, name)
    except FileNotFoundError:  # it was withdrawn, and another array has its jobs
        return 0
    job, attempt = array.jobs[index], f"slurm-{id}_{index}"
    manifest = Manifest.read(folder)
    start = Note(job, attempt, journal.STARTED, host=os.uname().nodename, started=time.time())
    _write(start)
    words = [f"{NODE}/{BUNDLE}", "job", NODE, str(job), job_file(job), arrival_file(job, attempt)]
    flags = [] if manifest.needs else ["-I", "-S"]
    signal.signal(STOP_SIGNAL, signal.SIG_IGN)  # the worker inherits this until it is ready
    with open(folder.make_room(error_file(job, attempt)), "wb") as errors:
        worker = subprocess.Popen(
            [sys.executable, *flags, *words, attempt, array.replays[index]],
            stdout=errors,
            stderr=errors,
        )

    def pass_on(number: int, _: object) -> None:
        with suppress(ProcessLookupError):  # Slurm signals the worker too, which may be gone
            os.kill(worker.pid, STOP_SIGNAL if number == signal.SIGALRM else number)

    # This process outlives the worker, to account for it. A job hands back before its time limit.
    signal.signal(signal.SIGTERM, pass_on)
    signal.signal(signal.SIGALRM, pass_on)
    signal.setitimer(signal.ITIMER_REAL, max(30 * array.minutes, 60 * array.minutes - 180), 5)
    _, status, usage = os.wait4(worker.pid, 0)
    for number in (signal.SIGTERM, signal.SIGALRM):
        signal.signal(number, signal.SIG_IGN)
    note = take_in(folder, manifest, job, attempt, os.waitstatus_to_exitcode(status))
    if note.outcome in journal.DONE:
        _write(note)
        return 0
    cost = {"cpu_seconds": usage.ru_utime + usage.ru_stime, "finished": time.time()}
    _write(start._replace(outcome=note.outcome, reason=note.reason, **cost))  # type: ignore[arg-type]
    return 1


def _write(note: Note) -> None:
    os.write(1, f"\n{_NOTE}{json.dumps(note._asdict())}\n".encode())


def read_attempt(folder: Folder, array: Array, index: int, may_run: bool) -> Note | None:
    """None if the task has not started."""
    try:
        with open(folder / array.output(index), errors="replace") as file:
            lines, changed = file.read(1 << 20).splitlines(), os.fstat(file.fileno()).st_mtime
    except FileNotFoundError:
        return None
    note = Note(array.jobs[index], f"slurm-{array.id}_{index}", journal.STARTED)
    for line in lines:
        with suppress(ValueError, TypeError):  # a torn note is shown like any other line
            note = Note(**json.loads(line.removeprefix(_NOTE))) if line.startswith(_NOTE) else note
    if note.outcome in journal.DONE:
        return note
    said = "\n".join(line for line in lines if line and not line.startswith(f"{_NOTE}{{"))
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
