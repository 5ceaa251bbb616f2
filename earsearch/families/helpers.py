"""The files beside a family that it imports or includes. They are read once, with the family, and
are private to it: two families may each have a ``helper.py`` of their own."""

from __future__ import annotations

import ast
import builtins
import re
import sys
import types
from collections.abc import Iterator, Sequence
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

from earsearch.formats.textfile import read_text

Helpers = tuple[tuple[str, str], ...]
"""The path from the family's folder, and the text, of each."""


def find_helpers(family: Path, source: str) -> Helpers:
    folder, found = family.parent, {family.name: source}
    needs = _included if family.suffix == ".c" else _imported
    waiting = [family.name]
    for name in waiting:
        for other in needs(name, found[name]):
            if other not in found and (folder / other).is_file():
                found[other] = read_text(folder / other)
                waiting.append(other)
    del found[family.name]
    return tuple(sorted(found.items()))


def _included(name: str, source: str) -> Iterator[str]:
    for header in re.findall(r'^\s*#\s*include\s*"([^"]+)"', source, re.MULTILINE):
        path = Path(name).parent / header
        if not path.is_absolute() and ".." not in path.parts:
            yield str(path)


def _imported(name: str, source: str) -> Iterator[str]:
    """The files that its imports could mean. The standard library and earsearch come first."""
    for module in imported_modules(source, ".".join(Path(name).parent.parts)):
        parts = module.split(".")
        if parts[0] not in {*sys.stdlib_module_names, "earsearch"}:
            for length in range(1, len(parts) + 1):
                yield "/".join([*parts[:length], "__init__.py"])
                yield "/".join(parts[:length]) + ".py"


def imported_modules(source: str, package: str = "") -> Iterator[str]:
    """``from a import b`` gives both ``a`` and ``a.b``. A file that does not parse gives none."""
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError):
        return
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level <= len(package.split(".")) * bool(
            package
        ):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (module, *(f"{module}.{alias.name}" for alias in node.names))


class Importer:
    """Stands in for ``__import__`` in a family and its helpers."""

    def __init__(self, folder: Path, helpers: Helpers) -> None:
        self._folder, self._sources = folder, dict(helpers)
        self._modules: dict[str, types.ModuleType] = {}
        self.builtins = {**vars(builtins), "__import__": self._import}

    def _has(self, name: str) -> bool:
        stem = name.replace(".", "/")
        return any(path == f"{stem}.py" or path.startswith(f"{stem}/") for path in self._sources)

    def _import(
        self,
        name: str,
        scope: Any = None,
        _: Any = None,
        fromlist: Sequence[str] = (),
        level: int = 0,
    ) -> types.ModuleType:
        if level and scope.get("__helper_package__"):
            name, level = resolve_name("." * level + name, scope["__helper_package__"]), 0
        top = name.partition(".")[0]
        if level or not self._has(top):
            return builtins.__import__(name, scope, None, fromlist, level)
        module = self._load(name)
        for member in fromlist or ():
            if self._has(f"{name}.{member}") and not hasattr(module, member):
                self._load(f"{name}.{member}")
        return module if fromlist else self._modules[top]

    def _load(self, name: str) -> types.ModuleType:
        parent, _, last = name.rpartition(".")
        package = self._load(parent) if parent else None
        if name not in self._modules:
            if not self._has(name):
                raise ModuleNotFoundError(f"No module named {name!r}", name=name)
            path = name.replace(".", "/") + ".py"
            is_package = path not in self._sources
            path = f"{path[:-3]}/__init__.py" if is_package else path
            module = self._modules[name] = types.ModuleType(f"earsearch_family_helpers.{name}")
            sys.modules[module.__name__] = module  # dataclasses look it up
            vars(module).update(
                __file__=str(self._folder / path),
                __builtins__=self.builtins,
                __helper_package__=name if is_package else parent,
            )
            exec(
                compile(
                    self._sources.get(path, ""), str(module.__file__), "exec", dont_inherit=True
                ),
                vars(module),
            )
            if package:
                setattr(package, last, module)
        return self._modules[name]
