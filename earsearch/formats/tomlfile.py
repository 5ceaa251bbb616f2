"""Reads the TOML files that users write, and checks their keys."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from types import UnionType
from typing import Any, get_args

from earsearch.errors import BadInput, unknown
from earsearch.formats.textfile import read_text

_TRUTHS = {"true": True, "false": False}
_KINDS = {
    int: "a whole number",
    float: "a number",
    str: "text in quotes",
    bool: "true or false",
    list: "a list of texts",
    dict: "a table",
}


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        hint = "; replace its curly quotes with straight ones" * ("\u201c" in text)
        raise BadInput(f"{path} is not valid TOML: {error}{hint}") from None


def check_table(
    table: dict[str, Any], kinds: Mapping[str, type | UnionType], place: str
) -> dict[str, Any]:
    """Returns the table with its keys in lower case, if each is known and has a value of its kind.

    A number or a truth value in quotes means the same as without them.
    """
    checked: dict[str, Any] = {}
    for name, value in table.items():
        key = name.lower()
        if key not in kinds:
            raise BadInput(f"{place}: {unknown('key', name, kinds)}")
        if key in checked:
            raise BadInput(f"{place}: the key {key!r} is given twice")
        allowed = get_args(kinds[key]) or (kinds[key],)
        checked[key] = _unquoted(value) if isinstance(value, str) and str not in allowed else value
        mixed = isinstance(value, list) and not all(isinstance(item, str) for item in value)
        if type(checked[key]) not in allowed or mixed:
            wanted = " or ".join(_KINDS[kind] for kind in allowed)
            raise BadInput(f"{place}: {key} takes {wanted}, not {value!r}")
    return checked


def _unquoted(text: str) -> object:
    word = text.strip().lower()
    return int(word) if re.fullmatch(r"[-+]?[0-9]{1,18}", word) else _TRUTHS.get(word, text)
