"""Runs a campaign on this machine's cores, with the worker that the plan ships."""

from __future__ import annotations

import errno
import heapq
import os
import queue
import secrets
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import NamedTuple

from earsearch.campaign import journal
from earsearch.campaign.errata import errata
from earsearch.campaign.folder import NODE, Folder, arrival_file, error_file, job_file
from earsearch.campaign.intake import take_in
from earsearch.campaign.journal import Note
from earsearch.campaign.ledger import Ledger, Standing
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.rounds import prepare
from earsearch.campaign.sealed import Damaged
from earsearch.campaign.slot import Slot
from earsearch.campaign.worker import STOP_SIGNAL
from earsearch.errors import DISK_IS_FULL, BadInput, EarsearchError, explain, warn

RETRY_DELAYS = (0.25, 0.5, 1.0)
RUNNER_LOCK = "runner"


class _Attempt(NamedTuple):
    note: Note
    tries: int
    slot: Slot


def run_locally(
    folder: Folder, workers: int, progress: Callable[[int, int, float], object] | None = None
) -> tuple[Standing, dict[int, Note]]:
    """Goes on until nothing more can be done. Returns the last note on each job that it gave up.

    ``progress`` is told the jobs done, the jobs in all, and the estimated share of the work done.
    """
    manifest = Manifest.read(folder)
    for erratum in errata(manifest):
        warn(erratum)
    with ExitStack() as stack:
        try:
            stack.enter_context(folder.lock(RUNNER_LOCK, wait=False))
        except BlockingIOError:
            raise EarsearchError(f"another `earsearch work` is running in {folder.root}") from None
        except OSError as error:
            raise BadInput(f"cannot write in {folder.root}: {error.strerror}") from None
        stack.enter_context(_stopping_on_sigterm())
        stack.enter_context(_naming_the_disk(folder))
        for name in folder.files("logs"):
            if ".local-" in name and not name.endswith(".arrived"):
                folder.remove(name)  # left by workers that were killed

        given_up: dict[int, Note] = {}
        while True:
            standing, jobs = prepare(folder, given_up, workers)
            if not jobs:
                return standing, {job: given_up[job] for job in standing.pending}
            total, done = len(standing.ledger.inputs), 0
            before = min(standing.tally.visited / max(manifest.estimated_nodes, 1), 0.99)
            with _Pass(standing.ledger, jobs, workers) as running:
                while running.busy:
                    if progress:
                        share = before + (1 - before) * done / len(jobs)
                        progress(total - len(standing.pending) + done, total, share)
                    done += running.advance()
            given_up.update(running.given_up)


@contextmanager
def _naming_the_disk(folder: Folder) -> Iterator[None]:
    """A write that fails does not tell where it went."""
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise EarsearchError(explain(OSError(error.errno, "", folder.root))) from None


@contextmanager
def _stopping_on_sigterm() -> Iterator[None]:
    """A batch system ends a job with SIGTERM. Like Ctrl-C, that lets the workers hand back."""

    def stop(number: int, _: object) -> None:
        signal.signal(number, signal.SIG_IGN)
        raise SystemExit(128 + number)

    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


class _Pass:
    """One pass over a list of jobs, with retries."""

    def __init__(self, ledger: Ledger, jobs: list[int], workers: int) -> None:
        self.ledger, self.folder, self.workers = ledger, ledger.folder, workers
        self.waiting = [(0.0, job, 0) for job in sorted(jobs)]
        self.running: dict[int, _Attempt] = {}
        self.ended: queue.SimpleQueue[tuple[int, int, float]] = queue.SimpleQueue()
        self.given_up: dict[int, Note] = {}
        self.free: list[Slot] = []

    @property
    def busy(self) -> bool:
        return bool(self.waiting or self.running)

    def __enter__(self) -> _Pass:
        return self

    def __exit__(self, *error: object) -> None:
        """After Ctrl-C or an error, the workers hand in what they have."""
        self.waiting.clear()
        for attempt in self.running.values():
            attempt.slot.signal(STOP_SIGNAL)
        deadline = time.monotonic() + 3
        while self.running:
            if time.monotonic() > deadline:
                for attempt in self.running.values():
                    attempt.slot.signal(signal.SIGKILL)
            with suppress(queue.Empty, OSError):
                self._finish(*self.ended.get(timeout=0.1), stopping=True)
        for slot in self.free:
            slot.close()

    def advance(self) -> bool:
        """Starts what it can and waits a moment. True if a job was finished."""
        while self.waiting and len(self.running) < self.workers:
            if self.waiting[0][0] > time.monotonic():
                break
            self._start(*heapq.heappop(self.waiting)[1:])
        try:
            return self._finish(*self.ended.get(timeout=0.2))
        except queue.Empty:
            return False

    def _start(self, job: int, tries: int) -> None:
        name = "local-" + secrets.token_hex(4)
        note = Note(job, name, journal.STARTED, host=os.uname().nodename, started=time.time())
        journal.record(self.folder, note)
        replay = str(self.ledger.handovers.get(job, "new"))
        arguments = [NODE, str(job), job_file(job), arrival_file(job, name), name, replay]
        errors = os.path.abspath(self.folder / error_file(job, name))
        open(errors, "wb").close()  # while it exists, the attempt is under way
        slot = self.free.pop() if self.free else Slot(self.folder, bool(self.ledger.manifest.needs))
        waiter = threading.Thread(
            target=lambda: self.ended.put((job, *slot.run(errors, arguments))), daemon=True
        )
        waiter.start()
        self.running[job] = _Attempt(note, tries, slot)

    def _finish(self, job: int, status: int, cpu_seconds: float, stopping: bool = False) -> bool:
        if job not in self.running:  # Ctrl-C came just as it started
            return False
        start, tries, slot = self.running.pop(job)
        if slot.alive:
            self.free.append(slot)
        else:
            slot.close()
        note = take_in(self.folder, self.ledger.manifest, job, start.attempt, status)
        done = note.outcome in journal.DONE
        if done:
            try:
                self.ledger.job(job)  # or else the result would be rejected and redone forever
            except Damaged as damage:
                done, note = False, note._replace(outcome=journal.FAILED, reason=str(damage))
        if not done:
            note = start._replace(
                outcome=journal.INTERRUPTED if stopping else note.outcome,
                reason="the runner was stopped" if stopping else note.reason,
                gave_up=tries == len(RETRY_DELAYS) and not stopping,
                finished=time.time(),
                cpu_seconds=cpu_seconds,
            )
            if note.gave_up:
                self.given_up[job] = note
            elif not stopping:
                heapq.heappush(
                    self.waiting, (time.monotonic() + RETRY_DELAYS[tries], job, tries + 1)
                )
        journal.record(self.folder, note)
        if DISK_IS_FULL in note.reason:
            raise OSError(errno.ENOSPC, note.reason)
        return done
