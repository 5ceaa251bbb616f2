"""Commands that take a search and answer at once."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from itertools import takewhile
from pathlib import Path
from typing import Annotated, Any, BinaryIO

from typer import Argument, Exit, Option

from earsearch.cli.options import Json, Output, Workers, takes_search
from earsearch.cli.terminal import named_format, open_output, say
from earsearch.compiler.compile import compile_search
from earsearch.engines.program import Program
from earsearch.errors import INCOMPLETE, BadInput, EarsearchError, warn
from earsearch.formats.units import format_duration, format_estimate, plural
from earsearch.planning.running import Run
from earsearch.questions.tables import aligned, extreme_rows, tables
from earsearch.questions.tally import Tally
from earsearch.results.summary import summarise, summarise_estimate
from earsearch.searches.search import Search
from earsearch.spec.spec import Spec
from earsearch.traversal.parallel import count_workers

MAX_PARTS = 1_000_000


@takes_search
def run(
    spec: Spec,
    count: Annotated[bool, Option("--count", help="Print only the number of solutions.")] = False,
    as_json: Json = False,
    output: Output = None,
    workers: Workers = None,
    part: Annotated[str, Option(metavar="I/K", help="Only part I of K, from 0.")] = "0/1",
    estimate: Annotated[
        bool, Option("--estimate", help="Print its size and cost, and do not run it.")
    ] = False,
    audit: Annotated[
        bool, Option("--audit/--no-audit", help="Test a family's prunes first, for under a second.")
    ] = True,
) -> None:
    """Search on this machine and print the solutions in graph6, or their table.

    \b
    Examples:
      earsearch run biconnected -n 9 --count
      earsearch run biconnected -n 12 -e 12:15 --girth 5 -o sparse.g6
      earsearch run connected -n 9 --tally chromatic_number
      earsearch run connected -n 2:9 --where '2 * domination_number >= vertices' --first
    """
    if count and as_json:
        raise BadInput("--count and --json exclude each other")
    if estimate and (count or output):
        raise BadInput("--estimate finds no solutions, so it goes with neither --count nor -o")
    index, parts = _parse_part(part)
    inherited = sum(os.times()[2:4])  # a shell that ends by exec leaves its children's time
    cores, first = count_workers(workers), spec.first
    writes_graphs = output is not None or not (count or as_json or spec.search.question.has_table)
    program = compile_search(spec, writes_graphs)
    search, problem = program.search, program.search.problem
    streams = program.keep_graphs and not (problem.is_rare or first or search.question.objective)
    shows_progress = sys.stderr.isatty() and not (streams and not output and sys.stdout.isatty())
    running = Run(program, cores, shows_progress, (index, parts))
    if audit:
        running.audit()
    if estimate:
        _print_estimate(running, spec, program, as_json)
        return
    form = _form_of(output, search)
    with open_output(output, form) as out, closing(running.solutions()) as blocks:
        write = _solution_writer(search, form, out.buffer)
        for lines in _to_write(blocks, running.tally):
            if writes_graphs and lines:
                write(lines)

    cpu_seconds, tally = time.process_time() + sum(os.times()[2:4]) - inherited, running.tally
    summary = summarise(search, tally, not (first and tally.counts), cpu_seconds)
    _print_answer(search, tally, summary, count, as_json)
    which = f"part {part}: " if parts > 1 else ""
    stop = "stopped at " * (not summary["complete"])
    tree = program.tree.name + ", plain" * program.plain
    cost = f"tree: {tree}, {format_duration(cpu_seconds)} of CPU"
    say(f"{which}{stop}{problem.headline(tally)} ({cost})", *problem.remarks(tally))
    if spec.search.question.narrows:
        from earsearch.compiler.explanation import explain

        say(*explain(spec.search, program))


def _form_of(output: Path | None, search: Search) -> str:
    is_sparse = named_format(output) == "sparse6" and not search.question.distinct
    return "sparse6" if is_sparse else "graph6"


def _to_write(blocks: Iterable[bytes], tally: Tally) -> Iterator[bytes]:
    """With ``--distinct``, the classes take the place of the solutions."""
    yield from (lines for lines in blocks if not tally.classes)
    yield from tally.classes.lines() if tally.classes else ()


def _print_estimate(running: Run, spec: Spec, program: Program, as_json: bool) -> None:
    import json

    from earsearch.compiler.explanation import explain
    from earsearch.compiler.specialists import specialist_advice
    from earsearch.traversal.estimate import HOPELESS_CPU_SECONDS

    found = running.estimate()
    about = "at least" if found.at_least else "about"
    graphs = "" if found.at_least else f"about {format_estimate(found.graphs)} graphs and "
    text = (
        f"{graphs}{about} {format_duration(found.cpu_seconds)} of CPU"
        f"{', which is too big to ever finish' * (found.cpu_seconds > HOPELESS_CPU_SECONDS)}"
        f" (tree: {program.tree.name})"
    )
    summary = {"estimate": summarise_estimate(found, program.tree.name)}
    with open_output(None):
        print(json.dumps(summary) if as_json else text)
    say(*[text] * as_json, *explain(spec.search, program))
    say(*specialist_advice(spec.search, program, "earsearch run"))


def _print_answer(
    search: Search, tally: Tally, summary: dict[str, Any], count: bool, as_json: bool
) -> None:
    question = search.question
    if count and question.has_table:
        option = "--tally" if question.tally else "--sum" if question.sum else "--distinct"
        warn(f"--count prints only the number, so the table of {option} is left out")
    with open_output(None):
        if count:
            print(summary["solutions"])
        elif as_json:
            import json

            print(json.dumps(summary))
        elif question.has_table:
            asked = tables(question, tally)[bool(question.objective) :]
            print("\n\n".join("\n".join(aligned(rows)) for rows in asked))
    if tally.extremes:
        rows = extreme_rows(search.question, tally)
        say(*aligned(rows if summary["complete"] else [row[:-1] for row in rows]))


def _parse_part(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)
    if not match or not int(match[1]) < int(match[2]) <= MAX_PARTS:
        raise BadInput(f"--part takes I/K with 0 <= I < K <= {MAX_PARTS}, not {text!r}")
    return int(match[1]), int(match[2])


def _solution_writer(search: Search, form: str, out: BinaryIO) -> Callable[[bytes], None]:
    def write(lines: bytes) -> None:
        if search.problem.is_rare:
            from earsearch.results.solutions import parse_solution

            solutions = (parse_solution(search, line) for line in lines.decode().splitlines())
            lines = "".join(g.to_graph6() + "\n" for s in solutions for g in s.graphs).encode()
        if form == "sparse6":
            from earsearch.engines.kernel.reading import as_sparse6

            lines = as_sparse6(lines)
        out.write(lines)
        out.flush()

    return write


@takes_search
def check(
    spec: Spec,
    files: Annotated[
        list[str] | None,
        Argument(metavar="[FILE]...", help="graph6 or another format; - is standard input."),
    ] = None,
    count: Annotated[bool, Option("--count", help="Print only the number of solutions.")] = False,
    as_json: Json = False,
    output: Output = None,
    why: Annotated[bool, Option("--why", help="Say why each other graph is no solution.")] = False,
) -> None:
    """Print those of the given graphs that are solutions. Exits with 3 if it cannot judge one.

    \b
    Examples:
      echo 'F}hXw' | earsearch check saturated -r 4 --why
      earsearch check graphs theirs.g6.gz --tally diameter
    """
    from earsearch.engines.checker import Checker
    from earsearch.formats.graph_files import open_graphs, read_graph_blocks
    from earsearch.formats.watchdog import watching

    if count and as_json:
        raise BadInput("--count and --json exclude each other")
    program = compile_search(spec, True, walks=False)
    search, files = program.search, files or ["-"]
    checker = Checker(program, spec.has_orders, why, say, keeps_classes=bool(output))
    tally, stop = checker.tally, ""
    prints_graphs = output or not (count or as_json or search.question.has_table)
    for file in files:  # a wrong name should not show only after hours
        if file != "-" and not os.path.exists(file):
            raise BadInput(f"cannot read {file}: No such file or directory")

    def solutions() -> Iterator[bytes]:
        nonlocal stop
        try:
            for file in takewhile(lambda _: not checker.is_done, files):
                name = "standard input" if file == "-" else file
                with open_graphs(file) as stream:
                    prefix = f"{name}, " * (len(files) > 1)
                    yield from checker.solutions_in(read_graph_blocks(stream, name), name, prefix)
        except KeyboardInterrupt:
            stop = f"interrupted at {checker.place()}".removesuffix(" at ") + "; so far "
        yield checker.extremal_lines() if prints_graphs else b""

    def tell(place: str) -> None:
        twice = " (press it twice)" * program.runs_python
        say(f"{place} is taking long. Ctrl-C{twice} stops, and keeps the solutions before it")

    with open_output(output, "graph6") as out, watching(checker.place, tell):
        for lines in _to_write(solutions(), tally):
            if lines and prints_graphs:
                out.buffer.write(lines)
                out.buffer.flush()
    is_whole = not (checker.unjudged or checker.is_done or stop)
    summary = {**summarise(search, tally, is_whole, time.process_time()), "solutions": tally.graphs}
    if not (stop and count):  # a bare number could pass for the answer
        _print_answer(search, tally, summary, count, as_json)
    for doubt in tally.doubts():
        warn(doubt)
    unjudged = f"; {checker.unjudged} could not be judged" * bool(checker.unjudged)
    found = f"{plural(tally.graphs, 'solution')} among {plural(tally.visited, 'graph')}"
    say(stop + found + unjudged)
    say(*tally.remarks(search.question.has_reals))
    if stop:
        raise KeyboardInterrupt
    if unjudged:
        raise Exit(INCOMPLETE)


def properties(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="Describe this one.")] = None,
) -> None:
    """List the names that an expression can use, or show one with its formula and an example.

    \b
    Examples:
      earsearch properties
      earsearch properties wiener_index
    """
    from earsearch.expressions.descriptions import describe, entries, other_names

    with open_output(None):
        listing = (f"{one.written:30}{one.meaning}" for one in entries().values())
        print(*(listing if name is None else describe(name)), sep="\n")
    if name is None:
        others = (
            f"{other} for {ours}" for other, ours in other_names().items() if other[:3] != "is_"
        )
        say(f"Also understood: {', '.join(others)}, and is_ before each that is true or false.")


@takes_search
def audit(spec: Spec) -> None:
    """Test a family file for a prune that loses solutions, on up to -n vertices.

    \b
    Example:
      earsearch audit mine.py -n 8
    """
    from earsearch.planning.audit import MAX_ORDER, audit_family

    search = spec.search
    if not search.language:
        raise BadInput(f"audit takes a family file, and {search.family} is built in")
    if search.max_order > MAX_ORDER:
        raise BadInput(f"audit lists all graphs of the search, so -n can be at most {MAX_ORDER}")
    found = audit_family(program := compile_search(spec, True), program.search.max_order)
    if found.lost:
        print(found.lost)
        raise EarsearchError(found.complaint(search))
    if found.overruled:
        warn(found.remark())
    for doubt in found.seen.doubts():
        warn(doubt)
    solutions = plural(found.solutions, "solution")
    orders = f"{search.problem.least_order} to {found.order}"
    say(f"the search reaches all {solutions} on {orders} vertices")
