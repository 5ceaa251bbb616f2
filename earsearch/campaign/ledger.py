"""The ledger: which jobs exist, which results count, and whether the search is complete.

Each round's record lists its jobs' inputs, and the jobs whose unfinished roots they took over. The
search is complete when every job has a result for its input, and the roots that each result hands
back are exactly those that a later round took over.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from earsearch.campaign.folder import Folder, job_file, result_file, round_file
from earsearch.campaign.jobs import Job, read_job, write_job
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.result import Result, read_result
from earsearch.campaign.sealed import Damaged, seal, unseal
from earsearch.campaign.worker import Handover
from earsearch.errors import EarsearchError
from earsearch.questions.tally import Tally
from earsearch.traversal.slices import Share


class Round(NamedTuple):
    jobs: range
    sources: list[int]


def check_result(path: str, manifest_id: str, fingerprint: str, job: int, source: str) -> Result:
    """Reads a result, and makes sure that it answers the input with the checksum ``source``."""
    result = read_result(path)
    if result.campaign != manifest_id:
        raise Damaged("belongs to another campaign")
    if result.fingerprint != fingerprint:
        raise Damaged("was made by another engine, rule or family")
    if result.job != job:
        raise Damaged(f"is the result of job {result.job}")
    if result.input != source:
        raise Damaged("answers another input")
    return result


class Ledger:
    def __init__(self, folder: Folder, manifest: Manifest) -> None:
        self.folder, self.manifest = folder, manifest
        self.rounds: list[Round] = []
        self.inputs: list[str] = []
        """The checksum of each job's input."""
        self.handovers: dict[int, Handover] = {}
        self._fingerprint = manifest.fingerprint
        self._previous = manifest.id

    @classmethod
    def read(cls, folder: Folder) -> Ledger:
        ledger = cls(folder, Manifest.read(folder))
        numbers = [name.rpartition("/")[2].removesuffix(".json") for name in folder.files("rounds")]
        for number in range(max((int(n) for n in numbers if n.isdecimal()), default=0) + 1):
            try:
                ledger._read_round(number)
            except Damaged as damage:
                raise EarsearchError(
                    f"{folder / round_file(number)} {damage}. Without it nobody can tell which "
                    "jobs make up the search: restore it from a copy, or plan anew"
                ) from None
        return ledger

    def _read_round(self, number: int) -> None:
        record, checksum = unseal(self.folder / round_file(number))
        if record.get("previous") != self._previous:
            raise Damaged("does not follow from the rounds before it")
        sources = {int(job): Handover(*handover) for job, handover in record["sources"].items()}
        if any(job in self.handovers or job >= len(self.inputs) for job in sources):
            raise Damaged("takes over roots that were not handed back, or were taken already")
        first = len(self.inputs)
        self.inputs += record["inputs"]
        self.rounds.append(Round(range(first, len(self.inputs)), list(sources)))
        self.handovers.update(sources)
        self._previous = checksum

    def add_round(self, shares: Iterable[Share], sources: dict[int, Handover]) -> range:
        """Hold the folder's lock. The record is written last, and makes the round exist."""
        inputs = [
            write_job(self.folder, self.manifest.id, number, share)
            for number, share in enumerate(shares, len(self.inputs))
        ]
        self.folder.flush([job_file(len(self.inputs) + i) for i in range(len(inputs))])
        by_job = {str(job): handover for job, handover in sources.items()}
        record = {"previous": self._previous, "inputs": inputs, "sources": by_job}
        self.folder.write(round_file(len(self.rounds)), seal(record))
        self._read_round(len(self.rounds))
        return self.rounds[-1].jobs

    def job(self, number: int) -> Job:
        """The job's input, if it is the one that its round lists."""
        try:
            job = read_job(self.folder / job_file(number), self.manifest.id, number)
            if job.checksum != self.inputs[number]:
                raise Damaged("is not the input that its round lists")
        except Damaged as damage:
            raise Damaged(f"{job_file(number)} {damage}") from None
        return job

    def result(self, job: int, name: str = "") -> Result:
        """The job's result if it counts, from its own file or from ``name``. Raises `Damaged`."""
        path = self.folder / (name or result_file(job))
        result = check_result(path, self.manifest.id, self._fingerprint, job, self.inputs[job])
        own = Handover(result.tally.visited, result.unfinished_digest)
        if self.handovers.get(job, own) != own:
            raise Damaged("stops at another point than the run whose roots were handed on")
        return result


class Standing:
    """What the results amount to. Iterating reads them, and fills in the attributes."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.tally = Tally()
        self.cpu_seconds = 0.0
        self.pending: list[int] = []
        self.open: dict[int, Result] = {}
        """Results whose unfinished roots no round has taken over yet."""
        self.rejected: dict[str, str] = {}
        """Files among the results that do not count, and why."""

    def __iter__(self) -> Iterator[Result]:
        unclaimed = set(self.ledger.folder.files("results"))
        for job in range(len(self.ledger.inputs)):
            name = result_file(job)
            try:
                result = self.ledger.result(job) if name in unclaimed else None
            except Damaged as damage:
                self.rejected[name], result = str(damage), None
            unclaimed.discard(name)
            if result is None:
                self.pending.append(job)
                continue
            self.tally.add(result.tally)
            self.cpu_seconds += result.usage.cpu_seconds
            if result.unfinished and job not in self.ledger.handovers:
                self.open[job] = result
            yield result
        self.rejected.update({name: self._describe_stray(name) for name in sorted(unclaimed)})

    def _describe_stray(self, name: str) -> str:
        try:
            result = read_result(self.ledger.folder / name)
        except Damaged as damage:
            return f"belongs to no job, and {damage}"
        if result.campaign != self.ledger.manifest.id:
            return "belongs to another campaign"
        return f"is a duplicate or misplaced result of job {result.job}"

    @classmethod
    def read(cls, ledger: Ledger) -> Standing:
        standing = cls(ledger)
        for _ in standing:
            pass
        return standing

    @property
    def complete(self) -> bool:
        return not (self.pending or self.open or self.rejected)

    def shortcomings(self, most: int = 20) -> list[str]:
        """Why the search is not complete, a line each."""
        lines = [f"{name} {why}; it is not counted" for name, why in self.rejected.items()]
        if len(lines) > most:
            lines[most:] = [f"{len(lines) - most} more files are not counted"]
        if self.pending:
            listed = ", ".join(map(str, self.pending[:10])) + ", ..." * (len(self.pending) > 10)
            lines.append(
                f"results are missing for {len(self.pending)} of {len(self.ledger.inputs)} jobs: "
                + listed
            )
        if self.open:
            roots = sum(result.unfinished for result in self.open.values())
            lines.append(f"{roots} unfinished subtrees are waiting for the next round")
        return lines
