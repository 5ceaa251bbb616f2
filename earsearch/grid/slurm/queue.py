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
_FORMAT = "%i\t%T\t%r\t%E\t%l\t%a\t%v\t%f\t%P\t%q\t%Z"


class Entry(NamedTuple):
    id: str
    """ARRAY_INDEX for a task."""
    state: str
    reason: str
    dependency: str
    limit: str
    account: str
    reservation: str
    constraint: str
    partition: str
    qos: str
    folder: str
    cluster: str
    """Empty unless squeue was told which to ask."""

    @property
    def job(self) -> str:
        """The id of a task's whole array."""
        return self.id.partition("_")[0]

    @property
    def awaited(self) -> list[str]:
        return re.findall(r":(\d+)", self.dependency)

    @property
    def minutes(self) -> int:
        """Its time limit. Slurm takes a year for none."""
        parts = re.fullmatch(r"(?:(\d+)-)?(?:(\d+):)?(\d+):\d+", self.limit)
        days, hours, minutes = (int(n or 0) for n in parts.groups()) if parts else (365, 0, 0)
        return (24 * days + hours) * 60 + minutes

    @property
    def is_task(self) -> bool:
        return "_" in self.id

    @property
    def is_held(self) -> bool:
        return self.state == PENDING and "held" in self.reason.lower()

    @property
    def can_never_start(self) -> bool:
        """By default, Slurm takes a job that is past a limit, and lets it wait."""
        return bool(re.search(r"Partition(Config|TimeLimit)|(Duration|Minutes)PerJob", self.reason))


def short_id(manifest: Manifest) -> str:
    return manifest.id[:8]


def job_name(manifest: Manifest) -> str:
    return f"earsearch-{short_id(manifest)}"


def own_cores() -> int:
    """Those that Slurm has given to the job that asks."""
    return int(os.environ.get("SLURM_CPUS_ON_NODE", 1))


def on_cluster(cluster: str) -> list[str]:
    """Naming a cluster takes Slurm's database, so we do it only where we must."""
    return [f"--clusters={cluster}"] if cluster else []


def read_queue(
    folder: Folder, manifest: Manifest, cluster: str, user: int, seconds: float = 120
) -> list[Entry]:
    """The jobs that have not ended. Those of a copy of the folder are left out."""
    entries = []
    for entry in squeue(cluster, user, f"--name={job_name(manifest)}", seconds):
        with suppress(OSError):
            if os.path.samefile(entry.folder, folder.root):
                entries.append(entry)
    return entries


def squeue(cluster: str, user: int, which: str, seconds: float = 120) -> list[Entry]:
    words = (*on_cluster(cluster), "--array", "--all", f"--user={user}", which)
    entries = []
    for line in call("squeue", *words, f"--format={_FORMAT}", seconds=seconds).splitlines():
        fields = ["" if field == "(null)" else field for field in line.split("\t")]
        if line.startswith("CLUSTER: "):
            cluster = line.removeprefix("CLUSTER: ")
        elif line and not line.startswith("JOBID"):
            if len(fields) != _FORMAT.count("%"):
                raise Refused(f"squeue printed {line!r}, which we cannot read")
            entries.append(Entry._make([*fields, cluster]))
    return entries


def setting(config: str, name: str) -> str:
    """From what `scontrol show config` prints."""
    if not (match := re.search(rf"^{name}\s*=\s*(\S+)", config, re.MULTILINE)):
        raise Refused(f"`scontrol show config` does not give {name}")
    return match[1]
