"""Asks Slurm about a campaign's jobs, which it knows by their name and their folder."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from typing import NamedTuple

from earsearch.campaign.folder import Folder
from earsearch.campaign.manifest import Manifest
from earsearch.grid.slurm.commands import Refused, call

PENDING, COMPLETING = "PENDING", "COMPLETING"


class Entry(NamedTuple):
    id: str
    """ARRAY_INDEX for a task."""
    state: str
    reason: str
    dependency: str

    @property
    def job(self) -> str:
        """The id of a task's whole array."""
        return self.id.partition("_")[0]

    @property
    def awaited(self) -> list[str]:
        return re.findall(r":(\d+)", self.dependency)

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


def read_queue(folder: Folder, manifest: Manifest, seconds: float = 120) -> list[Entry]:
    """The jobs that have not ended. Those of a copy of the folder are left out."""
    words = ("--noheader", "--array", "--all", f"--name={job_name(manifest)}")
    entries = []
    for line in call("squeue", *words, "--format=%i|%T|%r|%E|%Z", seconds=seconds).splitlines():
        fields = line.split("|", 4)
        if len(fields) < 5:
            raise Refused(f"squeue printed {line!r}, which we cannot read")
        with suppress(OSError):
            if os.path.samefile(fields[4], folder.root):
                entries.append(Entry(*fields[:4]))
    return entries
