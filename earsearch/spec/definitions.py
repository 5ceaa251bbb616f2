"""The definitions of ``--define``, given one by one or in files."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from earsearch.errors import BadInput
from earsearch.expressions.definitions import read_definition
from earsearch.expressions.syntax import QUOTED
from earsearch.formats.textfile import read_text

MOST_DEFINITIONS = 200


def read_definitions(given: Iterable[str]) -> list[str]:
    """Each as text that needs no file."""
    found: dict[str, str] = {}
    for place, text in (line for one in given for line in _lines(one)):
        try:
            name, _, body = read_definition(text)
            body.syntax  # noqa: B018 (which may refuse it)
            if found.setdefault(name, body.text) != body.text:
                raise BadInput(f"{name} is defined twice")
            if len(found) > MOST_DEFINITIONS:
                raise BadInput(f"the limit is {MOST_DEFINITIONS} definitions")
        except BadInput as error:
            raise BadInput(f"{place}{error}") from None
    return list(found.values())


def _lines(given: str) -> Iterator[tuple[str, str]]:
    """Each with its place in a file, for a message."""
    if not given.startswith("@"):
        yield "", given
        return
    lines = read_text(Path(given[1:]).expanduser()).split("\n")
    texts = [re.sub(rf"({QUOTED})|#.*", lambda m: m[1] or "", line).strip() for line in lines]
    if not any(texts):
        raise BadInput(f"{given[1:]} has no definition")
    yield from ((f"{given[1:]}, line {n}: ", text) for n, text in enumerate(texts, 1) if text)
