"""Checks what a user asked for and turns it into a `Search`."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any, SupportsIndex

from earsearch.errors import BadInput, warn
from earsearch.formats import values
from earsearch.formats.graph6 import MAX_ORDER
from earsearch.formats.values import optional_number, truth, whole_number
from earsearch.properties import OPTIONS
from earsearch.properties.property import OF_PATTERN, TRUTH
from earsearch.questions.question import Question
from earsearch.searches.constraints import Constraints, connected, flag_of
from earsearch.searches.problem import Problem
from earsearch.searches.search import Search, is_file, problem_class
from earsearch.spec.subgraphs import read_subgraphs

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


def specify(
    search: str | os.PathLike[str],
    vertices: Span | None = None,
    edges: Span | None = None,
    *,
    r: int | None = None,
    family: str | os.PathLike[str] | None = None,
    params: Mapping[str, object] | None = None,
    own_names: Collection[str] = (),
    **options: Any,
) -> Search:
    """``options`` are the constraints and the question, by their keys, and ``own_names`` the
    functions that stand for expressions. The search is not in its normal form yet."""
    name = os.fspath(search)
    name, file = name if is_file(name) else name.lower(), os.fspath(family or "")
    if family is not None and not is_file(file):
        raise BadInput(f"--family takes a FILE.py or a FILE.c, not {file!r}")
    if file and is_file(name):
        raise BadInput(f"{name} is a family file already; name {_WIDER} in its place")
    r = optional_number(r, "-r")
    kind = problem_class(name)
    orders = _orders(vertices, kind, name)
    asked = {key: options.pop(key) for key in Question._fields if key in options}
    constraints = _constraints(kind, options)
    params = values.table({} if params is None else params, "params")
    settings = tuple(sorted((key, _param_text(value)) for key, value in params.items()))
    wanted = Search(name, *orders, 0, 0, r or 0, constraints, settings, file)
    if wanted.path and not os.path.isfile(wanted.path):
        raise BadInput(f"there is no family file {wanted.path}")
    if asked:
        from earsearch.spec.question import read_question

        wanted = wanted._replace(question=read_question(asked, wanted, own_names))
    problem = wanted.problem
    if file and not problem.takes_tests:
        raise BadInput(f"--family goes with {_WIDER}, not with {name}")
    problem.check_options(r)
    _warn_of_idle_bounds(problem, options)
    min_size, max_size = _sizes(problem, edges)
    return wanted._replace(min_size=min_size, max_size=max_size)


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


def _constraints(kind: type[Problem], options: Mapping[str, Any]) -> Constraints:
    """Bounds that say no more than the search itself are left as it has them."""
    implied, given = kind.unconstrained, {}
    for key, value in options.items():
        (one, option), flag = OPTIONS[key], flag_of(key)
        if one.kind == TRUTH:
            value = truth(value, key)
        elif one.kind == OF_PATTERN:
            value = read_subgraphs(value, key, induced=not one.with_edge)
        else:
            value, least = (
                whole_number(value, flag),
                implied["min_degree"] if option.is_upper else option.idle,
            )
            if not least <= value <= MAX_ORDER:
                raise BadInput(f"{flag} must be from {least} to {MAX_ORDER}, not {value}")
            value = (min if option.is_upper else max)(value, implied[key])
        given[key] = value
    wanted = implied.replace(**given)
    if "max_degree" in given and wanted["min_degree"] > wanted["max_degree"]:
        raise BadInput(
            "--min-degree {min_degree} is above --max-degree {max_degree}".format(**given)
        )
    return wanted.replace(connectivity=0) if wanted["connectivity"] <= kind.connectivity else wanted
