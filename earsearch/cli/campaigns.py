"""Commands that plan, run, watch and collect a campaign."""

import shlex
import sys
import time
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from earsearch.cli.options import Directory, Json, Version, Workers, takes_search
from earsearch.cli.terminal import open_output, say
from earsearch.errors import INCOMPLETE, EarsearchError
from earsearch.formats.progress import Progress
from earsearch.formats.units import (
    format_duration,
    format_estimate,
    format_size,
    parse_duration,
    plural,
    printable,
)
from earsearch.questions.tables import aligned, tables
from earsearch.spec.spec import Spec, read_spec
from earsearch.traversal.parallel import count_workers


def workflows() -> None:
    """List the shipped workflows: the paper's computations, OEIS entries, and our own.

    \b
    Example:
      earsearch workflows
    """
    from earsearch.spec.workflow import shipped_workflows

    for name in shipped_workflows():
        print(f"{name:22} {read_spec(name, {}).description}")


@takes_search
def plan(
    spec: Spec,
    out: Annotated[Path, Option(metavar="DIR", help="The new campaign's folder.")],
    site: Annotated[
        str | None, Option(metavar="NAME", help="default, ospool, chtc or FILE.toml.")
    ] = None,
    project: Annotated[str | None, Option(metavar="NAME", help="The pool's ProjectName.")] = None,
    submit: Annotated[
        list[str] | None, Option(metavar="LINE", help="An extra submit line. Repeatable.")
    ] = None,
    ignore_quota: Annotated[
        bool, Option("--ignore-quota", help="Plan even if the output passes the site's quota.")
    ] = False,
    name: Annotated[str | None, Option(metavar="TEXT", help="[default: the folder's]")] = None,
    version: Version = False,
) -> None:
    """Cut a search into jobs, and write a campaign's folder for HTCondor and Slurm.

    \b
    Examples:
      earsearch-plan biconnected -n 11 --jobs 200 --out n11
      earsearch-plan saturated-k4 --site ospool --out k4
    """
    from earsearch.planning.plan import make_plan

    settings = {"profile": site, "project": project, "submit": submit}
    made = make_plan(spec, out, {**settings, "quota_gb": 0 if ignore_quota else None}, name)
    place, about = shlex.quote(str(out)), "at least" if made.estimate_is_lower_bound else "about"
    output, method = "", "".join(f"  {line}\n" for line in made.method)
    if made.estimated_result_bytes is not None:
        results, database = map(
            format_size, (made.estimated_result_bytes, made.estimated_database_bytes or 0)
        )
        output = f"Output: {about} {results} of results, and {database} in the database.\n"
    steps = (
        f"Next, on this machine:  earsearch work {place}\n"
        f"or on a pool:           cd {place} && condor_submit_dag search.dag\n"
        f"or on Slurm:            cd {place} && sbatch search.sbatch\n"
        f"and then:               earsearch-collect {place}"
    )
    if made.is_hopeless:
        steps = "Try fewer vertices or a narrower class; `earsearch run --estimate` tells the cost."
    print(
        printable(
            f"Planned {plural(made.jobs, 'job')} in {out}.\n"
            f"Tree: {made.tree}.\n{method}"
            f"Estimate: {about} {format_estimate(made.estimated_nodes)} nodes to visit, "
            f"{format_duration(made.estimated_cpu_seconds)} of CPU"
            f"{', which is too big to ever finish' * made.is_hopeless}.\n{output}{steps}"
        )
    )
    say(*made.advice, *(f"warning: {warning}" for warning in made.warnings))


def work(directory: Directory, workers: Workers = None) -> None:
    """Run what is missing of a campaign on this machine. Ctrl-C or SIGTERM loses nothing.

    \b
    Example:
      earsearch work n11 --workers 2
    """
    from earsearch.campaign.folder import Folder
    from earsearch.campaign.runner import run_locally

    with Progress(sys.stderr.isatty()) as progress:
        standing, given_up = run_locally(
            Folder(directory), count_workers(workers), progress.show_jobs
        )
    place = shlex.quote(str(directory))
    if given_up:
        job, note = min(given_up.items())
        raise EarsearchError(
            f"{plural(len(given_up), 'job')} kept failing; `earsearch status {place}` lists the "
            f"causes. Job {job}: {note.reason}"
        )
    problem = standing.ledger.manifest.search.problem
    say(*(f"warning: {doubt}" for doubt in problem.doubts(standing.tally)))
    say(f"complete: {problem.headline(standing.tally)}", f"Next: earsearch-collect {place}")


def status(
    directory: Directory,
    watch: Annotated[bool, Option("--watch", help="Refresh until the campaign ends.")] = False,
) -> None:
    """Show a campaign's jobs, time left and failures. Exits with 3 until it is complete.

    \b
    Example:
      earsearch status n11 --watch
    """
    from earsearch.campaign.folder import Folder
    from earsearch.campaign.ledger import Ledger
    from earsearch.results.accounts import Accounts
    from earsearch.results.status import is_active, status_lines

    quiet_looks, accounts = 0, None
    while True:
        began = time.monotonic()
        accounts = Accounts(Ledger.read(Folder(directory)), accounts)
        with open_output(None) as out:
            clear = "\033[H\033[2J" if watch and sys.stdout.isatty() else ""
            print(clear + "\n".join(status_lines(accounts)) + "\n" * watch, file=out)
        # A DAG that was just submitted takes a moment to show, and Slurm may answer next time.
        quiet_looks = 0 if is_active(accounts) else quiet_looks + 1
        patience = 50 if accounts.slurm.is_hidden else 5
        if accounts.standing.complete or not watch or quiet_looks > patience:
            raise typer.Exit(0 if accounts.standing.complete else INCOMPLETE)
        time.sleep(max(3, 20 * (time.monotonic() - began)))  # light on an access point


def collect(
    directory: Directory,
    db: Annotated[
        str | None,
        Option(metavar="URL", help="SQLite or Postgres.  [default: $EARSEARCH_DB, DIR/results.db]"),
    ] = None,
    wait: Annotated[str, Option(metavar="TIME", help="For a locked database.")] = "20s",
    as_json: Json = False,
    version: Version = False,
) -> None:
    """Merge a campaign's results and accounts into a database. Exits with 3 if any are missing.

    \b
    Examples:
      earsearch-collect n11
      earsearch-collect n11 --json --db postgresql://localhost/graphs
    """
    import json

    from earsearch.campaign.folder import Folder
    from earsearch.results import advice
    from earsearch.results.collect import collect_campaign
    from earsearch.results.status import is_active

    accounts, summary, database, findings = collect_campaign(
        Folder(directory), db, parse_duration(wait, "--wait")
    )
    standing, search = accounts.standing, accounts.ledger.manifest.search
    problem = search.problem
    state = "complete" if standing.complete else "not complete; so far"
    lines = [
        f"{state}: {problem.headline(standing.tally)}",
        *problem.remarks(standing.tally),
        *findings,
        *(line for rows in tables(search.question, standing.tally) for line in aligned(rows)),
        f"{summary['jobs']['done']} of {plural(summary['jobs']['total'], 'job')} done in "
        f"{plural(summary['rounds'], 'round')}, {plural(summary['attempts'], 'attempt')}, "
        f"{plural(summary['resubmissions'], 'resubmission')}",
        f"CPU: {format_duration(summary['cpu_seconds'])} useful, "
        f"{format_duration(summary['wasted_cpu_seconds'])} wasted",
        f"database: {database}",
    ]
    with open_output(None) as out:
        print(json.dumps(summary) if as_json else printable("\n".join(lines)), file=out)
    say(*(f"warning: {warning}" for warning in accounts.warnings))
    if not standing.complete:
        going_on = advice.to_wait if is_active(accounts) else advice.to_resume
        say(*summary["problems"], *advice.about_the_schedulers(accounts), going_on(accounts))
        raise typer.Exit(INCOMPLETE)
