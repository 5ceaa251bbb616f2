"""A local worker process. It takes one job after another, which spares each a start-up."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from contextlib import suppress

from earsearch.campaign.folder import BUNDLE, NODE, Folder

DEAF_TO_SIGTERM = ["/bin/sh", "-c", 'trap "" TERM; exec "$@"', "-"]
"""A batch system sends it to every process. It is for a worker's runner alone, like Ctrl-C."""
_SECRETS = ("EARSEARCH_DB", "PGPASSWORD")


class Slot:
    """The other end is `worker.serve`. A job that fails ends the process."""

    def __init__(self, folder: Folder, needs_packages: bool) -> None:
        # Like a node, the worker sees no packages unless the plan says that it needs them.
        flags = [] if needs_packages else ["-I", "-S"]
        self._process = subprocess.Popen(
            [*DEAF_TO_SIGTERM, sys.executable, *flags, f"{NODE}/{BUNDLE}", "serve"],
            cwd=folder.root,
            env={name: value for name, value in os.environ.items() if name not in _SECRETS},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
        self._cpu_seconds = 0.0

    @property
    def alive(self) -> bool:
        return self._process.returncode is None

    def run(self, errors: str, arguments: list[str]) -> tuple[int, float]:
        """Waits for the job, and returns its exit status and CPU time."""
        process, before = self._process, self._cpu_seconds
        assert process.stdin
        assert process.stdout
        with suppress(BrokenPipeError):
            os.write(process.stdin.fileno(), json.dumps([errors, *arguments]).encode() + b"\n")
        for line in process.stdout:
            if line.startswith(b"done "):
                self._cpu_seconds = float(line.split()[1])
                return 0, self._cpu_seconds - before
            # Python itself is complaining, before the worker has turned to the job's own file.
            with suppress(OSError), open(errors, "ab") as file:
                file.write(line)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        return process.returncode, usage.ru_utime + usage.ru_stime - before

    def signal(self, number: int) -> None:
        if self.alive:
            with suppress(ProcessLookupError):
                os.kill(self._process.pid, number)

    def close(self) -> None:
        """For a slot that runs no job."""
        self._process.communicate()
