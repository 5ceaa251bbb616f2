"""What to search for, as a record. `planning.specify` builds one from what a user typed."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, NamedTuple

from earsearch.searches import is_file, problem_class
from earsearch.searches.constraints import Constraints

if TYPE_CHECKING:
    from earsearch.searches.problem import Problem


def span_text(low: int, high: int, separator: str) -> str:
    return str(low) if low == high else f"{low}{separator}{high}"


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

    @property
    def problem(self) -> Problem:
        """What the search means. Ask this, and never compare `family` with a name."""
        return problem_class(self.family)(self)

    @property
    def path(self) -> str:
        """Of a user's family, or empty."""
        return self.family if is_file(self.family) else self.file

    def with_path(self, path: str) -> Search:
        if is_file(self.family):
            return self._replace(family=path)
        return self._replace(file=path) if self.file else self

    @property
    def language(self) -> str:
        """``".py"`` or ``".c"`` for a user's family, and empty for one that is built in."""
        return os.path.splitext(self.path)[1]

    @property
    def limits_size(self) -> bool:
        fewest, most = self.problem.possible_sizes()
        return self.min_size > fewest or self.max_size < most

    def covers(self, order: int, size: int) -> bool:
        return self.min_order <= order <= self.max_order and self.min_size <= size <= self.max_size

    def to_json(self) -> dict[str, Any]:
        """Fingerprints are made of this, so a later field is left out while it says nothing."""
        fields = {name: value for name, value in self._asdict().items() if value or name != "file"}
        return {**fields, "constraints": self.constraints.to_json()}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Search:
        constraints = Constraints.from_json(data["constraints"])
        params = tuple((name, value) for name, value in data["params"])
        return cls(**{**data, "constraints": constraints, "params": params})

    def arguments(self) -> list[str]:
        """The search as it is written on a command line."""
        words = [self.family, "-n", span_text(self.min_order, self.max_order, ":")]
        if self.limits_size:
            words += ["-e", span_text(self.min_size, self.max_size, ":")]
        if self.clique:
            words += ["-r", str(self.clique)]
        words += self.constraints.arguments(self.problem.unconstrained)
        if self.file:
            words += ["--family", self.file]
        for name, text in self.params:
            words += ["--param", f"{name}={text}"]
        return words
