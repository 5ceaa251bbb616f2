"""gzip, xz and bzip2: known by their content when read, and by the file's suffix when written."""

from __future__ import annotations

import io
from collections.abc import Iterator
from importlib import import_module
from itertools import chain
from typing import Any, BinaryIO, cast

from earsearch.errors import BadInput
from earsearch.formats.foreign import refuse_foreign

BLOCK = 1 << 18
BY_SUFFIX = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}
_BY_MARK = {
    b"\x1f\x8b": "gzip",
    b"\xfd7zXZ\x00": "lzma",
    **{b"BZh%d" % level: "bz2" for level in range(1, 10)},
}


def compressing(file: BinaryIO, suffix: str) -> BinaryIO:
    """Closing the result does not close ``file``, unless it is that file."""
    module = BY_SUFFIX.get(suffix.lower())
    if module == "gzip":  # with no name or time inside, so that equal runs give equal files
        return cast(BinaryIO, import_module(module).GzipFile("", "wb", 6, file, mtime=0))
    return cast(BinaryIO, import_module(module).open(file, "wb")) if module else file


def read_blocks(stream: io.BufferedReader, name: str) -> Iterator[bytes]:
    """The unpacked content as it arrives, in blocks of at most about `BLOCK` bytes."""
    source = _Source(stream, name)
    is_packed = source.next_format()
    blocks = _unpack_all(source) if is_packed else iter(source.take, b"")
    first = next(blocks, b"")
    refuse_foreign(first, name)
    return chain([first], blocks) if first else blocks


class _Source:
    """A stream that knows its position, and takes back what was not used."""

    def __init__(self, stream: io.BufferedReader, name: str) -> None:
        self._stream, self._held = stream, b""
        self.name, self.position = name, 0

    def take(self) -> bytes:
        data, self._held = self._held or self._stream.read1(BLOCK), b""
        self.position += len(data)
        return data

    def give_back(self, data: bytes) -> None:
        self._held = data + self._held
        self.position -= len(data)

    def skip_zeros(self) -> bool:
        """False if nothing follows them."""
        while data := self.take():
            if rest := data.lstrip(b"\0"):
                self.give_back(rest)
                return True
        return False

    def next_format(self) -> str | None:
        """The module for the compressed stream that begins here, if one does."""
        start = self.take()
        while start and any(mark.startswith(start) and mark != start for mark in _BY_MARK):
            if not (more := self.take()):
                raise self.truncated()
            start += more
        self.give_back(start)
        return next((module for mark, module in _BY_MARK.items() if start.startswith(mark)), None)

    def truncated(self) -> BadInput:
        return BadInput(f"{self.name} is truncated: it ends too early, after {self.position} bytes")


def _unpack_all(source: _Source) -> Iterator[bytes]:
    """Files are joined with cat, and padded with zeros. The libraries' own readers take whatever
    they cannot read after the first stream for the end of the file, and so lose graphs."""
    while module := source.next_format():
        yield from _unpack_one(source, module)
        end = source.position
        goes_on = source.skip_zeros()
        if module == "lzma" and (source.position - end) % 4:
            raise BadInput(f"{source.name} is damaged: xz allows no such padding after byte {end}")
        if not goes_on:
            return
    raise BadInput(
        f"{source.name} is damaged, or was joined with a plain file: reading stopped after byte "
        f"{source.position}, since what follows is not compressed data"
    )


def _unpack_one(source: _Source, module: str) -> Iterator[bytes]:
    start, unpacker, data = source.position, _unpacker(module), source.take()
    while True:
        try:
            block = unpacker.decompress(data, BLOCK)
        except MemoryError:
            raise BadInput(f"{source.name} needs more memory to unpack than there is") from None
        except Exception as error:  # each library has errors of its own
            raise BadInput(
                f"{source.name} is damaged: reading stopped in the stream that begins at byte "
                f"{start + 1}, which does not unpack: {error}"
            ) from None
        if block:
            yield block
        if unpacker.eof:
            source.give_back(unpacker.unused_data)
            return
        data = getattr(unpacker, "unconsumed_tail", b"")  # only zlib hands its input back
        if not (block or data or (data := source.take())):
            raise source.truncated()


def _unpacker(module: str) -> Any:
    if module == "gzip":
        return import_module("zlib").decompressobj(wbits=31)
    library = import_module(module)
    return library.BZ2Decompressor() if module == "bz2" else library.LZMADecompressor()
