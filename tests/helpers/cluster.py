"""Drives the Slurm of .ci/slurm."""

import json
import os
import re
import subprocess
from contextlib import suppress
from pathlib import Path

from pool import QUICK_SITE, Campaign
from support import ROOT, cli, collected, wait_for

ON_CLUSTER = (ROOT / ".ci/slurm", "run")
STALLING = """
import os, time

def prune(graph):
    job = os.environ.get("SLURM_ARRAY_TASK_ID")
    while job and os.path.exists(f"../stall-{job}"):
        time.sleep(0.1)
    if job and os.path.exists(f"../fail-{job}"):
        raise RuntimeError("the flux is low")
    return False
"""
"""Accepts all. A task hangs or fails while a file beside the campaign has its index."""


SLOW = """
import os, time

def prune(graph):
    return bool(os.path.exists("../slow") and time.sleep(0.02))
"""
"""Accepts all, and slowly while that file is beside the campaign."""
WRAPPER = """#!/bin/sh
name=${0##*/} here=${0%%/*}
real() { /usr/bin/$name "$@"; }
time_out() { echo "$name: error: Socket timed out on send/recv operation" >&2; exit 1; }
once() { mkdir "$here/$1" 2>/dev/null; }
echo "${SLURMD_NODENAME:-login} $name $*" >>"$here/calls"
case "${SLURMD_NODENAME:-login} $name $*" in
%s
esac
real "$@"
"""


def slurm(*words, check=True, **options):
    done = subprocess.run(
        [*ON_CLUSTER, *map(str, words)], capture_output=True, text=True, **options
    )
    assert not (check and done.returncode), done.stderr
    return done.stdout


class Batch(Campaign):
    path, cluster = os.environ["PATH"], "near"

    def wrap(self, cases=""):
        """Puts shell `case` branches before Slurm's commands, for the user and the user's jobs.
        They match NODE COMMAND ARGUMENTS, where the user's node is `login`."""
        (place := self.folder.parent / "bin").mkdir()
        (place / "calls").touch()
        for name in ("sacct", "sbatch", "scancel", "scontrol", "squeue"):
            (place / name).write_text(WRAPPER % cases)
            (place / name).chmod(0o755)
        self.path = f"{place}:{self.path}"

    def calls(self, pattern):
        return re.findall(f"(?m)^.*{pattern}.*", (self.folder.parent / "bin/calls").read_text())

    @property
    def log(self):
        return (self.folder / "search.slurm.log").read_text()

    def plan_stalling(self, *words, stall=(), site=QUICK_SITE):
        (family := self.folder.parent / "stalling.py").write_text(STALLING)
        for index in stall:
            (self.folder.parent / f"stall-{index}").touch()
        self.plan(family, *words, site=site)

    def plan_slow(self, *words, site=QUICK_SITE):
        """Returns the function that makes it quick."""
        (family := self.folder.parent / "slow.py").write_text(SLOW)
        self.plan(family, *words, site=site)
        (marker := self.folder.parent / "slow").touch()
        return marker.unlink

    def granted(self, *flags, form, job_time="1h", site=QUICK_SITE):
        """Runs a small campaign. Returns what squeue said of its task and its controller."""
        self.plan_stalling("-n", 6, "--jobs", 1, "--job-time", job_time, stall=[0], site=site)
        self.submit(*flags)
        self.worker(0)
        wait_for(lambda: len(self.queue()) == 2, pause=0.3)
        task, controller = (
            line.split(" ", 1)[1] for line in sorted(self.queue(f"%t {form}"))[::-1]
        )
        self.said = self.status()
        self.go_on(0)
        self.wait()
        self.assert_ran_once(56)
        return task, controller

    def go_on(self, *indices):
        for index in indices:
            (self.folder.parent / f"stall-{index}").unlink()

    @property
    def name(self):
        return "earsearch-" + json.loads((self.folder / "campaign.json").read_text())["id"][:8]

    def submit(self, *flags):
        self.type("sbatch", *flags, "search.sbatch")

    def type(self, *words, **options):
        """As the cluster's user, in the campaign's folder."""
        subprocess.run(["chmod", "-Rf", "a+rwX", self.folder.parent])
        return slurm(*words, cwd=self.folder, env={**os.environ, "PATH": self.path}, **options)

    def cancel(self):
        slurm("scancel", "-M", self.cluster, "--name", self.name)

    def queue(self, form="%i"):
        return slurm("squeue", "-hraM", self.cluster, "-n", self.name, "-o", form).splitlines()

    def worker(self, index):
        """Waits until that task's worker walks. Returns the task and the worker's process."""

        def find():
            for path in self.folder.glob(f"logs/*/*/*.slurm-*_{index}.arrived.partial"):
                task = re.search(r"slurm-(\d+_\d+)", path.name)[1]
                for line in Path("/proc").glob("[0-9]*/cmdline"):
                    with suppress(OSError):
                        if f"\0slurm-{task}\0".encode() in line.read_bytes():
                            return task, int(line.parent.name)
            return None

        return wait_for(find, pause=0.3)

    def status(self, status=3):
        env = {"PATH": self.path}
        return cli("status", self.folder, prefix=ON_CLUSTER, env=env, status=status).stdout

    def wait(self):
        wait_for(lambda: not self.queue(), pause=0.5)

    def run(self, *flags):
        self.submit(*flags)
        self.wait()

    def assert_ran_once(self, solutions):
        """The total is exact, and the accounts have one attempt for each job."""
        summary = collected(self.folder)
        assert (summary["solutions"], summary["warnings"]) == (solutions, [])
        assert list(self.attempts("outcome").values()) == [["succeeded"]] * summary["jobs"]["total"]
        assert "Traceback" not in self.log
        return summary
