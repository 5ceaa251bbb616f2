"""Finds what a generator needs besides its own file, which is all that travels to a node."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from contextlib import suppress

from earsearch.errors import BadInput
from earsearch.searches.source import Source

OLDEST_GLIBC = 28
"""The minor version on the oldest nodes of the ospool profile, which run EL 8."""
_ON_ANY_NODE = r"(lib(c|m|dl|rt|pthread|util)|ld-linux[\w-]*|linux-vdso)\.so"
_REMEDY = "`earsearch work` and Slurm may do; for a pool, {}name a container in the site profile"


def needs_of_generator(source: Source) -> list[str]:
    """Warnings. It refuses a command that no job could run."""
    name, *arguments = source.command
    warnings = []
    named = (one for word in arguments for one in (word, word.partition("=")[2]))
    for word in (one for one in named if os.path.isfile(one) and not one.isdecimal()):
        if not os.path.isabs(word):
            raise BadInput(
                f"only the program {name} travels with the jobs, and they would not find {word}. "
                "Make a script executable, with a first line #!, and name it first; or give the "
                "file's full path if every node can read it"
            )
        warnings.append(f"{word} is not copied: each node must have it, and it must not change")
    with open(path := shutil.which(name) or name, "rb") as file:
        code = file.read()
    if code.startswith(b"#!"):
        first = code.partition(b"\n")[0].decode(errors="replace").strip()
        lacking = f"{name} is a script ({first}), and a bare node may lack what it runs. "
        lacking += "Its jobs start in another folder, so it must name its files by full paths. "
        return [*warnings, lacking + _REMEDY.format("")]
    libraries = [one for one in _libraries(path) if not re.match(_ON_ANY_NODE, one)]
    glibc = max(map(int, re.findall(rb"\0GLIBC_2\.(\d+)(?=[.\0])", code)), default=0)
    if libraries := libraries + [f"glibc 2.{glibc}"] * (glibc > OLDEST_GLIBC):
        lacking = f"{name} needs {', '.join(libraries)}, which a bare node may lack. "
        warnings.append(lacking + _REMEDY.format("link it with -static, or "))
    return warnings


def _libraries(path: str) -> list[str]:
    with suppress(FileNotFoundError):  # where there is no ldd, the nodes are of another kind anyway
        said = subprocess.run(["ldd", path], capture_output=True, text=True).stdout
        return [os.path.basename(name) for name in re.findall(r"(?m)^\s*(\S+\.so\S*)", said)]
    return []
