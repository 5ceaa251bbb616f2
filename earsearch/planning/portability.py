"""Finds what a family takes from a newer Python than the oldest that a node may have."""

from __future__ import annotations

import ast
import os
import re
import warnings
from collections.abc import Iterator

from earsearch.engines.program import Program

OLDEST_PYTHON = (3, 9)
_NEWER_NAMES = re.compile(
    r"(.*\.)?bit_count|itertools\.(pairwise|batched)|math\.(cbrt|exp2|sumprod)"
)
"""Those that a graph theorist is likely to use. Nothing short of running it finds them all."""


def too_new_for_nodes(program: Program) -> list[str]:
    """A warning for each file of a Python family that has any."""
    if program.search.language != ".py":
        return []
    family = os.path.basename(program.search.path)
    # The annotations of the family's own file are never evaluated.
    files = [(family, program.family.source), *program.family.helpers]
    found = ((name, min(_novelties(text, name != family), default=None)) for name, text in files)
    return [
        f"line {first[0]} of {name} fails on Python 3.9, which is all that some nodes have, such "
        f"as those of the ospool profile: {first[1]}. Rewrite it, or name a container with a "
        "newer Python in the site profile"
        for name, first in found
        if first
    ]


def _novelties(source: str, evaluates_annotations: bool) -> Iterator[tuple[int, str]]:
    nodes: list[ast.AST] = []
    try:
        with warnings.catch_warnings(action="ignore"):
            nodes += ast.walk(ast.parse(source))
            ast.parse(source, feature_version=OLDEST_PYTHON)
    except SyntaxError as error:
        # Python gives the end of a statement that it does not know.
        starts = [node.lineno for node in nodes if isinstance(node, ast.Match | ast.TryStar)]
        yield min([error.lineno or 1, *starts]), error.msg
    imported = {
        f"{node.module}.{alias.name}": node.lineno
        for node in nodes
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    used = {ast.unparse(node): node.lineno for node in nodes if isinstance(node, ast.Attribute)}
    for name, line in {**imported, **used}.items():
        if _NEWER_NAMES.fullmatch(name):
            yield line, f"it has no {name.rpartition('.')[2]}"
    for node in nodes:
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "zip" and node.keywords:
            yield node.lineno, "its zip has no strict"
    if evaluates_annotations and "__future__.annotations" not in imported:
        hints = (getattr(node, key, None) for node in nodes for key in ("annotation", "returns"))
        for hint in filter(None, hints):
            if any(isinstance(part, ast.BitOr) for part in ast.walk(hint)):
                yield hint.lineno, "its types have no |"
