"""Gives a program its prunes. A search with no question starts sooner without their analysis."""

from __future__ import annotations

from earsearch.engines.program import KERNEL, Program
from earsearch.searches.search import Search


def pruned(program: Program, search: Search | None = None, solves: bool = True) -> Program:
    """With ``search``, the program is for that one, which its tree must serve."""
    search = search or program.search
    program = program._replace(search=search, prunes=())
    has_causes = search.question.narrows or not all(c.of.in_kernel for c in search.constraints)
    if program.plain or search.source or program.engine != KERNEL or not has_causes:
        return program
    from earsearch.compiler.prunes import derive_prunes

    return program._replace(prunes=derive_prunes(program, solves))
