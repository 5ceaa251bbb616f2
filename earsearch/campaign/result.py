"""A job's result file. It is written and read as a stream, since it may hold many graphs.

Its parts are the solutions, the unfinished roots, a summary in JSON, and a last line with the
summary's position and a checksum of all before it.
"""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterator
from typing import Any, BinaryIO, NamedTuple

from earsearch.campaign.sealed import Damaged, digest
from earsearch.questions.tally import Tally

_END = b"#end "
_TRAILER = len(_END) + 16 + 1 + 32 + 1
_BLOCK = 1 << 20


class Usage(NamedTuple):
    """What an attempt cost, by the worker's own clocks."""

    attempt: str
    host: str
    started: float
    finished: float
    cpu_seconds: float
    memory_mb: float


class Result(NamedTuple):
    campaign: str
    fingerprint: str
    job: int
    input: str
    """The checksum of the job's input."""
    tally: Tally
    solution_bytes: int
    unfinished: int
    unfinished_digest: str
    out_of_time: bool
    """Or out of room for its output."""
    usage: Usage
    checksum: str = ""


def pack_roots(roots: list[str]) -> bytes:
    return "".join([root + "\n" for root in roots]).encode()


class ResultWriter:
    """The file appears under its name only when it is whole."""

    def __init__(self, path: str) -> None:
        self.path, self.partial = path, path + ".partial"
        self.file = open(self.partial, "wb")  # noqa: SIM115
        self.hash = hashlib.sha256()

    def write(self, data: bytes) -> None:
        self.file.write(data)
        self.hash.update(data)

    @property
    def position(self) -> int:
        return self.file.tell()

    def finish(self, result: Result) -> None:
        summary = result._asdict()
        summary.update(tally=result.tally.to_json(), usage=result.usage._asdict())
        del summary["checksum"]
        self.write(json.dumps(summary).encode() + b"\n" + _END + b"%016d " % self.position)
        self.file.write(self.hash.hexdigest()[:32].encode() + b"\n")
        self.file.flush()
        os.fsync(self.file.fileno())
        self.file.close()
        os.replace(self.partial, self.path)


def read_result(path: str) -> Result:
    """Reads the whole file, to check it against its checksum."""
    try:
        with open(path, "rb") as file:
            return _read(file, os.fstat(file.fileno()).st_size)
    except FileNotFoundError:
        raise Damaged("is missing") from None
    except (ValueError, KeyError, TypeError, IndexError, ArithmeticError):
        raise Damaged("is not a result of this format") from None


def _read(file: BinaryIO, size: int) -> Result:
    if not size:
        raise Damaged("is empty")
    file.seek(max(0, size - _TRAILER))
    trailer = file.read()
    if len(trailer) < _TRAILER or not trailer.startswith(_END):
        raise Damaged("is cut off, or is no result")
    checksum = hashlib.sha256()
    for block in _blocks(file, 0, size - 33):
        checksum.update(block)
    if trailer[-33:] != checksum.hexdigest()[:32].encode() + b"\n":
        raise Damaged("is damaged: it does not match its checksum")
    start = int(trailer[len(_END) : -33])
    summary: dict[str, Any] = json.loads(b"".join(_blocks(file, start, size - _TRAILER)))
    summary.update(tally=Tally.from_json(summary["tally"]), usage=Usage(**summary["usage"]))
    return Result(**summary, checksum=trailer[-33:-1].decode())


def _blocks(file: BinaryIO, start: int, end: int) -> Iterator[bytes]:
    file.seek(start)
    for position in range(start, end, _BLOCK):
        yield file.read(min(_BLOCK, end - position))


def read_solutions(path: str, result: Result) -> Iterator[str]:
    """Each is a graph in graph6, or the two graphs of a collision."""
    left = result.solution_bytes
    if left:
        with open(path, "rb") as file:
            while left > 0 and (line := file.readline()):
                left -= len(line)
                yield line.decode(errors="replace").rstrip("\n")


def read_solution_blocks(path: str, result: Result) -> Iterator[bytes]:
    """The same lines, many at a time."""
    with open(path, "rb") as file:
        while (left := result.solution_bytes - file.tell()) > 0:
            block = file.read(min(left, _BLOCK // 16))
            yield block + file.readline(min(left - len(block), _BLOCK))
            if not block:
                return


def read_unfinished(path: str, result: Result) -> list[str]:
    with open(path, "rb") as file:
        file.seek(result.solution_bytes)
        packed = b"".join([file.readline() for _ in range(result.unfinished)])
    if digest(packed) != result.unfinished_digest:
        raise Damaged("does not hold the unfinished roots that its summary describes")
    return packed.decode().split()
