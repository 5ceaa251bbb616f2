"""Checks what a user asked for and turns it into a `Search`."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, SupportsIndex

from earsearch.errors import BadInput, warn
from earsearch.formats import values
from earsearch.formats.graph6 import MAX_ORDER
from earsearch.formats.values import optional_number, truth, whole_number
from earsearch.planning.subgraphs import read_subgraphs
from earsearch.searches import is_file, problem_class
from earsearch.searches.constraints import Constraints, connected, flag_of
from earsearch.searches.problem import Problem
from earsearch.searches.search import Search

Span = SupportsIndex | str | Sequence[SupportsIndex | None]
"""A number, or a range with both its ends: ``7``, ``"5:9"`` or ``(5, 9)``."""

_WIDER = "graphs, connected or biconnected"
_NO_END = 10**1000


def parse_span(span: Span, flag: str, may_be_open: bool = False) -> tuple[int, int]:
    """An open range leaves out an end, or, as in geng, ends with 0."""
    text = _span_text(span, flag)
    match = re.fullmatch(r"\s*([0-9]{0,999})\s*(?:(:)\s*([0-9]{0,999})\s*)?", text)
    ends = (match[1], match[3] if match[2] else match[1]) if match else ("", "")
    if not (any(ends) if may_be_open else all(ends)):
        raise BadInput(f"{flag} takes a number or a range A:B, not {text!r}")
    low, high = int(ends[0] or 0), int(ends[1] or _NO_END)
    if may_be_open and low and not high:
        return low, _NO_END
    if low > high:
        raise BadInput(f"the range {flag} {low}:{high} is reversed; write {high}:{low}")
    return low, high


def _is_array(value: Any) -> bool:
    dimensions: int = getattr(value, "ndim", 0)
    return dimensions > 0


def _span_text(span: Any, flag: str) -> str:
    if isinstance(span, str):
        return span
    if isinstance(span, range) and span and span.step == 1:
        span = span[0], span[-1]
    ends = span if isinstance(span, tuple | list) or _is_array(span) else [span]
    return ":".join("" if end is None else str(whole_number(end, flag)) for end in ends)


def make_search(
    search: str | os.PathLike[str],
    vertices: Span | None = None,
    edges: Span | None = None,
    *,
    r: int | None = None,
    family: str | os.PathLike[str] | None = None,
    params: Mapping[str, object] | None = None,
    **options: Any,
) -> Search:
    """``options`` are the constraints, by the names of their fields."""
    name = os.fspath(search)
    name, file = name if is_file(name) else name.lower(), os.fspath(family or "")
    if family is not None and not is_file(file):
        raise BadInput(f"--family takes a FILE.py or a FILE.c, not {file!r}")
    if file and is_file(name):
        raise BadInput(f"{name} is a family file already; name {_WIDER} in its place")
    r = optional_number(r, "-r")
    kind = problem_class(name)
    orders = _orders(vertices, kind, name)
    constraints = _constraints(kind, **options)
    params = values.table({} if params is None else params, "params")
    settings = tuple(sorted((key, _param_text(value)) for key, value in params.items()))
    problem = kind(Search(name, *orders, 0, 0, r or 0, constraints, settings, file))
    if problem.search.path and not os.path.isfile(problem.search.path):
        raise BadInput(f"there is no family file {problem.search.path}")
    if file and not problem.takes_tests:
        raise BadInput(f"--family goes with {_WIDER}, not with {name}")
    problem.check_options(r)
    _warn_of_idle_bounds(problem, options)
    min_size, max_size = _sizes(problem, edges)
    return problem.search._replace(min_size=min_size, max_size=max_size)


def _way_out(name: str) -> str:
    """For a user who seems to want more than the search has."""
    if is_file(name):
        return (
            f"; a family file alone has only 2-connected graphs, so for others search `connected "
            f"--family {name}` or `graphs --family {name}`"
        )
    return ""


def _warn_of_idle_bounds(problem: Problem, options: Mapping[str, Any]) -> None:
    """Such a bound cannot widen a search, but whoever gives it may think so."""
    name, implied = problem.search.family, problem.connectivity
    for key in ("connectivity", "min_degree") if is_file(name) else ("connectivity",):
        value = optional_number(options.get(key), key)
        if value is not None and value < implied:
            wider = _way_out(name) or f"; {name} has no others, so search `connected` or `graphs`"
            warn(f"{flag_of(key)} {value} adds no graph that is not {connected(implied)}{wider}")


def _param_text(value: Any) -> str:
    is_integer = (
        hasattr(value, "__index__") and not isinstance(value, bool) and not _is_array(value)
    )
    return str(whole_number(value, "--param") if is_integer else value)


def _orders(vertices: Span | None, kind: type[Problem], name: str) -> tuple[int, int]:
    if vertices is None:
        raise BadInput("give the number of vertices with -n, as in -n 8 or -n 5:8")
    (low, high), least = parse_span(vertices, "-n"), kind.least_order
    if low < least or high > MAX_ORDER:
        wrong, hint = (high, "") if high > MAX_ORDER else (low, _way_out(name))
        raise BadInput(f"-n must be from {least} to {MAX_ORDER} vertices, not {wrong}{hint}")
    return low, high


def _sizes(problem: Problem, edges: Span | None) -> tuple[int, int]:
    if edges is None:
        return problem.default_sizes()
    fewest, most = problem.possible_sizes()
    low, high = parse_span(edges, "-e", may_be_open=True)
    if high < fewest or low > most:
        kind = f"{problem.kind} graphs".lstrip()
        raise BadInput(
            f"-e {edges} is impossible: {kind} on these vertices have {fewest} to {most} edges"
            + _way_out(problem.search.family) * (high < fewest)
        )
    return max(low, fewest), min(high, most)


def _constraints(
    kind: type[Problem],
    min_degree: int | None = None,
    max_degree: int | None = None,
    girth: int | None = None,
    connectivity: int | None = None,
    forbid: object = (),
    forbid_induced: object = (),
    **flags: bool,
) -> Constraints:
    """Bounds that say no more than the search itself are left at their defaults."""
    implied = kind.unconstrained
    min_degree = optional_number(min_degree, "--min-degree")
    max_degree = optional_number(max_degree, "--max-degree")
    girth = optional_number(girth, "--girth")
    connectivity = optional_number(connectivity, "--connectivity")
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
    given: dict[str, Any] = {name: truth(value, name) for name, value in flags.items()}
    return Constraints(
        min_degree=max(min_degree or 0, implied.min_degree),
        max_degree=implied.max_degree
        if max_degree is None
        else min(max_degree, implied.max_degree),
        girth=girth or implied.girth,
        connectivity=connectivity if connectivity and connectivity > kind.connectivity else 0,
        forbid=read_subgraphs(forbid, "forbid", induced=False),
        forbid_induced=read_subgraphs(forbid_induced, "forbid_induced", induced=True),
        **given,
    )
