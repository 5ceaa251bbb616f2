"""earsearch from Python.

``search`` is what the commands take: a family's name, a family file or a workflow. ``vertices``
and ``edges`` are a number, or a range as ``(5, 9)`` or ``"5:9"``.
"""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from earsearch.engines.setup import Setup
from earsearch.graph import Graph
from earsearch.planning.specify import Span
from earsearch.planning.workflow import Workflow, resolve
from earsearch.searches.tally import Tally
from earsearch.tree.parallel import count_workers, walk_share
from earsearch.tree.slices import Share

if TYPE_CHECKING:
    from earsearch.planning.plan import Plan

Name = str | os.PathLike[str]


class SearchOptions(TypedDict, total=False):
    edges: Span
    r: int
    min_degree: int
    max_degree: int
    girth: int
    bipartite: bool
    minimal: bool
    forbid: Sequence[str]
    connectivity: int
    forbid_induced: Sequence[str]
    chordal: bool
    perfect: bool
    split: bool
    planar: bool
    params: Mapping[str, object]


def _choose(workflow: Workflow, engine: str | None, tree: str | None, keep_graphs: bool) -> Setup:
    return Setup.choose(workflow.search, engine, keep_graphs, tree or workflow.jobs.get("tree"))


def graphs(
    search: Name,
    vertices: Span | None = None,
    *,
    engine: str | None = None,
    tree: str | None = None,
    **options: Unpack[SearchOptions],
) -> Iterator[Graph]:
    """Yields one graph of each isomorphism class, searching only as far as it is asked to.

    Reconstruction yields the two graphs of each collision in turn.

    >>> [graph.degrees for graph in graphs("saturated", (5, 10), r=3)]
    [(2, 2, 2, 2, 2), (3, 3, 3, 3, 3, 3, 3, 3, 3, 3)]
    >>> next(graphs("biconnected", 30, girth=5)).order
    30
    """
    from earsearch.results.solutions import parse_solution

    setup = _choose(resolve(search, {"vertices": vertices, **options}), engine, tree, True)
    opened = setup.open()
    return (
        graph
        for outcome in walk_share(setup, opened, Share(opened.tops, []), 1)
        for line in outcome.solutions.decode().splitlines()
        for graph in parse_solution(setup.search, line).graphs
    )


def count(
    search: Name,
    vertices: Span | None = None,
    *,
    engine: str | None = None,
    tree: str | None = None,
    workers: int | None = None,
    **options: Unpack[SearchOptions],
) -> int:
    """The number of solutions, found on all cores unless ``workers`` says otherwise.

    >>> count("biconnected", 10, min_degree=3, max_degree=3)
    18
    """
    setup = _choose(resolve(search, {"vertices": vertices, **options}), engine, tree, False)
    opened, tally = setup.open(), Tally()
    for outcome in walk_share(setup, opened, Share(opened.tops, []), count_workers(workers)):
        tally.add(outcome.tally)
    return setup.search.problem.count_solutions(tally)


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

    sizing = {"jobs": jobs, "job_time": job_time, "max_depth": max_depth}
    return make_plan(
        resolve(search, {"vertices": vertices, **options}),
        Path(out),
        {**sizing, "keep_graphs": keep_graphs, "engine": engine, "tree": tree},
        {"profile": site and os.fspath(site), "quota_gb": 0 if ignore_quota else None},
        name,
    )


def work(folder: Name, *, workers: int | None = None) -> bool:
    """Runs what is missing of a campaign on this machine. True if it is then complete."""
    from earsearch.campaign.folder import Folder
    from earsearch.campaign.runner import run_locally

    return run_locally(Folder(folder), count_workers(workers))[0].complete


def collect(folder: Name, *, db: str | None = None) -> dict[str, Any]:
    """Updates the database, and returns the object that ``earsearch-collect --json`` prints."""
    from earsearch.campaign.folder import Folder
    from earsearch.results.collect import collect_campaign

    return collect_campaign(Folder(folder), db).summary
