"""Runs the C compiler, for a family or for formulas."""

from __future__ import annotations

import atexit
import os
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from earsearch.errors import EarsearchError
from earsearch.formats.resources import PACKAGE


def compile_library(files: Mapping[str, str], flags: Iterable[str]) -> tuple[str | None, str]:
    """Compiles the first of the files. Returns the path of a shared library that lasts as long as
    this process, or else None, and what the compiler said."""
    folder = Path(tempfile.mkdtemp(prefix="earsearch-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    # No -march=native: the library travels to other machines.
    command = [
        *shlex.split(os.environ.get("CC") or "cc"),
        *("-O2", "-shared", "-fPIC", "-I", str(PACKAGE / "kernel" / "src"), *flags),
        *(f"./{next(iter(files))}", "-o", "made.so", "-lm"),
    ]
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    except OSError:
        raise EarsearchError(
            f"there is no C compiler, since {command[0]!r} does not run; "
            "install one or name it in CC"
        ) from None
    return None if done.returncode else str(folder / "made.so"), done.stderr.strip()
