"""The constraints that searches share: their wording, and their definitions in plain Python."""

from __future__ import annotations

from typing import Any, NamedTuple

from earsearch.families import structure
from earsearch.families.named import read_subgraph
from earsearch.graph import Graph


class Constraints(NamedTuple):
    min_degree: int = 2
    max_degree: int = 63
    girth: int = 3
    bipartite: bool = False
    minimal: bool = False
    forbid: tuple[str, ...] = ()
    """Subgraphs, each by name or in graph6."""

    def to_json(self) -> dict[str, Any]:
        return self._asdict()

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Constraints:
        return cls(**{**data, "forbid": tuple(data["forbid"])})

    def in_order(self) -> Constraints:
        """The same, whatever the order in which a user gave the subgraphs."""
        return self._replace(forbid=tuple(sorted(self.forbid)))

    def beyond(self, implied: Constraints) -> dict[str, Any]:
        """Those that say more than ``implied``, which all graphs of a search meet anyway."""
        fields = zip(self._fields, self, implied)
        return {name: value for name, value, default in fields if value != default}

    def arguments(self, implied: Constraints) -> list[str]:
        words = []
        for name, value in self.beyond(implied).items():
            for item in value if isinstance(value, tuple) else [value]:
                words += [flag_of(name)] if item is True else [flag_of(name), str(item)]
        return words

    def adjectives(self) -> str:
        return "bipartite " * self.bipartite + "minimally " * self.minimal

    def conditions(self, implied: Constraints) -> list[str]:
        """Phrases that follow "graphs with"."""
        phrases = {
            "min_degree": "minimum degree at least",
            "max_degree": "maximum degree at most",
            "girth": "girth at least",
        }
        asked = self.beyond(implied)
        bounds = [f"{words} {asked[name]}" for name, words in phrases.items() if name in asked]
        return bounds + [f"no {subgraph}" for subgraph in self.forbid]

    def lasting_fault(self, graph: Graph) -> str | None:
        """A fault of a 2-connected graph that every graph containing it shares."""
        if max(graph.degrees) > self.max_degree:
            return f"it has a vertex of degree {max(graph.degrees)}"
        if self.bipartite and not structure.is_bipartite(graph):
            return "it is not bipartite"
        if self.girth > 3 and structure.girth(graph) < self.girth:
            return f"it has a cycle of length {structure.girth(graph)}"
        if self.minimal and structure.has_removable_edge(graph):
            return "it stays 2-connected without one of its edges"
        for name in self.forbid:
            if structure.has_subgraph(graph, read_subgraph(name)):
                return f"it contains {name}"
        return None

    def curable_fault(self, graph: Graph) -> str | None:
        """A fault that more edges might mend."""
        if min(graph.degrees) < self.min_degree:
            return f"it has a vertex of degree {min(graph.degrees)}"
        return None


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")
