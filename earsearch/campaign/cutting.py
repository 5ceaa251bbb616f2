"""Cuts a search into the jobs of its first round."""

from __future__ import annotations

import math
import shutil
import tempfile
from binascii import crc32
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from random import Random
from typing import IO, NamedTuple

from earsearch.campaign.folder import NODE, Folder
from earsearch.campaign.manifest import SHIPPED_GENERATOR
from earsearch.campaign.sealed import digest
from earsearch.campaign.sizing import MAX_JOBS, Output, Sizing
from earsearch.engines.opening import open_engine
from earsearch.engines.program import Program
from earsearch.engines.protocol import Engine
from earsearch.engines.sources.file_tree import as_word
from earsearch.errors import BadInput, warn
from earsearch.formats.units import format_size
from earsearch.searches.source import PART, PARTS, Source
from earsearch.traversal.estimate import Estimate, estimate_for_plan
from earsearch.traversal.probing import Sample, estimate_source
from earsearch.traversal.slices import Share
from earsearch.traversal.split import balanced_shares
from earsearch.traversal.supply import graphs_in_files

MOST_BYTES_PER_JOB = 8 << 20
"""Of a file's graphs. A worker holds its job in memory."""
_WORDS_PER_JOB, _MOST_BYTES_PER_WORD = 200, 1 << 16


class Cut(NamedTuple):
    program: Program
    estimate: Estimate
    jobs: int
    shares: Iterable[Share]
    source_digest: str = ""


class Listing:
    """The number and a checksum of some graphs, in whatever order they come."""

    def __init__(self) -> None:
        self.graphs = self._checksum = 0

    def add(self, lines: list[bytes]) -> None:
        self.graphs += len(lines)
        self._checksum += sum(map(crc32, lines))

    @property
    def digest(self) -> str:
        return f"{self.graphs}-{self._checksum:x}"


@contextmanager
def cut_search(program: Program, engine: Engine, sizing: Sizing, folder: Folder) -> Iterator[Cut]:
    source = program.search.source
    if not source:
        estimate = estimate_for_plan(engine)
        shares = balanced_shares(engine, estimate, _count_jobs(program, estimate, sizing))
        yield Cut(program, estimate, len(shares), shares)
    elif source.command:
        yield _cut_generator(program, source, sizing, folder)
    else:
        with tempfile.TemporaryFile(dir=folder.root) as copy:
            yield _cut_files(program, source, sizing, copy)


def _count_jobs(program: Program, estimate: Estimate, sizing: Sizing) -> int:
    sizing.check_output(output := Output.expect(program, estimate))
    return sizing.count_jobs(estimate.cpu_seconds, output)


def _cut_generator(program: Program, source: Source, sizing: Sizing, folder: Folder) -> Cut:
    """The estimate runs the copy that the jobs will run."""
    code, name = Path(shutil.which(source.command[0]) or "").read_bytes(), SHIPPED_GENERATOR
    folder.write(f"{NODE}/{name}", code, 0o777)
    program = program._replace(generator=str(Path(folder.root, NODE, name).absolute()))
    estimate = estimate_source(program)
    parts = _count_jobs(program, estimate, sizing)
    if not source.can_split:
        if (sizing.jobs or 1) > 1:
            warn(f"the command has no {PART}/{PARTS}, so it is one job and not {sizing.jobs}")
        parts = 1
    elif estimate.at_least and not sizing.jobs:
        warn(
            f"no part of the generator's work ended in a short trial, so {parts} jobs may be far "
            "too few, and a part cannot be split later. Choose their number with --jobs"
        )
    program = program._replace(search=program.search._replace(source=source._replace(parts=parts)))
    shares = [Share([top], []) for top in open_engine(program).tops]
    return Cut(program, estimate, parts, shares, digest(code))


def _cut_files(program: Program, source: Source, sizing: Sizing, copy: IO[bytes]) -> Cut:
    listing, sample = Listing(), Sample()
    for block in graphs_in_files(source):
        copy.write(block)
        listing.add(lines := block.split())
        sample.add(lines)
        if copy.tell() > sizing.quota_bytes:
            raise BadInput(
                f"the jobs would hold more than the site's quota of "
                f"{format_size(sizing.quota_bytes)}; give --ignore-quota if you have the room"
            )
    if not (graphs := listing.graphs):
        raise BadInput(f"there is no graph in {source.name}")
    size, estimate = copy.tell(), sample.estimate(program, graphs)
    # A job that is out of time hands back its graphs, and they must fit into its result.
    most = min(MOST_BYTES_PER_JOB, (sizing.max_output_bytes or math.inf) / 2)
    jobs = min(
        max(_count_jobs(program, estimate, sizing), math.ceil(size / most)), MAX_JOBS, graphs
    )
    if jobs > (sizing.jobs or jobs):
        warn(f"a job holds at most {format_size(most)} of graphs, so there are {jobs} jobs")
    per_word = min(graphs // (jobs * _WORDS_PER_JOB), _MOST_BYTES_PER_WORD * graphs // size)
    return Cut(program, estimate, jobs, _dealt(copy, max(1, per_word), jobs), listing.digest)


def _dealt(file: IO[bytes], per_word: int, jobs: int) -> Iterator[Share]:
    """Each job gets words from all over the file, whose slow graphs may well stand together. Each
    round of the deal begins at a random job, so that no period in the file can favour one."""
    from array import array

    file.seek(0)
    ends = array("Q", [0])
    while length := sum(map(len, islice(file, per_word))):
        ends.append(ends[-1] + length)
    chance = Random(0)
    rounds = [(first, chance.randrange(jobs)) for first in range(0, len(ends) - 1, jobs)]

    def word(number: int) -> str:
        file.seek(ends[number])
        return as_word(file.read(ends[number + 1] - ends[number]))

    for job in range(jobs):
        numbers = (first + (job + shift) % jobs for first, shift in rounds)
        yield Share([word(number) for number in numbers if number + 1 < len(ends)], [])
