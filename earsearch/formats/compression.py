"""gzip, xz and bzip2: known by their content when read, and by the file's suffix when written."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any, BinaryIO, cast

from earsearch.errors import BadInput

BLOCK = 1 << 18
_BY_SUFFIX = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}
_BY_MARK = {rb"\x1f\x8b": "gzip", rb"\xfd7zXZ\x00": "lzma", rb"BZh[1-9]": "bz2"}
_OTHERS = {rb"PK\x03\x04": "a zip archive", rb"\x28\xb5\x2f\xfd": "compressed with zstd"}


def compressing(file: BinaryIO, suffix: str) -> BinaryIO:
    """Closing the result does not close ``file``, unless it is that file."""
    module = _BY_SUFFIX.get(suffix.lower())
    if module == "gzip":  # with no name or time inside, so that equal runs give equal files
        return cast(BinaryIO, import_module(module).GzipFile("", "wb", 6, file, mtime=0))
    return cast(BinaryIO, import_module(module).open(file, "wb")) if module else file


def read_blocks(stream: io.BufferedReader, name: str) -> Iterator[bytes]:
    """The unpacked content as it arrives, in blocks of at most `BLOCK` bytes."""
    start = stream.read(4)
    start += stream.read(2) if start == b"\xfd7zX" else b""
    for mark, kind in _OTHERS.items():
        if re.match(mark, start):
            raise BadInput(f"{name} is {kind}; unpack it, and pipe the graphs in")
    source: Any = _Rejoined(start, stream)
    module = next((module for mark, module in _BY_MARK.items() if re.match(mark, start)), None)
    if not module:
        yield from iter(lambda: source.read(BLOCK), b"")
        return
    with import_module(module).open(io.BufferedReader(source)) as unpacked:
        while block := _unpack_block(unpacked, name):
            yield block


def _unpack_block(unpacked: Any, name: str) -> bytes:
    try:
        return bytes(unpacked.read1(BLOCK))
    except EOFError:
        raise BadInput(f"{name} is truncated: the compressed data end too early") from None
    except MemoryError:
        raise BadInput(f"{name} needs more memory to unpack than there is") from None
    except Exception as error:  # each library has errors of its own
        raise BadInput(f"{name} is damaged, and does not unpack: {error}") from None


class _Rejoined(io.RawIOBase):
    """A stream with the bytes that were taken from its start."""

    def __init__(self, start: bytes, rest: io.BufferedReader) -> None:
        self._start, self._rest = start, rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start[: len(buffer)] or self._rest.read1(len(buffer))
        self._start = self._start[len(data) :]
        buffer[: len(data)] = data
        return len(data)
