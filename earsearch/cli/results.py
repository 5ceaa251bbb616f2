"""Commands that present and check what a campaign found."""

import sys
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from earsearch.cli.options import Directory, Output
from earsearch.cli.terminal import named_format, open_output, say
from earsearch.errors import INCOMPLETE
from earsearch.formats.units import parse_duration, printable


def export(
    directory: Directory,
    form: Annotated[
        str | None,
        Option(
            "--format",
            "-f",
            metavar="NAME",
            help="graph6, sparse6, csv, json or latex.  [default: by the name in -o, or graph6]",
        ),
    ] = None,
    counts: Annotated[
        bool, Option("--counts", help="The question's table, or the counts, and not the graphs.")
    ] = False,
    output: Output = None,
) -> None:
    """Print a campaign's solutions or counts. Exits with 3 if it is not complete.

    \b
    Examples:
      earsearch export k4 --format csv
      earsearch export n11 --format latex
    """
    from earsearch.campaign.errata import errata
    from earsearch.campaign.folder import Folder
    from earsearch.results.export import FORMATS
    from earsearch.results.export import export as write

    named = named_format(output) or ""
    form = (form or (named if named in FORMATS else "graph6")).lower()
    form = "csv" if counts and form == "graph6" else form
    with open_output(output, form) as out:
        standing = write(Folder(directory), form, counts, out)
    say(*(f"warning: {erratum}" for erratum in errata(standing.ledger.manifest)))
    if not standing.complete:
        say("the search is not complete, so this is only a part:", *standing.shortcomings())
        raise typer.Exit(INCOMPLETE)


def verify(
    directory: Directory,
    sample: Annotated[int, Option(metavar="K", min=0, help="Jobs to rerun here.")] = 3,
    seed: Annotated[int, Option(metavar="N", help="Chooses the sample.")] = 0,
    time: Annotated[
        str, Option(metavar="T", help="How long it may look for lost graphs, or 0.")
    ] = "1m",
    run_family: Annotated[
        bool, Option("--run-family", help="Allow the campaign's family file or generator to run.")
    ] = False,
    against: Annotated[
        Path | None,
        Option(metavar="OTHER", help="Compare the answer with a campaign, or a file of graphs."),
    ] = None,
) -> None:
    """Check a campaign's answer, look for lost graphs, and say what was checked.

    \b
    Examples:
      earsearch verify n11 --sample 10 --seed 7 --time 10m
      earsearch verify k5 --against k5-again
      earsearch verify k5 --against theirs.g6
    """
    from earsearch.campaign.folder import Folder
    from earsearch.results import checks
    from earsearch.results.comparison import Comparison
    from earsearch.results.list_comparison import ListComparison
    from earsearch.results.verify import Verification

    seconds = 0 if time.strip() == "0" else parse_duration(time, "--time")
    given = (sample, seed, run_family, seconds, sys.stderr.isatty())
    own = Verification(Folder(directory), *given).checks()
    compared: Iterable[checks.Check] = ()
    if against and against.is_dir():
        compared = Comparison(Folder(directory), Folder(against)).checks()
    elif against:
        compared = ListComparison(Folder(directory), str(against)).checks()
    verdicts = set()
    with open_output(None) as out:
        for check in chain(own, compared):
            print(
                f"{check.name:10}{check.verdict:13}{printable(check.detail)}", file=out, flush=True
            )
            verdicts.add(check.verdict)
    if checks.FAILED in verdicts:
        raise typer.Exit(1)
    if checks.INCOMPLETE in verdicts:
        raise typer.Exit(INCOMPLETE)


def report(directory: Directory, output: Output = None) -> None:
    """Write one self-contained HTML page, by default DIR/report.html.

    \b
    Example:
      earsearch report k4 -o k4.html
    """
    from earsearch.campaign.folder import Folder
    from earsearch.campaign.ledger import Ledger
    from earsearch.results.accounts import Accounts
    from earsearch.results.report.page import render

    accounts = Accounts(Ledger.read(Folder(directory)))
    path = output or directory / "report.html"
    with open_output(path, "html") as out:
        out.write(render(accounts))
    say(f"wrote {path}")
    if not accounts.standing.complete:
        say("the search is not complete, and the page says so")
        raise typer.Exit(INCOMPLETE)
