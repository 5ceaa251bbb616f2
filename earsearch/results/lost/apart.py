"""Runs a check in a process of its own, which a family in C may crash."""

from __future__ import annotations

import multiprocessing
import signal
from collections.abc import Callable


class Crashed(Exception):
    pass


def run_apart(check: Callable[[], str]) -> str:
    """Returns or raises what the check does."""
    context = multiprocessing.get_context("fork")
    reading, writing = context.Pipe(duplex=False)

    def answer() -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            writing.send(check())
        except Exception as error:
            writing.send(error)

    (child := context.Process(target=answer)).start()
    writing.close()
    try:
        outcome: str | Exception = reading.recv()
    except EOFError:
        raise Crashed from None
    finally:
        child.kill()
        child.join()
    if isinstance(outcome, Exception):
        raise outcome
    return outcome
