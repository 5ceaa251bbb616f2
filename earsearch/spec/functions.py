"""Functions that were given in Python, as a family."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import Any

from earsearch.errors import BadInput
from earsearch.expressions.definitions import is_reserved
from earsearch.families.python_file import PythonFamily, Test
from earsearch.formats.values import wrong
from earsearch.questions.question import EXPRESSIONS
from earsearch.searches.search import Search
from earsearch.spec.spec import Spec, given, read_spec

_TESTS = ("prune", "prune_induced", "is_solution")


def read_keywords(
    what: str | os.PathLike[str], options: Mapping[str, Any], needs_orders: bool = True
) -> Spec:
    """Like `read_spec`, for options that may be functions."""
    tests = given({name: options.get(name) for name in _TESTS})
    others, invariants = _name_functions({k: v for k, v in options.items() if k not in _TESTS})
    spec = read_spec(what, {**others, "own_names": invariants}, needs_orders)
    has_any = tests or invariants
    return spec._replace(functions=_as_family(spec.search, tests, invariants) if has_any else None)


def _name_functions(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Test]]:
    """Puts a name in the place of each function that stands for an expression."""
    functions: dict[str, Test] = {}
    items = (options.get(key, ()) for key in (*EXPRESSIONS, "define"))
    texts = (one for item in items for one in (item if isinstance(item, list | tuple) else [item]))
    written = {word for one in texts if isinstance(one, str) for word in re.findall(r"\w+", one)}

    def named(given: Any) -> Any:
        if isinstance(given, list | tuple):
            return [named(one) for one in given]
        if not callable(given):
            return given
        name = getattr(given, "__name__", "")
        name = name if name.isidentifier() and name.isascii() else "function"
        while name in functions or name in written or is_reserved(name):
            name += "_"
        functions[name] = given
        return name

    asked = {key: named(options[key]) for key in EXPRESSIONS if key in options}
    return {**options, **asked}, functions


def _as_family(
    search: Search, tests: Mapping[str, Test], invariants: Mapping[str, Test]
) -> PythonFamily:
    if search.language or (tests and not search.problem.takes_tests):
        raise BadInput(
            f"{' and '.join([*tests, *invariants])} can go with graphs, connected or "
            "biconnected only, and not with a family file"
        )
    for name, test in tests.items():
        if not callable(test):
            raise wrong(test, name, "a function of one graph")
    return PythonFamily("", tests, invariants)
