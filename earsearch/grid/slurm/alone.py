"""Where a job may submit no others, the user's own job does the work."""

from __future__ import annotations

import math
import os

from earsearch.campaign.folder import Folder
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.runner import run_locally
from earsearch.errors import EarsearchError
from earsearch.formats.units import plural
from earsearch.grid.slurm.commands import Refused, say
from earsearch.grid.slurm.queue import own_cores
from earsearch.grid.slurm.state import Settings, State

MOST_ADVISED_MINUTES = 24 * 60


def work_alone(
    folder: Folder, manifest: Manifest, settings: Settings, state: State, refusal: Refused
) -> int:
    """Until the search is over, or Slurm's SIGTERM has the jobs hand in what they have."""
    cores, minutes = own_cores(), state.controller_minutes
    wanted = max(cores, settings.cores)
    needed = math.ceil(1.5 * manifest.estimated_cpu_seconds / 60 / min(wanted, manifest.jobs))
    state.controller_minutes = max(minutes, min(max(needed, 4 * minutes), MOST_ADVISED_MINUTES))
    given = {key: os.environ.get(f"SLURM_JOB_{key.upper()}") for key in ("account", "partition")}
    state.chosen = state.chosen or [f"--{key}={value}" for key, value in given.items() if value]
    state.chosen += [f"--cpus-per-task={wanted}"] * (wanted > 1)
    state.is_alone = True
    room = " With room for 3 of your jobs in the queue, it would use many." * refusal.is_about_room
    state.remark(
        "alone",
        f"{refusal}\nSo your job cannot submit others, and works on its own "
        f"{plural(cores, 'core')} until its time is up. Then submit it again, with as much --time "
        f"as the site allows.{room}",
    )
    state.remark_on_cores(cores, manifest.jobs)
    state.save(folder)
    standing, given_up = run_locally(folder, cores)
    state.is_over = True
    state.save(folder)
    if not standing.complete:
        raise EarsearchError(f"gave up on the jobs {sorted(given_up)[:100]}")
    say("the search is complete")
    return 0
