"""Drives the pool of condor/condor-pool."""

import os
import re
import sqlite3
import subprocess
from contextlib import closing

from support import ROOT, cli, command, wait_for

QUICK_SITE = """
retries = 2
retry_delay_seconds = 1
releases = 1
release_delay_seconds = 1
submit = ["environment = TRY=$(RETRY)"]
"""


def condor(*words, cwd=None, check=True):
    """Runs with a bare environment, so the virtual environment is not active."""
    pool = {name: value for name, value in os.environ.items() if name.startswith("CONDOR_POOL_")}
    done = subprocess.run(
        [ROOT / "condor" / "condor-pool", "run", *map(str, words)],
        cwd=cwd,
        env={"PATH": "/usr/bin:/bin", "HOME": "/nonexistent", **pool},
        capture_output=True,
        text=True,
    )
    assert not (check and done.returncode), done.stderr + done.stdout
    return done.stdout


def follow_status(folder):
    """Types the commands for a pool that `status` gives, and returns the state that it showed."""
    said = subprocess.run(command("status", folder), capture_output=True, text=True).stdout
    for line in re.findall(r": ((?:cd .* )?condor_(?:submit_dag|release|rm) .*)", said):
        condor("sh", "-c", line, check=False)
    return re.search(r"state: +(\w+)", said)[1]


class Campaign:
    def __init__(self, folder):
        self.folder = folder

    def plan(self, *words, site=QUICK_SITE):
        (profile := self.folder.parent / "site.toml").write_text(site)
        return cli("plan", *words, "--site", profile, "--out", self.folder)

    def attempts(self, column):
        """From the database, by job."""
        by_job = {}
        with closing(sqlite3.connect(self.folder / "results.db")) as db:
            for job, value in db.execute(
                f"SELECT job, {column} FROM attempts ORDER BY job, number"
            ):
                by_job.setdefault(job, []).append(value)
        return by_job


class Dag(Campaign):
    cluster = None

    def sabotage(self, cases):
        """Puts shell `case` branches before the job. They match JOB:TRY:STARTS, each from 0."""
        script = self.folder / "node" / "job.sh"
        honest = script.read_text()
        script.write_text(
            f"#!/bin/sh\nhonest() (\n{honest}\n)\n: >result\n"
            "starts=$(sed -n 's/^NumJobStarts = //p' \"$_CONDOR_JOB_AD\")\n"
            f'case "$1:$TRY:$starts" in\n{cases}\nesac\nhonest "$@"\n'
        )
        return lambda: script.write_text(honest)

    def submit(self, *flags):
        said = condor("condor_submit_dag", *flags, "search.dag", cwd=self.folder)
        self.cluster = re.search(r"submitted to cluster (\d+)", said)[1]

    def ads(self, constraint, attribute="ClusterId"):
        """Of this campaign's jobs in the queue."""
        own = f'JobBatchId == "{self.cluster}.0"'
        return condor(
            "condor_q", "-constraint", f"{own} && ({constraint})", "-af", attribute
        ).split()

    def running(self, job):
        """Waits until the job's program has started, and returns its cluster."""
        started = f'DAGNodeName == "job{job}" && JobStatus == 2 && NumJobStarts > 0'
        return wait_for(lambda: self.ads(started), pause=0.5)[0]

    def wait(self):
        """Returns DAGMan's exit status."""
        wait_for(lambda: not condor("condor_q", self.cluster, "-af", "ClusterId"), pause=0.5)
        said = (self.folder / "search.dag.dagman.out").read_text(errors="replace")
        return int(re.findall(r"EXITING WITH STATUS (\d+)", said)[-1])

    def run(self, *flags):
        self.submit(*flags)
        return self.wait()
