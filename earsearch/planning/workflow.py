"""Workflow files: a search with its job sizing and site settings, in TOML."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from types import UnionType
from typing import Any, NamedTuple

from earsearch.errors import BadInput, unknown
from earsearch.formats.graph6 import MAX_ORDER
from earsearch.formats.resources import data_folder
from earsearch.formats.values import truth
from earsearch.planning.specify import specify
from earsearch.planning.subgraphs import is_list_file
from earsearch.properties import OPTIONS
from earsearch.properties.property import OF_PATTERN, TRUTH
from earsearch.searches import BUILT_IN
from earsearch.searches.normal_form import as_spelt, normalise
from earsearch.searches.request import is_file
from earsearch.searches.search import Search, problem_class

_SECTIONS = {"description": str, "search": dict, "jobs": dict, "site": dict}
_SEARCH_KEYS: dict[str, type | UnionType] = {
    "search": str,
    "family": str,
    **dict.fromkeys(("vertices", "edges"), int | str),
    "r": int,
    **{
        key: {TRUTH: bool, OF_PATTERN: list}.get(one.kind, int) for key, (one, _) in OPTIONS.items()
    },
    **dict.fromkeys(("where", "tally", "critical"), str | list),
    **dict.fromkeys(("maximize", "minimize"), str),
    "maximal": bool,
    "first": bool,
    "plain": bool,
    "params": dict,
}
_JOB_KEYS: dict[str, type | UnionType] = {
    "jobs": int,
    "job_time": str | int | float,
    "max_depth": int,
    "keep_graphs": bool,
    "engine": str,
    "tree": str,
    "plain": bool,
}


class Workflow(NamedTuple):
    search: Search
    jobs: dict[str, Any]
    site: dict[str, Any]
    description: str = ""
    has_orders: bool = True
    """If not, the search has every order that there can be."""
    absorbed: Sequence[str] = ()
    """The parts of the condition that became constraints."""
    first: bool = False
    """Only one solution is wanted."""
    plain: bool = False
    spelt: Search | None = None
    """The search without the constraints that were derived for it."""


def shipped_workflows() -> dict[str, Path]:
    return {path.stem: path for path in sorted(data_folder("workflows").glob("*.toml"))}


def given(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that the user set."""
    return {key: value for key, value in options.items() if value is not None}


def resolve(
    what: str | os.PathLike[str], options: Mapping[str, Any], needs_orders: bool = True
) -> Workflow:
    """A family, a workflow file, or a shipped workflow's name. ``options`` override the file."""
    name = os.fspath(what)
    if name.lower() in BUILT_IN or is_file(name):
        return _workflow({"search": name, **given(options)}, needs_orders)
    shipped = shipped_workflows()
    if name.lower().endswith(".toml") and os.path.lexists(name):
        return _read(Path(name), given(options), needs_orders)
    if path := shipped.get(name.lower().removesuffix(".toml")):
        return _read(path, given(options), needs_orders)
    if name.lower().endswith(".toml"):
        raise BadInput(
            f"there is no workflow file {name}; `earsearch workflows` lists those shipped"
        )
    others = f"there are {', '.join(BUILT_IN)}, and `earsearch workflows` lists the workflows"
    raise unknown("family or workflow", name, [*BUILT_IN, *shipped], others)


def _workflow(options: dict[str, Any], needs_orders: bool) -> Workflow:
    has_orders = needs_orders or "vertices" in options
    if not has_orders:
        name = options["search"]
        least = problem_class(name if is_file(name) else name.lower()).least_order
        options = {**options, "vertices": (least, MAX_ORDER)}
    first, plain = (truth(options.pop(key, False), key) for key in ("first", "plain"))
    search, absorbed = normalise(typed := specify(**options))
    return Workflow(search, {}, {}, "", has_orders, absorbed, first, plain, as_spelt(typed, search))


def _read(path: Path, options: dict[str, Any], needs_orders: bool) -> Workflow:
    from earsearch.formats.tomlfile import check_table, read_toml
    from earsearch.grid.site import SITE_KEYS

    site_keys: dict[str, type | UnionType] = {"profile": str, **SITE_KEYS}
    sections = {"search": _SEARCH_KEYS, "jobs": _JOB_KEYS, "site": site_keys}
    content = read_toml(path)
    for key in {name.lower() for name in content} - _SECTIONS.keys():
        if home := next((section for section, keys in sections.items() if key in keys), None):
            raise BadInput(f"{path}: the key {key!r} belongs under [{home}]")
    content = check_table(content, _SECTIONS, str(path))
    search, jobs, site = (
        check_table(content.get(section, {}), keys, f"{path}, [{section}]")
        for section, keys in sections.items()
    )
    if "search" not in search:  # `family` alone may name either
        if "family" not in search:
            raise BadInput(f"{path} names no family under [search]")
        search["search"] = search.pop("family")
    search.setdefault("plain", jobs.pop("plain", False))  # beside `first`, or beside `tree`
    # Files are named relative to the workflow.
    for table, key in ((search, "search"), (search, "family"), (site, "profile")):
        if table.get(key, "").endswith((".py", ".c", ".toml")):
            table[key] = str(path.parent / table[key])
    for key in (key for key in search if key in OPTIONS and OPTIONS[key][0].kind == OF_PATTERN):
        search[key] = [
            f"@{path.parent / os.path.expanduser(name[1:])}" if is_list_file(name) else name
            for name in search[key]
        ]
    params = {**search.get("params", {}), **options.get("params", {})}
    try:
        chosen = _workflow({**search, **options, "params": params}, needs_orders)
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None
    return chosen._replace(jobs=jobs, site=site, description=content.get("description", ""))
