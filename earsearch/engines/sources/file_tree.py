"""The tree of `--from`. A node's word is a list of graphs, so a job carries just its own.

A visit judges the first graph of the word. The children are the two halves of the rest, so each
graph is judged once, and a walk takes them in their order.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from earsearch.engines.program import Program
from earsearch.engines.protocol import Outcome, Root
from earsearch.engines.sources.judge import Judge, Unreadable
from earsearch.errors import EarsearchError


def as_word(lines: bytes) -> str:
    return lines[:-1].replace(b"\n", b",").decode()


def as_lines(word: str) -> bytes:
    """A word that is never stored may be the lines themselves, which spares two copies."""
    return (word if word.endswith("\n") else word.replace(",", "\n") + "\n").encode()


class FileTree:
    """It has no tops of its own: whoever reads the graphs makes words of them."""

    rule, stride = "file-1", 1

    def __init__(self, program: Program, prune: bool) -> None:
        self._judge, self._source = Judge(program, prune), program.search.source
        self.tops: list[str] = []

    def explore(
        self, roots: Sequence[Root], budget: int, seconds: float = math.inf, total: object = None
    ) -> Outcome:
        judge, stack, too_deep = self._judge, list(reversed(roots)), []
        judge.begin(budget, seconds, total)
        while stack and judge.may_go_on:
            word, depth = stack.pop()
            if not depth:
                too_deep.append((word, 0))
                continue
            lines, before = as_lines(word), judge.tally.visited
            reaches_all = depth >= len(lines).bit_length()
            try:
                end = judge.take(lines, 0, len(lines) if reaches_all else 1)
            except Unreadable as fault:  # files are checked as they are read
                raise EarsearchError(fault.about(self._source)) from None
            if end < len(lines):
                stack += _left_over(lines.decode().split(), judge.tally.visited - before, depth)
        return judge.outcome(too_deep + stack[::-1])


def _left_over(graphs: list[str], visits: int, depth: int) -> list[Root]:
    """The nodes that wait after so many visits below this one, the next of them last.

    >>> _left_over(list("abcdefg"), 2, 9)
    [('e,f,g', 8), ('d', 7), ('c', 7)]
    """
    waiting, start, end = [], 0, len(graphs)
    while start < visits:
        middle, depth = start + 1 + (end - start) // 2, depth - 1
        if visits >= middle:
            start = middle
        else:
            waiting.append((graphs[middle:end], depth))
            start, end = start + 1, middle
    waiting.append((graphs[start:end], depth))
    return [(",".join(some), levels) for some, levels in waiting if some]
