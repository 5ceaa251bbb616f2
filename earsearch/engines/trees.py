"""The trees. All that the rest of the package knows of one is in its descriptor."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from earsearch.properties.property import BY_EARS, BY_EDGES, BY_VERTICES
from earsearch.searches.search import Search
from earsearch.searches.shapes import is_regular, is_tree


class Tree(NamedTuple):
    name: str
    """For `--tree`, and in the kernel's table."""
    reference: str
    """Its module and class in the reference engine."""
    rule_name: str
    rules: range
    """The kernel has them all. New plans follow the last, and the first has fewest shortcuts."""
    ways: tuple[int, ...] = ()
    """How a node grows, if a question can prune it."""
    shape: Callable[[Search], bool] | None = None
    """If it lists only graphs of one shape: whether all graphs of a search have it."""
    stride: int = 1
    """As `Engine` has it."""

    @property
    def takes_caps(self) -> bool:
        return self.ways == (BY_VERTICES,) and not self.shape


_BY_VERTICES, _ONE, _TWO = (BY_VERTICES,), range(1, 2), range(1, 3)
EARS = Tree("ears", "ear_tree.EarTree", "ears-then-cards", range(3, 4), (BY_EDGES, BY_EARS))
"""The tree of a campaign that records none."""
VERTICES = Tree("vertices", "vertex_tree.VertexTree", "vertices-least", _TWO, _BY_VERTICES)
VERTICES_MAX = Tree(
    "vertices-max", "vertex_tree.GreatestVertexTree", "vertices-greatest", _TWO, _BY_VERTICES
)
REGULAR = Tree("regular", "regular_tree.RegularTree", "regular", _ONE, (BY_EDGES,), is_regular)
_OTHERS = (
    Tree("trees", "level_tree.LevelTree", "trees", _ONE, _BY_VERTICES, is_tree),
    Tree("completions", "completion_tree.CompletionTree", "completions-least", _TWO, stride=2),
    Tree(
        "completions-max",
        "completion_tree.GreatestCompletionTree",
        "completions-greatest",
        _TWO,
        stride=2,
    ),
)
TREES = {tree.name: tree for tree in (EARS, VERTICES, VERTICES_MAX, REGULAR, *_OTHERS)}
