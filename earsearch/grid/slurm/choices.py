"""Finds out what the site takes and what the user chose, by submitting the second steward.

Slurm does not tell a job whether its partition was asked for or assigned, and a site may assign it
by the time that a job wants. So the second steward first asks for as little as the site takes. If
it gets something else than the first steward has, that was the user's choice.
"""

from __future__ import annotations

import os
import re
from functools import partial

from earsearch.campaign.folder import BATCH_SCRIPT
from earsearch.grid.slurm.client import Client
from earsearch.grid.slurm.commands import Refused, Unanswered
from earsearch.grid.slurm.queue import Entry

GIVEN, MAYBE_ASSIGNED = {"account", "reservation", "constraint"}, {"partition", "qos"}
"""Options of sbatch and fields of `Entry`. The second kind may follow from the first."""
STEWARD_MEMORY = "--mem-per-cpu=1024M"


def options_of(job: Entry, keys: set[str]) -> list[str]:
    return [f"--{key}={getattr(job, key)}" for key in sorted(keys) if getattr(job, key)]


def submit_second_steward(client: Client, own: Entry, options: list[str]) -> None:
    """Leaves in the state what all later jobs ask for."""
    state = client.state
    state.chosen, state.steward_minutes = options_of(own, GIVEN | MAYBE_ASSIGNED), own.minutes
    state.save(client.folder)  # for a successor, if this steward is killed before it knows better
    keys = _submit_least(client, own, options, set())
    while True:
        got = client.find(state.successor)
        differing = {key for key in (GIVEN | MAYBE_ASSIGNED) - keys if not _agree(own, got, key)}
        if not differing:
            break
        try:
            keys = _submit_least(client, own, options, keys | (differing & GIVEN or differing))
        except Refused as error:
            if isinstance(error, Unanswered) or differing & GIVEN or "Submit" in str(error):
                state.successor = ""
                raise
            left_out = " ".join(options_of(own, differing))
            state.remark("choices", f"Slurm refuses {left_out}, so the jobs go without:\n{error}")
            break
        finally:
            client.cancel_strays()
    state.chosen = options_of(own, keys)
    if not state.asks_memory:
        state.remark("memory", "Slurm refuses a request for memory, so the jobs make none.")


def _submit_least(client: Client, own: Entry, options: list[str], keys: set[str]) -> set[str]:
    """Returns the keys of the options that it took, which include ``keys``."""
    state, refusals = client.state, []
    before = state.named_cluster, state.asks_memory
    clusters = [state.cluster] if _lists_clusters(client) else [state.named_cluster, state.cluster]
    for state.named_cluster in dict.fromkeys(clusters):
        for more in (keys, keys | GIVEN, GIVEN | MAYBE_ASSIGNED):
            for state.asks_memory in (True, False):
                words = [*options, *[STEWARD_MEMORY] * state.asks_memory, *options_of(own, more)]
                try:
                    state.successor = client.submit(partial(client.sbatch, words, "next"))
                    return more
                except Unanswered:
                    raise
                except Refused as error:
                    refusals.append(str(error))
    state.named_cluster, state.asks_memory = before
    raise Refused("\n".join(dict.fromkeys(refusals)))


def _agree(own: Entry, got: Entry, key: str) -> bool:
    """A job that waits lists all the partitions in which it may run."""
    return getattr(own, key) in ("", getattr(got, key), *getattr(got, key).split(","))


def _lists_clusters(client: Client) -> bool:
    """Then sbatch may choose another than ours, where the steward could not wait for its tasks."""
    with open(client.folder / BATCH_SCRIPT, errors="replace") as script:
        in_script = re.search(r"^#SBATCH.*\s(--cluster|-M)", script.read(), re.MULTILINE)
    return bool(in_script or {"SBATCH_CLUSTERS", "SLURM_CLUSTERS"} & os.environ.keys())
