"""Merges a campaign's results and accounts into the database."""

from __future__ import annotations

import json
import os
import shlex
from collections.abc import Iterator
from typing import Any, NamedTuple

from earsearch.campaign.folder import DATABASE, Folder
from earsearch.campaign.ledger import Ledger
from earsearch.campaign.manifest import Manifest
from earsearch.errors import BadInput, EarsearchError
from earsearch.formats.units import printable
from earsearch.questions.tally import Tally
from earsearch.questions.values import as_text
from earsearch.results.accounts import DONE, FAILED, Accounts
from earsearch.results.rows import omitted_columns, solution_rows
from earsearch.results.solutions import all_solutions, are_kept
from earsearch.results.summary import summarise_campaign
from results_db import connection, schema
from results_db.store import CampaignStore, Row


class Collected(NamedTuple):
    accounts: Accounts
    summary: dict[str, Any]
    database: str
    """Its name, without any password."""
    findings: list[str]


def collect_campaign(
    folder: Folder, database: str | None = None, wait_seconds: float = 20
) -> Collected:
    Manifest.read(folder)
    address = database or os.environ.get("EARSEARCH_DB")
    if not address and not os.access(folder.root, os.W_OK):
        raise BadInput(f"cannot write {DATABASE} in {folder.root}; name a database with --db")
    try:
        url = connection.parse_url(address) if address else connection.sqlite_url(folder / DATABASE)
        with connection.transaction(url, wait_seconds) as open_connection:
            # Read only now, so that a collect that had to wait stores no older state.
            accounts = Accounts(Ledger.read(folder))
            summary = summarise_campaign(accounts)
            _store(CampaignStore(open_connection, accounts.ledger.manifest.id), accounts, summary)
    except connection.BadAddress as error:
        raise BadInput(str(error)) from None
    except connection.DatabaseError as error:
        raise EarsearchError(str(error)) from None
    problem = accounts.ledger.manifest.search.problem
    fields, findings = problem.findings(
        solution.graphs for solution in all_solutions(accounts.standing)
    )
    return Collected(accounts, {**summary, **fields}, connection.describe(url), findings)


def _store(store: CampaignStore, accounts: Accounts, summary: dict[str, Any]) -> None:
    manifest = accounts.ledger.manifest
    figures = ("complete", "rounds", "visited", "solutions", "checked")
    store.save_campaign(
        {
            "name": printable(manifest.name),
            "search": printable(shlex.join(manifest.search.arguments())),
            "engine": manifest.engine,
            "fingerprint": manifest.fingerprint,
            "created": manifest.created,
            **{name: summary.get(name) for name in (*figures, "cpu_seconds", "wasted_cpu_seconds")},
        }
    )
    stored = store.result_checksums()
    current = {job.job: job.checksum for job in accounts.jobs if job.checksum}
    total = accounts.standing.tally
    if manifest.search.question.objective and stored != current:
        stored = dict.fromkeys(stored, "")  # any job may have beaten the others' graphs
    store.delete(schema.solutions, ["job"], [(j,) for j in stored if stored[j] != current.get(j)])
    if are_kept(accounts.ledger) and total.has_its_graphs:
        new = {job: checksum for job, checksum in current.items() if stored.get(job) != checksum}
        rows = _solution_rows(accounts.ledger, new, total)
        store.insert(schema.solutions, rows, without=omitted_columns(manifest.search))
    jobs = (j if j.state in (DONE, FAILED) else j._replace(state="pending") for j in accounts.jobs)
    store.synchronise(schema.jobs, jobs)
    store.synchronise(schema.attempts, accounts.attempts)
    store.synchronise(schema.counts, [(*key, graphs) for key, graphs in total.counts.items()])
    _store_tables(store, total, bool(manifest.search.question.per))


def _store_tables(store: CampaignStore, total: Tally, has_per: bool) -> None:
    cells = (
        (r["vertices"], json.dumps(r["values"]), r["graphs"], r["example"]) for r in total.table()
    )
    store.synchronise(schema.tallies, cells)
    best = [
        (order, *[json.dumps(per)] * bool(per), as_text(extreme.value), extreme.share.graphs)
        for (order, *per), extreme in total.sorted_extremes()
    ]
    store.synchronise(schema.extremes_per if has_per else schema.extremes, best)
    sums = ((r["vertices"], enumerate(r["values"])) for r in total.table_of_sums())
    store.synchronise(schema.sums, ((n, i, as_text(value)) for n, row in sums for i, value in row))


def _solution_rows(ledger: Ledger, checksums: dict[int, str], total: Tally) -> Iterator[Row]:
    for job, checksum in checksums.items():
        result = ledger.result(job)
        if result.checksum != checksum:
            raise EarsearchError(f"the result of job {job} changed just now; collect again")
        yield from solution_rows(ledger, result, total)
