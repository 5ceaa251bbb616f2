"""Calls the commands of Slurm, any of which may fail."""

from __future__ import annotations

import os
import re
import subprocess
import time
from collections.abc import Callable
from typing import TypeVar

from earsearch.errors import EarsearchError

PATIENCE_SECONDS = 600
LONGEST_PAUSE_SECONDS = 60
_NO_ANSWER = re.compile(
    r"timed out|Unable to (contact|connect)|Zero Bytes|Connection (refused|reset)|Communication "
    r"|Message (send|receive) failure|Rate limit|temporarily|try again later|standby mode"
    r"|authentication error|Unexpected missing socket|MaxJobCount",
    re.IGNORECASE,
)
T = TypeVar("T")


class Refused(EarsearchError):
    """A command of Slurm failed. The message is all that it said."""

    @property
    def is_about_room(self) -> bool:
        """Whether a limit on submitted jobs is reached."""
        return "SubmitJob" in str(self)


class Unanswered(Refused):
    """Slurm is busy or away. It may have done what it was asked all the same."""


def call(*words: str, seconds: float = 120, with_remarks: bool = False) -> str:
    """Returns its output, and if wanted what it wrote to standard error."""
    # A user's defaults for squeue would hide jobs, and this job's settings would reach the next.
    inherited = ("SQUEUE_", "SINFO_", "SLURM_JOB_", "SLURM_MEM_", "SLURM_ARRAY_")
    env = {name: value for name, value in os.environ.items() if not name.startswith(inherited)}
    try:
        done = subprocess.run(
            words, env=env, capture_output=True, stdin=subprocess.DEVNULL, timeout=seconds
        )
    except subprocess.TimeoutExpired:
        raise Unanswered(f"{words[0]} gave no answer in {seconds:g} s") from None
    except OSError as error:
        raise Refused(f"{words[0]} cannot be run: {error.strerror}") from None
    if not done.returncode:
        return os.fsdecode(done.stdout + done.stderr * with_remarks)
    said = (done.stdout + done.stderr).decode(errors="replace").strip()
    kind = Unanswered if _NO_ANSWER.search(said) or not said else Refused
    raise kind(said or f"{words[0]} exited with {done.returncode}")


def patiently(action: Callable[[], T], refusals: float = 4) -> T:
    """Tries again after ever longer pauses, until Slurm has refused that often or time is up."""
    deadline, pause = time.monotonic() + PATIENCE_SECONDS, 1
    while True:
        try:
            return action()
        except Refused as error:
            refusals -= not isinstance(error, Unanswered)
            if refusals <= 0 or time.monotonic() + pause > deadline:
                raise
            say(f"trying again in {pause} s, after: {error}")
        time.sleep(pause)
        pause = min(2 * pause, LONGEST_PAUSE_SECONDS)


def say(message: str) -> None:
    print(time.strftime("%Y-%m-%d %H:%M:%S"), message, flush=True)
