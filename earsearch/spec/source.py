"""Checks `--from` and `--generator`."""

from __future__ import annotations

import os
import re
import shlex
import shutil
from typing import Any

from earsearch.errors import BadInput
from earsearch.formats import values
from earsearch.searches.source import PART, PARTS, Source

_FOR_A_SHELL = r"[|;&<]|\|\||&&|[12&]?>>?(&[12]|/\S+)?"


def read_source(files: Any, command: Any, has_orders: bool) -> Source:
    if files is not None and command is not None:
        raise BadInput("--from and --generator exclude each other")
    if command is not None:
        return Source(command=_checked(split_command(command)), has_orders=has_orders)
    listed = files if isinstance(files, list | tuple) else [files]
    if not (names := tuple(values.path(file, "--from") for file in listed)):
        raise BadInput("--from needs a file")
    seen = set()
    for name in names:
        if name != "-" and (os.path.isdir(name) or not os.path.exists(name)):
            cause = "it is a folder" if os.path.isdir(name) else "No such file or directory"
            raise BadInput(f"cannot read {name}: {cause}")
        if (place := os.path.realpath(name)) in seen:
            raise BadInput(f"--from names {name} twice, so its graphs would be counted twice")
        seen.add(place)
    return Source(files=names, has_orders=has_orders)


def split_command(command: Any) -> list[str]:
    if isinstance(command, list | tuple):
        return [values.path(word, "--generator") for word in command]
    try:
        return shlex.split(values.path(command, "--generator"))
    except ValueError as error:
        raise BadInput(f"--generator cannot be split into words: {str(error).lower()}") from None


def _checked(words: list[str]) -> tuple[str, ...]:
    if not words:
        raise BadInput("--generator takes a command, such as 'plantri -g 18 {part}/{parts}'")
    for word in words:
        if re.fullmatch(_FOR_A_SHELL, word):
            raise BadInput(
                f"no shell sees the command of --generator, so {word} would be an argument. "
                "Write a script, with `set -o pipefail` if it has a pipe"
            )
        if (other := re.fullmatch(r"\{\w*\}/\{\w*\}", word)) and word != f"{PART}/{PARTS}":
            raise BadInput(f"--generator splits its work by {PART}/{PARTS}, not by {other[0]}")
    has = [any(mark in word for word in words[1:]) for mark in (PART, PARTS)]
    if has[0] != has[1]:
        raise BadInput(
            f"--generator needs both {PART} and {PARTS}, or neither. earsearch chooses the number "
            "of parts, and --jobs sets it for a campaign"
        )
    program = os.path.expanduser(words[0])
    if not shutil.which(program):
        cause = "is not executable" if "/" in program else f"is not on the PATH; write ./{program}"
        cause = cause if os.path.isfile(program) else "was not found"
        raise BadInput(f"the generator {words[0]} {cause}")
    return program, *words[1:]
