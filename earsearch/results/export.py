"""A campaign's solutions and counts in formats for other programs and for papers."""

from __future__ import annotations

import csv
import json
from collections.abc import Iterable
from typing import TextIO

from earsearch.campaign.folder import Folder
from earsearch.campaign.ledger import Ledger, Standing
from earsearch.errors import BadInput, unknown
from earsearch.formats import graph6
from earsearch.graph import Graph
from earsearch.questions.tables import tables
from earsearch.results.latex import latex_lines
from earsearch.results.solutions import (
    Solution,
    all_solutions,
    are_kept,
    results_of,
    solution_lines,
)
from earsearch.results.summary import summarise

FORMATS = ("graph6", "sparse6", "csv", "json", "latex")


def export(folder: Folder, form: str, counts: bool, out: TextIO) -> Standing:
    """Writes the solutions, or with ``counts`` or LaTeX the question's table or else the counts."""
    if form not in FORMATS:
        raise unknown("format", form, FORMATS)
    ledger = Ledger.read(folder)
    search, standing = ledger.manifest.search, Standing.read(ledger)
    has_only_a_table = not are_kept(ledger) and tables(search.question, standing.tally)
    if counts or form == "latex" or (has_only_a_table and form in ("csv", "json")):
        _write_counts(standing, form, out)
        return standing
    if not are_kept(ledger):
        raise BadInput(
            f"{folder.root} kept only counts: export them with --counts, "
            "or plan again with --keep-graphs"
        )

    solutions = all_solutions(standing)
    if form == "graph6" and not search.problem.is_rare:
        for result in results_of(standing):
            out.writelines(line + "\n" for line in solution_lines(ledger, result, standing.tally))
    elif form in ("graph6", "sparse6"):
        encode = graph6.encode if form == "graph6" else graph6.encode_sparse
        out.writelines(encode(g.rows) + "\n" for solution in solutions for g in solution.graphs)
    elif form == "csv":
        columns = Solution(Graph.cycle(3)).facts(search)
        _write_csv(columns, (solution.facts(search) for solution in solutions), out)
    else:
        out.write('{"graphs": [')
        for place, solution in enumerate(solutions):
            facts = {**solution.facts(search), "degrees": sorted(solution.graph.degrees)}
            out.write(f"{',' * bool(place)}\n{json.dumps(facts)}")
        summary = summarise(search, standing.tally, standing.complete, standing.cpu_seconds)
        out.write("\n], " + json.dumps(summary)[1:] + "\n")
    return standing


def _write_csv(columns: Iterable[str], rows: Iterable[dict[str, object]], out: TextIO) -> None:
    writer = csv.DictWriter(out, list(columns), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)


def _write_counts(standing: Standing, form: str, out: TextIO) -> None:
    search = standing.ledger.manifest.search
    summary = summarise(search, standing.tally, standing.complete, standing.cpu_seconds)
    asked = tables(search.question, standing.tally)
    if form == "latex":
        if not standing.complete:
            out.write("\\textbf{The search is not complete: these counts are too low.}\n\n")
        out.writelines(line + "\n" for line in latex_lines(search.question, standing.tally))
    elif form == "json":
        out.write(json.dumps(summary) + "\n")
    elif form == "sparse6":
        raise BadInput("--counts goes with csv, json or latex")
    elif asked:
        # A spreadsheet would take a heading such as -edges for a formula.
        heading = [f"({text})" if text[0] in "+-" else text for text in asked[-1][0]]
        csv.writer(out, lineterminator="\n").writerows([heading, *asked[-1][1:]])
    else:
        _write_csv(("vertices", "edges", "graphs"), summary["counts"], out)
