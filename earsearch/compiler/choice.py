"""Which trees can serve a search, and which of them does."""

from __future__ import annotations

import os

from earsearch.compiler.pruning import pruned
from earsearch.engines.program import Program
from earsearch.engines.prune import BOUND, LASTING
from earsearch.engines.trees import EARS, TREES, VERTICES, VERTICES_MAX, Tree
from earsearch.errors import BadInput, unknown
from earsearch.expressions.tree import Node
from earsearch.properties.property import BY_VERTICES
from earsearch.questions.question import Question
from earsearch.searches.constraints import Constraints
from earsearch.searches.search import Search
from earsearch.searches.shapes import has_few_ears

AUTO = "auto"
SMALL_ORDER = 7
"""Up to here any tree is done at once, so the graphs keep their released order and labels."""


def why_not_tree(search: Search, tree: Tree) -> str | None:
    names = search.problem.trees
    if tree.shape and VERTICES.name in names:
        return None if tree.shape(search) else f"its graphs need not all be {tree.name}"
    if tree.name in names:
        return None
    return f"{os.path.basename(search.family)} is searched by {', '.join(names)}"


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
    search, tests = program.search, program.family.tests
    trees = [tree for tree in TREES.values() if not why_not_tree(search, tree)]
    # A family's prunes are worth more than any difference between the trees.
    if "prune_induced" in tests and "contains" not in tests:
        trees = [tree for tree in trees if BY_VERTICES in tree.ways]
    elif EARS in trees and ({"prune", "contains"} & {*tests} or search.max_order <= SMALL_ORDER):
        trees = [EARS] if VERTICES in trees else trees
    if VERTICES not in trees:
        return trees[0] if len(trees) == 1 else TREES[search.problem.trees[0]]
    if search.max_order <= SMALL_ORDER:
        return VERTICES
    # A tree that is made for the graphs has far fewer nodes, unless it lacks some prune.
    narrowed = pruned(program).narrowed
    suited = (t for t in reversed(trees) if t.shape or (t == EARS and has_few_ears(narrowed)))
    if tree := next((tree for tree in suited if _heeds_all(program, tree)), None):
        return tree
    # Deleting the greatest degree sheds edges quickly, so a limit on the edges prunes early.
    is_sparse = 4 * narrowed.max_size < search.max_order * (search.max_order - 1)
    ranks_edges = search.question.ranks_edges
    usual = VERTICES_MAX if is_sparse or (ranks_edges and search.question.minimize) else VERTICES
    if ranks_edges and search.question.maximize:  # which the caps serve, and that tree best of all
        trees = [tree for tree in trees if tree.shape or tree == VERTICES]
    return _by_trial(program, sorted(trees, key=lambda tree: (not tree.shape, tree != usual)))


def _heeds_all(program: Program, tree: Tree) -> bool:
    ours, theirs = (pruned(program._replace(tree=one)) for one in (tree, VERTICES))
    bounds = (one.bound for one in ours.narrowed.constraints if one.bound.lasts(BY_VERTICES))
    causes = [{p.cause for p in one.prunes if p.kind == LASTING} for one in (theirs, ours)]
    has_bounds = {*theirs.facts(BOUND)} <= {*ours.facts(BOUND)} and causes[0] <= causes[1]
    return has_bounds and all(any(map(bound.lasts, tree.ways)) for bound in bounds)


def other_tree(program: Program) -> Tree:
    """For a second opinion: a tree that serves the search without its question."""
    others = [TREES[name] for name in program.search.problem.trees if name != program.tree.name]
    if not all(tree.costs for tree in others) or not others:
        return next((tree for tree in others if tree != EARS), program.tree)
    unasked = program._replace(search=program.search._replace(question=Question()))
    return _by_trial(unasked, sorted(others, key=lambda tree: tree == EARS))


def _is_for_trial(part: Node) -> bool:
    """A formula that only filters costs the same on each tree."""
    from earsearch.expressions.analysis import stays_false

    may_prune = (not one.has_formula or stays_false(one, BY_VERTICES) for one in part.parts(True))
    return all(term.of and term.of.in_kernel for term in part.invariants) and any(may_prune)


def _by_trial(program: Program, trees: list[Tree]) -> Tree:
    """It runs no function of the user's, and nothing in Python."""
    search, question = program.search, program.search.question
    if len(trees) == 1 or not search.problem.in_kernel:
        return trees[0]
    from earsearch.compiler.trial import quickest

    parts = list(filter(_is_for_trial, question.parts))
    keys = {one.option.key for one in search.constraints if one.of.in_kernel}
    is_whole = len(parts) == len(question.where) and not program.family.tests
    question = question.only(
        where=tuple(part.text for part in parts),
        maximize=question.maximize * question.ranks_edges,
        minimize=question.minimize * question.ranks_edges,
        critical=question.critical if is_whole else (),
        maximal=question.maximal and is_whole,
    )
    bare = search.without_family()._replace(
        constraints=Constraints(**{key: search.constraints[key] for key in keys}), question=question
    )
    programs = [pruned(Program(bare, tree, rule=tree.rules[0] * program.plain)) for tree in trees]
    return quickest(programs, program.wants_one and is_whole and not search.question.objective)
