"""Checks the names of a family's functions. A test under a slightly wrong name is never asked."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from earsearch.errors import BadInput, warn
from earsearch.families.helpers import find_helpers
from earsearch.families.python_file import TESTS, load_family
from earsearch.formats.textfile import read_text
from earsearch.properties import PROPERTIES


def _functions(path: str, source: str) -> list[str]:
    pattern = r"^\w[\w *]*[ *](\w+)\(" if path.endswith(".c") else r"^def (\w+)"
    return re.findall(pattern, source, re.MULTILINE)


def functions_among(
    path: str, params: tuple[tuple[str, str], ...], names: Iterable[str]
) -> list[str]:
    """It runs a file in Python, which may import a function. In C a macro may make one, so the
    compiler is asked of each name that does not plainly take one argument."""
    helpers = find_helpers(Path(path), source := read_text(Path(path)))
    if path.endswith(".py"):
        offered = load_family(path, source, params, helpers).invariants
        return [name for name in names if callable(offered.get(name))]
    from earsearch.families.c_file import compile_family

    def compiles(name: str) -> bool:
        with suppress(BadInput):
            return bool(compile_family(os.path.realpath(path), source, params, helpers, (name,)))
        return False

    code = re.sub(r"(?s)/\*.*?\*/|//[^\n]*", "", "\n".join([source, *dict(helpers).values()]))
    written = (name for name in names if re.search(rf"\b{name}\b", code))
    return [n for n in written if re.search(rf"\b{n}\s*\([^,()]*\)", code) or compiles(n)]


def lacks_function(path: str) -> str:
    own = _functions(path, read_text(Path(path)))
    return f"{os.path.basename(path)} has no such function" + f", only {', '.join(own)}" * bool(own)


def warn_of_clashes(path: str, asked: Collection[str]) -> None:
    file = os.path.basename(path)
    for name in _functions(path, read_text(Path(path))):
        if name in asked and PROPERTIES[name].is_reserved:
            warn(f"{file}: {name} in an expression is the built-in property, not this file's")


def check_names(path: str, source: str, tests: Collection[str], own: Collection[str]) -> None:
    """The file defines ``tests``, and the question names ``own``."""
    file, prefix = os.path.basename(path), "earsearch_" * path.endswith(".c")
    if not tests and not own:
        names = ", ".join(prefix + test for test in TESTS if not prefix or test != "contains")
        raise BadInput(f"{file} defines none of {names}, and no expression names a function of it")
    missing = [test for test in TESTS if test not in tests]
    for name in _functions(path, source):
        near = get_close_matches(name.lower().removeprefix("earsearch_"), missing, 1, cutoff=0.8)
        if near and name.removeprefix(prefix) not in {*tests, *own} and source.count(name) == 1:
            warn(f"{file}: {name}() is never called; if it is a test, name it {prefix}{near[0]}")
