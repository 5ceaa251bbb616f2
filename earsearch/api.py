"""earsearch from Python.

``search`` is what the commands take: a family's name, a family file or a workflow. ``vertices``
and ``edges`` are a number, or a range as ``(5, 9)`` or ``"5:9"``.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from earsearch.compiler.compile import compile_search
from earsearch.engines.program import Program
from earsearch.errors import BadCall, BadInput, warn
from earsearch.graph import Graph
from earsearch.planning.running import Run
from earsearch.spec.functions import read_keywords
from earsearch.spec.keywords import checked
from earsearch.spec.options import OPTIONS, SEARCH
from earsearch.spec.search import Span
from earsearch.traversal.parallel import count_workers

if TYPE_CHECKING:
    from earsearch.planning.plan import Plan
    from earsearch.results.notebook import Extremes, Solutions, Table

Name = str | os.PathLike[str]
Test = Callable[[Graph], object]
Expression = str | Test
"""A function of one graph may stand for an expression."""
Expressions = Expression | Sequence[Expression]
Subgraphs = Iterable[object]
"""Names, graph6 or graphs, of earsearch or of networkx; or just one."""


class SearchOptions(TypedDict, total=False):
    edges: Span
    r: int
    family: Name
    min_degree: int
    max_degree: int
    girth: int
    bipartite: bool
    minimal: bool
    forbid: Subgraphs
    connectivity: int
    forbid_induced: Subgraphs
    chordal: bool
    perfect: bool
    split: bool
    planar: bool
    params: Mapping[str, object]
    plain: bool
    source: Name | Sequence[Name]
    generator: str | Sequence[Name]


class Asking(TypedDict, total=False):
    where: Expressions
    maximize: Expression
    minimize: Expression
    critical: str | Sequence[str]
    maximal: bool
    per: Expressions
    sum: Expressions
    distinct: Expressions
    define: str | Sequence[str]


class PlanOptions(SearchOptions, Asking, total=False):
    tally: Expressions


class Tests(TypedDict, total=False):
    """Functions of one graph, which mean what they do in a family file."""

    prune: Test
    prune_induced: Test
    is_solution: Test


class TallyOptions(SearchOptions, Asking, Tests, total=False):
    first: bool


class RunOptions(TallyOptions, total=False):
    tally: Expressions


_KEYWORDS = {*Tests.__annotations__, *(one.key for one in OPTIONS if one.section == SEARCH)}


def _start(
    search: Name,
    options: Mapping[str, Any],
    workers: int | None,
    progress: bool,
    audit: bool,
    keep_graphs: bool = False,
) -> tuple[Program, Run]:
    spec = read_keywords(search, options)
    program = compile_search(spec, keep_graphs)
    run = Run(program, count_workers(workers), progress)
    if audit:
        run.audit()
    return program, run


def _warn_of_idle_tally(program: Program, function: str) -> None:
    if program.search.question.has_table:
        warn(f"{function}() returns no table, so the tally is lost; earsearch.tally() returns it")


@checked(_KEYWORDS)
def graphs(
    search: Name,
    vertices: Span | None = None,
    *,
    engine: str | None = None,
    tree: str | None = None,
    progress: bool = False,
    audit: bool = True,
    **options: Unpack[RunOptions],
) -> Iterator[Graph]:
    """Yields one graph of each isomorphism class, searching only as far as it is asked to.

    Reconstruction yields the two graphs of each collision in turn.

    >>> [graph.degrees for graph in graphs("saturated", (5, 10), r=3)]
    [(2, 2, 2, 2, 2), (3, 3, 3, 3, 3, 3, 3, 3, 3, 3)]
    >>> next(graphs("biconnected", 30, girth=5)).order
    30
    """
    from earsearch.engines.kernel.reading import read_graphs

    asked = {**options, "vertices": vertices, "engine": engine, "tree": tree}
    program, run = _start(search, asked, 1, progress, audit, True)
    _warn_of_idle_tally(program, "graphs")

    def confirmed(lines: bytes) -> Iterator[Graph]:
        from earsearch.results.solutions import parse_solution

        for line in lines.decode().splitlines():
            yield from parse_solution(program.search, line).graphs

    read = confirmed if program.search.problem.is_rare else read_graphs
    return (graph for lines in run.solutions() for graph in read(lines))


@checked(_KEYWORDS)
def count(
    search: Name,
    vertices: Span | None = None,
    *,
    engine: str | None = None,
    tree: str | None = None,
    workers: int | None = None,
    progress: bool = False,
    audit: bool = True,
    **options: Unpack[RunOptions],
) -> int:
    """The number of solutions, found on all cores unless ``workers`` says otherwise.

    >>> count("biconnected", 10, min_degree=3, max_degree=3)
    18
    >>> count("connected", 6, is_solution=lambda graph: len(set(graph.degrees)) == 1)
    5
    """
    asked = {**options, "vertices": vertices, "engine": engine, "tree": tree}
    program, run = _start(search, asked, workers, progress, audit)
    _warn_of_idle_tally(program, "count")
    return program.search.problem.count_solutions(run.finish())


@checked(_KEYWORDS)
def tally(
    search: Name,
    vertices: Span | None = None,
    tally: Expressions | None = None,
    *,
    engine: str | None = None,
    tree: str | None = None,
    workers: int | None = None,
    progress: bool = False,
    audit: bool = True,
    **options: Unpack[TallyOptions],
) -> Table:
    """Counts the solutions by the values of expressions. The rows are as in the JSON summary, and
    so are the result's ``sums`` and ``distinct``.

    >>> [(row["values"], row["graphs"]) for row in tally("connected", 5, "chromatic_number")]
    [([2], 5), ([3], 12), ([4], 3), ([5], 1)]
    """
    from earsearch.results.notebook import Table

    asked = {**options, "vertices": vertices, "engine": engine, "tree": tree, "tally": tally}
    program, run = _start(search, asked, workers, progress, audit)
    if not program.search.question.has_table:
        raise BadCall('tally() needs an expression, as in tally="diameter"')
    return Table(program.search.question, run.finish())


@checked(_KEYWORDS)
def extremes(
    search: Name,
    vertices: Span | None = None,
    *,
    engine: str | None = None,
    tree: str | None = None,
    workers: int | None = None,
    progress: bool = False,
    audit: bool = True,
    **options: Unpack[RunOptions],
) -> Extremes:
    """Each order's best value of ``maximize`` or ``minimize``, in rows as in the JSON summary. The
    result's ``graphs`` are those that attain them, and with a ``tally`` it has that table too.

    >>> best = extremes("graphs", 10, girth=5, maximize="edges")
    >>> best, best.graphs[0].degrees
    ([{'vertices': 10, 'value': 15, 'graphs': 1}], (3, 3, 3, 3, 3, 3, 3, 3, 3, 3))
    """
    from earsearch.results.notebook import Extremes

    asked = {**options, "vertices": vertices, "engine": engine, "tree": tree}
    program, run = _start(search, asked, workers, progress, audit, True)
    if not program.search.question.objective:
        raise BadCall('extremes() needs maximize or minimize, as in maximize="edges"')
    return Extremes(program.search.question, run.finish())


@checked(_KEYWORDS - {"plain", "source", "generator"})
def check(
    search: Name, graphs: object, vertices: Span | None = None, **options: Unpack[RunOptions]
) -> Solutions:
    """Those of the ``graphs`` that are solutions, as ``earsearch check`` finds them. They may be a
    file, or graphs of earsearch, of networkx or in graph6. The result also has the tables.

    >>> check("graphs", ["Bw", "BW", Graph.cycle(4)], where="wiener_index == 4")
    [Graph.from_graph6('BW')]
    """
    from earsearch.planning.checking import check_graphs
    from earsearch.results.notebook import Solutions

    spec = read_keywords(search, {**options, "vertices": vertices}, needs_orders=False)
    program = compile_search(spec, True, walks=False)
    found, tally = check_graphs(program, spec.has_orders, graphs)
    return Solutions(found, program.search.question, tally)


@checked(_KEYWORDS)
def estimate(
    search: Name,
    vertices: Span | None = None,
    *,
    engine: str | None = None,
    tree: str | None = None,
    **options: Unpack[RunOptions],
) -> dict[str, Any]:
    """The ``graphs``, ``cpu_seconds`` and ``tree`` of a search, from a sample of it.

    >>> 1e6 < estimate("connected", 10)["graphs"] < 1e8
    True
    """
    from earsearch.results.summary import summarise_estimate

    asked = {**options, "vertices": vertices, "engine": engine, "tree": tree}
    program, run = _start(search, asked, None, False, False)
    return summarise_estimate(run.estimate(), program.tree.name)


@checked(_KEYWORDS)
def plan(
    search: Name,
    vertices: Span | None = None,
    *,
    out: Name,
    jobs: int | None = None,
    job_time: str | float | None = None,
    max_depth: int | None = None,
    keep_graphs: bool | None = None,
    engine: str | None = None,
    tree: str | None = None,
    site: Name | None = None,
    name: str | None = None,
    ignore_quota: bool = False,
    **options: Unpack[PlanOptions],
) -> Plan:
    """Writes a campaign to the folder ``out``, as ``earsearch-plan`` does.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     plan("biconnected", 8, out=folder, jobs=3).jobs
    ...     work(folder)
    ...     collect(folder)["solutions"]
    3
    True
    7123
    """
    from earsearch.planning.plan import make_plan

    sizing = {"jobs": jobs, "job_time": job_time, "max_depth": max_depth}
    how = {"keep_graphs": keep_graphs, "engine": engine, "tree": tree}
    spec = read_keywords(search, {**options, "vertices": vertices, **sizing, **how})
    if spec.functions:
        raise BadInput("a function cannot travel to other machines; put it in a family file")
    settings = {"profile": site, "quota_gb": 0 if ignore_quota else None}
    made = make_plan(spec, Path(out), settings, name)
    for warning in made.warnings:
        warn(warning)
    return made


@checked()
def work(folder: Name, *, workers: int | None = None, progress: bool = False) -> bool:
    """Runs what is missing of a campaign on this machine. True if it is then complete."""
    from earsearch.campaign.folder import Folder
    from earsearch.campaign.runner import run_locally
    from earsearch.formats.progress import Progress

    with Progress(progress) as line:
        standing, _ = run_locally(Folder(folder), count_workers(workers), line.show_jobs)
    problem = standing.ledger.manifest.search.problem
    for doubt in problem.doubts(standing.tally) if standing.complete else ():
        warn(doubt)
    return standing.complete


@checked()
def collect(folder: Name, *, db: Name | None = None) -> dict[str, Any]:
    """Updates the database, and returns the object that ``earsearch-collect --json`` prints."""
    from earsearch.campaign.folder import Folder
    from earsearch.results.collect import collect_campaign

    collected = collect_campaign(Folder(folder), None if db is None else os.fspath(db))
    for warning in collected.accounts.warnings:
        warn(warning)
    return collected.summary
