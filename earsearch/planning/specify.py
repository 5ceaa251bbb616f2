"""Checks what a user asked for and turns it into a `Search`."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence

from earsearch.errors import BadInput
from earsearch.families.named import read_subgraph
from earsearch.formats.graph6 import MAX_ORDER
from earsearch.searches import is_file, problem_class
from earsearch.searches.constraints import Constraints
from earsearch.searches.problem import Problem
from earsearch.searches.search import Search

Span = int | str | tuple[int, int]
"""A number, or a range with both its ends: ``7``, ``"5:9"`` or ``(5, 9)``."""

MAX_FORBIDDEN = 16


def parse_span(span: Span, flag: str) -> tuple[int, int]:
    text = ":".join(map(str, span)) if isinstance(span, tuple) else str(span)
    match = re.fullmatch(r"\s*([0-9]{1,9})\s*(?::\s*([0-9]{1,9})\s*)?", text)
    if not match:
        raise BadInput(f"{flag} takes a number or a range A:B, not {text!r}")
    low, high = int(match[1]), int(match[2] or match[1])
    if low > high:
        raise BadInput(f"the range {flag} {low}:{high} is reversed; write {high}:{low}")
    return low, high


def make_search(
    family: str | os.PathLike[str],
    vertices: Span | None = None,
    edges: Span | None = None,
    *,
    r: int | None = None,
    min_degree: int | None = None,
    max_degree: int | None = None,
    girth: int | None = None,
    bipartite: bool = False,
    minimal: bool = False,
    forbid: Sequence[str] = (),
    params: Mapping[str, object] | None = None,
) -> Search:
    family = os.fspath(family)
    if is_file(family) and not os.path.isfile(family):
        raise BadInput(f"there is no family file {family}")
    kind = problem_class(family)
    orders = _orders(vertices, kind.least_order)
    constraints = _constraints(min_degree, max_degree, girth, bipartite, minimal, forbid)
    settings = tuple(sorted((name, str(value)) for name, value in (params or {}).items()))
    problem = kind(Search(family, *orders, 0, 0, r or 0, constraints, settings))
    problem.check_options(r)
    min_size, max_size = _sizes(problem, edges)
    return problem.search._replace(min_size=min_size, max_size=max_size)


def _orders(vertices: Span | None, least: int) -> tuple[int, int]:
    if vertices is None:
        raise BadInput("give the number of vertices with -n, as in -n 8 or -n 5:8")
    low, high = parse_span(vertices, "-n")
    if low < least or high > MAX_ORDER:
        wrong = low if low < least else high
        raise BadInput(f"-n must be from {least} to {MAX_ORDER} vertices, not {wrong}")
    return low, high


def _sizes(problem: Problem, edges: Span | None) -> tuple[int, int]:
    if edges is None:
        return problem.default_sizes()
    fewest, most = problem.possible_sizes()
    low, high = parse_span(edges, "-e")
    if high < fewest or low > most:
        raise BadInput(
            f"-e {edges} is impossible: {problem.kind} graphs on these vertices "
            f"have {fewest} to {most} edges"
        )
    return max(low, fewest), min(high, most)


def _constraints(
    min_degree: int | None,
    max_degree: int | None,
    girth: int | None,
    bipartite: bool,
    minimal: bool,
    forbid: Sequence[str],
) -> Constraints:
    limits = (
        ("--min-degree", min_degree, 0),
        ("--max-degree", max_degree, 2),
        ("--girth", girth, 3),
    )
    for flag, value, least in limits:
        if value is not None and not least <= value <= MAX_ORDER:
            raise BadInput(f"{flag} must be from {least} to {MAX_ORDER}, not {value}")
    if min_degree and max_degree and min_degree > max_degree:
        raise BadInput(f"--min-degree {min_degree} is above --max-degree {max_degree}")
    subgraphs = tuple(dict.fromkeys([forbid] if isinstance(forbid, str) else forbid))
    if len(subgraphs) > MAX_FORBIDDEN:
        raise BadInput(f"at most {MAX_FORBIDDEN} subgraphs can be forbidden")
    for subgraph in subgraphs:
        read_subgraph(subgraph)
    return Constraints(
        max(min_degree or 2, 2),
        min(max_degree or 63, 63),
        girth or 3,
        bipartite,
        minimal,
        subgraphs,
    )
