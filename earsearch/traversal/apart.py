"""Runs a task in a process of its own, which a user's family may crash or hold up."""

from __future__ import annotations

import os
import pickle
import select
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress


class Crashed(Exception):
    """Or it has not finished in time."""


def run_apart(task: Callable[[], str], seconds: float | None = None) -> str:
    """Returns or raises what the task does."""
    reading, writing = os.pipe()
    _flush()
    with warnings.catch_warnings(action="ignore"):  # of threads, whose locks can only stall it
        child = os.fork()
    if not child:
        try:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            os.write(writing, pickle.dumps(_outcome_of(task)))
        finally:
            os._exit(0)
    os.close(writing)
    try:
        with open(reading, "rb") as pipe:
            if not (select.select([pipe], [], [], seconds)[0] and pipe.peek(1)):
                raise Crashed
            outcome: str | Exception = pickle.load(pipe)
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _outcome_of(task: Callable[[], str]) -> str | Exception:
    try:
        return task()
    except Exception as error:
        return error
    finally:
        _flush()


def _flush() -> None:
    """A program that embeds Python may have no standard output, or a closed one."""
    with suppress(AttributeError, ValueError, OSError):
        sys.stdout.flush()
