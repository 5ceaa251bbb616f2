"""A search's constraints. Each is the option of a property, which says all about it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from earsearch.expressions.bound import Bound
from earsearch.expressions.tree import Term
from earsearch.graph import Graph
from earsearch.properties import OPTIONS
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import BY_EARS, BY_VERTICES, OF_PATTERN, TRUTH, Option, Property

_ALWAYS_WRITTEN = ("min_degree", "max_degree", "girth", "bipartite", "minimal", "forbid")
"""The fingerprints of format 1 have these even where they say nothing."""


def idle_value(key: str) -> Any:
    one, option = OPTIONS[key]
    return {TRUTH: False, OF_PATTERN: ()}.get(one.kind, option.idle)


class Constraint(NamedTuple):
    of: Property
    option: Option
    given: Any
    """A number, True, or one pattern as text."""

    @property
    def bound(self) -> Bound:
        """Just what it says."""
        if self.of.kind == OF_PATTERN:
            return Bound(Term(self.of.name, self.given), high=0)
        end = {"high" if self.option.is_upper else "low": int(self.given)}
        return Bound(Term(self.of.name), **end)

    def fault(self, graph: Graph) -> str | None:
        option, value = self.option, None
        if option.is_met:
            is_pattern = self.of.kind == OF_PATTERN
            is_met = option.is_met(
                graph, read_subgraph(self.given, True) if is_pattern else self.given
            )
        else:
            value = self.of.value(graph)
            is_met = value <= self.given if option.is_upper else value >= self.given
        return None if is_met else option.fault.format(given=self.given, value=value)


class Constraints:
    """``constraints[key]`` is what was given for that option, or else what says nothing."""

    def __init__(self, **given: Any) -> None:
        values = {key: tuple(v) if isinstance(v, list) else v for key, v in given.items()}
        self.given: Mapping[str, Any] = {
            key: values[key]
            for key in sorted(values, key=[*OPTIONS].index)
            if values[key] != idle_value(key)
        }

    def __getitem__(self, key: str) -> Any:
        return self.given[key] if key in self.given else idle_value(key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Constraints) and self.given == other.given

    def __hash__(self) -> int:
        return hash(tuple(self.given.items()))

    def __iter__(self) -> Iterator[Constraint]:
        for key, value in self.given.items():
            for given in value if isinstance(value, tuple) else [value]:
                yield Constraint(*OPTIONS[key], given)

    def replace(self, **given: Any) -> Constraints:
        return Constraints(**{**self.given, **given})

    def to_json(self) -> dict[str, Any]:
        return {**{key: self[key] for key in _ALWAYS_WRITTEN}, **self.given}

    def beyond(self, implied: Constraints) -> Constraints:
        """Those that say more than ``implied``, which all graphs of a search meet anyway."""
        return Constraints(**{key: v for key, v in self.given.items() if v != implied[key]})

    def arguments(self) -> list[str]:
        words = []
        for one in self:
            words += [flag_of(one.option.key), *([] if one.given is True else [str(one.given)])]
        return words

    def adjectives(self) -> str:
        return "".join(f"{one.option.phrase} " for one in [*self][::-1] if one.given is True)

    def conditions(self) -> list[str]:
        """Phrases that follow "graphs with"."""
        return [one.option.phrase.format(one.given) for one in self if one.given is not True]

    def lasting_fault(self, graph: Graph) -> str | None:
        """A fault of a 2-connected graph that every graph containing it shares."""
        return self._first_fault(graph, lambda one: one.bound.lasts(BY_EARS))

    def curable_fault(self, graph: Graph) -> str | None:
        """A fault that more edges might mend."""
        return self._first_fault(graph, lambda one: not one.bound.lasts(BY_EARS))

    def inherited_fault(self, graph: Graph) -> str | None:
        """A fault of any graph that more vertices cannot mend."""
        return self._first_fault(graph, lambda one: one.bound.lasts(BY_VERTICES))

    def _first_fault(self, graph: Graph, is_asked: Callable[[Constraint], bool]) -> str | None:
        return next(filter(None, (one.fault(graph) for one in self if is_asked(one))), None)


def connected(k: int) -> str:
    return "connected" if k == 1 else f"{k}-connected"


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")
