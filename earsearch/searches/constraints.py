"""The constraints that searches share: their wording, and their definitions in plain Python."""

from __future__ import annotations

from typing import Any, NamedTuple

from earsearch.families import classes, structure
from earsearch.families.named import read_subgraph
from earsearch.graph import Graph

_FIRST_FIELDS = 6
_CLASSES = {
    "chordal": classes.is_chordal,
    "split": classes.is_split,
    "perfect": classes.is_perfect,
}


class Constraints(NamedTuple):
    min_degree: int = 2
    max_degree: int = 63
    girth: int = 3
    bipartite: bool = False
    minimal: bool = False
    forbid: tuple[str, ...] = ()
    """Subgraphs, each by name or in graph6."""
    connectivity: int = 0
    """0 unless it says more than the search itself."""
    forbid_induced: tuple[str, ...] = ()
    chordal: bool = False
    perfect: bool = False
    split: bool = False
    planar: bool = False

    def to_json(self) -> dict[str, Any]:
        """Fingerprints are made of this, so a later field is left out while it says nothing."""
        fields = enumerate(self._asdict().items())
        return {name: value for place, (name, value) in fields if value or place < _FIRST_FIELDS}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Constraints:
        lists = {name: tuple(data.get(name, ())) for name in ("forbid", "forbid_induced")}
        return cls(**{**data, **lists})

    @property
    def needs_networkx(self) -> bool:
        """For its definition in Python."""
        return self.planar or self.connectivity > 2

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
        names = [name for name in ("planar", *_CLASSES, "bipartite") if getattr(self, name)]
        return "".join(f"{name} " for name in names) + "minimally " * self.minimal

    def conditions(self, implied: Constraints) -> list[str]:
        """Phrases that follow "graphs with"."""
        phrases = {
            "min_degree": "minimum degree at least",
            "max_degree": "maximum degree at most",
            "girth": "girth at least",
        }
        asked = self.beyond(implied)
        bounds = [f"{words} {asked[name]}" for name, words in phrases.items() if name in asked]
        if self.minimal and self.connectivity:
            bounds.append(f"connectivity at least {self.connectivity}")
        induced = [f"induced {subgraph}" for subgraph in self.forbid_induced]
        return bounds + [f"no {subgraph}" for subgraph in (*self.forbid, *induced)]

    def lasting_fault(self, graph: Graph) -> str | None:
        """A fault of a 2-connected graph that every graph containing it shares."""
        if self.minimal and structure.has_removable_edge(graph):
            return "it stays 2-connected without one of its edges"
        return self._subgraph_fault(graph)

    def curable_fault(self, graph: Graph) -> str | None:
        """A fault that more edges might mend."""
        if min(graph.degrees) < self.min_degree:
            return f"it has a vertex of degree {min(graph.degrees)}"
        if not classes.is_k_connected(graph, self.connectivity):
            return f"it is not {connected(self.connectivity)}"
        return self._induced_fault(graph)

    def inherited_fault(self, graph: Graph) -> str | None:
        """A fault of any graph that more vertices cannot mend."""
        return self._subgraph_fault(graph) or self._induced_fault(graph)

    def _subgraph_fault(self, graph: Graph) -> str | None:
        if max(graph.degrees) > self.max_degree:
            return f"it has a vertex of degree {max(graph.degrees)}"
        if self.bipartite and not structure.is_bipartite(graph):
            return "it is not bipartite"
        if self.girth > 3 and structure.girth(graph) < self.girth:
            return f"it has a cycle of length {structure.girth(graph)}"
        for name in self.forbid:
            if structure.has_subgraph(graph, read_subgraph(name)):
                return f"it contains {name}"
        if self.planar and not classes.is_planar(graph):
            return "it is not planar"
        return None

    def _induced_fault(self, graph: Graph) -> str | None:
        for name in self.forbid_induced:
            if structure.has_subgraph(graph, read_subgraph(name, induced=True), induced=True):
                return f"it contains an induced {name}"
        for name, is_member in _CLASSES.items():
            if getattr(self, name) and not is_member(graph):
                return f"it is not {name}"
        return None


def connected(k: int) -> str:
    return "connected" if k == 1 else f"{k}-connected"


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")
