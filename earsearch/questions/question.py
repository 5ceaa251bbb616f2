"""What is asked of a search's graphs, as the texts of expressions."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from earsearch.expressions.tree import Node, Term

DELETIONS = ("vertices", "edges")
EXPRESSIONS = ("where", "tally", "maximize", "minimize", "per", "sum", "distinct")
HOW_TO_SPLIT = (
    "If equal values imply equally many edges, as for a spectrum, run it once for each number of "
    "edges, as with -e 20, and add up the figures"
)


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
    per: tuple[str, ...] = ()
    sum: tuple[str, ...] = ()
    distinct: tuple[str, ...] = ()
    """Together they make one value."""
    define: tuple[str, ...] = ()
    own_names: tuple[str, ...] = ()
    """Of the user's functions that it names. They follow from the family, and are not in JSON."""

    @property
    def compares(self) -> bool:
        """Whether a graph is judged by those that have a vertex or an edge more or fewer."""
        return bool(self.critical) or self.maximal

    @property
    def narrows(self) -> bool:
        return bool(self.where or self.objective) or self.compares

    @property
    def has_table(self) -> bool:
        """Which then is the answer, in place of the graphs."""
        return bool(self.tally or self.sum or self.distinct)

    @property
    def objective(self) -> str:
        return self.maximize or self.minimize

    @property
    def ranks_edges(self) -> bool:
        return self.objective == "edges" and not self.per

    @property
    def superlative(self) -> str:
        return "greatest" if self.maximize else "least"

    @property
    def parts(self) -> list[Node]:
        return [self.parse(text, is_condition=True) for text in self.where]

    @property
    def texts(self) -> tuple[str, ...]:
        counted = *self.tally, *self.per, *self.sum, *self.distinct
        return (*self.where, *counted, *filter(None, [self.objective]))

    @property
    def invariants(self) -> list[Term]:
        """The properties and functions that it asks of any graph."""
        nodes = map(self.parse, self.texts)
        return list(dict.fromkeys(term for node in nodes for term in node.invariants))

    @property
    def has_reals(self) -> bool:
        return any(self.parse(text).has_reals for text in self.texts)

    def parse(self, text: str, is_condition: bool = False) -> Node:
        from earsearch.expressions import parser  # which a search with no question is spared

        node = parser.parse(text, self.define, self.own_names)
        return parser.as_condition(node) if is_condition else node

    def only(self, **fields: Any) -> Question:
        """Another question with the same names."""
        return Question(define=self.define, own_names=self.own_names, **fields)

    def to_json(self) -> dict[str, Any]:
        return {
            name: value for name, value in self._asdict().items() if value and name != "own_names"
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Question:
        fields: dict[str, Any] = {
            k: tuple(v) if isinstance(v, list) else v for k, v in data.items()
        }
        return cls(**fields)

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
        extreme += f" for each value of {' and '.join(self.per)}" * bool(self.per)
        critical = f", critical by {' and by '.join(self.critical)}" * bool(self.critical)
        where = f" where {' and '.join(parts)}" * bool(parts)
        return where + critical + ", maximal" * self.maximal + extreme
