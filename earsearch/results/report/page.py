"""Fills in the report's template."""

from __future__ import annotations

import shlex
import time
from collections import Counter
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import jinja2

from earsearch.campaign.manifest import Manifest
from earsearch.formats.units import format_duration, plural, printable
from earsearch.graph import Graph
from earsearch.pictures.svg import Picture, picture
from earsearch.results import notebook
from earsearch.results.accounts import Accounts
from earsearch.results.notebook import MOST_DRAWINGS
from earsearch.results.report import charts
from earsearch.results.solutions import all_solutions, are_kept
from earsearch.results.summary import summarise_campaign

MOST_REASONS = 20


class Cause(NamedTuple):
    outcome: str
    reason: str
    host: str
    """One host on which it happened."""
    attempts: int


def _picture(graph: Graph) -> tuple[Picture, bool]:
    """A graph with many more edges than non-edges is easier to read by its complement."""
    is_dense = graph.order > 5 and graph.size >= 1.5 * len(graph.non_edges)
    return picture(graph.complement() if is_dense else graph), is_dense


def render(accounts: Accounts) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        duration=format_duration, plural=plural, printable=printable, number="{:,}".format
    )
    ledger, tally = accounts.ledger, accounts.standing.tally
    manifest = ledger.manifest
    problem, question = manifest.search.problem, manifest.search.question
    is_kept = are_kept(ledger) and tally.has_its_graphs
    return environment.get_template("page.html").render(
        manifest=manifest,
        problem=problem,
        headline=problem.headline(tally),
        summary=summarise_campaign(accounts),
        remarks=problem.remarks(tally, ","),
        kept=is_kept,
        extremes=notebook.extremes(question, tally) if tally.extremes else "",
        tally=notebook.charts(question, tally),
        solutions=[
            (solution.facts(manifest.search), [_picture(graph) for graph in solution.graphs])
            for solution in islice(
                all_solutions(accounts.standing) if is_kept else (), MOST_DRAWINGS
            )
        ],
        counts=tally.counts,
        orders=sorted({order for order, _ in tally.counts}),
        sizes=sorted({size for _, size in tally.counts}),
        counts_chart=charts.counts_by_edges(tally),
        cpu_chart=charts.cpu_by_job(accounts),
        timeline=charts.timeline(accounts),
        causes=_causes(accounts),
        hosts=Counter(attempt.host for attempt in accounts.attempts if attempt.host),
        created=time.strftime("%Y-%m-%d %H:%M UTC", time.gmtime(manifest.created)),
        command=_plan_command(manifest),
    )


def _causes(accounts: Accounts) -> list[Cause]:
    """The commonest reasons of the attempts that were followed by another."""
    causes: dict[tuple[str, str], Cause] = {}
    for attempt, following in zip(accounts.attempts, accounts.attempts[1:]):
        if following.resubmission_cause:
            key = attempt.outcome, attempt.reason[:300]
            cause = causes.get(key) or Cause(*key, attempt.host or "", 0)
            causes[key] = cause._replace(attempts=cause.attempts + 1)
    return sorted(causes.values(), key=lambda cause: -cause.attempts)[:MOST_REASONS]


def _plan_command(manifest: Manifest) -> str:
    words = ["earsearch-plan", *manifest.search.arguments(), "--jobs", str(manifest.jobs)]
    words += ["--job-time", f"{manifest.job_seconds:.12g}s"]
    if manifest.max_depth:
        words += ["--max-depth", str(manifest.max_depth)]
    if manifest.search.problem.counts_solutions:
        words.append("--keep-graphs" if manifest.keep_graphs else "--no-keep-graphs")
    words += ["--engine", manifest.engine, "--tree", manifest.tree]
    return shlex.join([*words, "--out", "again"])
