"""Runs one job: walks its subtrees within the plan's bounds, and hands back what is left."""

from __future__ import annotations

import json
import math
import os
import resource
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from earsearch.campaign.folder import Folder
from earsearch.campaign.jobs import Job, read_job
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.result import Result, ResultWriter, Usage, pack_roots
from earsearch.campaign.sealed import Damaged, digest
from earsearch.engines.protocol import ANY_DEPTH, Engine, close
from earsearch.errors import Abandoned, EarsearchError
from earsearch.formats.graph6 import line_length
from earsearch.questions.tally import Tally
from earsearch.traversal.slices import Pace, Walk, visit_singles

MOST_UNFINISHED_BYTES = 2 << 20
"""A job stops early when its depth bound has left this many roots, which bounds its memory."""
STOP_SIGNAL = signal.SIGUSR1
"""Asks a worker to hand back its roots now."""


class Handover(NamedTuple):
    """Where a job stopped. Once its roots are in other jobs, a rerun must stop just there."""

    visited: int
    digest: str

    def __str__(self) -> str:
        return f"{self.visited}-{self.digest}"

    @classmethod
    def parse(cls, text: str) -> Handover | None:
        visited, _, roots = text.partition("-")
        return cls(int(visited), roots) if roots else None


class Timekeeper:
    """A job stops between two slices when its time is up, or when it is asked to. A slice that then
    goes on for long is busy with one hard graph, and is abandoned."""

    def __init__(self, seconds: float, is_replay: bool) -> None:
        self.deadline, self._asked = time.monotonic() + seconds, math.inf
        self._end = self.deadline + max(2, seconds / 20) if not is_replay else math.inf
        signal.signal(STOP_SIGNAL, self._ask if not is_replay else signal.SIG_IGN)

    def _ask(self, *_: object) -> None:
        self._asked = min(self._asked, time.monotonic())

    def is_up(self) -> bool:
        return time.monotonic() >= min(self.deadline, self._asked)

    def is_overdue(self) -> bool:
        return time.monotonic() > min(self._end, self._asked + 1)

    @contextmanager
    def catching_up(self) -> Iterator[None]:
        """Repeated work is not charged, and the job gets as much time again. So a job always gets
        further than the one before, and all of them repeat about as much as they do."""
        began, end, self._end = time.monotonic(), self._end, math.inf
        try:
            yield
        finally:
            extra = 2 * (time.monotonic() - began)
            self.deadline, self._end = self.deadline + extra, end + extra


def walk_job(
    manifest: Manifest,
    engine: Engine,
    job: Job,
    write: Callable[[bytes], object],
    allowance: Callable[[Tally, Walk], int],
) -> tuple[Tally, list[str]]:
    """Writes the solutions, and returns the figures and the unfinished roots.

    ``allowance`` says before each slice how many more nodes may be visited. The outcome depends
    only on the number visited in the end.
    """
    tally = Tally()
    for outcome in visit_singles(engine, job.share.singles):
        tally.add(outcome.tally)
        write(outcome.solutions)
    # Under a depth bound, each visit may hand back all of a node's children, of about n^3 bytes.
    bounded = Pace(max(1, 2_000_000 // manifest.search.max_order**3))
    is_bounded = manifest.max_depth and not manifest.search.source
    pace = bounded if is_bounded else Pace.for_search(manifest.search)
    depth = manifest.max_depth or ANY_DEPTH
    walk = Walk(engine, [(root, depth) for root in job.share.subtrees], pace)
    while walk.stack and (most := allowance(tally, walk)) > 0:
        try:
            outcome = walk.step(most)
        except Abandoned:
            if tally.visited == len(job.share.singles):
                raise
            break
        tally.add(outcome.tally)
        write(outcome.solutions)
    return tally, walk.unfinished()


def run_job(
    manifest: Manifest,
    engine: Engine,
    job: Job,
    output: str,
    attempt: str,
    replay: Handover | None,
    clock: Timekeeper,
    cpu_before: float = 0,
) -> None:
    """``cpu_before`` is what this process has spent on earlier jobs."""
    started, runner, is_full = time.time(), os.getppid(), False

    def allowance(tally: Tally, walk: Walk) -> int:
        if replay:
            return replay.visited - tally.visited
        has_begun = tally.visited > len(job.share.singles)
        full = walk.too_deep and len(walk.too_deep) * len(walk.too_deep[-1]) > MOST_UNFINISHED_BYTES
        orphaned = os.getppid() != runner
        if has_begun and (full or orphaned or clock.is_up()):
            return 0
        return max(room_for_graphs(walk), 0 if has_begun else 1)

    def room_for_graphs(walk: Walk) -> int:
        """A visit finds at most one. A tenth of the limit is for the last slice's roots."""
        nonlocal is_full
        if not (manifest.keep_graphs and manifest.max_output_bytes):
            return sys.maxsize
        roots = sum(len(root) + 1 for root, _ in walk.stack) + sum(map(len, walk.too_deep))
        room = 0.9 * manifest.max_output_bytes - writer.position - roots
        is_full = room < manifest.max_output_bytes / 100
        return 0 if is_full else int(room / line_length(manifest.search.max_order))

    writer = ResultWriter(output)
    tally, unfinished = walk_job(manifest, engine, job, writer.write, allowance)
    solution_bytes, roots = writer.position, pack_roots(unfinished)
    if replay and replay != Handover(tally.visited, digest(roots)):
        raise EarsearchError(
            "the job did not repeat its first run; a family's tests must depend on the graph alone"
        )
    writer.write(roots)
    close(engine)
    cpu_seconds = _cpu_seconds() - cpu_before
    usage = Usage(attempt, os.uname().nodename, started, time.time(), cpu_seconds, peak_memory_mb())
    writer.finish(
        Result(
            campaign=manifest.id,
            fingerprint=manifest.fingerprint,
            job=job.number,
            input=job.checksum,
            tally=tally,
            solution_bytes=solution_bytes,
            unfinished=len(unfinished),
            unfinished_digest=digest(roots),
            out_of_time=bool(unfinished) and (is_full or time.monotonic() > clock.deadline),
            usage=usage,
        )
    )


def _cpu_seconds() -> float:
    """With that of a generator."""
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def peak_memory_mb() -> float:
    """On Linux, getrusage would include the memory of the process that started this one."""
    try:
        with open("/proc/self/status", "rb") as status:
            return int(status.read().split(b"VmHWM:")[1].split()[0]) / 1024
    except (OSError, IndexError):
        unit = 1 << 20 if sys.platform == "darwin" else 1 << 10
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def main(
    node: str,
    number: str,
    source: str,
    output: str,
    attempt: str,
    replay: str,
    *,
    cpu_before: float = 0,
) -> int:
    """The current folder holds the manifest, and ``node`` the kernel and the family."""
    manifest = Manifest.read(Folder("."))
    try:
        job = read_job(source, manifest.id, int(number))
    except Damaged as damage:
        raise EarsearchError(f"the job's input file {damage}") from None
    handover = Handover.parse(replay)
    clock = Timekeeper(manifest.job_seconds, is_replay=bool(handover))
    try:
        engine = manifest.open_engine(
            node, is_abandoned=clock.is_overdue, catching_up=clock.catching_up
        )
    except ImportError as error:
        raise EarsearchError(f"this machine lacks a package that the plan needs: {error}") from None
    try:
        run_job(manifest, engine, job, output, attempt, handover, clock, cpu_before)
    except Abandoned as cause:
        raise EarsearchError(
            f"{cause} needs more time than the job had; plan with a longer --job-time"
        ) from None
    finally:
        close(engine)
    return 0


def serve() -> int:
    """Runs the jobs that a local runner names on standard input, until one fails."""
    cpu_before = 0.0
    # A family may use the standard streams, so the runner is spoken to on copies.
    answers = os.dup(1)
    with open(os.dup(0), "rb") as requests, open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
        for line in requests:
            errors, *arguments = json.loads(line)
            with open(errors, "ab") as file:
                os.dup2(file.fileno(), 1)
                os.dup2(file.fileno(), 2)
            main(*arguments, cpu_before=cpu_before)
            sys.stdout.flush()
            cpu_before = _cpu_seconds()
            os.write(answers, b"done %f\n" % cpu_before)
    return 0
