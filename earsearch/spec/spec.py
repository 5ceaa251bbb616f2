"""What a user asked for. Flags, a workflow and keywords all become this one record."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from earsearch.errors import BadInput, warn
from earsearch.formats.graph6 import MAX_ORDER
from earsearch.formats.values import truth
from earsearch.searches import BUILT_IN
from earsearch.searches.search import Search, is_file, problem_class
from earsearch.spec.options import JOBS, OPTIONS
from earsearch.spec.search import specify

if TYPE_CHECKING:
    from earsearch.families.python_file import PythonFamily


class Spec(NamedTuple):
    search: Search
    """As it was spelt."""
    engine: str | None = None
    tree: str | None = None
    plain: bool = False
    first: bool = False
    """Only one solution is wanted."""
    has_orders: bool = True
    """If not, the search has every order that there can be."""
    functions: PythonFamily | None = None
    jobs: Mapping[str, Any] = {}
    site: Mapping[str, Any] = {}
    description: str = ""


def given(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that the user set."""
    return {key: value for key, value in options.items() if value is not None}


def read_spec(
    what: str | os.PathLike[str], options: Mapping[str, Any], needs_orders: bool = True
) -> Spec:
    """``what`` is a family, a workflow file, or a shipped workflow's name. ``options`` are by their
    keys, and override a workflow. Unless it ``needs_orders``, the caller has graphs to judge, and
    a workflow's own source is left out."""
    name, options = os.fspath(what), given(options)
    if name.lower() in BUILT_IN or is_file(name):
        return _spec({"search": name, **options}, needs_orders)
    from earsearch.spec.workflow import find_workflow, read_workflow

    own, site, description = read_workflow(path := find_workflow(name))
    if options.keys() & {"source", "generator"}:
        own = {key: value for key, value in own.items() if key not in ("source", "generator")}
    params = {**own.get("params", {}), **options.get("params", {})}
    try:
        spec = _spec({**own, **options, "params": params}, needs_orders)
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None
    if "generator" in own and spec.search.source:
        warn(f"{path} runs a program as its generator: {spec.search.source.text}")
    return spec._replace(site=site, description=description)


def _spec(options: dict[str, Any], needs_orders: bool) -> Spec:
    files, command = options.pop("source", None), options.pop("generator", None)
    has_source = needs_orders and (files is not None or command is not None)
    if not (has_orders := (needs_orders and not has_source) or "vertices" in options):
        name = options["search"]
        least = problem_class(name if is_file(name) else name.lower()).least_order
        options["vertices"] = least, MAX_ORDER
    plain, first = (truth(options.pop(key, False), key) for key in ("plain", "first"))
    jobs = {o.key: options.pop(o.key) for o in OPTIONS if o.section == JOBS and o.key in options}
    how = jobs.pop("engine", None), jobs.pop("tree", None), plain, first, has_orders
    search = specify(**options)
    if has_source:
        from earsearch.spec.source import read_source

        search = search._replace(source=read_source(files, command, has_orders))
    return Spec(search, *how, jobs=jobs)
