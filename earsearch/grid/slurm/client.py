"""A controller's line to its own cluster."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from earsearch.campaign.folder import BATCH_SCRIPT, Folder
from earsearch.campaign.manifest import Manifest
from earsearch.grid.slurm import tasks
from earsearch.grid.slurm.commands import Refused, T, Unanswered, call, patiently
from earsearch.grid.slurm.queue import Entry, job_name, on_cluster, read_queue, squeue
from earsearch.grid.slurm.state import State


class Client:
    def __init__(self, folder: Folder, manifest: Manifest, state: State) -> None:
        self.folder, self.manifest, self.state = folder, manifest, state
        self.id = os.environ["SLURM_JOB_ID"]
        self._may_have_submitted = False
        """Until then, a controller that waits for this one is the user's."""

    def ask(self, command: str, *words: str) -> str:
        return patiently(partial(call, command, *on_cluster(self.state.named_cluster), *words))

    def look(self) -> list[Entry]:
        where = (self.state.named_cluster, os.getuid())
        return patiently(partial(read_queue, self.folder, self.manifest, *where))

    def find(self, job: str) -> Entry:
        """A job of ours. If the default cluster lacks it, all calls name ours from now on."""

        def once() -> Entry:
            for cluster in dict.fromkeys((self.state.named_cluster, self.state.cluster)):
                try:
                    found = squeue(cluster, os.getuid(), f"--jobs={job}")
                except Refused as error:
                    if isinstance(error, Unanswered) or cluster == self.state.cluster:
                        raise
                    continue
                if found:
                    self.state.named_cluster = cluster
                    return found[0]
            raise Refused(f"squeue does not list the job {job}")

        return patiently(once)

    def sbatch(self, options: list[str], *arguments: str) -> str:
        """Submits the batch script, in one try, and returns the job's id."""
        options = [*on_cluster(self.state.named_cluster), *options]
        name = f"--job-name={job_name(self.manifest)}"
        said = call("sbatch", "--parsable", name, *options, BATCH_SCRIPT, *arguments)
        if not (number := re.search(r"^(\d+)(;.*)?$", said, re.MULTILINE)):
            raise Refused(said.strip() or "sbatch named no job")
        self._may_have_submitted = True
        return number[1]

    def foresee_cores(self, options: list[str]) -> int:
        """Those that such a job would get, or 0 if Slurm does not say."""
        words = [*on_cluster(self.state.named_cluster), *options, BATCH_SCRIPT, "next"]
        with suppress(Refused):
            said = patiently(partial(call, "sbatch", "--test-only", *words, with_remarks=True), 1)
            if number := re.search(r"using (\d+) processors", said):
                return int(number[1])
        return 0

    def submit(self, once: Callable[[], T], refusals: float = 1) -> T:
        """Like `patiently`, for a try that may leave a job behind."""

        def tidily() -> T:
            try:
                return once()
            except Unanswered:
                self._may_have_submitted = True
                self.cancel_strays()  # they count against a limit on submitted jobs
                raise

        return patiently(tidily, refusals)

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
