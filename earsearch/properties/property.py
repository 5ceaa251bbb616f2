"""What each property says of itself."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

NUMBER, WHOLE, TRUTH, OF_PATTERN = "number", "whole number", "true or false", "of a pattern"
"""Types of values. A number may be negative or a fraction. A whole one is neither, if it is that of
a property, and the same goes for one of a pattern. Each may be infinite."""
RISES, FALLS = 1, -1
"""It never falls, or never rises. For these, true is above false."""
INFINITY = float("inf")
ITSELF, BY_VERTICES, BY_EDGES, BY_EARS, CONDITION = range(5)
"""What is decided about a graph: whether it is a solution, may grow into one in that way, or meets
the condition."""


class Option(NamedTuple):
    """A flag, workflow key and keyword that bounds a property. Every tree heeds it early."""

    key: str
    help: str
    phrase: str
    """Follows "graphs with", or for a truth goes before "graphs". ``{}`` is what the user gave."""
    fault: str
    """Why a graph is no solution. It may use ``{given}`` and ``{value}``."""
    is_upper: bool = False
    """Whether the value is at most the number given. Of a pattern there is then no copy."""
    idle: int = 0
    """The number that says nothing."""
    metavar: str = ""
    is_met: Callable[[Any, Any], bool] | None = None
    """Of a graph and what was given, where that is quicker than the value."""
    least_connectivity: int = 0
    """Of the searches that take it."""


class Property(NamedTuple):
    name: str
    definition: str
    value: Callable[..., Any]
    """Of a graph, or of a graph and a pattern."""
    kind: str = NUMBER
    """The type of its value."""
    with_vertex: int = 0
    """How it moves when a vertex is added with any neighbours: `RISES`, `FALLS` or 0 for either."""
    with_edge: int = 0
    with_ear: int = 0
    """Only where the two above do not say it: when a 2-connected graph gains an ear."""
    rises_by_one: bool = False
    """A new vertex raises it by at most 1."""
    cost: int = 1
    """From 0 to 5. Cheap properties are tested first."""
    may_be_infinite: bool = False
    needs: tuple[str, ...] = ()
    """The packages that `value` uses."""
    option: Option | None = None
    at_most: Callable[[int], dict[str, Any] | None] | None = None
    """The options, if any, that say just that it is at most a number."""
    when_critical: Callable[[Any, Any, str, int], dict[str, int]] | None = None
    """Constraints on the graphs that are critical for having it between two values. It is also told
    what is deleted, and the least order. Where edges are deleted, no vertex is isolated."""
    in_kernel: bool = True
    """If not, the kernel asks `value` about each graph."""
    other_names: tuple[str, ...] = ()
    """Those of other tools, for just this. A truth also goes by its name after ``is_``."""
    is_reserved: bool = True
    """Only the names of earsearch 0.3.0 are. Any other gives way to a user's function."""
    of_no_vertices: Any = 0
    """Its value on the graph without vertices, which `value` is never shown."""
    exponent: int | None = 1
    """No finite value is above this power of the order. None if there is no such power."""

    def move(self, way: int) -> int:
        """`RISES`, `FALLS` or 0, as a graph grows in that way. An ear is vertices, or an edge."""
        on_ears = self.with_ear or self.with_vertex * (self.with_vertex == self.with_edge)
        return {BY_VERTICES: self.with_vertex, BY_EDGES: self.with_edge}.get(way, on_ears)
