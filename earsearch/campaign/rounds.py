"""Works out what a runner has to do next, and makes the next round when roots are waiting."""

from __future__ import annotations

import os
import time
from collections.abc import Collection

from earsearch.campaign.folder import Folder, result_file, shard
from earsearch.campaign.ledger import Ledger, Standing
from earsearch.campaign.result import Result, read_unfinished
from earsearch.campaign.sealed import Damaged
from earsearch.campaign.worker import Handover
from earsearch.traversal.slices import Share

MOST_ROOTS_PER_JOB = 50_000
MOST_ROOTS_PER_ROUND = 1_000_000
"""Any more wait for a later round, so that the access point needs little memory."""
_ROOT_BYTES = 100
"""A longer root counts as several."""


def prepare(
    folder: Folder, given_up: Collection[int] = (), cores: int = 1
) -> tuple[Standing, list[int]]:
    """Returns the standing, and the jobs to run now. With none, nothing more can be done.

    Files that do not count are moved to ``rejected/``, and their jobs are run again. A new round
    has a multiple of ``cores`` jobs, for a runner that gets so many cores at a time.
    """
    with folder.lock():
        ledger = Ledger.read(folder)
        standing = Standing.read(ledger)
        for name in standing.rejected:
            _set_aside(folder, name)
        standing.rejected.clear()
        if _adopt_arrivals(ledger, set(standing.pending)):
            standing = Standing.read(ledger)
        if standing.open:
            standing.pending += _next_round(ledger, standing.open, cores)
    return standing, [job for job in standing.pending if job not in given_up]


def _set_aside(folder: Folder, name: str) -> None:
    new_name = f"rejected/{name.removeprefix('results/')}.{time.time_ns()}"
    os.replace(folder / name, folder.make_room(new_name))


def _adopt_arrivals(ledger: Ledger, pending: set[int]) -> bool:
    """Files the results that arrived after their runner had died."""
    folder, adopted = ledger.folder, False
    for place in {shard(job) for job in pending}:
        for name in folder.files(f"logs/{place}"):
            number = name.rpartition("/")[2].partition(".")[0]
            if name.endswith(".arrived") and number.isdecimal() and int(number) in pending:
                try:
                    ledger.result(int(number), name)
                except Damaged:
                    continue  # it may still be on its way
                os.replace(folder / name, folder.make_room(result_file(int(number))))
                pending.remove(int(number))
                adopted = True
    return adopted


def _next_round(ledger: Ledger, waiting: dict[int, Result], cores: int) -> range:
    roots: list[str] = []
    sources: dict[int, Handover] = {}
    out_of_time = weight = 0
    while waiting and weight < MOST_ROOTS_PER_ROUND:
        job, result = waiting.popitem()
        try:
            own = read_unfinished(ledger.folder / result_file(job), result)
        except Damaged as damage:
            raise Damaged(
                f"{result_file(job)} {damage}; delete it to have the job redone"
            ) from None
        roots += own
        weight += max(len(own), sum(map(len, own)) // _ROOT_BYTES)
        sources[job] = Handover(result.tally.visited, result.unfinished_digest)
        out_of_time += result.out_of_time
    # A straggler is split eight ways. The round outgrows the first only when jobs ran out of time.
    wanted = max(
        min(8 * len(sources), ledger.manifest.jobs),
        2 * out_of_time,
        -(-weight // MOST_ROOTS_PER_JOB),
    )
    number = min(wanted + -wanted % cores, len(roots))
    return ledger.add_round([Share(roots[i::number], []) for i in range(number)], sources)
