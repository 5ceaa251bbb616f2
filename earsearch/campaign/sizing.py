"""How many jobs a campaign gets, and how much they will write."""

from __future__ import annotations

import math
from typing import NamedTuple

from earsearch.engines.program import Program
from earsearch.engines.protocol import ANY_DEPTH
from earsearch.errors import BadInput
from earsearch.formats.graph6 import line_length
from earsearch.formats.units import format_size
from earsearch.traversal.estimate import Estimate

MAX_JOBS = 1_000_000
DEFAULT_JOBS = range(8, 2001)
"""Unless the user gives a number, the first round has a number of jobs in this range."""
_ROW_BYTES = 115
"""What SQLite needs for a solution's row and its index, besides the graph and its degrees."""


class Output(NamedTuple):
    """In bytes."""

    results: float
    database: float

    @classmethod
    def expect(cls, program: Program, estimate: Estimate) -> Output:
        if (
            not program.keep_graphs
            or program.search.question.objective
            or (estimate.at_least and program.search.problem.is_rare)
        ):
            return cls(0, 0)
        order = estimate.order or program.search.max_order
        line = line_length(order)
        return cls(estimate.graphs * line, estimate.graphs * (_ROW_BYTES + line + 2 * order))


class Sizing(NamedTuple):
    jobs: int | None = None
    job_seconds: float = 3600
    max_depth: int | None = None
    max_output_bytes: int | None = None
    quota_bytes: float = math.inf

    def check(self) -> None:
        limits = (("--jobs", self.jobs, MAX_JOBS), ("--max-depth", self.max_depth, ANY_DEPTH))
        for flag, value, most in limits:
            if value is not None and not 1 <= value <= most:
                raise BadInput(f"{flag} must be from 1 to {most}, not {value}")

    def check_output(self, output: Output) -> None:
        if sum(output) > self.quota_bytes:
            raise BadInput(
                f"the graphs would take about {format_size(output.results)} of results and "
                f"{format_size(output.database)} in the database, and the site's quota is "
                f"{format_size(self.quota_bytes)}. Count them with --no-keep-graphs, narrow the "
                "search, or give --ignore-quota if you have the room"
            )

    def count_jobs(self, cpu_seconds: float, output: Output) -> int:
        """Jobs are sized for half their time and output, so that few need a second round."""
        loads = cpu_seconds / self.job_seconds, output.results / (self.max_output_bytes or math.inf)
        return self.jobs or min(max(math.ceil(2 * max(loads)), DEFAULT_JOBS[0]), DEFAULT_JOBS[-1])
