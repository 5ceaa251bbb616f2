"""Submits a steward's successor and its arrays."""

from __future__ import annotations

import os
import re

from earsearch.campaign.folder import BATCH_SCRIPT, Folder
from earsearch.campaign.ledger import Ledger
from earsearch.campaign.manifest import Manifest
from earsearch.grid.slurm.commands import Refused, call, say
from earsearch.grid.slurm.queue import job_name
from earsearch.grid.slurm.state import Settings, State
from earsearch.grid.slurm.tasks import Array


class Submitter:
    def __init__(
        self, folder: Folder, manifest: Manifest, settings: Settings, state: State
    ) -> None:
        self.folder, self.manifest, self.settings, self.state = folder, manifest, settings, state
        self.id = os.environ["SLURM_JOB_ID"]

    def submit(self, options: list[str], *arguments: str) -> str:
        for key in ("account", "partition", "qos", "reservation"):
            if value := os.environ.get(f"SLURM_JOB_{key.upper()}"):
                options = [*options, f"--{key}={value}"]
        name = f"--job-name={job_name(self.manifest)}"
        said = call("sbatch", "--parsable", name, *options, BATCH_SCRIPT, *arguments)
        if not (number := re.search(r"^(\d+)(;.*)?$", said, re.MULTILINE)):
            raise Refused(f"sbatch printed {said!r}, which names no job")
        return number[1]

    def submit_tasks(self, ledger: Ledger, jobs: list[int]) -> list[str]:
        """As many as Slurm takes. Its limits on a user cannot be read without its database, so an
        array that is refused is halved."""
        config, settings = call("scontrol", "show", "config"), self.settings
        most = min(settings.most_tasks or len(jobs), _number(config, "MaxJobCount") // 2)
        size, jobs, minutes = _number(config, "MaxArraySize"), jobs[:most], self._minutes()
        options = [f"--time={minutes}", f"--mem={settings.memory_mb * self.state.memory_factor}M"]
        # Each retry waits twice as long as the one before, so that an outage does not use them up.
        if failures := min(self.state.failures[str(job)] for job in jobs):
            options.append(f"--begin=now+{settings.retry_delay_seconds * 2 ** (failures - 1)}")
        accepted: list[str] = []
        refusal = Refused("this cluster allows no job arrays")
        while part := jobs[:size]:
            replays = [str(ledger.handovers.get(job, "new")) for job in part]
            array = Array(f"{self.id}-{len(accepted)}", part, replays, minutes)
            array.save(self.folder)
            own = [f"--array=0-{len(part) - 1}", f"--output={array.output('%a')}"]
            try:
                accepted.append(self.submit([*options, *own], "task", array.name))
            except Refused as error:
                array.discard(self.folder)
                size, refusal = len(part) // 2, error
                continue
            array._replace(id=accepted[-1]).save(self.folder)
            say(f"array {accepted[-1]} runs {len(part)} of {len(ledger.inputs)} jobs")
            del jobs[: len(part)]
        if not accepted:
            raise refusal
        return accepted

    def _minutes(self) -> int:
        """A task that asked for more than its partition allows would never start."""
        said = call("scontrol", "show", "partition", os.environ["SLURM_JOB_PARTITION"])
        limit = re.search(r"MaxTime=(?:(\d+)-)?(\d+):(\d+):", said)
        if not limit:
            return self.settings.minutes
        days, hours, minutes = (int(number or 0) for number in limit.groups())
        return min(self.settings.minutes, (24 * days + hours) * 60 + minutes)


def _number(config: str, name: str) -> int:
    if not (match := re.search(rf"^{name}\s*=\s*(\d+)", config, re.MULTILINE)):
        raise Refused(f"`scontrol show config` does not give {name}")
    return int(match[1])
