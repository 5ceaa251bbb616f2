"""Runs one part of a user's generator, and reads its graphs."""

from __future__ import annotations

import fcntl
import io
import os
import select
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from glob import glob
from typing import Any

from earsearch.engines.program import Program
from earsearch.errors import Abandoned, BadInput, EarsearchError, warn
from earsearch.formats.graph_files import read_graph_blocks

PATIENCE = 0.05
"""Seconds. A program writes a few kilobytes at a time, which are gathered for so long."""
_NAP = 0.002
_MANY, _WRITE_TEXT = 10_000, "have it write graph6, as plantri -g does"
_SET_PIPE_SIZE = 1031
"""Linux's number, which Python 3.9 has no name for."""


class GeneratorFailed(EarsearchError):
    pass


class Generator(io.RawIOBase):
    """Its output ends only once the program has ended with the status 0."""

    _process: Any = None

    def __init__(self, program: Program, part: int, parts: int) -> None:
        assert program.search.source
        words = program.search.source.words(part, parts)
        self._title = f"the generator `{' '.join(words)}`"
        self._is_abandoned, self._is_first = program.is_abandoned, not part
        if signal.getsignal(signal.SIGCHLD) == signal.SIG_IGN:
            raise GeneratorFailed("this program ignores SIGCHLD, so it cannot see a generator fail")
        self._mark, self._has_succeeded = f"EARSEARCH_PART_{os.urandom(8).hex()}", False
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._output, theirs = os.pipe()
        with suppress(OSError):
            fcntl.fcntl(theirs, _SET_PIPE_SIZE, 1 << 20)
        try:
            self._process = subprocess.Popen(
                words,
                executable=program.generator or None,
                cwd=os.path.dirname(program.generator) or None,
                env={**os.environ, self._mark: "1"},
                stdin=subprocess.DEVNULL,
                stdout=theirs,
                stderr=self._errors,
            )
        except OSError as error:
            os.close(self._output)
            self._errors.close()
            raise GeneratorFailed(f"{self._title} cannot start: {error.strerror}") from None
        finally:
            os.close(theirs)

    def kill(self) -> None:
        """Ends the program, with all that it has started. The mark in their environment shows
        those whose parent is gone."""
        if not self._has_succeeded:
            own = {self._process.pid} if self._process.poll() is None else set()
            marked = {one for one, text in _of_processes("environ") if self._mark.encode() in text}
            _kill_with_descendants(own | marked)

    def close(self) -> None:
        if self._process and not self.closed:
            self.kill()
            self._process.wait()
            os.close(self._output)
            self._errors.close()
        super().close()

    def graphs(self) -> Iterator[bytes]:
        """Blocks of lines."""
        try:
            for block in read_graph_blocks(io.BufferedReader(self), "its output", must_end=True):
                if block.unit == "graph" and self._is_first and _MANY in block.numbers:
                    warn(
                        f"{self._title} writes a binary code, which is slow to read; {_WRITE_TEXT}"
                    )
                yield block.lines
        except BadInput as error:
            raise GeneratorFailed(f"{self._title} failed: {error}") from None

    def readable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._output

    def readinto(self, buffer: Any) -> int:
        while not has_output([self], PATIENCE):
            self._heed()
        room, length, until = memoryview(buffer), 0, time.monotonic() + PATIENCE
        while more := os.readv(self._output, [room[length:]]):
            length += more
            while length < len(room) and time.monotonic() < until and not has_output([self], 0):
                time.sleep(_NAP)
            if length == len(room) or not has_output([self], 0):
                break
        if not length:
            self._require_success()
        self._heed()
        return length

    def _heed(self) -> None:
        if self._is_abandoned():
            raise Abandoned(self._title)

    def _require_success(self) -> None:
        while self._process.poll() is None:
            self._heed()
            time.sleep(_NAP)
        if status := self._process.returncode:
            fate = f"ended with the status {status}"
            if status < 0:
                fate = f"was killed by signal {-status} ({signal.strsignal(-status)})"
            raise GeneratorFailed(f"{self._title} {fate}{self._last_words()}")
        self._has_succeeded = True

    def _last_words(self) -> str:
        size = os.fstat(self._errors.fileno()).st_size
        said = os.pread(self._errors.fileno(), 600, max(0, size - 600)).decode(errors="replace")
        return f"; it said: {' '.join(said.split())}" * bool(said.strip())


def has_output(generators: list[Generator], seconds: float) -> list[Generator]:
    """Those that can be read without waiting. It waits so long for one."""
    poll = select.poll()
    for one in generators:
        poll.register(one, select.POLLIN)
    ready = dict(poll.poll(1000 * seconds))
    return [one for one in generators if one.fileno() in ready]


@contextmanager
def killed_with_us(generators: Collection[Generator]) -> Iterator[None]:
    """A signal that ends this process at once first ends them."""

    def end(number: int, _: object) -> None:
        for one in generators if os.getpid() == owner else ():  # a forked worker has a copy
            one.kill()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    owner, is_main = os.getpid(), threading.current_thread() is threading.main_thread()
    fatal = [n for n in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(n) == signal.SIG_DFL]
    for number in fatal * is_main:
        signal.signal(number, end)
    try:
        yield
    finally:
        for number in fatal * is_main:
            with suppress(ValueError):  # in another thread
                signal.signal(number, signal.SIG_DFL)


def _kill_with_descendants(new: set[int]) -> None:
    """They stay in our process group, so that whoever kills that group leaves none behind. Without
    /proc only the one is found, and the others end when they next write."""
    family = set[int]()
    while new:
        _signal(new, signal.SIGSTOP)  # so that it starts no more
        family |= new
        new = {child for child, parent in _parents() if parent in family} - family
    _signal(family, signal.SIGKILL)


def _signal(processes: set[int], number: int) -> None:
    for process in processes:
        with suppress(OSError):
            os.kill(process, number)


def _parents() -> Iterator[tuple[int, int]]:
    return ((one, int(text.rpartition(b")")[2].split()[1])) for one, text in _of_processes("stat"))


def _of_processes(name: str) -> Iterator[tuple[int, bytes]]:
    for path in glob(f"/proc/[0-9]*/{name}"):
        with suppress(OSError), open(path, "rb") as file:
            if text := file.read():
                yield int(path.split("/")[2]), text
