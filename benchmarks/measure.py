"""Runs a whole process and measures it."""

from __future__ import annotations

import os
import resource
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

EARSEARCH = str(Path(sys.executable).with_name("earsearch"))


def nauty(name: str) -> str:
    """Debian's programs have a prefix, and are older than those that a user installs."""
    return shutil.which(name) or f"nauty-{name}"


GENG = nauty("geng")


class Cost(NamedTuple):
    cpu_seconds: float
    wall_seconds: float
    memory_mb: float
    output: str


class TooSlow(Exception):
    pass


def measure(
    *words: object,
    count_lines: bool = False,
    path: str = "",
    cwd: Path | None = None,
    cpu_limit: int = 0,
    may_fail: bool = False,
) -> Cost:
    """The output is both streams, or with ``count_lines`` the number of lines sent to a pipe."""
    # An installed package has its bytecode, so a checkout may keep it too.
    ignored = ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED", "EARSEARCH_DB")
    env = {name: value for name, value in os.environ.items() if name not in ignored}
    with tempfile.TemporaryFile("w+") as text:
        start = time.monotonic()
        process = subprocess.Popen(
            list(map(str, words)),
            stdout=subprocess.PIPE if count_lines else text,
            stderr=text,
            cwd=cwd,
            env={**env, "EARSEARCH_PATH": path},
        )
        if cpu_limit:
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (cpu_limit, cpu_limit))
        lines = subprocess.check_output(["wc", "-l"], stdin=process.stdout) if count_lines else b""
        _, process.returncode, usage = os.wait4(process.pid, 0)
        wall = time.monotonic() - start
        text.seek(0)
        output = text.read()
    if cpu_limit and process.returncode == signal.SIGKILL:
        raise TooSlow
    if process.returncode and not may_fail:
        sys.exit(f"{' '.join(map(str, words))} failed:\n{output}")
    cpu = usage.ru_utime + usage.ru_stime
    return Cost(cpu, wall, usage.ru_maxrss / 1024, lines.decode() or output)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


class Target(NamedTuple):
    search: str
    graphs: int | None = None
    """The count, if it is known from elsewhere."""
    units: float | None = None


def unit_seconds(repeat: int = 2) -> float:
    return min(measure(GENG, "-Cu", 10).cpu_seconds for _ in range(repeat))


def count_graphs(target: Target, repeat: int) -> tuple[int, float]:
    """The count and the least CPU of `earsearch run` on one core."""
    words = (EARSEARCH, "run", *shlex.split(target.search), "--count", "--workers", 1)
    cost = min(measure(*words) for _ in range(repeat))
    graphs = int(next(line for line in cost.output.splitlines() if line.isdigit()))
    if target.graphs not in (None, graphs):
        sys.exit(f"{target.search} counts {graphs} graphs, and not {target.graphs}")
    return graphs, cost.cpu_seconds


def race_in_units(targets: Iterable[Target], repeat: int) -> None:
    unit = unit_seconds()
    print(f"A unit is {unit:.2f} s.")
    heading("earsearch run", "graphs", "units", "target")
    for target in targets:
        graphs, seconds = count_graphs(target, repeat)
        verdict = target.units and f"{target.units:g}" + ", MISSED" * (
            seconds / unit > target.units
        )
        row(f"`{target.search}`", graphs, f"{seconds / unit:.2f}", verdict or "")
