"""Reads the values that a caller gave. Each reader takes the value and a name for it in errors."""

from __future__ import annotations

import operator
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from earsearch.errors import BadCall

TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def wrong(value: object, what: str, wanted: str) -> BadCall:
    return BadCall(f"{what} takes {wanted}, not {repr(value)[:200]}")


def is_truth(value: object) -> bool:
    """Python's own, or numpy's."""
    return type(value).__name__ in ("bool", "bool_")


def whole_number(value: Any, what: str) -> int:
    """Anything with ``__index__`` is an integer, and so are digits in quotes."""
    if isinstance(value, str) and re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", value):
        return int(value)
    if not is_truth(value):
        with suppress(TypeError):
            return operator.index(value)
    raise wrong(value, what, "a whole number")


def optional_number(value: Any, what: str) -> int | None:
    return None if value is None else whole_number(value, what)


def truth(value: Any, what: str) -> bool:
    """An integer means what it does in Python, and a word in quotes what it says."""
    if isinstance(value, str) and value.strip().lower() in TRUTHS:
        return TRUTHS[value.strip().lower()]
    with suppress(TypeError):
        return bool(value if is_truth(value) else operator.index(value))
    raise wrong(value, what, "true or false")


def text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise wrong(value, what, "text")
    return value


def path(value: Any, what: str) -> str:
    with suppress(TypeError):
        if "\0" not in (name := os.fsdecode(value)):
            return name
    raise wrong(value, what, "a name or a path")


def table(value: object, what: str) -> Mapping[str, object]:
    if not (isinstance(value, Mapping) and all(isinstance(key, str) for key in value)):
        raise wrong(value, what, "a dictionary of names and values")
    return value
