"""The prunes of a program. `compiler.prunes` derives them."""

from __future__ import annotations

from typing import Any, NamedTuple

LIMITS, BOUND, LASTING, NO_DOMINATED, CRITICAL, MAXIMAL = (
    "limits",
    "bound",
    "lasting",
    "dominated",
    "critical",
    "maximal",
)


class Prune(NamedTuple):
    """A fact about all solutions, by which the kernel leaves out parts of its tree.

    | kind | value | the fact |
    |---|---|---|
    | `LIMITS` | constraints, and `edges`, by their keys | they meet these too |
    | `BOUND` | a bound on a property, in our own names | they are within it |
    | `LASTING` | a part, a place in it, a way | none grows so from a graph that fails that |
    | `NO_DOMINATED` | | no vertex has all the neighbours of another |
    | `CRITICAL` | a way of growth | none grows in that way from a graph that meets the condition |
    | `MAXIMAL` | | no further edge makes a graph fail the condition |
    """

    kind: str
    value: Any
    cause: str
    """The part of the question from which it follows."""
    effect: str = "prunes"
