"""Names for expressions: the user's, and those of the library."""

from __future__ import annotations

import keyword
import re
from functools import lru_cache
from typing import NamedTuple

from earsearch.errors import BadInput
from earsearch.expressions.syntax import Text, in_ascii
from earsearch.properties import PROPERTIES

CONSTANTS = ("inf", "true", "false")
_ARITHMETIC = ("min", "max", "abs", "floor", "ceil")
_FIXED = ("G", "V", "E", "N", "pairs", "subsets", "range", *CONSTANTS)
_HEAD = r"(?a)([A-Za-z_]\w*) ?(?:\(([\w ,]*)\))? ?:?=(?!=) ?"


class Definition(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    """Any definition may also be given a graph, as its last argument."""
    body: Text


def is_reserved(name: str) -> bool:
    """Any other name gives way to a user's function or definition."""
    return name in (*CONSTANTS, *_ARITHMETIC) or (
        name in PROPERTIES and PROPERTIES[name].is_reserved
    )


@lru_cache(maxsize=1024)
def read_definition(text: str) -> Definition:
    """
    >>> read_definition("local(v, G) = independence_number(G[N(v)])")[:2]
    ('local', ('v',))
    """
    if not (head := re.match(_HEAD, text := in_ascii(text))):
        raise BadInput(f"a definition is NAME = EXPR or NAME(v) = EXPR, and not {text!r}")
    names = [name.strip() for name in head[2].split(",")] if (head[2] or "").strip() else []
    names = names[:-1] if names[-1:] == ["G"] else names
    if is_reserved(head[1]):
        raise BadInput(f"{head[1]} is built in, and cannot be defined anew")
    for name in (head[1], *names):
        if not name.isidentifier() or keyword.iskeyword(name) or name in _FIXED:
            raise BadInput(f"in {text!r}: {name!r} cannot be a name here")
    if len({*names}) < len(names):
        raise BadInput(f"in {text!r}: two parameters have one name")
    return Definition(head[1], tuple(names), Text(text, head.end()))
