"""Whether a campaign's DAG is alive. Its lock file does not tell: that outlives a crash, and is
copied with the folder. So this reads DAGMan's own event log, and looks for its process."""

from __future__ import annotations

import os
import re
import socket
import time
from typing import NamedTuple

from earsearch.campaign.folder import DAG, Folder
from earsearch.grid.controller import PASS_DAG

NONE, QUEUED, RUNNING, HELD, ENDED, DEAD, COPIED = (
    "never submitted", "queued", "running", "held", "ended", "dead", "copied"
)  # fmt: skip
_AFTER_EVENT = {0: QUEUED, 1: RUNNING, 4: QUEUED, 5: ENDED, 9: ENDED, 12: HELD, 13: QUEUED}
_SILENT_SECONDS = 1800
"""DAGMan reports every ten minutes, and the schedd starts it within about five."""


class Dagman(NamedTuple):
    state: str
    cluster: str = ""
    is_misplaced: bool = False
    """It was submitted from another folder."""
    held_pass: str = ""
    """The cluster of the present pass's DAGMan, if that is held."""
    is_resting: bool = False
    """It, or the present pass's, has run and waits to be started again."""
    trouble: str = ""
    """What was not understood in its files."""

    @property
    def is_alive(self) -> bool:
        return self.state in (QUEUED, RUNNING, HELD)


def find_dagman(folder: Folder) -> Dagman:
    outer, inner = _read(folder, DAG), _read(folder, PASS_DAG)
    if not outer.is_alive and inner.state == RUNNING:  # the pass outlives a crash of the loop
        return inner
    if outer.state == ENDED and os.path.exists(folder / f"{DAG}.lock"):
        return outer._replace(state=DEAD)
    return outer._replace(
        held_pass=inner.cluster if outer.is_alive and inner.state == HELD else "",
        is_resting=outer.is_resting or (outer.state == RUNNING and inner.is_resting),
        trouble=outer.trouble or inner.trouble,
    )


def _read(folder: Folder, dag: str) -> Dagman:
    path = folder / dag
    log, out = _tail(f"{path}.dagman.log"), _tail(f"{path}.dagman.out")
    events = [(int(kind), int(job)) for kind, job in re.findall(r"^(\d{3}) \((\d+)\.", log, re.M)]
    if not events:
        trouble = f"{dag}.dagman.log has no event that we can read" * bool(log.strip())
        return Dagman(DEAD if os.path.exists(f"{path}.lock") else NONE, trouble=trouble)
    # An earlier DAGMan may write its last events after a later one has been submitted.
    cluster = next((job for kind, job in reversed(events) if kind == 0), events[-1][1])
    states = [_AFTER_EVENT[kind] for kind, job in events if job == cluster and kind in _AFTER_EVENT]
    out, state = _own_part(path, out, cluster) if RUNNING in states else "", [NONE, *states][-1]
    is_fresh = _age(f"{path}.dagman.log") < 3
    found = Dagman(
        state,
        str(cluster),
        is_misplaced=dag == DAG and _is_misplaced(out),
        is_resting=state == QUEUED and RUNNING in states,
        trouble=f"{dag}.dagman.out does not say which process DAGMan is"
        * (state == RUNNING and "PID = " not in out and not is_fresh),
    )
    if not found.is_alive:
        return found
    if found.state == RUNNING and _is_local(log) and _sees_processes(path):
        # It takes a moment to say who it is, and to write its lock.
        is_starting = is_fresh and not (_is_copy(path, out) and os.path.exists(f"{path}.lock"))
        if is_starting or _has_process(path, out):
            return found
        return found._replace(state=COPIED if _is_copy(path, out) else DEAD)
    if _is_copy(path, out):
        return found._replace(state=COPIED)
    silent = min(_age(f"{path}.dagman.log"), _age(f"{path}.dagman.out")) > _SILENT_SECONDS
    return found._replace(state=DEAD) if silent and found.state != HELD else found


def _own_part(path: str, out: str, cluster: int) -> str:
    """The file keeps what earlier DAGMans said, perhaps in the folder that this one was copied
    from. HTCondor 23 names the cluster in each banner, and 25 in the lock."""
    for banner in reversed(list(re.finditer(r"\*\* \S+?(?:\.(\d+)\.0)? \S+ STARTING UP", out))):
        named = banner[1] or _tail(f"{path}.lock").strip()
        if not named.isdecimal() or int(named) == cluster:
            return out[banner.start() :]
    return ""


def _sees_processes(path: str) -> bool:
    """Some machines hide those of other users, and so the first process."""
    is_own = os.stat(f"{path}.dagman.log").st_uid == os.geteuid()
    return os.path.isdir("/proc/self/fd") and (is_own or os.path.exists("/proc/1"))


def _tail(path: str) -> str:
    """With its start, where DAGMan says who it is."""
    try:
        with open(path, "rb") as file:
            start = file.read(1 << 16)
            file.seek(max(file.tell(), os.fstat(file.fileno()).st_size - (1 << 20)))
            return os.fsdecode(start + file.read())
    except OSError:
        return ""


def _age(path: str) -> float:
    return time.time() - os.path.getmtime(path) if os.path.exists(path) else float("inf")


def _is_misplaced(out: str) -> bool:
    """The DAG was named with a folder, and its first script has only ever failed."""
    named = re.search(r"DAG Input file is (.*)", out)
    has_folder = named and os.path.dirname(os.path.normpath(named[1].strip()))
    verdicts = re.findall(r"PRE Script of \w+ passes (failed|completed)", out, re.IGNORECASE)
    return bool(has_folder and verdicts and "completed" not in verdicts)


def _is_local(log: str) -> bool:
    hosts = re.findall(r"from host: <\[?([^:>]+)[^>]*?(?:alias=([^&>]+)[^>]*)?>", log)
    if not hosts:
        return True
    address, alias = map(str, hosts[-1])
    return address.startswith("127.") or alias.split(".")[0] == socket.gethostname().split(".")[0]


def _has_process(path: str, out: str) -> bool:
    """A DAGMan's standard output is a file beside its DAG, which tells it from a copy's."""
    named = re.findall(r"PID = (\d+)", out)[-1:] + re.findall(
        r"\bPID = (\d+)", _tail(f"{path}.lock")
    )
    for pid in named or filter(str.isdecimal, os.listdir("/proc")):
        try:
            if os.path.samefile(f"/proc/{pid}/fd/1", f"{path}.lib.out"):
                return True
        except PermissionError:  # it is another user's
            is_dagman = named and _tail(f"/proc/{pid}/comm").startswith("condor_dagman")
            if is_dagman and not _is_copy(path, out):
                return True
        except OSError:
            continue
    return False


def _is_copy(path: str, out: str) -> bool:
    logs = re.findall(r"Default node log file is: <(.*)\.nodes\.log>", out)
    if not logs or "$" in os.path.realpath(path):  # DAGMan expands macros in the path it names
        return False
    try:
        return not os.path.samefile(logs[-1], path)
    except OSError:
        return True
