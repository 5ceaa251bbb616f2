"""Finds out what the site takes and what the user chose, by submitting the second controller.

Slurm does not tell a job whether its partition was asked for or assigned, and a site may assign it
by the time that a job wants. So the second controller first asks for as little as the site takes.
If it gets something else than the first controller has, that was the user's choice.
"""

from __future__ import annotations

import os
import re
import time
from functools import partial

from earsearch.campaign.folder import BATCH_SCRIPT
from earsearch.grid.slurm.client import Client
from earsearch.grid.slurm.commands import Refused, Unanswered, call
from earsearch.grid.slurm.queue import Entry, own_cores
from earsearch.grid.slurm.state import State

GIVEN = {"account", "reservation", "constraint"}
"""Options of sbatch and fields of `Entry`. A partition and a QOS may follow from these."""
ALL = {*GIVEN, "partition", "qos"}
CONTROLLER_MEGABYTES = 1024


def options_of(job: Entry, keys: set[str]) -> list[str]:
    return [f"--{key}={getattr(job, key)}" for key in sorted(keys) if getattr(job, key)]


def controller_memory(state: State) -> list[str]:
    """Cores that this controller got without asking, the next will get too."""
    cores = own_cores() if os.environ.get("SLURM_CPUS_PER_TASK", "1") == "1" else 1
    return [f"--mem-per-cpu={-(-CONTROLLER_MEGABYTES // cores)}M"] * state.asks_memory


def submit_second_controller(client: Client, own: Entry, options: list[str]) -> None:
    """Leaves in the state what all later jobs ask for."""
    state, typed = client.state, _typed_partition(client)
    own = own._replace(partition=typed or own.partition)
    state.chosen, state.controller_minutes = options_of(own, ALL), own.minutes
    # For a successor, if this controller is killed before it knows better.
    state.save(client.folder)
    tries = [set(), GIVEN, GIVEN | {"partition"}, GIVEN | {"qos"}, ALL]
    keys, refusals = _submit_first_of(client, own, options, tries), dict[str, Refused]()
    while True:
        got = client.find(state.successor)
        differing = {key for key in ALL - keys if getattr(own, key) not in ("", getattr(got, key))}
        # A job that waits lists all partitions in which it may run, and one that runs has one.
        if own.partition in got.partition.split(",") and (typed == "" or "partition" in refusals):
            differing.discard("partition")
        if not (untried := differing - refusals.keys()):
            break
        more = untried & GIVEN or {min(untried)}
        wider = [keys | more, *(keys | one for one in tries if more <= GIVEN <= one)]
        try:
            keys = _submit_first_of(client, own, options, wider)
        except Refused as error:
            if isinstance(error, Unanswered) or more <= GIVEN or error.is_about_room:
                state.successor = ""
                raise
            refusals[min(more)] = error
        finally:
            client.cancel_strays()
    state.chosen = options_of(own, keys)
    for key in sorted(differing):
        state.remark(key, f"Slurm refuses --{key}, so the jobs go without:\n{refusals[key]}")
    if not state.asks_memory:
        state.remark("memory", "Slurm refuses a request for memory, so the jobs make none.")


def _submit_first_of(
    client: Client, own: Entry, options: list[str], tries: list[set[str]]
) -> set[str]:
    """Returns the first keys with whose options Slurm takes the next controller."""
    state, refusals = client.state, []
    before = state.named_cluster, state.asks_memory
    clusters = [state.cluster] if _lists_clusters(client) else [state.named_cluster, state.cluster]
    for state.named_cluster in dict.fromkeys(clusters):
        for keys in tries:
            for state.asks_memory in (True, False):
                words = [*options, *controller_memory(state), *options_of(own, keys)]
                try:
                    state.successor = client.submit(partial(client.sbatch, words, "next"))
                    return keys
                except Unanswered:
                    raise
                except Refused as error:
                    refusals.append(str(error))
    state.named_cluster, state.asks_memory = before
    raise Refused("\n".join(dict.fromkeys(refusals)))


def _typed_partition(client: Client) -> str | None:
    """Only the user's command line tells one of a list of partitions from a choice, and has all of
    a list that was typed. None if Slurm's database, which may have it, does not say."""
    words = ("--noheader", "--parsable2", "--allocations", "--format=SubmitLine")
    for pause in (0, 1, 2, 4, 8):  # it hears of a job some seconds late
        time.sleep(pause)
        try:
            line = call("sacct", f"--jobs={client.id}", *words, seconds=20)
        except Refused:
            if pause >= 2:  # the site has no database for us
                break
            continue
        if "sbatch" in line:
            typed = re.findall(r"\s(?:-p\s*|--parti\w*[=\s])([\w.,+-]+)", line)
            return typed[-1] if typed else ""
    return None


def _lists_clusters(client: Client) -> bool:
    """Then sbatch may choose another than ours, where a controller cannot wait for its tasks."""
    with open(client.folder / BATCH_SCRIPT, errors="replace") as script:
        in_script = re.search(r"^#SBATCH.*\s(--cluster|-M)", script.read(), re.MULTILINE)
    return bool(in_script or {"SBATCH_CLUSTERS", "SLURM_CLUSTERS"} & os.environ.keys())
