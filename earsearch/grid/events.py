"""Reads a job event log into each job's submissions and their stays on machines."""

from __future__ import annotations

import os
import re
import signal
import time
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from earsearch.campaign import journal
from earsearch.formats.units import plural
from earsearch.grid.clock import Clock

IDLE, HELD, ENDED = "idle", "held", "ended"
RUNNING, EVICTED, REMOVED, LOST = journal.RUNNING, journal.EVICTED, journal.REMOVED, journal.LOST
NOT_STARTED = "could not start"
USER_HOLD = 1
_EVENTS = {
    0: "SUBMIT", 1: "EXECUTE", 4: "JOB_EVICTED", 5: "JOB_TERMINATED", 6: "IMAGE_SIZE",
    7: "SHADOW_EXCEPTION", 9: "JOB_ABORTED", 12: "JOB_HELD", 13: "JOB_RELEASED",
    21: "REMOTE_ERROR", 24: "JOB_RECONNECT_FAILED",
}  # fmt: skip
"""By number, since a pool may be newer than the wheel's list of names."""
_LAST_KNOWN_EVENT = 47
"""The other events up to this one change nothing in the accounts."""
_NODE = r'(?:DAG Node: |DAGNodeName *= *")job(\d+)\b'
"""Before HTCondor 25.11, and since."""


@dataclass
class Stay:
    host: str | None
    started: float | None
    outcome: str = RUNNING
    reason: str = ""
    finished: float | None = None
    cpu_seconds: float | None = None
    memory_mb: float | None = None
    exited: bool = False
    """The program itself ended, so the POST script had a result to judge."""
    hold_code: int = 0


@dataclass
class Submission:
    job: int
    cluster: str
    submitted: float | None
    changed: float | None
    """When it last changed its state. All times are wall times until `set_times`."""
    state: str = IDLE
    hold_reason: str = ""
    hold_code: int = 0
    stays: list[Stay] = field(default_factory=list)

    def set_times(self, clock: Clock) -> None:
        walls = [
            self.submitted,
            *(t for s in self.stays for t in (s.started, s.finished)),
            self.changed,
        ]
        known = iter(clock.read([wall for wall in walls if wall is not None]))
        self.submitted, *times, self.changed = (
            None if wall is None else next(known) for wall in walls
        )
        for stay, started, finished in zip(self.stays, times[::2], times[1::2]):
            stay.started, stay.finished = started, finished

    def follow(self, kind: str, event: Any) -> None:
        before = self.state
        self._follow(kind, event)
        if self.state != before:
            self.changed = event.timestamp

    def _follow(self, kind: str, event: Any) -> None:
        stay = self.stays[-1] if self.stays else None
        if kind == "EXECUTE":
            # Without an event in between, the earlier stay ended unseen.
            self._end(LOST, "the log does not say how this attempt ended", event)
            self.stays.append(Stay(_host(event), event.timestamp))
            self.state = RUNNING
        elif kind == "IMAGE_SIZE" and stay:
            stay.memory_mb = _number(event.get("MemoryUsage")) or stay.memory_mb
        elif kind in ("JOB_EVICTED", "SHADOW_EXCEPTION", "JOB_RECONNECT_FAILED"):
            reason = str(event.get("Message") or event.get("Reason", ""))
            if not self._end(EVICTED if kind == "JOB_EVICTED" else LOST, reason, event):
                self._fail_to_start(reason, event)
        elif kind == "REMOTE_ERROR" and self.state != RUNNING:
            self._fail_to_start(str(event.get("ErrorMsg", "")), event)
        elif kind == "JOB_TERMINATED":
            self._terminate(event)
        elif kind == "JOB_HELD":
            self.hold_reason = event.get("HoldReason", "")
            self.hold_code = int(_number(event.get("HoldReasonCode")) or 0)
            by_user = self.hold_code == USER_HOLD
            if not self._name_cause(HELD, self.hold_reason, event) and not by_user:
                # It could not even start, as when its input did not arrive.
                self.stays.append(
                    Stay(None, event.timestamp, HELD, self.hold_reason, event.timestamp)
                )
            if self.stays and self.stays[-1].reason == self.hold_reason:
                self.stays[-1].hold_code = self.hold_code
            self.state = HELD
        elif kind == "JOB_RELEASED":
            self.state = IDLE
        elif kind == "JOB_ABORTED":
            self._name_cause(REMOVED, event.get("Reason", ""), event)
            self.state = ENDED

    def _fail_to_start(self, reason: str, event: Any) -> None:
        """One try can leave several events, a moment apart."""
        stay = self.stays[-1] if self.stays else None
        if self.state == IDLE and not (stay and event.timestamp - (stay.finished or 0) <= 2):
            host = str(event.get("ExecuteHost", "")).rpartition("@")[2] or None
            self.stays.append(Stay(host, event.timestamp, NOT_STARTED, reason, event.timestamp))

    def _end(self, outcome: str, reason: str, event: Any) -> bool:
        """Ends the stay that is under way, if there is one."""
        if not self.stays or self.stays[-1].outcome != RUNNING:
            return False
        stay = self.stays[-1]
        stay.outcome, stay.reason, stay.finished = outcome, reason, event.timestamp
        # RunRemoteUsage covers this stay alone, so no CPU time is counted twice.
        stay.cpu_seconds = _cpu_seconds(event.get("RunRemoteUsage", ""))
        stay.memory_mb = _number(event.get("MemoryUsage")) or stay.memory_mb
        self.state = IDLE
        return True

    def _name_cause(self, outcome: str, reason: str, event: Any) -> bool:
        """A hold or removal of a running job is logged just after the eviction that it causes."""
        stay = self.stays[-1] if self.stays else None
        causes = (EVICTED, LOST, NOT_STARTED) if outcome == HELD else (EVICTED, LOST)
        if stay and stay.outcome in causes and event.timestamp - (stay.finished or 0) <= 2:
            stay.outcome, stay.reason = outcome, reason
            return True
        return self._end(outcome, reason, event)

    def _terminate(self, event: Any) -> None:
        if not self.stays or self.stays[-1].outcome != RUNNING:
            self.stays.append(Stay(None, event.timestamp))
        if not event.get("TerminatedNormally"):
            self._end(journal.KILLED, _signal_name(event.get("TerminatedBySignal")), event)
        elif event.get("ReturnValue"):
            self._end(journal.FAILED, f"exit status {event.get('ReturnValue')}", event)
        else:
            self._end(journal.SUCCEEDED, "", event)
        self.stays[-1].exited = True
        self.state = ENDED


def read_log(path: str, jobs: Collection[int]) -> tuple[list[Submission], list[str]]:
    """Returns the submissions of these jobs, with wall times, and what was not understood."""
    if not os.path.exists(path):
        return [], []
    try:
        import htcondor2
    except ImportError:
        return [], ["needs the htcondor package, which exists only for Linux"]
    with open(path, "rb") as file:
        text = file.read()
    expected = text.count(b"\n...\n")
    submissions: list[Submission] = []
    by_cluster: dict[int, Submission] = {}
    strange: Counter[str] = Counter()
    seen = 0
    with _in_utc():
        for event in _events(htcondor2, path, expected):
            seen += 1
            number, wall = event.get("EventTypeNumber", -1), event.timestamp
            kind = _EVENTS.get(number, "")
            if not 0 <= number <= _LAST_KNOWN_EVENT:
                strange["of a kind that this earsearch does not know"] += 1
            elif kind == "SUBMIT" and (job := _job_of(event)) in jobs:
                submissions.append(Submission(job, str(event.cluster), wall, wall))
                by_cluster[event.cluster] = submissions[-1]
            elif kind != "SUBMIT" and event.cluster in by_cluster:
                by_cluster[event.cluster].follow(kind, event)
            else:
                strange["that cannot be placed with any job"] += 1
            has_usage = kind in ("JOB_EVICTED", "JOB_TERMINATED")
            if has_usage and _cpu_seconds(event.get("RunRemoteUsage", "")) is None:
                strange["with no readable CPU time"] += 1
    begun = len(re.findall(rb"\d{3} \(\d+\.\d+\.\d+\) \d", text))
    torn = seen < max(expected, begun) or bool(text and not text.endswith(b"\n...\n"))
    troubles = [f"has {plural(number, 'event')} {what}" for what, number in strange.items()]
    return submissions, ["has a torn or damaged event"] * torn + troubles


def _job_of(event: Any) -> int:
    node = re.search(_NODE, f"{event.get('LogNotes', '')} {event.get('StructuredNotes', '')}")
    return int(node[1]) if node else -1


@contextmanager
def _in_utc() -> Iterator[None]:
    """The wheel reads a log's times in this process's zone. In UTC they come out as written."""
    before = os.environ.get("TZ")
    os.environ["TZ"] = "UTC"
    time.tzset()
    try:
        yield
    finally:
        del os.environ["TZ"]
        os.environ.update({} if before is None else {"TZ": before})
        time.tzset()


def _signal_name(number: Any) -> str:
    known = number in signal.valid_signals()
    return f"signal {number} ({signal.strsignal(number)})" if known else f"signal {number}"


def _events(htcondor2: Any, path: str, expected: int) -> Iterator[Any]:
    """Reading stops at a damaged event, so it is taken up again behind each one."""
    try:
        log = htcondor2.JobEventLog(path)
    except htcondor2.HTCondorException:
        return
    with log:
        seen = failures = 0
        while seen + failures < expected and failures < 3 + seen:
            try:
                for event in log.events(0):
                    seen += 1
                    yield event
                    if seen == expected:
                        return
            except (htcondor2.HTCondorException, UnicodeDecodeError):
                pass
            failures += 1


def _host(event: Any) -> str | None:
    address = re.search(r"<([^:>]+)", event.get("ExecuteHost", ""))
    return event.get("SlotName", "").rpartition("@")[2] or (address[1] if address else None)


def _number(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) else None


def _cpu_seconds(usage: str) -> float | None:
    """From ``Usr 1 02:00:03, Sys 0 00:00:01``."""
    parts = [map(int, part) for part in re.findall(r"(\d+) (\d+):(\d+):(\d+)", usage)]
    return float(sum(((d * 24 + h) * 60 + m) * 60 + s for d, h, m, s in parts)) if parts else None
