"""Checks what a user asked for and turns it into a `Search`."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, SupportsIndex

from earsearch.errors import BadInput
from earsearch.families.named import read_subgraph
from earsearch.formats.graph6 import MAX_ORDER
from earsearch.formats.units import optional_number, whole_number
from earsearch.searches import is_file, problem_class
from earsearch.searches.constraints import Constraints
from earsearch.searches.problem import Problem
from earsearch.searches.search import Search

Span = SupportsIndex | str | Sequence[SupportsIndex | None]
"""A number, or a range with both its ends: ``7``, ``"5:9"`` or ``(5, 9)``."""

MAX_FORBIDDEN = 16
_NO_END = 10**9


def parse_span(span: Span, flag: str, may_be_open: bool = False) -> tuple[int, int]:
    """An open range leaves out an end, or, as in geng, ends with 0."""
    text = _span_text(span, flag)
    match = re.fullmatch(r"\s*([0-9]{0,9})\s*(?:(:)\s*([0-9]{0,9})\s*)?", text)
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
    family = family if is_file(family) else family.lower()
    r = optional_number(r, "-r")
    kind = problem_class(family)
    orders = _orders(vertices, kind.least_order)
    constraints = _constraints(kind, **options)
    settings = tuple(sorted((name, _param_text(value)) for name, value in (params or {}).items()))
    problem = kind(Search(family, *orders, 0, 0, r or 0, constraints, settings))
    problem.check_options(r)
    min_size, max_size = _sizes(problem, edges)
    return problem.search._replace(min_size=min_size, max_size=max_size)


def _param_text(value: Any) -> str:
    is_integer = (
        hasattr(value, "__index__") and not isinstance(value, bool) and not _is_array(value)
    )
    return str(whole_number(value, "--param") if is_integer else value)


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
    low, high = parse_span(edges, "-e", may_be_open=True)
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
