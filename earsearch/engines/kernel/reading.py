"""Reads and converts many graphs at the kernel's pace."""

from __future__ import annotations

import ctypes
import struct
from collections.abc import Iterator
from functools import partial
from itertools import chain

from earsearch.engines.kernel import library as c
from earsearch.formats import graph6
from earsearch.graph import Graph

_WORDS = 1 << 15


def read_rows(lines: bytes) -> Iterator[tuple[int, ...]]:
    """What `graph6.decode` gives for each line that is not empty, its errors included."""
    return chain.from_iterable(_batches(lines))


def read_graphs(lines: bytes) -> Iterator[Graph]:
    return map(partial(tuple.__new__, Graph), zip(read_rows(lines)))


def as_sparse6(lines: bytes) -> bytes:
    """From whole lines of graph6 that a search wrote. An edge takes at most 14 bits for its 1."""
    written = ctypes.create_string_buffer(16 * len(lines))
    length = c.load(c.installed_library()).earsearch_sparse6(lines, len(lines), written)
    return ctypes.string_at(written, length)


def _batches(lines: bytes) -> Iterator[Iterator[tuple[int, ...]]]:
    library, batch = c.load(c.installed_library()), c.Batch()
    words, start = (ctypes.c_uint64 * _WORDS)(), 0
    while start < len(lines):
        library.earsearch_read(*c.rest_of(lines, start), words, _WORDS, batch)
        start += batch.used
        if batch.graphs:
            data = ctypes.string_at(words, 8 * batch.order * batch.graphs)
            yield struct.iter_unpack(f"{batch.order}Q", data)
        elif start < len(lines):
            end = lines.find(b"\n", start) % (len(lines) + 1)
            yield iter([graph6.decode(lines[start:end].decode(errors="replace"))])
            start = end + 1
