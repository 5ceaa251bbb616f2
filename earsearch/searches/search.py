"""What to search for. `planning.specify` builds one from what a user typed."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import Any

from earsearch.errors import unknown
from earsearch.questions.question import Question
from earsearch.searches import BUILT_IN
from earsearch.searches.constraints import Constraints
from earsearch.searches.problem import Problem
from earsearch.searches.request import Request, is_file, span_text


@cache
def problem_class(family: str) -> type[Problem]:
    """The class that is named like its module: ``FamilyFile`` in ``family_file``."""
    if not is_file(family) and family not in BUILT_IN:
        raise unknown("family", family, BUILT_IN)
    name = "family_file" if is_file(family) else family
    module = import_module(f"earsearch.searches.{name}")
    found: type[Problem] = getattr(module, name.title().replace("_", ""))
    return found


class Search(Request):
    __slots__ = ()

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

    def to_json(self) -> dict[str, Any]:
        """Fingerprints are made of this, so a later field is left out while it says nothing."""
        fields = {**self._asdict(), "constraints": self.constraints.to_json()}
        fields["question"] = self.question.to_json()
        return {
            name: value
            for name, value in fields.items()
            if value or name not in ("file", "question")
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Search:
        parts = {
            "constraints": Constraints(**data["constraints"]),
            "params": tuple((name, value) for name, value in data["params"]),
            "question": Question.from_json(data.get("question", {})),
        }
        return cls(**{**data, **parts})

    def arguments(self) -> list[str]:
        """The search as it is written on a command line."""
        words = [self.family, "-n", span_text(self.min_order, self.max_order, ":")]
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
