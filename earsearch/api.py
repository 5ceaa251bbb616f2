"""earsearch from Python.

``search`` is what the commands take: a family's name, a family file or a workflow. ``vertices``
and ``edges`` are a number, or a range as ``(5, 9)`` or ``"5:9"``.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from earsearch.engines.protocol import Outcome
from earsearch.engines.setup import Setup
from earsearch.errors import BadInput, warn
from earsearch.graph import Graph
from earsearch.planning.keywords import checked
from earsearch.planning.specify import Span
from earsearch.planning.workflow import given, resolve
from earsearch.searches.tally import Tally
from earsearch.tree.parallel import count_workers, walk_share
from earsearch.tree.slices import Share
from earsearch.tree.watch import watched

if TYPE_CHECKING:
    from earsearch.planning.plan import Plan

Name = str | os.PathLike[str]
Test = Callable[[Graph], object]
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


class Tests(TypedDict, total=False):
    """Functions of one graph, which mean what they do in a family file."""

    prune: Test
    prune_induced: Test
    is_solution: Test


class RunOptions(SearchOptions, Tests, total=False):
    pass


def _choose(
    search: Name,
    vertices: Span | None,
    options: Mapping[str, Any],
    engine: str | None,
    tree: str | None,
    keep_graphs: bool,
    audit: bool,
) -> Setup:
    tests = given({name: options.get(name) for name in Tests.__annotations__})
    others = {name: value for name, value in options.items() if name not in Tests.__annotations__}
    workflow = resolve(search, {"vertices": vertices, **others})
    functions = None
    if tests:
        from earsearch.planning.functions import as_family

        functions = as_family(workflow.search, tests)
    engine, tree = engine or workflow.jobs.get("engine"), tree or workflow.jobs.get("tree")
    setup = Setup.choose(workflow.search, engine, keep_graphs, tree, functions)
    if audit and (tests or workflow.search.language):
        from earsearch.planning.quick_audit import quick_audit

        if complaint := quick_audit(setup):
            warn(complaint)
    return setup


def _walk(setup: Setup, workers: int, progress: bool) -> Generator[Outcome, None, None]:
    opened = setup.open()
    outcomes, tally = walk_share(setup, opened, Share(opened.tops, []), workers), Tally()
    with closing(watched(outcomes, opened, progress)) as shown:
        for outcome in shown:
            tally.add(outcome.tally)
            yield outcome
    for doubt in tally.doubts():
        warn(doubt)


@checked(RunOptions.__annotations__)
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

    setup = _choose(search, vertices, options, engine, tree, True, audit)

    def confirmed(lines: bytes) -> Iterator[Graph]:
        from earsearch.results.solutions import parse_solution

        for line in lines.decode().splitlines():
            yield from parse_solution(setup.search, line).graphs

    read = confirmed if setup.search.problem.is_rare else read_graphs
    return (graph for outcome in _walk(setup, 1, progress) for graph in read(outcome.solutions))


@checked(RunOptions.__annotations__)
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
    setup, tally = _choose(search, vertices, options, engine, tree, False, audit), Tally()
    with closing(_walk(setup, count_workers(workers), progress)) as outcomes:
        for outcome in outcomes:
            tally.add(outcome.tally)
    return setup.search.problem.count_solutions(tally)


@checked(RunOptions.__annotations__)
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
    **options: Unpack[SearchOptions],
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

    if given({name: options.get(name) for name in Tests.__annotations__}):
        raise BadInput("a function cannot travel to other machines; put it in a family file")
    sizing = {"jobs": jobs, "job_time": job_time, "max_depth": max_depth}
    made = make_plan(
        resolve(search, {"vertices": vertices, **options}),
        Path(out),
        {**sizing, "keep_graphs": keep_graphs, "engine": engine, "tree": tree},
        {"profile": site, "quota_gb": 0 if ignore_quota else None},
        name,
    )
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
    for doubt in standing.tally.doubts() if standing.complete else ():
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
