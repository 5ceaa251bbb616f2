"""A set of graphs, and what is asked of them. It says nothing of how to find them."""

from __future__ import annotations

import os
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from earsearch.errors import unknown
from earsearch.formats.graph6 import MAX_ORDER
from earsearch.properties.property import OF_PATTERN
from earsearch.questions.question import Question
from earsearch.searches import BUILT_IN
from earsearch.searches.constraints import Constraints
from earsearch.searches.source import Source

if TYPE_CHECKING:
    from earsearch.searches.problem import Problem


def is_file(family: str) -> bool:
    return os.path.splitext(family)[1] in (".py", ".c")


def span_text(low: int, high: int, separator: str) -> str:
    return str(low) if low == high else f"{low}{separator}{high}"


@cache
def problem_class(family: str) -> type[Problem]:
    """The class that is named like its module: ``FamilyFile`` in ``family_file``."""
    if not is_file(family) and family not in BUILT_IN:
        raise unknown("family", family, BUILT_IN)
    name = "family_file" if is_file(family) else family
    module = import_module(f"earsearch.searches.{name}")
    found: type[Problem] = getattr(module, name.title().replace("_", ""))
    return found


class Search(NamedTuple):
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
    source: Source | None = None
    """If there is one, only the graphs that it lists belong to the search."""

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
        return forbidden + [term.pattern for term in self.question.invariants if term.pattern]

    @property
    def orders(self) -> range:
        return range(self.min_order, self.max_order + 1)

    @property
    def limits_order(self) -> bool:
        is_widest = (self.min_order, self.max_order) == (self.problem.least_order, MAX_ORDER)
        return not (is_widest and self.source and not self.source.has_orders)

    def on(self, order: int) -> Search:
        return self._replace(min_order=order, max_order=order)

    def covers(self, order: int, size: int) -> bool:
        return self.min_order <= order <= self.max_order and self.min_size <= size <= self.max_size

    @property
    def problem(self) -> Problem:
        """What the search means. Ask this, and never compare `family` with a name."""
        return problem_class(self.family)(self)

    @property
    def least_connectivity(self) -> int:
        return int(self.constraints["connectivity"] or self.problem.connectivity)

    def with_path(self, path: str) -> Search:
        if is_file(self.family):
            return self._replace(family=path)
        return self._replace(file=path) if self.file else self

    def without_family(self) -> Search:
        name = "biconnected" if is_file(self.family) else self.family
        return self._replace(family=name, file="", params=())

    def to_json(self) -> dict[str, Any]:
        """Fingerprints are made of this, so a later field is left out while it says nothing."""
        fields = {**self._asdict(), "constraints": self.constraints.to_json()}
        fields["question"] = self.question.to_json()
        return {
            name: value
            for name, value in fields.items()
            if value or name not in ("file", "question", "source")
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Search:
        parts = {
            "constraints": Constraints(**data["constraints"]),
            "params": tuple((name, value) for name, value in data["params"]),
            "question": Question.from_json(data.get("question", {})),
            "source": Source.from_json(data["source"]) if "source" in data else None,
        }
        return cls(**{**data, **parts})

    def arguments(self) -> list[str]:
        """The search as it is written on a command line."""
        words = [self.family, *(self.source.arguments() if self.source else ())]
        if self.limits_order:
            words += ["-n", span_text(self.min_order, self.max_order, ":")]
        if self.problem.limits_size:
            words += ["-e", span_text(self.min_size, self.max_size, ":")]
        if self.clique:
            words += ["-r", str(self.clique)]
        words += self.problem.added.arguments()
        if self.file:
            words += ["--family", self.file]
        for name, text in self.params:
            words += ["--param", f"{name}={text}"]
        return words + self.question.arguments()
