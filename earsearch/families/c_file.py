"""A user's family in a C file, compiled against `earsearch_family.h`."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from earsearch.errors import BadInput, warn
from earsearch.families.c_compiler import compile_library
from earsearch.families.helpers import Helpers


@cache
def compile_family(
    file: str,
    source: str,
    params: tuple[tuple[str, str], ...],
    helpers: Helpers,
    invariants: tuple[str, ...],
) -> str:
    """The path of a shared library that lasts as long as this process."""
    path = Path(file)
    for name, _ in params:
        if not any(name in text for _, text in (("", source), *helpers)):
            raise BadInput(f"unknown parameter {name!r}: {path.name} does not mention it")
    # The function may be static and of any integer type. `|` refuses the other types.
    wrappers = "".join(
        f"\nint64_t earsearch_value_of_{name}(const earsearch_graph *g) {{ return {name}(g) | 0; }}"
        for name in invariants
    )
    flags = [
        *("-Werror=implicit-function-declaration", "-Wreturn-type"),
        *("-I", str(path.parent), "-include", "earsearch_family.h"),
        *(f"-D{name}={value}" for name, value in params),
    ]
    made, said = compile_library({path.name: source + wrappers, **dict(helpers)}, flags)
    if not made:
        raise BadInput(f"{path.name} does not compile:\n{said}")
    # A redefinition would silently replace the value that the user gave.
    for name, _ in params:
        if f'"{name}" redefined' in said or f"'{name}' macro redefined" in said:
            raise BadInput(
                f"{path.name} overrides --param {name}; put its default in #ifndef {name}"
            )
    for place in re.findall(r"(\S+:\d+):\d+: .*\[-Wreturn-type\]", said):
        warn(f"a function can end at {place} without a return, and then its answer is arbitrary")
    return made
