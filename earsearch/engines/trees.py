"""The trees, and the choice among them."""

from __future__ import annotations

from collections.abc import Collection

from earsearch.errors import BadInput, unknown
from earsearch.properties.property import BY_EARS, BY_EDGES, BY_VERTICES
from earsearch.questions.question import Question
from earsearch.searches.best_tree import best_tree
from earsearch.searches.search import Search

AUTO = "auto"
EARS = "ears"
"""The tree of a campaign that records none."""

TREES = {
    EARS: ("ear_tree", "EarTree"),
    "vertices": ("vertex_tree", "VertexTree"),
    "vertices-max": ("vertex_tree", "GreatestVertexTree"),
    "regular": ("regular_tree", "RegularTree"),
    "trees": ("level_tree", "LevelTree"),
    "completions": ("completion_tree", "CompletionTree"),
    "completions-max": ("completion_tree", "GreatestCompletionTree"),
}
"""By the kernel's name for it, each tree's module and class in the reference engine."""

WAYS = {
    EARS: (BY_EDGES, BY_EARS),
    **dict.fromkeys(("vertices", "vertices-max", "trees"), (BY_VERTICES,)),
    "regular": (BY_EDGES,),
}
"""How a node grows, on the trees that a question can prune."""

WORDS_ARE_PATHS = ("completions", "completions-max")
"""To read such a word is to walk down from the top again."""


def choose_tree(search: Search, wanted: str | None, tests: Collection[str] = ()) -> str:
    """``tests`` are the functions that a user's family defines."""
    if wanted is None or wanted == AUTO:
        # A family's prunes are worth more than any difference between the trees.
        only_prunes = "prune" in tests and "prune_induced" not in tests
        if "contains" in tests or (only_prunes and EARS in search.problem.trees):
            return EARS
        return search.problem.best_tree(may_use_ears="prune_induced" not in tests)
    if wanted not in TREES:
        raise unknown("tree", wanted, [AUTO, *TREES])
    reason = search.problem.why_not_tree(wanted)
    if "contains" in tests and wanted != EARS:
        reason = "contains() is about ears, so its family needs that tree"
    if reason:
        raise BadInput(f"--tree {wanted} cannot serve this search: {reason}")
    return wanted


def other_tree(search: Search, usual: str) -> str:
    """For a second opinion: a tree that serves the search without its question."""
    trees = [tree for tree in search.problem.trees if tree != usual]
    if "vertices" in trees and "vertices-max" in trees:
        return best_tree(search._replace(question=Question()), has_ears=False)
    return next((tree for tree in trees if tree != EARS), usual)
