"""The names of all files in a campaign's folder, and safe ways to write them."""

from __future__ import annotations

import errno
import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from earsearch.errors import BadInput

MANIFEST = "campaign.json"
NODE = "node"
BUNDLE = "worker.pyz"
DAG = "search.dag"
BATCH_SCRIPT = "search.sbatch"
DATABASE = "results.db"
EVENT_LOG = "events.log"
JOURNAL = "attempts.jsonl"
JOBS_PER_SHARD = 100
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, 524)
"""The last is Linux's own ENOTSUPP, which Cray's DVS lets through."""


def shard(number: int) -> str:
    """A hundred jobs share a folder and a thousand folders a parent, which stays quick to list."""
    return f"{number // 100_000:02d}/{number // JOBS_PER_SHARD % 1000:03d}"


def job_file(job: int) -> str:
    return f"jobs/{shard(job)}/{job}.job"


def result_file(job: int) -> str:
    return f"results/{shard(job)}/{job}.result"


def round_file(number: int) -> str:
    return f"rounds/{number // 1000:02d}/{number}.json"


def log_file(job: int, name: str) -> str:
    return f"logs/{shard(job)}/{name}"


def arrival_file(job: int, attempt: str) -> str:
    """Where an attempt's result waits until it has been checked."""
    return log_file(job, f"{job}.{attempt}.arrived")


def error_file(job: int, attempt: str) -> str:
    return log_file(job, f"{job}.{attempt}.err")


class Folder:
    """All names inside are relative, so the folder can be moved or copied."""

    def __init__(self, root: str | os.PathLike[str]) -> None:
        self.root = os.fspath(root)

    def __truediv__(self, name: str) -> str:
        return os.path.join(self.root, name)

    def files(self, top: str) -> Iterator[str]:
        """The names of the files below ``top``, except hidden ones."""
        for place, folders, names in os.walk(self / top):
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            prefix = os.path.relpath(place, self.root)
            yield from (f"{prefix}/{name}" for name in sorted(names) if not name.startswith("."))

    def make_room(self, name: str) -> str:
        """The path for ``name``, with the folders above it."""
        os.makedirs(os.path.dirname(self / name), exist_ok=True)
        return self / name

    def write(self, name: str, data: bytes, mode: int = 0o666) -> None:
        """After a crash the file is either as it was, or whole."""
        place, base = os.path.split(self.make_room(name))
        partial = os.path.join(place, f".{base}.partial")
        try:
            with open(os.open(partial, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, mode), "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        except OSError:
            with suppress(OSError):
                os.remove(partial)
            raise
        os.replace(partial, self / name)

    def flush(self, names: list[str]) -> None:
        """Makes the files survive a power cut. For many, one flush of everything is quicker."""
        if len(names) > 2000:
            os.sync()
            return
        for name in names:
            with open(self / name, "rb") as file:
                os.fsync(file.fileno())

    def remove(self, name: str) -> None:
        with suppress(FileNotFoundError):
            os.remove(self / name)

    def is_locked(self, name: str) -> bool:
        """Writes nothing, so it works on a folder that is only readable."""
        try:
            with open(self / f".{name}.lock") as file:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except OSError as error:
            return isinstance(error, BlockingIOError)
        return False

    @contextmanager
    def lock(self, name: str = "ledger", wait: bool = True) -> Iterator[None]:
        """Whoever changes results or rounds holds the ledger's lock. It ends with its process."""
        with open(self / f".{name}.lock", "a") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
            except OSError as error:
                if error.errno not in _NO_LOCKS:
                    raise
                # Another kind of lock here would not keep out a machine where this kind works.
                raise BadInput(
                    f"the file system of {os.path.abspath(self.root)} has no file locks (flock) on "
                    "this machine, and a campaign needs them. Keep the folder on another, such as "
                    "the cluster's scratch space; it can be moved as it is"
                ) from None
            yield
