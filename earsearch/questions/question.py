"""What is asked of a search's graphs, as the texts of expressions."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from earsearch.expressions.tree import Node, Term

DELETIONS = ("vertices", "edges")
EXPRESSIONS = ("where", "tally", "maximize", "minimize")


class Question(NamedTuple):
    where: tuple[str, ...] = ()
    """The parts of the top-level ``and``. Those that became constraints are left out, unless they
    are still to be asked of a smaller or a larger graph."""
    tally: tuple[str, ...] = ()
    maximize: str = ""
    minimize: str = ""
    critical: tuple[str, ...] = ()
    """Some of `DELETIONS`."""
    maximal: bool = False

    @property
    def compares(self) -> bool:
        """Whether a graph is judged by those that have a vertex or an edge more or fewer."""
        return bool(self.critical) or self.maximal

    @property
    def narrows(self) -> bool:
        return bool(self.where or self.objective) or self.compares

    @property
    def objective(self) -> str:
        return self.maximize or self.minimize

    @property
    def superlative(self) -> str:
        return "greatest" if self.maximize else "least"

    @property
    def parts(self) -> list[Node]:
        return _parsed(self.where)

    @property
    def terms(self) -> list[Term]:
        """The invariants that it names."""
        nodes = _parsed((*self.where, *self.tally, *filter(None, [self.objective])))
        return list(dict.fromkeys(term for node in nodes for term in node.terms))

    @property
    def own_names(self) -> tuple[str, ...]:
        """Of the user's functions that it names."""
        return tuple(term.name for term in self.terms if not term.of)

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if value}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Question:
        lists = {name: tuple(data.get(name, ())) for name in ("where", "tally", "critical")}
        return cls(**{**data, **lists})

    def arguments(self) -> list[str]:
        words = []
        for name, value in self._replace(maximal=False).to_json().items():
            for text in [value] if isinstance(value, str) else value:
                words += [f"--{name}", text]
        return words + ["--maximal"] * self.maximal

    def describe(self) -> str:
        """Goes on from a noun phrase."""
        parts = [f"({part})" if " or " in part and self.where[1:] else part for part in self.where]
        extreme = f", with the {self.superlative} {self.objective}" * bool(self.objective)
        critical = f", critical by {' and by '.join(self.critical)}" * bool(self.critical)
        where = f" where {' and '.join(parts)}" * bool(parts)
        return where + critical + ", maximal" * self.maximal + extreme


def _parsed(texts: tuple[str, ...]) -> list[Node]:
    if not texts:  # a search with no question starts sooner without the parser
        return []
    from earsearch.expressions.parser import parse

    return list(map(parse, texts))
