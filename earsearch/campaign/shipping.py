"""Finds the modules that travel to a node, by following the imports."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from pathlib import Path

from earsearch.formats.resources import PACKAGE

MAIN = "earsearch.grid.node"
_IMPORTED_BY_NAME = ("searches", "properties", "families", "engines/reference")
"""Packages whose modules are named in a table or by a user's family, where no import shows."""


def shipped_modules() -> dict[str, Path]:
    """By their names. Imports inside functions count, and those for type checkers do not."""
    waiting = [MAIN]
    for package in _IMPORTED_BY_NAME:
        prefix = "earsearch." + package.replace("/", ".")
        waiting += [f"{prefix}.{path.stem}" for path in (PACKAGE / package).glob("[!_]*.py")]
    found: dict[str, Path] = {}
    while waiting:
        name = waiting.pop()
        if name not in found and (path := _source_of(name)):
            found[name] = path
            waiting += [name.rpartition(".")[0], *_imports(ast.parse(path.read_bytes()).body)]
    return dict(sorted(found.items()))


def _source_of(name: str) -> Path | None:
    top, *rest = name.split(".")
    if top != "earsearch":
        return None
    place = PACKAGE.joinpath(*rest)
    return next((p for p in (place / "__init__.py", place.with_suffix(".py")) if p.is_file()), None)


def _imports(statements: list[ast.stmt]) -> Iterator[str]:
    """Names that may be modules: ``from a import b`` gives both ``a`` and ``a.b``."""
    for statement in statements:
        if isinstance(statement, ast.Import):
            yield from (alias.name for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom) and statement.module:
            yield statement.module
            yield from (f"{statement.module}.{alias.name}" for alias in statement.names)
        elif not _is_for_type_checkers(statement):
            for block in ("body", "orelse", "handlers", "finalbody"):
                yield from _imports(getattr(statement, block, []))


def _is_for_type_checkers(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.If) and getattr(statement.test, "id", "") == "TYPE_CHECKING"
