"""What to search for, as a bare record. `search.Search` adds what it means."""

from __future__ import annotations

import os
from typing import NamedTuple

from earsearch.properties.property import OF_PATTERN
from earsearch.questions.question import Question
from earsearch.searches.constraints import Constraints


def is_file(family: str) -> bool:
    return os.path.splitext(family)[1] in (".py", ".c")


def span_text(low: int, high: int, separator: str) -> str:
    return str(low) if low == high else f"{low}{separator}{high}"


class Request(NamedTuple):
    family: str
    """The name of a search that is built in, or the path of a user's file."""
    min_order: int
    max_order: int
    min_size: int
    max_size: int
    clique: int = 0
    constraints: Constraints = Constraints()
    params: tuple[tuple[str, str], ...] = ()
    file: str = ""
    """The path of a user's file that narrows a search that is built in."""
    question: Question = Question()

    @property
    def path(self) -> str:
        """Of a user's family, or empty."""
        return self.family if is_file(self.family) else self.file

    @property
    def language(self) -> str:
        """``".py"`` or ``".c"`` for a user's family, and empty for one that is built in."""
        return os.path.splitext(self.path)[1]

    def patterns(self) -> list[str]:
        """Those of the constraints and of the question."""
        forbidden = [one.given for one in self.constraints if one.of.kind == OF_PATTERN]
        if not any(self.question):
            return forbidden
        from earsearch.questions.answers import Inquiry

        return forbidden + [term.pattern for term in Inquiry(self.question).terms if term.pattern]

    def covers(self, order: int, size: int) -> bool:
        return self.min_order <= order <= self.max_order and self.min_size <= size <= self.max_size
