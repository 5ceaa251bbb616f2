"""Says which part of a question does what."""

from __future__ import annotations

from earsearch.engines.setup import Setup
from earsearch.engines.trees import WAYS
from earsearch.expressions.analysis import bound_of
from earsearch.expressions.parser import parse
from earsearch.planning.workflow import Workflow
from earsearch.questions.critical import ends_critical_graphs
from earsearch.traversal.caps import needs_caps


def method_lines(workflow: Workflow, setup: Setup) -> list[str]:
    question = setup.search.question
    ways = WAYS.get(setup.tree, ()) if setup.engine == "kernel" and not setup.plain else ()
    lines = ["plain: each graph of the tree is judged afresh"] * setup.plain
    lines += [f"{part}: is a constraint" for part in workflow.absorbed]
    for part in question.where:
        role = "filters"
        if (bound := bound_of(parse(part))) and ways:
            role = "prunes by looking ahead" if bound.looks_ahead(ways[0]) else role
            role = "prunes" if bound.lasts(ways[0]) else role
        lines.append(f"{part}: {role}")
    if question.critical:
        prunes = any(ends_critical_graphs(question, way) for way in ways)
        role = "prunes" if prunes and "is_solution" not in setup.family_tests() else "filters"
        lines.append(f"critical by {' and by '.join(question.critical)}: {role}")
    if needs_caps(setup):
        lines.append(f"the {question.superlative} edges: prunes, by smaller searches")
    return lines
