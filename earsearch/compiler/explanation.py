"""Says which part of a search does what. It lists every prune of the program."""

from __future__ import annotations

import shlex

from earsearch.compiler.caps import needs_caps
from earsearch.engines.program import Program
from earsearch.searches.constraints import flag_of
from earsearch.searches.search import Search


def explain(asked: Search, program: Program) -> list[str]:
    """``asked`` is the search as it was spelt."""
    question = program.search.question
    lines = ["plain: each graph of the tree is judged afresh"] * program.plain
    for one in asked.problem.added:
        words = [flag_of(one.option.key), *[str(one.given)] * (one.given is not True)]
        lines.append(f"{shlex.join(words)}: is a constraint")
    lines += [f"{p}: is a constraint" for p in asked.question.where if p not in question.where]
    causes = [*question.where, *["maximal"] * question.maximal]
    causes += [f"critical by {' and by '.join(question.critical)}"] * bool(question.critical)
    for cause in dict.fromkeys([*causes, *(prune.cause for prune in program.prunes)]):
        effects = dict.fromkeys(prune.effect for prune in program.prunes if prune.cause == cause)
        lines += [f"{cause}: {effect}" for effect in effects or ["filters"]]
    if needs_caps(program):
        lines.append(f"the {question.superlative} edges: prunes, by smaller searches")
    effect = "filters" if asked.source else "prunes where the tree allows"
    return lines + [f"the family's {test}: {effect}" for test in program.family.prunes]
