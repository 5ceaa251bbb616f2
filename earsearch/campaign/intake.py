"""Takes in what an attempt sent back. The first sound result for a job is the one that counts."""

from __future__ import annotations

import errno
import os
import signal

from earsearch.campaign import journal
from earsearch.campaign.folder import Folder, arrival_file, error_file, job_file, result_file
from earsearch.campaign.jobs import read_job
from earsearch.campaign.journal import Note
from earsearch.campaign.ledger import check_result
from earsearch.campaign.manifest import Manifest
from earsearch.campaign.result import Result
from earsearch.campaign.sealed import Damaged
from earsearch.errors import CANNOT_SPEAK, explain


def take_in(folder: Folder, manifest: Manifest, job: int, attempt: str, status: int) -> Note:
    """Files or discards the attempt's result. ``status`` is negative for a signal.

    It reads no other job's files, so it stays light however large the campaign is.
    """
    arrival = arrival_file(job, attempt)
    with folder.lock():
        try:
            note = _file_result(folder, manifest, job, attempt)
        except Damaged as damage:
            note = Note(job, attempt, *_failure(status, damage, _last_words(folder, job, attempt)))
        for name in (arrival, arrival + ".partial", error_file(job, attempt)):
            folder.remove(name)
    return note


def _file_result(folder: Folder, manifest: Manifest, job: int, attempt: str) -> Note:
    try:
        source = read_job(folder / job_file(job), manifest.id, job).checksum
    except Damaged as damage:
        raise Damaged(f"cannot be checked, because {job_file(job)} {damage}") from None

    def check(name: str) -> Result:
        return check_result(folder / name, manifest.id, manifest.fingerprint, job, source)

    try:
        filed = check(result_file(job))
    except Damaged:
        filed = check(arrival_file(job, attempt))
        os.replace(folder / arrival_file(job, attempt), folder.make_room(result_file(job)))
    if filed.usage.attempt == attempt:
        return Note(job, outcome=journal.SUCCEEDED, **filed.usage._asdict())
    reason = "another attempt had finished the job"
    try:
        usage = check(arrival_file(job, attempt)).usage._replace(attempt=attempt)
    except Damaged:
        return Note(job, attempt, journal.DUPLICATE, reason)
    return Note(job, outcome=journal.DUPLICATE, reason=reason, **usage._asdict())


def _failure(status: int, damage: Damaged, last_words: str) -> tuple[str, str]:
    if status == 0:
        return journal.BAD_RESULT, f"the result {damage}"
    if status == CANNOT_SPEAK:  # a job's errors go to a file beside its result
        return journal.FAILED, explain(OSError(errno.ENOSPC, ""))
    if status > 0:
        return journal.FAILED, last_words or f"exit status {status}"
    if -status in signal.valid_signals():
        return (
            journal.KILLED,
            f"signal {-status} ({signal.strsignal(-status)})\n{last_words}".strip(),
        )
    return journal.FAILED, "the job was removed, or could not be submitted"


def _last_words(folder: Folder, job: int, attempt: str) -> str:
    try:
        with open(folder / error_file(job, attempt), "rb") as file:
            file.seek(max(0, os.fstat(file.fileno()).st_size - 2000))
            return file.read().decode(errors="replace").strip().removeprefix("error: ")
    except FileNotFoundError:
        return ""
