"""The entry point of a campaign's zipapp: the worker, or a scheduler's script."""

from __future__ import annotations

import gc
import os
import signal
import sys

from earsearch.errors import CANNOT_SPEAK, EarsearchError, explain


def main(command: str, *arguments: str) -> int:
    try:
        if command in ("job", "serve"):
            from earsearch.campaign import worker

            return worker.main(*arguments) if command == "job" else worker.serve()
        if command == "slurm":
            from earsearch.grid.slurm import controller as slurm_controller

            return slurm_controller.main(*arguments)
        from earsearch.grid import controller

        return controller.main(command, *arguments)
    except (EarsearchError, OSError) as error:
        cause = explain(error) if isinstance(error, OSError) else error
    try:
        print(f"error: {cause}", file=sys.stderr, flush=True)
    except OSError:
        return CANNOT_SPEAK
    return 1


if __name__ == "__main__":
    # Short jobs would spend much of their time on collecting garbage and on tearing down.
    gc.set_threshold(50_000)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # or every child would seem to succeed
    status = main(*sys.argv[1:])
    sys.stdout.flush()
    os._exit(status)
