"""Checks the arguments of the public functions, so that a slip gets an error of our own."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Collection
from typing import Any, ParamSpec, TypeVar

from earsearch.errors import BadCall, unknown
from earsearch.formats import values

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_READERS: dict[str, Callable[[Any, str], object]] = {
    **dict.fromkeys(("search", "family", "folder", "out", "site", "db"), values.path),
    **dict.fromkeys(("engine", "tree", "name"), values.text),
    **dict.fromkeys(("progress", "audit", "keep_graphs", "ignore_quota"), values.truth),
    "params": values.table,
}
"""The others are read where they are used, for commands and workflows alike."""


def checked(
    options: Collection[str] = (),
) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """``options`` are the names that the function's ``**`` takes."""

    def decorate(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        parameters = inspect.signature(function).parameters
        own = [p for p in parameters.values() if p.kind != p.VAR_KEYWORD]
        places = [p.name for p in own if p.kind == p.POSITIONAL_OR_KEYWORD]
        known, title = [*(p.name for p in own), *options], f"{function.__name__}()"

        @functools.wraps(function)
        def call(*unnamed: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
            given: dict[str, Any] = dict(zip(places, unnamed))
            if len(unnamed) > len(places) or given.keys() & named.keys():
                raise BadCall(f"{title} takes {' and '.join(places)} once, and then keywords")
            for name, value in {**given, **named}.items():
                if name not in known:
                    raise BadCall(f"{title}: {unknown('keyword', name, known)}")
                is_read = name in _READERS and value is not None
                given[name] = _READERS[name](value, name) if is_read else value
            for parameter in own:
                if parameter.default is parameter.empty and given.get(parameter.name) is None:
                    raise BadCall(f"{title} needs {parameter.name}")
            return function(**given)  # type: ignore[call-arg]

        return call

    return decorate
