"""The audit before a run. It only warns, so it must never harm the run: it gets a process of its
own, whose output, errors and crashes are ignored, and which is killed when its time is up."""

from __future__ import annotations

import os
import select
import signal
import warnings
from contextlib import redirect_stderr, redirect_stdout

from earsearch.engines.program import Program
from earsearch.planning.audit import QUICK_ORDER, audit_family

SECONDS = 0.8


def quick_audit(program: Program) -> str | None:
    """The complaint, if a family's prune is seen to lose a graph."""
    if not {"prune", "prune_induced", "contains"} & set(program.family.tests):
        return None
    reading, writing = os.pipe()
    with warnings.catch_warnings(action="ignore"):  # of threads, whose locks can only stall it
        child = os.fork()
    if not child:
        _audit_and_exit(program, writing)
    os.close(writing)
    try:
        is_ready = select.select([reading], [], [], SECONDS)[0]
        return (os.read(reading, 1 << 16).decode() or None) if is_ready else None
    finally:
        os.close(reading)
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)


def _audit_and_exit(program: Program, answer: int) -> None:
    try:
        nowhere = os.open(os.devnull, os.O_RDWR)
        for stream in (0, 1, 2):
            os.dup2(nowhere, stream)
        with open(os.devnull, "w") as silence, redirect_stdout(silence), redirect_stderr(silence):
            found = audit_family(program, min(program.search.max_order, QUICK_ORDER), 0.6 * SECONDS)
        if found.lost:
            os.write(answer, found.complaint(program.search).encode())
    finally:
        os._exit(0)
