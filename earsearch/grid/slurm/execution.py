"""What a task does on its node."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

from earsearch.campaign import journal
from earsearch.campaign.folder import BUNDLE, NODE, Folder, arrival_file, error_file, job_file
from earsearch.campaign.intake import take_in
from earsearch.campaign.journal import Note
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.slot import DEAF_TO_SIGTERM
from earsearch.campaign.worker import STOP_SIGNAL, Handover
from earsearch.grid.slurm.queue import own_cores
from earsearch.grid.slurm.tasks import NOTE, Array, confirm, note_spare_cores


def run_task(folder: Folder, name: str) -> int:
    id, index = os.environ["SLURM_ARRAY_JOB_ID"], int(os.environ["SLURM_ARRAY_TASK_ID"])
    confirm(folder, name, id)
    try:
        array = Array.load(folder, name)
    except FileNotFoundError:  # it was withdrawn, and another array has its jobs
        return 0
    if own_cores() > array.cores:
        note_spare_cores(folder, own_cores())
    task = _Task(folder, f"slurm-{id}_{index}", array.minutes)
    for job, replay in array.share(index).items():
        task.start(job, replay)
    return 0 if task.wait() else 1


class _Task:
    """It outlives its workers, to account for them. They hand back their rest before the time
    limit, and on the SIGTERM with which Slurm preempts or cancels a job."""

    def __init__(self, folder: Folder, attempt: str, minutes: int) -> None:
        self.folder, self.manifest, self.attempt = folder, Manifest.read(folder), attempt
        self.running: dict[int, tuple[subprocess.Popen[bytes], Note]] = {}
        self.is_ending = False
        signal.signal(STOP_SIGNAL, signal.SIG_IGN)  # a worker inherits this until it is ready
        signal.signal(signal.SIGALRM, self._ask_to_stop)
        signal.signal(signal.SIGTERM, self._end)
        signal.setitimer(signal.ITIMER_REAL, max(30 * minutes, 60 * minutes - 180), 1)

    def _ask_to_stop(self, *_: object) -> None:
        for process in self.running:
            with suppress(ProcessLookupError):
                os.kill(process, STOP_SIGNAL)

    def _end(self, *_: object) -> None:
        self.is_ending = True
        signal.setitimer(signal.ITIMER_REAL, 0.001, 1)

    def start(self, job: int, replay: str) -> None:
        folder, attempt = self.folder, self.attempt
        note = Note(job, attempt, journal.STARTED, host=os.uname().nodename, started=time.time())
        _write(note)
        flags = [] if self.manifest.needs else ["-I", "-S"]
        files = [job_file(job), arrival_file(job, attempt)]
        words = [sys.executable, *flags, f"{NODE}/{BUNDLE}", "job", NODE, str(job), *files]
        # A replay must stop where it did before, so it has nothing to hand in early.
        deaf = [] if Handover.parse(replay) else DEAF_TO_SIGTERM
        with open(folder.make_room(error_file(job, attempt)), "wb") as errors:
            worker = subprocess.Popen(
                [*deaf, *words, attempt, replay], stdout=errors, stderr=errors
            )
        self.running[worker.pid] = worker, note

    def wait(self) -> bool:
        """True if all its jobs are done."""
        all_are_done = True
        while self.running:
            process, status, usage = os.wait4(-1, 0)
            if process not in self.running:  # a line that the user added to the script started it
                continue
            worker, start = self.running.pop(process)
            worker.returncode = os.waitstatus_to_exitcode(status)
            note = take_in(self.folder, self.manifest, start.job, self.attempt, worker.returncode)
            if note.outcome not in journal.DONE:
                all_are_done = False
                note = start._replace(
                    outcome=journal.KILLED if self.is_ending else note.outcome,
                    reason=note.reason,
                    cpu_seconds=usage.ru_utime + usage.ru_stime,
                    finished=time.time(),
                )
            _write(note)
        return all_are_done


def _write(note: Note) -> None:
    os.write(1, f"\n{NOTE}{json.dumps(note._asdict())}\n".encode())
