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
from earsearch.campaign.worker import STOP_SIGNAL
from earsearch.grid.slurm.tasks import NOTE, Array, confirm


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
    os.write(1, f"\n{NOTE}{json.dumps(note._asdict())}\n".encode())
