"""Submits a pass's jobs as arrays, and asks for less until Slurm takes them."""

from __future__ import annotations

import itertools
import re
from functools import partial
from typing import NamedTuple

from earsearch.campaign.ledger import Ledger
from earsearch.formats.units import format_duration, plural
from earsearch.grid.slurm import tasks
from earsearch.grid.slurm.client import Client
from earsearch.grid.slurm.commands import Refused, Unanswered, say
from earsearch.grid.slurm.queue import Entry, own_cores, setting
from earsearch.grid.slurm.state import Settings
from earsearch.grid.slurm.tasks import Array

USUAL_MINUTES = (1, 5, 10, 15, 20, 30, *(60 * h for h in (1, 2, 3, 4, 6, 8, 12, 24, 48, 72, 168)))
"""Time limits that sites set. Reading the true one would take each site's rules of precedence."""
_CAUSES = {
    "tasks": r"array",
    "minutes": r"wall|minutes|time ?limit\b|run ?time|PartitionConfig",
    "cores": r"cpu|processors|node configuration|PartitionConfig",
}
"""By the field of `Request` that a refusal in these words is about."""


class Request(NamedTuple):
    tasks: int
    """In one array."""
    minutes: int
    cores: int


class Arrays:
    def __init__(self, client: Client, settings: Settings, own: Entry) -> None:
        self.client, self.settings, self.own = client, settings, own
        self.folder, self.state = client.folder, client.state
        self._names = (f"{client.id}-{number}" for number in itertools.count())

    def count_cores(self) -> int:
        """Of a task. A site may give more than is asked for, up to a whole node, and bill them."""
        if not self.state.cores:
            foreseen = self.client.foresee_cores([*self._options(), f"--time={self._minutes}"])
            self.state.cores = max(self.settings.cores, own_cores(), foreseen)
        return self.state.cores

    def submit(self, ledger: Ledger, jobs: list[int]) -> None:
        """As many as Slurm takes. The rest are left to the next pass."""
        config, cores = self.client.ask("scontrol", "show", "config"), self.count_cores()
        most = min(self.settings.most_tasks or len(jobs), int(setting(config, "MaxJobCount")) // 2)
        jobs, largest = jobs[: most * cores], min(int(setting(config, "MaxArraySize")), most)
        if not largest:
            raise Refused("this cluster allows no job arrays; run `earsearch work` in a batch job")
        options, self.state.arrays = self._options(), []
        # Each retry waits twice as long as the one before, so that an outage does not use them up.
        if failures := min(self.state.failures[str(job)] for job in jobs):
            options.append(f"--begin=now+{self.settings.retry_delay_seconds * 2 ** (failures - 1)}")
        request: Request | None = Request(largest, self._minutes, cores)
        while request and (part := jobs[: request.tasks * request.cores]):
            replays = [str(ledger.handovers.get(job, "new")) for job in part]
            array = Array("", part, replays, request.minutes, cores=request.cores)
            try:
                self.client.submit(partial(self._offer, array, options))
            except Unanswered:
                raise
            except Refused as error:
                request = self._less(array, error, largest)
                if not request and not self.state.arrays:
                    raise self._with_remedy(error) from None
                continue
            say(f"an array of {plural(array.tasks, 'task')} runs {plural(len(part), 'job')}")
            self.state.remark_on_cores(array.cores, len(ledger.inputs))
            del jobs[: len(part)]

    def withdraw_hopeless(self, queue: list[Entry]) -> None:
        """Slurm gives one reason for waiting at a time, so a limit on time may show only later."""
        hopeless = {entry.job: entry for entry in queue if entry.is_task and entry.can_never_start}
        for array in tasks.unsettled(self.folder):
            minutes = self._shorter(hopeless[array.id].minutes) if array.id in hopeless else 0
            if minutes and not array.has_started(self.folder):
                self._cut_time(minutes)
                array.discard(self.folder)

    @property
    def _minutes(self) -> int:
        return self.state.minutes or self.settings.minutes

    def _options(self) -> list[str]:
        megabytes = self.settings.memory_mb * self.state.memory_factor * self.state.asks_memory
        return [*self.state.chosen, *[f"--mem-per-cpu={megabytes}M"] * bool(megabytes)]

    def _offer(self, array: Array, options: list[str]) -> None:
        """Each try has a name of its own, since one that got no answer may still start."""
        array = array._replace(name=next(self._names))
        array.offer(self.folder)
        own = [f"--array=0-{array.tasks - 1}", f"--output={array.output('%a')}"]
        own += [f"--cpus-per-task={len(array.share(0))}"] * (array.cores > 1)
        try:
            id = self.client.sbatch([*options, f"--time={array.minutes}", *own], "task", array.name)
            if not self.state.arrays:
                self._see_what_was_granted(id, array.minutes)
            tasks.confirm(self.folder, array.name, id)
        except Refused:
            if array.withdraw(self.folder):
                raise
        self.state.arrays.append(array.name)

    def _see_what_was_granted(self, id: str, minutes: int) -> None:
        for entry in self.client.look():
            if entry.job == id and entry.can_never_start:
                self.client.ask("scancel", id)
                raise Refused(f"the tasks would wait for ever, for {entry.reason}")
            if entry.job == id:
                minutes = min(minutes, entry.minutes)
        if minutes < self.settings.minutes:
            self._cut_time(minutes)

    def _cut_time(self, minutes: int) -> None:
        self.state.minutes = minutes
        wanted, granted = (format_duration(60 * m) for m in (self.settings.minutes, minutes))
        self.state.remark(
            "time",
            f"Slurm does not grant a task {wanted}, so each has {granted}, "
            "and its job hands back its rest in time.",
        )

    def _less(self, array: Array, refusal: Refused, largest: int) -> Request | None:
        """The next thing to ask for: less of what the refusal names, or else of anything."""
        lesser = {"tasks": Request(array.tasks // 2, array.minutes, array.cores)}
        # Once Slurm has taken tasks like these, it can only mind their number.
        if not (self.state.arrays or refusal.is_about_room):
            lesser["minutes"] = Request(largest, self._shorter(array.minutes), array.cores)
            cores = min(array.cores // 2, len(array.share(0)) - 1)
            lesser["cores"] = Request(largest, self._minutes, cores)
        causes = sorted(lesser, key=lambda cause: not re.search(_CAUSES[cause], str(refusal), re.I))
        return next((lesser[cause] for cause in causes if all(lesser[cause])), None)

    def _shorter(self, minutes: int) -> int:
        """0 at the controller's own time, which Slurm has granted."""
        times = (*USUAL_MINUTES, self.own.minutes)
        return max((time for time in times if self.own.minutes <= time < minutes), default=0)

    def _with_remedy(self, refusal: Refused) -> Refused:
        if not re.search(r"memory|node configuration", str(refusal), re.IGNORECASE):
            return refusal
        return Refused(f"{refusal}\nLower task_memory_mb in search.sbatch; 0 asks for no memory.")
