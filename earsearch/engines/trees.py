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
    costs: tuple[float, ...] = ()
    """Roughly the nanoseconds of each of `Outcome.efforts`, by which a trial compares the trees."""
    shape: Callable[[Search], bool] | None = None
    """If it lists only graphs of one shape: whether all graphs of a search have it."""
    stride: int = 1
    """As `Engine` has it."""

    @property
    def takes_caps(self) -> bool:
        return self.ways == (BY_VERTICES,) and not self.shape


_ONE, _TWO = range(1, 2), range(1, 3)
_DELETES_LEAST = (BY_VERTICES,), (19, 150, 230, 5, 80, 80, 100, 50, 40)
_DELETES_GREATEST = (BY_VERTICES,), (27, 350, 80, 21, 65, 80, 170, 45, 45)
_GROWS_EARS = (BY_EDGES, BY_EARS), (5, 35, 780, 63, 270, 20, 30, 110, 40)
_GROWS_ROWS = (BY_EDGES,), (5, 0, 33, 0, 210, 17, 260, 60, 25)
_GROWS_LEVELS = (BY_VERTICES,), (10, 0, 0, 0, 0, 20, 140, 50, 64)
EARS = Tree("ears", "ear_tree.EarTree", "ears-then-cards", range(3, 4), *_GROWS_EARS)
"""The tree of a campaign that records none."""
VERTICES = Tree("vertices", "vertex_tree.VertexTree", "vertices-least", _TWO, *_DELETES_LEAST)
VERTICES_MAX = Tree(
    "vertices-max", "vertex_tree.GreatestVertexTree", "vertices-greatest", _TWO, *_DELETES_GREATEST
)
REGULAR = Tree("regular", "regular_tree.RegularTree", "regular", _ONE, *_GROWS_ROWS, is_regular)
_OTHERS = (
    Tree("trees", "level_tree.LevelTree", "trees", _ONE, *_GROWS_LEVELS, is_tree),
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
FILE, GENERATOR = (Tree(name, "", name, _ONE) for name in ("file", "generator"))
"""These are in `engines.sources`, and serve just the searches that have a source."""
