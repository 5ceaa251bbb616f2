"""planar_code and multicode.

A graph is its order and then lists of neighbours, each ended by 0. The vertices count from 1.
planar_code has the list of each vertex. multicode has only the greater neighbours, and no list for
the last vertex. A graph that begins with a zero byte has two bytes to a number.
"""

from __future__ import annotations

import re
import struct
from binascii import b2a_base64
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, takewhile
from operator import getitem
from string import ascii_lowercase, ascii_uppercase, digits
from typing import NamedTuple

from earsearch.errors import BadInput
from earsearch.formats import graph6
from earsearch.formats.adjacency import BadList, check_list, from_edges, from_lists
from earsearch.formats.text_lines import LONGEST_LINE

_HEADER = re.compile(rb">>(\w+)_code(?: (le|be))?<<")
_FROM_BASE64 = bytes.maketrans(
    f"{ascii_uppercase}{ascii_lowercase}{digits}+/".encode(), bytes(range(63, 127))
)
_GRAPHS_IN_A_TRIAL = 100
_LISTS_REMEMBERED = 1 << 14
"""For one order."""


class _Code(NamedTuple):
    is_planar: bool
    byte_order: str = ""
    """As `struct` writes it, or empty if the file does not say."""

    def __str__(self) -> str:
        ends = {"<": " le", ">": " be", "": ""}[self.byte_order]
        return ("planar_code" if self.is_planar else "multicode") + ends


class _Unfinished(Exception):
    """More bytes must come first."""


def read_codes(blocks: Iterator[bytes], name: str) -> Iterator[list[bytes]]:
    """The graphs that each block completes, in graph6 or sparse6."""
    data, code, count = b"", None, 0
    for block in chain(blocks, [b""]):
        data, start, lines, fault = data + block, 0, [], None
        try:
            while start < len(data):
                if header := _HEADER.match(data, start):
                    code, start = _named(header), header.end()
                    continue
                code = code or _fitting([_Code(True), _Code(False)], data, start, not block)
                line, start = _graph(code, data, start, not block)
                lines.append(line)
        except _Unfinished:
            if len(data) - start > LONGEST_LINE:
                fault = "it has over 16 MB, which is the limit"
        except ValueError as error:
            fault = str(error)
        data, count = data[start:], count + len(lines)
        if lines:
            yield lines
        if fault:
            raise BadInput(f"{name}, graph {count + 1}: {fault}")


def _named(header: re.Match[bytes]) -> _Code:
    if header[1] not in (b"planar", b"multi"):
        advice = "have the program that wrote it write graph6, as plantri -g does"
        raise ValueError(f"this is {header[1].decode()}_code; {advice}")
    return _Code(header[1] == b"planar", {b"le": "<", b"be": ">"}.get(header[2], ""))


def _fitting(codes: list[_Code], data: bytes, start: int, is_all: bool) -> _Code:
    """Reads on in both codes, graph by graph, until one fails."""
    ends, lines, faults = [start, start], [b"", b""], {}
    for _ in range(_GRAPHS_IN_A_TRIAL):
        for i, code in enumerate(codes):
            try:
                if not ((is_all and ends[i] == len(data)) or _HEADER.match(data, ends[i])):
                    line, ends[i] = _graph(code, data, ends[i], is_all)
                    lines[i] += line + b"\n"
            except ValueError as error:
                faults[code] = f"as {code}, {error}"
        if len(faults) == 1:
            return next(code for code in codes if code not in faults)
        if faults:
            raise ValueError(f"this is binary, but cannot be read: {'; '.join(faults.values())}")
    if lines[0] == lines[1] and ends[0] == ends[1]:
        return codes[0]
    example = ">>planar_code le<< or >>multi_code le<<"
    raise ValueError(
        f"this could be {codes[0]} or {codes[1]}; begin it with a header like {example}"
    )


def _graph(code: _Code, data: bytes, start: int, is_all: bool) -> tuple[bytes, int]:
    """With the place at which it ends. ``is_all`` says that no more data will come."""
    order = data[start] if start < len(data) else -1
    if 0 < order <= graph6.MAX_ORDER and (found := _small(order, code.is_planar).read(data, start)):
        return found
    if not (order or code.byte_order):
        codes = [code._replace(byte_order=one) for one in "<>"]
        code = _fitting(codes, data, start, is_all)
    try:
        return _any_graph(code, data, start)
    except _Unfinished:
        if is_all:
            raise ValueError("the file is cut off within this graph") from None
        raise


def _any_graph(code: _Code, data: bytes, start: int) -> tuple[bytes, int]:
    rest, width = memoryview(data)[start:], 1
    numbers: Iterator[int] = iter(rest)
    if data.startswith(b"\0", start):
        pairs = rest[1 : len(rest) - 1 + len(rest) % 2]
        numbers, width = chain.from_iterable(struct.iter_unpack(code.byte_order + "H", pairs)), 2
    left = len(rest) - 1 if width == 1 else (len(rest) - 1) // 2 - 1
    if (order := next(numbers, None)) is None:
        raise _Unfinished
    if not order:
        raise ValueError("the order is 0")
    lists, used = [], 0
    for v in range(1, order + code.is_planar):
        lists.append(list(takewhile(bool, numbers)))
        if (used := used + len(lists[-1]) + 1) > left:
            raise _Unfinished
        check_list(v, lists[-1], range(1, order + 1))
        if not code.is_planar and (least := min(lists[-1], default=v)) < v:
            raise BadList(v, f"lists {least}, but multicode has only greater neighbours")
    edges = ((u - 1, v) for v, neighbours in enumerate(lists) for u in neighbours)
    line = from_lists(lists, 1) if code.is_planar else from_edges(order, edges)
    return line.encode(), start + width - 1 + width * (1 + used)


class _Small:
    """The quick way for one order. A list of neighbours stands for a number, and the sum of these
    has the bits of graph6 twice: from the edges' lesser ends, and above that from the greater."""

    def __init__(self, order: int, is_planar: bool) -> None:
        self.order, self.is_planar = order, is_planar
        self._characters = (order * (order - 1) // 2 + 5) // 6
        self.bits = 24 * ((self._characters + 3) // 4)
        self._head = graph6.encode([0] * order)[: -self._characters or None].encode()
        self._values = [_Values(self, v) for v in range(1, order + is_planar)]

    def read(self, data: bytes, start: int) -> tuple[bytes, int] | None:
        """None for a graph with any fault."""
        count = len(self._values)
        body = data[start + 1 : start + 1 + self.order * count]
        lists = body.split(b"\0", count)
        if len(lists) <= count:
            return None
        try:
            total = sum(map(getitem, self._values, lists))
        except KeyError:
            return None
        again = total >> self.bits
        total -= again << self.bits
        if self.is_planar and total != again:
            return None
        text = b2a_base64(total.to_bytes(self.bits // 8, "big")).translate(_FROM_BASE64)
        return self._head + text[: self._characters], start + 1 + len(body) - len(lists[-1])


class _Values(dict[bytes, int]):
    """Those of one vertex's lists, of which a generator repeats a few very often."""

    def __init__(self, small: _Small, vertex: int) -> None:
        self._order = small.order
        self._of_neighbour = {}
        for other in range(1 if small.is_planar else vertex, small.order + 1):
            u, v = sorted((vertex - 1, other - 1))
            if u < v:
                top = small.bits * (1 + (other < vertex))
                self._of_neighbour[other] = 1 << (top - 1 - v * (v - 1) // 2 - u)

    def __missing__(self, neighbours: bytes) -> int:
        distinct = set(neighbours)
        if len(distinct) < len(neighbours) or not self._of_neighbour.keys() >= distinct:
            raise KeyError(neighbours)
        if len(self) * self._order > _LISTS_REMEMBERED:
            self.clear()
        self[neighbours] = value = sum(map(self._of_neighbour.__getitem__, neighbours))
        return value


_small = lru_cache(8)(_Small)
