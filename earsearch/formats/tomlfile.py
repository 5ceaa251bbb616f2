"""Reads the TOML files that users write, and checks their keys."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from types import UnionType
from typing import Any, get_args

from earsearch.errors import BadInput, unknown
from earsearch.formats.textfile import read_text
from earsearch.formats.values import TRUTHS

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
        raise BadInput(f"{path} is not valid TOML: {error}{_hint(text, str(error))}") from None


def _hint(text: str, error: str) -> str:
    """Word processors and web pages put in characters that only look like the plain ones."""
    place = re.search(r"line (\d+), column (\d+)", error)
    line = text.split("\n")[int(place[1]) - 1] if place else ""
    character = line[int(place[2]) - 1 :][:1] if place else ""
    if character.isascii() and not re.search("[\u201d\u2019]", line):
        return ""
    if character.isascii() or character in "\u201c\u201d\u2018\u2019":
        return "; replace its curly quotes with straight ones"
    name = unicodedata.name(character, "character").lower()
    return f"; there stands a {name} (U+{ord(character):04X}), so type that place anew"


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
    return int(word) if re.fullmatch(r"[-+]?[0-9]{1,18}", word) else TRUTHS.get(word, text)
