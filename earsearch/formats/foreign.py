"""Files that people bring in place of the one that they mean, known by their first bytes."""

from __future__ import annotations

import re

from earsearch.errors import BadInput

_UNPACK = "unpack it first"
_KINDS = {
    rb"PK\x03\x04": f"a zip archive; {_UNPACK}",
    rb"7z\xbc\xaf": f"a 7z archive; {_UNPACK}",
    rb"\x28\xb5\x2f\xfd": f"compressed with zstd; {_UNPACK}",
    rb"\x1f\x8b|\xfd7zXZ\x00|BZh[1-9]1AY": f"still compressed; {_UNPACK}",
    rb"(?s:.{257})ustar[\x00 ]": f"a tar archive; {_UNPACK}, or pipe in the output of tar -xOf",
    rb"version https://git-lfs": "a Git LFS pointer, not the file itself; use git lfs pull",
    rb"(?i:\s*<(!doctype html|html))": "a web page; download the raw file that it shows",
}
_UNREAD = "in a form that is not read; get it as graph6 from its source"
"""No converter is named, since one for a similar dialect builds another graph without a word."""
_OTHER_FORMATS = {
    r">>\w+_code|[\x01-\x7f]?[\x00-\x08]": "is binary data, where text should be",
    r"Graph \d+|n=\d+|\d+\s*:|\d+ [a-z]+(,[a-z]+)+$": f"is an adjacency list {_UNREAD}",
    r"[\[(]*\d[\d\s,;()\[\]{}]*$": f"is an adjacency list, edge list or matrix {_UNREAD}",
}


def refuse_foreign(start: bytes, name: str) -> None:
    for mark, kind in _KINDS.items():
        if re.match(mark, start[:512]):
            raise BadInput(f"{name} is {kind}")


def other_format(text: str) -> str | None:
    """What a line that is no graph seems to be, and what to do about it."""
    for pattern, words in _OTHER_FORMATS.items():
        if re.match(pattern, text[:200]):
            return words
    return None
