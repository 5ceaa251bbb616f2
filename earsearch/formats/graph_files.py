"""Files of graphs as people bring them: compressed, in any encoding, and with other lines."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from earsearch.errors import BadInput
from earsearch.formats import graph6
from earsearch.formats.compression import read_blocks
from earsearch.formats.textfile import detect_encoding

LONGEST_LINE = 1 << 24
"""In bytes, which graph6 reaches at about 14,000 vertices."""
_IN_A_GRAPH = b":" + bytes(range(63, 127))
_AT_THE_SOURCE = "get it as graph6 from its source, as the House of Graphs and nauty offer it"
"""No converter is named, since one for a similar dialect builds another graph without a word."""
_OTHER_FORMATS = {
    r">>(planar|edge|multi)_code": "is {0}_code; have the program that wrote it write graph6, as "
    "plantri -g does",
    r"[\x01-\x7f]?[\x00-\x08]": "is binary, perhaps planar_code; have the program that wrote it "
    "write graph6, as plantri -g does",
    r"Graph \d+|n=\d+|\d+\s*:|\d+ [a-z]+(,[a-z]+)+$": f"is an adjacency list; {_AT_THE_SOURCE}",
    r"[\[(]*\d[\d\s,;()\[\]{}]*$": f"is an adjacency list, edge list or matrix; {_AT_THE_SOURCE}",
}


class Block(NamedTuple):
    lines: bytes
    """A graph on each, in the characters of graph6 and sparse6, though perhaps malformed."""
    numbers: Sequence[int]
    """For each, the line at which it begins, or its number in a binary file."""
    unit: str = "line"
    """What the numbers count: "line" or "graph"."""
    whole: Sequence[bytes] | None = None
    """What `check` prints for each, without a newline, if that is more than the graph."""


def open_graphs(file: str) -> io.BufferedReader:
    """``-`` is standard input."""
    try:
        return open(0 if file == "-" else file, "rb", closefd=file != "-")
    except OSError as error:
        raise BadInput(f"cannot read {file}: {error.strerror}") from None


def numbered_lines(file: str) -> Iterator[tuple[int, str]]:
    """Those that are not empty."""
    with open_graphs(file) as stream:
        lines = (line for block in read_lines(stream, file) for line in block.splitlines())
        yield from ((number, text) for number, text in enumerate(map(graph_text, lines), 1) if text)


def malformed(name: str, place: str, text: str, error: ValueError) -> BadInput:
    kind = other_format(text)
    return BadInput(f"{name}, {place}: {f'this {kind}' if kind else error}")


def read_graph_blocks(
    stream: io.BufferedReader, name: str, must_end: bool = False
) -> Iterator[Block]:
    """The graphs as they arrive, up to any fault. With ``must_end``, the last line of a text needs
    its newline."""
    return graphs_in_lines(read_lines(stream, name, must_end), name)


def graphs_in_lines(texts: Iterable[bytes], name: str) -> Iterator[Block]:
    """Each text is whole lines."""
    first = 1
    for text in texts:
        if count := _count_bare_lines(text):
            yield Block(text, range(first, first + count))
        else:
            yield from _cleaned(text, first, name)
        first += count or text.count(b"\n")


def _count_bare_lines(text: bytes) -> int:
    """0 unless each line has some characters of a graph, and no others."""
    ends = text.translate(None, _IN_A_GRAPH)
    width = text.find(b"\n") + 1
    if width < 2 or ends != b"\n" * len(ends):
        return 0
    return len(ends) if text[width - 1 :: width] == ends or b"\n\n" not in text else 0


def _cleaned(text: bytes, first: int, name: str) -> Iterator[Block]:
    lines, numbers, fault = [], [], None
    for number, line in enumerate(text.rstrip().split(b"\n"), first):
        if graph := line and graph_text(line):
            try:
                graph6.check_characters(graph)
            except ValueError as error:
                fault = malformed(name, f"line {number}", graph, error)
                break
            lines.append(graph + "\n")
            numbers.append(number)
    if lines:
        yield Block("".join(lines).encode(), numbers)
    if fault:
        raise fault


def read_lines(stream: io.BufferedReader, name: str, must_end: bool = False) -> Iterator[bytes]:
    """Blocks of whole lines in UTF-8, each of which ends with a newline alone."""
    rest = b""
    for block in _with_newlines(_in_utf8(read_blocks(stream, name))):
        whole, newline, end = block.rpartition(b"\n")
        if len(rest) + (block.index(b"\n") if newline else len(block)) > LONGEST_LINE:
            kind = other_format(rest[:100].decode(errors="replace"))
            raise BadInput(f"{name} {kind or 'has a line of over 16 MB, which is the limit'}")
        if newline:
            yield rest + whole + newline
            rest = b""
        rest += end
    if rest and must_end:
        raise BadInput(f"{name} stops in the middle of a graph")
    if rest:
        yield rest + b"\n"


def _in_utf8(blocks: Iterator[bytes]) -> Iterator[bytes]:
    start = b""
    while len(start) < 4 and (block := next(blocks, b"")):
        start += block
    encoding = detect_encoding(start)
    if encoding == "utf-8-sig":
        return chain([start], blocks)
    return map(str.encode, codecs.iterdecode(chain([start], blocks), encoding, "replace"))


def _with_newlines(blocks: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for block in blocks:
        rest = block.removeprefix(b"\n") if after_return else block
        yield rest.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in rest else rest
        after_return = block.endswith(b"\r")


def graph_text(line: bytes) -> str:
    """Empty for a line that holds no graph, such as nauty's remarks on standard error."""
    text = graph6.strip(line.decode(errors="replace"))
    return "" if re.match(r">[AZ] ", text) else text


def other_format(text: str) -> str | None:
    """What a line that is no graph seems to be, and what to do about it."""
    for pattern, words in _OTHER_FORMATS.items():
        if match := re.match(pattern, text[:200]):
            return words.format(*match.groups())
    return None
