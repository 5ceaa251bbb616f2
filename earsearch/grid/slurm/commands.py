"""Calls the commands of Slurm."""

from __future__ import annotations

import os
import subprocess
import time

from earsearch.errors import EarsearchError


class Refused(EarsearchError):
    """A command of Slurm failed. The message is its own."""


def call(*words: str, seconds: float = 300) -> str:
    # A user's defaults for squeue would hide jobs, and this job's settings would reach the next.
    inherited = ("SQUEUE_", "SINFO_", "SLURM_JOB_", "SLURM_MEM_", "SLURM_ARRAY_")
    env = {name: value for name, value in os.environ.items() if not name.startswith(inherited)}
    try:
        done = subprocess.run(
            words, env=env, capture_output=True, stdin=subprocess.DEVNULL, timeout=seconds
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Refused(f"{words[0]} does not answer: {error}") from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().splitlines()
        raise Refused("; ".join(said[-2:]) or f"{words[0]} exited with {done.returncode}")
    return os.fsdecode(done.stdout)


def say(message: str) -> None:
    print(time.strftime("%Y-%m-%d %H:%M:%S"), message, flush=True)
