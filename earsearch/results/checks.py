"""The verdicts of `verify`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from earsearch.errors import EarsearchError

PASSED, FAILED, INCOMPLETE, SKIPPED = "passed", "FAILED", "INCOMPLETE", "not checked"


class Check(NamedTuple):
    name: str
    verdict: str
    detail: str


class Skip(Exception):
    pass


class Incomplete(Exception):
    pass


def run_checks(steps: Mapping[str, Callable[[], str]]) -> Iterator[Check]:
    """Each step returns what it established, or raises an error that says what is wrong."""
    for name, step in steps.items():
        try:
            yield Check(name, PASSED, step())
        except Skip as reason:
            yield Check(name, SKIPPED, str(reason))
        except Incomplete as reason:
            yield Check(name, INCOMPLETE, str(reason))
        except EarsearchError as error:
            yield Check(name, FAILED, str(error))
