"""A user's family in a C file, compiled against `earsearch_family.h`."""

from __future__ import annotations

import atexit
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

from earsearch.errors import BadInput, EarsearchError, warn
from earsearch.families.helpers import Helpers
from earsearch.formats.resources import PACKAGE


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
    folder = Path(tempfile.mkdtemp(prefix="earsearch-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    copy = folder / path.name
    # The function may be static and of any integer type. `|` refuses the other types.
    wrappers = "".join(
        f"\nint64_t earsearch_value_of_{name}(const earsearch_graph *g) {{ return {name}(g) | 0; }}"
        for name in invariants
    )
    for name, text in ((path.name, source + wrappers), *helpers):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    # No -march=native: the library travels to other machines.
    command = [
        *shlex.split(os.environ.get("CC") or "cc"),
        *("-O2", "-shared", "-fPIC", "-Werror=implicit-function-declaration", "-Wreturn-type"),
        *("-I", str(PACKAGE / "kernel" / "src"), "-I", str(path.parent)),
        *("-include", "earsearch_family.h"),
        *(f"-D{name}={value}" for name, value in params),
        *(f"./{copy.name}", "-o", "family.so", "-lm"),
    ]
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    except OSError:
        raise EarsearchError(
            f"a family in C needs a C compiler, and {command[0]!r} does not run; "
            "install one or name it in CC"
        ) from None
    if done.returncode:
        raise BadInput(f"{path.name} does not compile:\n{done.stderr.strip()}")
    # A redefinition would silently replace the value that the user gave.
    for name, _ in params:
        if f'"{name}" redefined' in done.stderr or f"'{name}' macro redefined" in done.stderr:
            raise BadInput(
                f"{path.name} overrides --param {name}; put its default in #ifndef {name}"
            )
    for place in re.findall(r"(\S+:\d+):\d+: .*\[-Wreturn-type\]", done.stderr):
        warn(f"a function can end at {place} without a return, and then its answer is arbitrary")
    return str(folder / "family.so")
