"""The searches. Each is a subclass of `problem.Problem`, in a module of its name."""

from __future__ import annotations

import os
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from earsearch.searches.problem import Problem

BUILT_IN = (
    "graphs",
    "connected",
    "biconnected",
    "saturated",
    "reconstruction",
)


def is_file(family: str) -> bool:
    return os.path.splitext(family)[1] in (".py", ".c")


@cache
def problem_class(family: str) -> type[Problem]:
    """The class that is named like its module: ``FamilyFile`` in ``family_file``."""
    if not is_file(family) and family not in BUILT_IN:
        from earsearch.errors import unknown

        raise unknown("family", family, BUILT_IN)
    name = "family_file" if is_file(family) else family
    found: type[Problem] = getattr(
        import_module(f"{__name__}.{name}"), name.title().replace("_", "")
    )
    return found
