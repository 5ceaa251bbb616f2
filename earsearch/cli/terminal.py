"""Output files and messages."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from earsearch.errors import BadInput
from earsearch.formats.compression import compressing
from earsearch.formats.units import printable


class PipeClosed(Exception):
    """The reader has gone. typer would turn a BrokenPipeError into a failure."""


def say(*lines: str) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


@contextmanager
def open_output(path: Path | None) -> Iterator[TextIO]:
    """Standard output, or a file that gets its name only once it is whole, and is compressed if
    that name says so."""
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
        file = open(partial, "wb")  # noqa: SIM115
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None
    try:
        with file, io.TextIOWrapper(compressing(file, path.suffix), "utf-8") as text:
            yield text
        if not in_place:
            partial.replace(target)
    finally:
        if not in_place:
            partial.unlink(missing_ok=True)
