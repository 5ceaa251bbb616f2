"""Output files and messages."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from earsearch.errors import BadInput, warn
from earsearch.formats.compression import BY_SUFFIX, compressing
from earsearch.formats.units import printable

_FORMATS = {
    **{".g6": "graph6", ".s6": "sparse6", ".d6": "digraph6", ".tex": "latex", ".htm": "html"},
    **{f".{name}": name for name in ("graph6", "sparse6", "csv", "json", "html", "pdf", "xlsx")},
    **{f".{name}": name for name in ("zip", "zst", "zstd", "7z", "lz4", "lzma", "tar", "tgz")},
    **{f".{name}": name for name in ("dot", "gml", "graphml", "svg", "png", "tsv", "sqlite")},
}


class PipeClosed(Exception):
    """The reader has gone. typer would turn a BrokenPipeError into a failure."""


def say(*lines: str) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


def named_format(path: Path | None) -> str | None:
    """The format that a file's name promises, within any compression that we write."""
    name = (path.name if path else "").lower()
    stem, suffix = os.path.splitext(name)
    return _FORMATS.get(os.path.splitext(stem)[1] if suffix in BY_SUFFIX else suffix)


@contextmanager
def open_output(path: Path | None, form: str = "") -> Iterator[TextIO]:
    """Standard output, or a file that gets its name only once it is whole, and is compressed if
    that name says so. ``form`` is the format of what will be written."""
    if named_format(path) not in (None, form):
        warn(
            f"{path} is named like {named_format(path)}, but what is written to it is {form}. "
            "Only .gz, .xz and .bz2 compress"
        )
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
