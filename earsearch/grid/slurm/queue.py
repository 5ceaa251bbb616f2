"""Asks Slurm about a campaign's jobs, which it knows by their name and their folder."""

from __future__ import annotations

import os
import subprocess
from contextlib import suppress
from typing import NamedTuple

from earsearch.campaign.folder import Folder
from earsearch.campaign.manifest import Manifest
from earsearch.errors import EarsearchError

PENDING, COMPLETING = "PENDING", "COMPLETING"


class Refused(EarsearchError):
    """A command of Slurm failed. The message is its own."""


class Entry(NamedTuple):
    id: str
    """ARRAY_INDEX for a task."""
    state: str
    reason: str

    @property
    def is_task(self) -> bool:
        return "_" in self.id

    @property
    def is_held(self) -> bool:
        return self.state == PENDING and "held" in self.reason.lower()


def short_id(manifest: Manifest) -> str:
    return manifest.id[:8]


def job_name(manifest: Manifest) -> str:
    return f"earsearch-{short_id(manifest)}"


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


def read_queue(folder: Folder, manifest: Manifest, seconds: float = 300) -> list[Entry]:
    """The jobs that have not ended. Those of a copy of the folder are left out."""
    words = ("--noheader", "--array", "--all", f"--name={job_name(manifest)}")
    entries = []
    for line in call("squeue", *words, "--format=%i|%T|%r|%Z", seconds=seconds).splitlines():
        fields = line.split("|", 3)
        if len(fields) < 4:
            raise Refused(f"squeue printed {line!r}, which we cannot read")
        with suppress(OSError):
            if os.path.samefile(fields[3], folder.root):
                entries.append(Entry(*fields[:3]))
    return entries
