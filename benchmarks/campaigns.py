"""Measures how well a campaign is balanced, and how planning and collecting scale."""

from __future__ import annotations

import json
import multiprocessing
import os
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import EARSEARCH, heading, measure, row

from earsearch.campaign import journal
from earsearch.campaign.folder import EVENT_LOG, NODE, Folder, job_file, log_file, result_file
from earsearch.campaign.jobs import read_job
from earsearch.campaign.ledger import Ledger, Standing
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.worker import Timekeeper, run_job

EVENTS = """\
000 ({0}.000.000) 2026-01-01 10:00:00 Job submitted from host: <127.0.0.1:1>
    DAG Node: job{1}
...
001 ({0}.000.000) 2026-01-01 10:00:01 Job executing on host: <127.0.0.1:2>
\tSlotName: slot1@node
...
006 ({0}.000.000) 2026-01-01 10:00:02 Image size of job updated: 20000
\t20  -  MemoryUsage of job (MB)
...
005 ({0}.000.000) 2026-01-01 10:00:03 Job terminated.
\t(1) Normal termination (return value 0)
\t\tUsr 0 00:00:01, Sys 0 00:00:00  -  Run Remote Usage
\t\tUsr 0 00:00:00, Sys 0 00:00:00  -  Run Local Usage
\t\tUsr 0 00:00:01, Sys 0 00:00:00  -  Total Remote Usage
\t\tUsr 0 00:00:00, Sys 0 00:00:00  -  Total Local Usage
...
"""


def balance(place: Path) -> None:
    search = ("biconnected", "-n", 11)
    plan = measure(EARSEARCH, "plan", *search, "--jobs", 200, "--out", place)
    # Side by side, so that both meet the same load on the machine.
    with ThreadPoolExecutor() as pool:
        unsplit = pool.submit(measure, EARSEARCH, "run", *search, "--count", "--workers", 1)
        work = measure(EARSEARCH, "work", place, "--workers", 1)
    standing = Standing(Ledger.read(Folder(place)))
    usages = [result.usage for result in standing]
    whole = unsplit.result()
    if standing.tally.graphs != int(whole.output.split()[0]):
        sys.exit("the campaign and the unsplit run disagree")
    longest = max(usage.cpu_seconds for usage in usages) * len(usages) / standing.cpu_seconds
    estimate = standing.ledger.manifest.estimated_cpu_seconds / standing.cpu_seconds
    overhead = (plan.cpu_seconds + work.cpu_seconds) / whole.cpu_seconds
    heading("`biconnected -n 11 --jobs 200`", "figure", "target")
    row("longest job against the mean", f"{longest:.2f}", 3)
    row("estimated CPU against the actual", f"{estimate:.2f}", "0.5 to 2")
    row("CPU of plan and work against one unsplit run", f"{overhead:.2f}", 1.15)
    row("a worker's peak memory", f"{max(usage.memory_mb for usage in usages):.0f} MB", "100 MB")


def run_as_a_pool_would(folder: Folder) -> None:
    """The real worker, without a process for each job, and the events that a pool would log."""
    manifest = Manifest.read(folder)
    engine = manifest.open_engine(folder / NODE)
    for number in range(manifest.jobs):
        job, cluster = read_job(folder / job_file(number), manifest.id, number), str(number + 100)
        output = folder.make_room(result_file(number))
        clock = Timekeeper(manifest.job_seconds, is_replay=False)
        run_job(manifest, engine, job, output, cluster, None, clock, time.process_time())
        journal.record(folder, journal.Note(number, cluster, journal.SUCCEEDED))
        with open(folder / log_file(number, EVENT_LOG), "a") as log:
            log.write(EVENTS.format(cluster, number))


def scale(place: Path) -> None:
    heading("`biconnected -n 10`", "plan", "collect", "PRE script", "POST script", "fullest folder")
    seconds = []
    for jobs in (10_000, 100_000):
        out = place / str(jobs)
        plan = measure(EARSEARCH, "plan", "biconnected", "-n", 10, "--jobs", jobs, "--out", out)
        pre = measure(out / "dag/steward.sh", "start-pass", 0, 0, cwd=out)
        # In its own process: a child's peak memory would start from this one's.
        worker = multiprocessing.Process(target=run_as_a_pool_would, args=[Folder(out)])
        worker.start()
        worker.join()
        collect = measure(EARSEARCH, "collect", out, "--json")
        summary = json.loads(collect.output)
        if (summary["solutions"], summary["attempts"]) != (9743542, jobs):
            sys.exit(f"the campaign of {jobs} jobs went wrong")
        post = measure(out / "dag/steward.sh", "accept", "job0", "100.0", 0, 0, 0, cwd=out)
        costs = (plan, collect, pre, post)
        row(
            f"{jobs:,} jobs",
            *(f"{cost.wall_seconds:.1f} s, {cost.memory_mb:.0f} MB" for cost in costs),
            max(len(folders) + len(files) for _, folders, files in os.walk(out)),
        )
        seconds.append((plan.wall_seconds, collect.wall_seconds))
    row("ratio", *(f"{large / small:.1f}" for small, large in zip(*seconds)), "", "", "")
    row("target", *["60 s, 500 MB, ratio 12"] * 2, "", "", 1000)


if __name__ == "__main__":
    for benchmark in (balance, scale):
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as temporary:
                benchmark(Path(temporary))
