"""Says which part of a condition does what."""

from __future__ import annotations

from earsearch.engines.setup import Setup
from earsearch.engines.trees import EARS
from earsearch.planning.workflow import Workflow
from earsearch.questions.bounds import BY_EDGES, BY_VERTICES, bound_of
from earsearch.questions.expression import parse


def method_lines(workflow: Workflow, setup: Setup) -> list[str]:
    lines = [f"{part}: is a constraint" for part in workflow.absorbed]
    for part in setup.search.question.where:
        bound, way = bound_of(parse(part)), BY_EDGES if setup.tree == EARS else BY_VERTICES
        role = "filters"
        if bound and setup.engine == "kernel" and setup.tree.startswith((EARS, "vertices")):
            role = "prunes by looking ahead" if bound.looks_ahead(way) else role
            role = "prunes" if bound.lasts(way) else role
        lines.append(f"{part}: {role}")
    return lines
