"""Checks what a user asked for and turns it into a `Search`."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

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
    params: Mapping[str, object] | None = None,
    **options: Any,
) -> Search:
    """``options`` are the constraints, by the names of their fields."""
    family = os.fspath(family)
    if is_file(family) and not os.path.isfile(family):
        raise BadInput(f"there is no family file {family}")
    kind = problem_class(family)
    orders = _orders(vertices, kind.least_order)
    constraints = _constraints(kind, **options)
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
        kind = f"{problem.kind} graphs".lstrip()
        raise BadInput(
            f"-e {edges} is impossible: {kind} on these vertices have {fewest} to {most} edges"
        )
    return max(low, fewest), min(high, most)


def _constraints(
    kind: type[Problem],
    min_degree: int | None = None,
    max_degree: int | None = None,
    girth: int | None = None,
    connectivity: int | None = None,
    forbid: Sequence[str] = (),
    forbid_induced: Sequence[str] = (),
    **flags: bool,
) -> Constraints:
    """Bounds that say no more than the search itself are left at their defaults."""
    implied = kind.unconstrained
    limits = (
        ("--min-degree", min_degree, 0),
        ("--max-degree", max_degree, implied.min_degree),
        ("--girth", girth, 3),
        ("--connectivity", connectivity, 0),
    )
    for flag, value, least in limits:
        if value is not None and not least <= value <= MAX_ORDER:
            raise BadInput(f"{flag} must be from {least} to {MAX_ORDER}, not {value}")
    if min_degree and max_degree is not None and min_degree > max_degree:
        raise BadInput(f"--min-degree {min_degree} is above --max-degree {max_degree}")
    given: dict[str, Any] = {name: bool(value) for name, value in flags.items()}
    return Constraints(
        min_degree=max(min_degree or 0, implied.min_degree),
        max_degree=implied.max_degree
        if max_degree is None
        else min(max_degree, implied.max_degree),
        girth=girth or implied.girth,
        connectivity=connectivity if connectivity and connectivity > kind.connectivity else 0,
        forbid=_subgraphs(forbid, induced=False),
        forbid_induced=_subgraphs(forbid_induced, induced=True),
        **given,
    )


def _subgraphs(names: Sequence[str], induced: bool) -> tuple[str, ...]:
    subgraphs = tuple(dict.fromkeys([names] if isinstance(names, str) else names))
    if len(subgraphs) > MAX_FORBIDDEN:
        raise BadInput(f"at most {MAX_FORBIDDEN} subgraphs can be forbidden")
    for subgraph in subgraphs:
        read_subgraph(subgraph, induced)
    return subgraphs
