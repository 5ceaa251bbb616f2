"""What an engine is asked and what it answers. All code above the engines sees only this."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from earsearch.questions.tally import Tally

Root = tuple[str, int]
"""A node of the tree as an opaque word, and how many levels to visit from it downwards.

A word is printable ASCII without spaces. Only its tree can read it: it need not be a graph.
"""

ANY_DEPTH = 1 << 20
KINDS_PER_CLAN = 4096
"""Kinds with one quotient by this number form a clan, and their subtrees are roughly alike."""


class Outcome(NamedTuple):
    tally: Tally
    solutions: bytes
    """One a line, if they are kept: a graph in graph6, or the two graphs of a collision."""
    unfinished: list[Root]
    """The nodes that were reached but not visited, in the order in which they would be."""
    kinds: list[int]
    """For each of those, a number that it shares with nodes whose subtrees are of similar size."""
    efforts: Sequence[int] = ()
    """The kernel's visits, and then its counts of `earsearch_effort`."""


class Engine(Protocol):
    rule: str
    """Names the tree. Subtrees walked under different rules do not fit together."""
    stride: int
    """How many levels a survey visits below each node that it samples. Where reading a word costs
    many visits, a longer stride leaves time for a wider sample."""

    @property
    def tops(self) -> list[str]:
        """The nodes without a parent. There may be none."""
        ...

    def explore(
        self, roots: Sequence[Root], budget: int, seconds: float = math.inf, total: object = None
    ) -> Outcome:
        """Visits up to ``budget`` nodes depth first, in an order that only the roots decide. It may
        stop short of that after ``seconds``.

        ``total`` may stand for the sum that the outcome will go into. A graph may then be left out
        if it is beaten by one of an earlier outcome for that sum.
        """
        ...


def close(engine: Engine) -> None:
    """Ends the process that an engine may have started."""
    getattr(engine, "close", int)()
