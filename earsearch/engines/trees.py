"""The trees, and the choice among them."""

from __future__ import annotations

from earsearch.errors import BadInput, unknown
from earsearch.searches.search import Search

AUTO = "auto"
EARS = "ears"
"""The tree of a campaign that records none."""

TREES = {
    EARS: ("ear_tree", "EarTree"),
    "completions": ("completion_tree", "CompletionTree"),
    "completions-max": ("completion_tree", "GreatestCompletionTree"),
}
"""By the kernel's name for it, each tree's module and class in the reference engine."""


def choose_tree(search: Search, wanted: str | None) -> str:
    if wanted is None or wanted == AUTO:
        return search.problem.best_tree()
    if wanted not in TREES:
        raise unknown("tree", wanted, [AUTO, *TREES])
    if reason := search.problem.why_not_tree(wanted):
        raise BadInput(f"--tree {wanted} cannot serve this search: {reason}")
    return wanted
