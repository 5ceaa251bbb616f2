"""Says which part of a condition does what."""

from __future__ import annotations

from earsearch.engines.setup import Setup
from earsearch.engines.trees import EARS
from earsearch.planning.workflow import Workflow
from earsearch.questions.bounds import BY_EARS, BY_EDGES, BY_VERTICES, bound_of
from earsearch.questions.expression import parse


def method_lines(workflow: Workflow, setup: Setup) -> list[str]:
    lines = [f"{part}: is a constraint" for part in workflow.absorbed]
    may_prune = setup.engine == "kernel" and setup.tree.startswith((EARS, "vertices"))
    for part in setup.search.question.where:
        bound, way = bound_of(parse(part)), BY_EDGES if setup.tree == EARS else BY_VERTICES
        role = "filters"
        if bound and may_prune:
            role = "prunes by looking ahead" if bound.looks_ahead(way) else role
            role = "prunes" if bound.lasts(way) else role
        lines.append(f"{part}: {role}")
    question = setup.search.question
    if question.critical:
        from earsearch.questions.trends import ends_critical_graphs

        ways = (BY_EDGES, BY_EARS) if setup.tree == EARS else (BY_VERTICES,)
        prunes = may_prune and any(ends_critical_graphs(question, way) for way in ways)
        role = "prunes" if prunes and "is_solution" not in setup.family_tests() else "filters"
        lines.append(f"critical by {' and by '.join(question.critical)}: {role}")
    if question.objective == "edges" and may_prune:
        lines.append(f"the {question.superlative} edges: prunes, by smaller searches")
    return lines
