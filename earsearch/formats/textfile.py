"""Reads text as people save it: in UTF-8, UTF-16 or UTF-32, with any mark and line endings."""

from __future__ import annotations

import codecs
import io
from pathlib import Path

from earsearch.errors import BadInput
from earsearch.formats.foreign import refuse_foreign


def detect_encoding(start: bytes) -> str:
    """The encoding of a file that begins with a byte-order mark or an ASCII character."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if len(start) >= 2 and (start[0] == 0) != (start[1] == 0):
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from None
    refuse_foreign(data, str(path))
    try:
        text = data.decode(detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BadInput(
            f"{path}, line {line}: this is not UTF-8 or UTF-16 text; save the file as UTF-8"
        ) from None
    return io.StringIO(text.lstrip("\ufeff"), newline=None).read()
