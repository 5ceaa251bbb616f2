"""Walks a share of a tree on several cores."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from earsearch.engines.opening import open_engine
from earsearch.engines.program import Program
from earsearch.engines.protocol import ANY_DEPTH, Engine, Outcome, Root
from earsearch.errors import BadInput, FamilyFailed
from earsearch.formats.values import whole_number
from earsearch.traversal.slices import (
    ROOTS_PER_SLICE,
    Pace,
    Share,
    Walk,
    timed_slice,
    visit_singles,
)

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

MAX_WORKERS = 1024
_local = threading.local()


def count_workers(wanted: int | None) -> int:
    """All the cores that this process may use, unless the user says otherwise."""
    if wanted is None:
        return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    wanted = whole_number(wanted, "--workers")
    if not 1 <= wanted <= MAX_WORKERS:
        raise BadInput(f"--workers must be from 1 to {MAX_WORKERS}, not {wanted}")
    return wanted


class _Supply:
    """Further roots, which are taken only as they are needed. An empty word is no root."""

    def __init__(self, words: Iterable[str]) -> None:
        self._words, self.is_open = iter(words), True

    def refill(self, stack: list[Root]) -> bool:
        """Whether the stack then has a root."""
        if self.is_open and not stack:
            word = next(self._words, None)
            self.is_open = word is not None
            stack += [(word, ANY_DEPTH)] if word else []
        return bool(stack)


def walk_share(
    program: Program, engine: Engine, share: Share, workers: int, more: Iterable[str] = ()
) -> Generator[Outcome, None, None]:
    """Yields outcomes that together cover the share once, and the subtrees of ``more``. Work stays
    one slice ahead of them."""
    yield from visit_singles(engine, share.singles)
    walk = Walk(
        engine, [(node, ANY_DEPTH) for node in share.subtrees], Pace.for_search(program.search)
    )
    supply, slices = _Supply(more), 0
    while supply.refill(walk.stack) or supply.is_open:
        # A small search is over before other workers would have started.
        if slices == 3 and workers > 1 and _can_share(program):
            yield from _walk_together(program, walk.stack, supply, walk.pace, workers)
        elif walk.stack:
            slices += 1
            yield walk.step()


def _can_share(program: Program) -> bool:
    """A worker of a `multiprocessing.Pool` may start no process."""
    if not program.runs_python:
        return True
    import multiprocessing

    can_be_sent = sys.platform == "linux" or not program.family.functions
    return can_be_sent and not multiprocessing.current_process().daemon


def _walk_together(
    program: Program, stack: list[Root], supply: _Supply, pace: Pace, workers: int
) -> Iterator[Outcome]:
    from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, wait

    running: dict[Future[tuple[Outcome, float]], list[Root]] = {}
    finished: list[Outcome] = []
    executor, stop = _executor(program, workers)
    with executor:
        try:
            while stack or running or finished or supply.is_open:
                # One slice more than there are workers waits its turn, so that none stands idle.
                while len(running) <= workers and supply.refill(stack):
                    # Every other root, so that large and small subtrees are both shared out.
                    every_other = slice(None, -2 * ROOTS_PER_SLICE, -2)
                    roots = stack[every_other]
                    running[executor.submit(_slice, roots, pace.budget)] = roots
                    del stack[every_other]
                yield from finished
                finished = []
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    outcome, seconds = future.result()
                    del running[future]
                    pace.record(outcome.tally.visited, seconds)
                    stack += reversed(outcome.unfinished)
                    finished.append(outcome)
        except BrokenExecutor:
            raise FamilyFailed("a worker process crashed or was killed") from None
        finally:
            stop()


def _executor(program: Program, workers: int) -> tuple[Executor, Callable[[], None]]:
    """The kernel releases the GIL, so threads do unless Python is called for every graph. The
    function that comes with it ends a slice that is busy with a hard graph."""
    if not program.runs_python:
        from concurrent.futures import ThreadPoolExecutor

        program = _ended_by(program, (end := threading.Event()).is_set)
        return ThreadPoolExecutor(workers, initializer=_remember, initargs=(program,)), end.set
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    program = _ended_by(program, (shared := context.Event()).is_set)
    return ProcessPoolExecutor(workers, context, _start_process, (program,)), shared.set


def _ended_by(program: Program, is_ended: Callable[[], bool]) -> Program:
    return program._replace(is_abandoned=partial(_either, program.is_abandoned, is_ended))


def _either(first: Callable[[], bool], second: Callable[[], bool]) -> bool:
    return first() or second()


def _start_process(program: Program) -> None:
    """Leaves Ctrl-C to the parent, and ends this process if the parent is killed."""
    import multiprocessing

    def outlive_nobody() -> None:
        parent = multiprocessing.parent_process()
        if parent:
            parent.join()
            os._exit(1)

    _remember(program)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=outlive_nobody, daemon=True).start()


def _remember(program: Program) -> None:
    """A forked process is given its program without pickling, so functions of any kind arrive."""
    _local.program, _local.engine = program, None


def _slice(roots: Sequence[Root], budget: int) -> tuple[Outcome, float]:
    _local.engine = _local.engine or open_engine(_local.program)
    return timed_slice(_local.engine, roots, budget, _local)
