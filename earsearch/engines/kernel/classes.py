"""The classes of ``--distinct``, which the kernel holds in memory."""

from __future__ import annotations

import ctypes
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from operator import attrgetter
from pathlib import Path

from earsearch.engines.kernel import library as c
from earsearch.errors import BadInput, EarsearchError, QuestionFailed
from earsearch.formats.values import whole_number
from earsearch.questions.question import HOW_TO_SPLIT

_MOST_MEGABYTES = 32_000
"""The kernel's places have 32 bits."""
_LIMITS_OF_A_CONTAINER = ("memory.max", "memory/memory.limit_in_bytes")


def _megabytes() -> int:
    """Half of the memory, unless the user allows another amount."""
    if given := os.environ.get("EARSEARCH_MEMORY_MB"):
        if not 1 <= (wanted := whole_number(given, "EARSEARCH_MEMORY_MB")) <= _MOST_MEGABYTES:
            raise BadInput(f"EARSEARCH_MEMORY_MB must be from 1 to {_MOST_MEGABYTES}, not {wanted}")
        return wanted
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    for name in _LIMITS_OF_A_CONTAINER:
        with suppress(OSError, ValueError):
            memory = min(memory, int(Path("/sys/fs/cgroup", name).read_text()))
    return min(memory // 2_000_000, _MOST_MEGABYTES)


class Classes:
    _close: Callable[[], object] = int
    __del__ = property(attrgetter("_close"))  # as in `Kernel`

    def __init__(self, keeps_graphs: bool) -> None:
        self._library, self._megabytes = c.load(c.installed_library()), _megabytes()
        self._handle = self._library.earsearch_open_classes(self._megabytes * 10**6, keeps_graphs)
        if not self._handle:
            raise EarsearchError("the kernel ran out of memory")
        self._close = partial(self._library.earsearch_close_classes, self._handle)

    def add(self, records: bytes) -> None:
        if self._library.earsearch_add_records(self._handle, records, len(records)):
            graphs, values = (sum(row[key] for row in self.table()) for key in ("graphs", "values"))
            raise QuestionFailed(
                f"--distinct has no more room after {values} values of {graphs} graphs. Its limit "
                f"is {self._megabytes} MB, which is half of the memory unless EARSEARCH_MEMORY_MB "
                f"is set. {HOW_TO_SPLIT}"
            )

    def table(self) -> list[dict[str, int]]:
        rows = enumerate(self._library.earsearch_figures_of_classes(self._handle)[:65])
        return [
            {"vertices": order, **{name: getattr(row, name) for name, *_ in row._fields_}}
            for order, row in rows
            if row.graphs
        ]

    def lines(self) -> Iterator[bytes]:
        """Parts of a text that has the graphs of each class of several on a line. It comes once."""
        text = ctypes.create_string_buffer(1 << 20)
        while length := self._library.earsearch_write_classes(self._handle, text, len(text)):
            yield ctypes.string_at(text, length)
