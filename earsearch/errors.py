"""The errors that earsearch reports, each with its exit status."""

from __future__ import annotations

import errno
import os
import sys
import warnings
from collections.abc import Iterable

INCOMPLETE = 3
"""The exit status of a command that found the search unfinished."""
CANNOT_SPEAK = 120
"""The exit status of Python itself, and of a worker, when standard error cannot be written."""
DISK_IS_FULL = "the disk is full"


class EarsearchError(Exception):
    """Something failed. The message is written for the user."""

    exit_status = 1


class BadInput(EarsearchError):
    """An argument or a file cannot be used."""

    exit_status = 2


class BadGraph(BadInput, ValueError):
    """What was given is no simple graph."""


class BadCall(BadInput, TypeError):
    """A function was given a keyword that it lacks, or a value of the wrong type."""


class FamilyFailed(EarsearchError):
    """A user's family raised an exception or reported an error. The message shows the graph."""


class QuestionFailed(EarsearchError):
    """An expression has no value on the graph that is shown, or a table is too large."""


class Abandoned(EarsearchError):
    """A walk was told to give up while it was busy with one graph."""


class EarsearchWarning(UserWarning):
    """The answer may not be to the question that was meant. Commands print these as one line."""


def warn(message: str) -> None:
    """The warning is laid at the door of the nearest caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(os.path.dirname(__file__)):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, EarsearchWarning, stacklevel=level)


def explain(error: OSError) -> str:
    """One line for an error of the operating system."""
    place = f"{error.filename}: " if error.filename else ""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return (
            f"{place}{DISK_IS_FULL} or over quota. Finished work is safe: "
            "free some space and run the command again"
        )
    if error.errno == errno.EFBIG:
        return f"{place}a file is larger than the disk or `ulimit -f` allows"
    return f"{place}{error.strerror or error}"


def unknown(what: str, name: str, known: Iterable[str], otherwise: str = "") -> BadInput:
    """The error for a name that is not known. It offers another only if that one was misspelt,
    since a name that merely looks alike is often a different thing.

    >>> known = ["domination_number", "chromatic_number"]
    >>> print(unknown("name", "ChromaticNumbr", known))
    unknown name 'ChromaticNumbr'; the nearest known one is 'chromatic_number'
    >>> print(unknown("name", "achromatic_number", known, "see the list"))
    unknown name 'achromatic_number'; see the list
    """
    names = list(dict.fromkeys(known))
    likeness, nearest = max(((_likeness(name, one), one) for one in names), default=(0, ""))
    if likeness >= 0.75:
        return BadInput(f"unknown {what} {name!r}; the nearest known one is {nearest!r}")
    otherwise = otherwise or f"there are {', '.join(map(repr, names))}"
    return BadInput(f"unknown {what} {name!r}; {otherwise}")


def _likeness(typed: str, known: str) -> float:
    """That of the least similar words. A prefix or a further word makes another notion."""
    import re
    from difflib import SequenceMatcher

    ours, theirs = (re.findall(r"[A-Z]?[^A-Z_ -]+|[A-Z]+(?![a-z])", n) for n in (typed, known))
    ours, theirs = ([word.lower() for word in words] for words in (ours, theirs))
    if "".join(ours) == "".join(theirs) or [*ours, "number"] == theirs:
        return 1
    if len(ours) != len(theirs) or any(a[0] != b[0] for a, b in zip(ours, theirs)):
        return 0
    return min(
        max(SequenceMatcher(None, a, b).ratio(), 0.75 * (sorted(a) == sorted(b)))
        for a, b in zip(ours, theirs)
    )
