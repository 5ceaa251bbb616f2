"""Exhaustive searches over graphs.

>>> import earsearch
>>> earsearch.count("biconnected", 7)
468

The names below load on first use, so that the commands and the grid's workers start quickly.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from earsearch.api import check, collect, count, estimate, extremes, graphs, plan, tally, work
    from earsearch.errors import BadInput, EarsearchError, EarsearchWarning, FamilyFailed
    from earsearch.graph import Graph

__version__ = "0.4.0"
__all__ = [
    "BadInput",
    "EarsearchError",
    "EarsearchWarning",
    "FamilyFailed",
    "Graph",
    "check",
    "collect",
    "count",
    "estimate",
    "extremes",
    "graphs",
    "plan",
    "tally",
    "work",
]


def __dir__() -> list[str]:
    return [*__all__, *(name for name in globals() if name.startswith("__"))]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'earsearch' has no attribute {name!r}")
    module = "graph" if name == "Graph" else "errors" if name[0].isupper() else "api"
    return getattr(import_module(f"earsearch.{module}"), name)
