"""Tells text from binary data, and turns text in any encoding into whole lines."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from earsearch.errors import BadInput
from earsearch.formats.foreign import other_format
from earsearch.formats.textfile import detect_encoding

LONGEST_LINE = 1 << 24
"""In bytes, which graph6 reaches at about 14,000 vertices."""
_START = 16
"""The bytes that tell UTF-16 without a mark from binary data."""


def look_for_binary(blocks: Iterator[bytes]) -> tuple[bool, Iterator[bytes]]:
    """Whether they are in a binary code, and all the blocks again."""
    start = b""
    while _is_too_short(start) and (block := next(blocks, b"")):
        start += block
    return _is_binary(start), chain([start] if start else [], blocks)


def _is_too_short(start: bytes) -> bool:
    """To tell, as a part of a header or of the first list of neighbours is."""
    if len(start) < _START and (len(start) < 4 or b"\0" in start or start[:2] == b">>"):
        return True
    return b"\0" not in start and len(set(start[:256])) == len(start) and max(start) == start[0]


def _is_binary(start: bytes) -> bool:
    """Without a header, an order is followed by numbers up to it, and then by a zero."""
    if re.match(rb">>\w+_code|[\x01-\x08]", start):
        return True
    head, zero, _ = start[:256].partition(b"\0")
    encoding = detect_encoding(start)
    if encoding in ("utf-16-le", "utf-16-be"):
        return not re.fullmatch(r"[\t-\r -~]+", start[:_START].decode(encoding, "ignore"))
    return encoding == "utf-8-sig" and bool(zero) and max(head, default=0) == start[0]


def read_lines(blocks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Blocks of lines in UTF-8 that end with a newline alone, and then any line that lacks it."""
    rest = b""
    for block in _with_newlines(_in_utf8(blocks)):
        whole, newline, end = block.rpartition(b"\n")
        if len(rest) + (block.index(b"\n") if newline else len(block)) > LONGEST_LINE:
            kind = other_format(rest[:100].decode(errors="replace"))
            raise BadInput(f"{name} {kind or 'has a line of over 16 MB, which is the limit'}")
        if newline:
            yield rest + whole + newline
            rest = b""
        rest += end
    if rest:
        yield rest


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
