"""Output files, messages and the progress line."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from earsearch.errors import BadInput
from earsearch.formats.units import format_duration, printable


class PipeClosed(Exception):
    """The reader has gone. typer would turn a BrokenPipeError into a failure."""


def say(*lines: str) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


@contextmanager
def open_output(path: Path | None) -> Iterator[TextIO]:
    """Standard output, or a file that gets its name only once it is whole."""
    if path is None or str(path) == "-":
        try:
            yield sys.stdout
            sys.stdout.flush()
        except BrokenPipeError:
            raise PipeClosed from None
        return
    in_place = path.exists() and not path.is_file()
    target = path if in_place else path.resolve()
    partial = target if in_place else target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        file = open(partial, "w", encoding="utf-8")  # noqa: SIM115
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None
    try:
        with file:
            yield file
        if not in_place:
            partial.replace(target)
    finally:
        if not in_place:
            partial.unlink(missing_ok=True)


class Progress:
    """One line on a terminal, from the first second on."""

    def __init__(self, wanted: bool = True) -> None:
        self.enabled = wanted and sys.stderr.isatty()
        self.started = time.monotonic()
        self._next = self.started + 1
        self._first: tuple[float, float] | None = None

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *error: object) -> None:
        if self._first:
            print("\r\033[K", end="", file=sys.stderr, flush=True)

    @property
    def due(self) -> bool:
        return self.enabled and time.monotonic() >= self._next

    def show(self, text: str, share: float) -> None:
        if not self.due:
            return
        now = time.monotonic()
        self._next = now + 0.25
        self._first = self._first or (now, share)
        elapsed, gained = now - self._first[0], share - self._first[1]
        if share >= 0.99:
            text += ", nearly done"
        elif gained > 0:
            text += f", {share:.0%}, about {format_duration((1 - share) * elapsed / gained)} left"
        print(f"\r{text}\033[K", end="", file=sys.stderr, flush=True)
