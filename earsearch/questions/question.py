"""What is asked of a search's graphs, as the texts of expressions."""

from __future__ import annotations

from typing import Any, NamedTuple


class Question(NamedTuple):
    where: tuple[str, ...] = ()
    """The parts of the top-level ``and``, but for those that are constraints."""
    tally: tuple[str, ...] = ()
    maximize: str = ""
    minimize: str = ""

    @property
    def objective(self) -> str:
        return self.maximize or self.minimize

    @property
    def superlative(self) -> str:
        return "greatest" if self.maximize else "least"

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if value}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Question:
        lists = {name: tuple(data.get(name, ())) for name in ("where", "tally")}
        return cls(**{**data, **lists})

    def arguments(self) -> list[str]:
        words = []
        for name, value in self.to_json().items():
            for text in [value] if isinstance(value, str) else value:
                words += [f"--{name}", text]
        return words

    def describe(self) -> str:
        """Goes on from a noun phrase."""
        parts = [f"({part})" if " or " in part and self.where[1:] else part for part in self.where]
        extreme = f", with the {self.superlative} {self.objective}" * bool(self.objective)
        return f" where {' and '.join(parts)}" * bool(parts) + extreme
