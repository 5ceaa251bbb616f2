"""Deals seeded random faults to a campaign on the pool of condor/condor-pool, which it restarts
too. It recovers only by typing what `earsearch status` says, and must end with the exact answer."""

from __future__ import annotations

import argparse
import json
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from measure import EARSEARCH, heading, row

POOL = Path(__file__).parent.parent / "condor" / "condor-pool"
SITE = "retries = 2\nretry_delay_seconds = 1\nreleases = 1\nrelease_delay_seconds = 1\n"
ANSWER = 194066


def call(*words: object, cwd: Path | None = None) -> str:
    return subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, text=True).stdout


class Soak:
    def __init__(self, folder: Path, seed: int) -> None:
        self.folder, self.chance = folder, random.Random(seed)
        self.typed: Counter[str] = Counter()

    def follow_status(self) -> bool:
        """Types the commands for a pool that status gives. True once the search is complete."""
        said = call(EARSEARCH, "status", self.folder)
        for command in re.findall(r": ((?:cd .* )?(condor_(?:submit_dag|release|rm)) .*)", said):
            call(POOL, "run", "sh", "-c", command[0])
            self.typed[command[1]] += 1
        return "state:  complete" in said

    def _queue(self, which: str) -> list[str]:
        own = f'Iwd == "{self.folder}" && JobStatus != 3 && ({which})'
        return call(POOL, "run", "condor_q", "-constraint", own, "-af", "ClusterId").split()

    def _on_one(self, which: str, *commands: str) -> bool:
        clusters = self._queue(which)
        if clusters:
            cluster = self.chance.choice(clusters)
            for command in commands:
                call(POOL, "run", command, cluster)
                time.sleep(1)
        return bool(clusters)

    def _kill(self, dag: str, number: int) -> bool:
        """Only a process that writes into this campaign's folder."""
        with suppress(OSError, IndexError):
            pid = re.findall(r"PID = (\d+)", (self.folder / f"{dag}.dagman.out").read_text())[-1]
            if os.path.samefile(f"/proc/{pid}/fd/1", self.folder / f"{dag}.lib.out"):
                os.kill(int(pid), number)
                return True
        return False

    def _harm(self, pattern: str, change: Callable[[bytes], bytes] | None) -> bool:
        with suppress(OSError, IndexError):
            path = self.chance.choice(sorted(self.folder.glob(pattern)))
            if change:
                path.write_bytes(change(path.read_bytes()))
            else:
                path.unlink()
            return True
        return False

    def faults(self) -> dict[str, Callable[[], bool]]:
        """Each returns False if it found nothing to strike."""
        job, running, dagman = (
            "JobUniverse == 5",
            "JobUniverse == 5 && JobStatus == 2",
            "JobUniverse == 7",
        )
        results = "results/*/*/*.result"
        return {
            "evict a job": lambda: self._on_one(running, "condor_vacate_job"),
            "hold a job": lambda: self._on_one(job, "condor_hold"),
            "remove a job": lambda: self._on_one(job, "condor_rm"),
            "hold a DAGMan": lambda: self._on_one(dagman, "condor_hold"),
            "remove a DAGMan": lambda: self._on_one(dagman, "condor_rm"),
            "hold and remove a DAGMan": lambda: self._on_one(dagman, "condor_hold", "condor_rm"),
            "kill the outer DAGMan": lambda: self._kill("search.dag", signal.SIGKILL),
            "kill the inner DAGMan": lambda: self._kill("dag/pass.dag", signal.SIGKILL),
            "crash the outer DAGMan": lambda: self._kill("search.dag", signal.SIGSEGV),
            "crash the inner DAGMan": lambda: self._kill("dag/pass.dag", signal.SIGSEGV),
            "delete a result": lambda: self._harm(results, None),
            "cut a result short": lambda: self._harm(results, lambda data: data[:-40]),
            "change a result": lambda: self._harm(results, lambda data: b"x" + data[1:]),
            "tear an event log": lambda: self._harm("logs/*/*/events.log", lambda data: data[:-20]),
            "delete the pass's state": lambda: self._harm("dag/pass.json", None),
            "restart the pool": lambda: bool(call(POOL, "restart")),
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--faults", type=int, default=50)
    parser.add_argument(
        "--planner", default=EARSEARCH, help="a released earsearch, to soak its DAG"
    )
    arguments = parser.parse_args()
    place = Path(tempfile.mkdtemp(prefix="soak-")).resolve()
    (place / "site.toml").write_text(f'{SITE}submit = ["job_lease_duration = 20"]\n')
    soak, start = Soak(place / "campaign", arguments.seed), time.monotonic()
    search = ("biconnected", "-n", 9, "--jobs", 24, "--max-depth", 4, "--keep-graphs")
    call(arguments.planner, "plan", *search, "--site", "site.toml", "--out", soak.folder, cwd=place)
    wrapper = soak.folder / "node/job.sh"  # jobs that take a while can be struck
    wrapper.write_text(wrapper.read_text().replace(": >result\n", ": >result\nsleep 8\n"))

    dealt: Counter[str] = Counter()
    while dealt.total() < arguments.faults:
        soak.follow_status()
        time.sleep(soak.chance.uniform(0.5, 4))
        name, strike = soak.chance.choice(list(soak.faults().items()))
        if strike():
            dealt[name] += 1
            print(f"{time.monotonic() - start:4.0f} s: {name}", file=sys.stderr)
    deadline = time.monotonic() + 900
    while not soak.follow_status():
        if time.monotonic() > deadline:
            sys.exit(f"stuck in {soak.folder}:\n{call(EARSEARCH, 'status', soak.folder)}")
        time.sleep(3)

    summary = json.loads(call(EARSEARCH, "collect", soak.folder, "--json"))
    verdicts = call(EARSEARCH, "verify", soak.folder)
    heading("fault or command", "times")
    for name, times in sorted(dealt.items()) + sorted(soak.typed.items()):
        row(name, times)
    print(f"\n{summary['solutions']} graphs, {summary['attempts']} attempts\n{verdicts}")
    if summary["solutions"] != ANSWER or verdicts.count("passed") != 5:
        sys.exit(f"the answer in {soak.folder} is wrong")


if __name__ == "__main__":
    main()
