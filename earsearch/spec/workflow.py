"""Workflow files: a search with its job sizing and site settings, in TOML."""

from __future__ import annotations

import os
from pathlib import Path
from types import UnionType
from typing import Any

from earsearch.errors import BadInput, unknown
from earsearch.formats.resources import data_folder
from earsearch.formats.tomlfile import check_table, read_toml
from earsearch.searches import BUILT_IN
from earsearch.spec.options import JOBS, OPTIONS, SEARCH
from earsearch.spec.site import SITE_KEYS
from earsearch.spec.subgraphs import is_list_file

_KEYS: dict[str, dict[str, type | UnionType]] = {
    SEARCH: {
        **{"search": str, "from": str | list},
        **{one.key: one.kind for one in OPTIONS if one.section == SEARCH},
    },
    JOBS: {"plain": bool, **{one.key: one.kind for one in OPTIONS if one.section == JOBS}},
    "site": {"profile": str, **SITE_KEYS},
}
_SECTIONS = {"description": str, **dict.fromkeys(_KEYS, dict)}


def shipped_workflows() -> dict[str, Path]:
    return {path.stem: path for path in sorted(data_folder("workflows").glob("*.toml"))}


def find_workflow(name: str) -> Path:
    shipped, is_toml = shipped_workflows(), name.lower().endswith(".toml")
    if is_toml and os.path.lexists(name):
        return Path(name)
    if path := shipped.get(name.lower().removesuffix(".toml")):
        return path
    if is_toml:
        raise BadInput(
            f"there is no workflow file {name}; `earsearch workflows` lists those shipped"
        )
    others = f"there are {', '.join(BUILT_IN)}, and `earsearch workflows` lists the workflows"
    raise unknown("family or workflow", name, [*BUILT_IN, *shipped], others)


def read_workflow(path: Path) -> tuple[dict[str, Any], dict[str, Any], str]:
    """Its options, its site's settings, and its description."""
    content = read_toml(path)
    for key in {name.lower() for name in content} - _SECTIONS.keys():
        if home := next((section for section, keys in _KEYS.items() if key in keys), None):
            raise BadInput(f"{path}: the key {key!r} belongs under [{home}]")
    content = check_table(content, _SECTIONS, str(path))
    search, jobs, site = (
        check_table(content.get(section, {}), keys, f"{path}, [{section}]")
        for section, keys in _KEYS.items()
    )
    if "search" not in search:  # `family` alone may name either
        if "family" not in search:
            raise BadInput(f"{path} names no family under [search]")
        search["search"] = search.pop("family")
    # Files are named relative to the workflow.
    for table, key in ((search, "search"), (search, "family"), (site, "profile")):
        if table.get(key, "").endswith((".py", ".c", ".toml")):
            table[key] = str(path.parent / table[key])
    _place_source(search, path)
    if isinstance(search.get("define"), str):
        search["define"] = [search["define"]]
    for key in (key for key in search if _KEYS[SEARCH][key] is list or key == "define"):
        search[key] = [
            f"@{path.parent / os.path.expanduser(name[1:])}" if is_list_file(name) else name
            for name in search[key]
        ]
    return {**jobs, **search}, site, content.get("description", "")


def _place_source(search: dict[str, Any], path: Path) -> None:
    """The files may stand under the name of their flag or of their keyword."""
    if "from" in search and "source" in search:
        raise BadInput(f"{path}, [search]: the keys 'from' and 'source' mean the same; give one")
    if (files := search.pop("from", search.get("source"))) is not None:
        names = map(os.path.expanduser, [files] if isinstance(files, str) else files)
        search["source"] = [name if name == "-" else str(path.parent / name) for name in names]
    if "generator" in search:
        from earsearch.spec.source import split_command

        words = search["generator"] = split_command(search["generator"])
        if words and "/" in words[0]:
            words[0] = os.path.join(path.parent, os.path.expanduser(words[0]))
