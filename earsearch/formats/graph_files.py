"""Files of graphs as people bring them: compressed, in any encoding, and with other lines."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain

from earsearch.errors import BadInput
from earsearch.formats import graph6
from earsearch.formats.compression import read_blocks
from earsearch.formats.textfile import detect_encoding

LONGEST_LINE = 1 << 24
"""In bytes, which graph6 reaches at about 14,000 vertices."""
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


def malformed(name: str, number: int, text: str, error: ValueError) -> BadInput:
    kind = other_format(text)
    return BadInput(f"{name}, line {number}: {f'this {kind}' if kind else error}")


def read_lines(stream: io.BufferedReader, name: str) -> Iterator[bytes]:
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
