"""Submits a steward's successor and its arrays, and cancels what Slurm took without saying so."""

from __future__ import annotations

import itertools
import math
import os
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from earsearch.campaign.folder import BATCH_SCRIPT, Folder
from earsearch.campaign.ledger import Ledger
from earsearch.campaign.manifest import Manifest
from earsearch.grid.slurm import tasks
from earsearch.grid.slurm.commands import Refused, T, Unanswered, call, patiently, say
from earsearch.grid.slurm.queue import Entry, job_name, read_queue
from earsearch.grid.slurm.state import Settings, State
from earsearch.grid.slurm.tasks import Array


class Submitter:
    def __init__(
        self, folder: Folder, manifest: Manifest, settings: Settings, state: State
    ) -> None:
        self.folder, self.manifest, self.settings, self.state = folder, manifest, settings, state
        self.id = os.environ["SLURM_JOB_ID"]
        self._names = (f"{self.id}-{number}" for number in itertools.count())
        self._may_have_submitted = False
        """Until then, a steward that waits for this one is the user's."""

    def ask(self, *words: str) -> str:
        return patiently(partial(call, *words))

    def look(self) -> list[Entry]:
        return patiently(partial(read_queue, self.folder, self.manifest))

    def cancel_strays(self) -> list[Entry]:
        """Returns the rest of the queue. A stray that escapes this ends as soon as it starts."""
        queue, known = self.look(), {array.id for array in tasks.unsettled(self.folder)}

        def is_stray(entry: Entry) -> bool:
            if entry.is_task:  # an array has no id while its first task is confirming it
                return entry.job not in known and "" not in known
            is_ours = self._may_have_submitted and self.id in entry.awaited
            return is_ours and entry.id != self.state.successor

        if strays := sorted({entry.job for entry in queue if is_stray(entry)}):
            with suppress(Refused):
                self.ask("scancel", *strays)
        return [entry for entry in queue if entry.job not in strays]

    def submit_successor(self, options: list[str]) -> None:
        self.state.successor = self._submit(partial(self._sbatch, options, "next"), math.inf)

    def _sbatch(self, options: list[str], *arguments: str) -> str:
        for key in ("account", "partition", "qos", "reservation"):
            if value := os.environ.get(f"SLURM_JOB_{key.upper()}"):
                options = [*options, f"--{key}={value}"]
        name = f"--job-name={job_name(self.manifest)}"
        said = call("sbatch", "--parsable", name, *options, BATCH_SCRIPT, *arguments)
        if not (number := re.search(r"^(\d+)(;.*)?$", said, re.MULTILINE)):
            raise Refused(f"sbatch printed {said!r}, which names no job")
        return number[1]

    def submit_tasks(self, ledger: Ledger, jobs: list[int]) -> None:
        """As many as Slurm takes. Its limits on a user cannot be read without its database, so an
        array that is refused is halved."""
        config, settings = self.ask("scontrol", "show", "config"), self.settings
        most = min(settings.most_tasks or len(jobs), _number(config, "MaxJobCount") // 2)
        size, jobs, minutes = _number(config, "MaxArraySize"), jobs[:most], self._minutes()
        options = [f"--time={minutes}", f"--mem={settings.memory_mb * self.state.memory_factor}M"]
        # Each retry waits twice as long as the one before, so that an outage does not use them up.
        if failures := min(self.state.failures[str(job)] for job in jobs):
            options.append(f"--begin=now+{settings.retry_delay_seconds * 2 ** (failures - 1)}")
        self.state.arrays = []
        refusal = Refused("this cluster allows no job arrays")
        while part := jobs[:size]:
            replays = [str(ledger.handovers.get(job, "new")) for job in part]
            try:
                self._submit(partial(self._offer, Array("", part, replays, minutes), options), 1)
            except Unanswered:
                raise
            except Refused as error:
                size, refusal = len(part) // 2, error
                continue
            say(f"an array runs {len(part)} of {len(ledger.inputs)} jobs")
            del jobs[: len(part)]
        if not self.state.arrays:
            raise refusal

    def _offer(self, array: Array, options: list[str]) -> None:
        """Each try has a name of its own, since one that got no answer may still start."""
        array = array._replace(name=next(self._names))
        array.offer(self.folder)
        own = [f"--array=0-{len(array.jobs) - 1}", f"--output={array.output('%a')}"]
        try:
            tasks.confirm(
                self.folder, array.name, self._sbatch([*options, *own], "task", array.name)
            )
        except Refused:
            if array.withdraw(self.folder):
                raise
        self.state.arrays.append(array.name)

    def _submit(self, once: Callable[[], T], refusals: float) -> T:
        def tidily() -> T:
            try:
                answer = once()
            except Unanswered:
                self._may_have_submitted = True
                self.cancel_strays()  # they count against a limit on submitted jobs
                raise
            self._may_have_submitted = True
            return answer

        return patiently(tidily, refusals)

    def _minutes(self) -> int:
        """A task that asked for more than its partition allows would never start."""
        said = self.ask("scontrol", "show", "partition", os.environ["SLURM_JOB_PARTITION"])
        limit = re.search(r"MaxTime=(?:(\d+)-)?(\d+):(\d+):", said)
        if not limit:
            return self.settings.minutes
        days, hours, minutes = (int(number or 0) for number in limit.groups())
        return min(self.settings.minutes, (24 * days + hours) * 60 + minutes)


def _number(config: str, name: str) -> int:
    if not (match := re.search(rf"^{name}\s*=\s*(\d+)", config, re.MULTILINE)):
        raise Refused(f"`scontrol show config` does not give {name}")
    return int(match[1])
