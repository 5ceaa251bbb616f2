"""Which trees can serve a search, and which of them does."""

from __future__ import annotations

import os

from earsearch.compiler.best_tree import SMALL_ORDER, best_tree, suits_regular
from earsearch.engines.program import Program
from earsearch.engines.trees import EARS, REGULAR, TREES, VERTICES, Tree
from earsearch.errors import BadInput, unknown
from earsearch.questions.question import Question
from earsearch.searches.search import Search

AUTO = "auto"


def why_not_tree(search: Search, tree: Tree) -> str | None:
    names = search.problem.trees
    if tree.shape and VERTICES.name in names:
        return None if tree.shape(search) else f"its graphs need not all be {tree.name}"
    is_listed = tree.name in names
    return (
        None
        if is_listed
        else f"{os.path.basename(search.family)} is searched by {', '.join(names)}"
    )


def named_tree(program: Program, name: str) -> Tree:
    if name not in TREES:
        raise unknown("tree", name, [AUTO, *TREES])
    reason = why_not_tree(program.search, TREES[name])
    if "contains" in program.family.tests and TREES[name] != EARS:
        reason = "contains() is about ears, so its family needs that tree"
    if reason:
        raise BadInput(f"--tree {name} cannot serve this search: {reason}")
    return TREES[name]


def choose_tree(program: Program) -> Tree:
    search, tests, names = program.search, program.family.tests, program.search.problem.trees
    # A family's prunes are worth more than any difference between the trees.
    may_use_ears = "prune_induced" not in tests
    if "contains" in tests or ("prune" in tests and may_use_ears and EARS.name in names):
        return EARS
    if VERTICES.name not in names:
        return TREES[names[0]]
    if search.max_order > SMALL_ORDER and not why_not_tree(search, TREES["trees"]):
        return TREES["trees"]
    if may_use_ears and suits_regular(search) and not why_not_tree(search, REGULAR):
        return REGULAR
    return TREES[best_tree(search, may_use_ears and EARS.name in names)]


def other_tree(program: Program) -> Tree:
    """For a second opinion: a tree that serves the search without its question."""
    names = [name for name in program.search.problem.trees if name != program.tree.name]
    if "vertices" in names and "vertices-max" in names:
        return TREES[best_tree(program.search._replace(question=Question()), has_ears=False)]
    return TREES[next((name for name in names if name != EARS.name), program.tree.name)]
