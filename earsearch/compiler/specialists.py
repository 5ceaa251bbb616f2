"""Knows the classes of graphs that plantri makes far faster than our trees."""

from __future__ import annotations

import shlex

from earsearch.compiler.pruning import pruned
from earsearch.engines.program import Program
from earsearch.searches.search import Search
from earsearch.searches.source import PART, PARTS, Source

LEAST_ORDER = 11
"""Below this, another program is not worth the trouble."""
_HARMLESS = ("planar", "connectivity")
"""A graph that is maximal under these is a triangulation."""


def specialist_advice(asked: Search, program: Program, command: str) -> list[str]:
    """``asked`` is the search as it was spelt."""
    order = program.search.max_order
    if asked.source or order < LEAST_ORDER or not (found := _plantri_class(program)):
        return []
    noun, words = found
    source = Source(command=("plantri", *words, f"{PART}/{PARTS}"))
    line = shlex.join(asked.on(order)._replace(source=source).arguments())
    others = ", and likewise for each other order" * (program.search.min_order < order)
    return [f"plantri makes {noun} far faster{others}:", f"  {command} {line}"]


def _plantri_class(program: Program) -> tuple[str, list[str]] | None:
    """Only 3-connected graphs, since plantri lists embeddings, of which others have several."""
    if not program.search.constraints["planar"]:
        return None
    # A bound such as `edges == 3 * vertices - 6` becomes a limit only at a single order.
    search = pruned(program, program.search.on(order := program.search.max_order)).narrowed
    wanted, question = search.constraints, search.question
    is_even = wanted["bipartite"] or wanted["girth"] > 3
    which = "" if search.least_connectivity >= 3 else "the 3-connected ones among these "
    least = max(wanted["min_degree"], search.least_connectivity)
    if least == wanted["max_degree"] == 3 and order % 2 == 0:
        return f"{which}cubic planar graphs", ["-gd", f"{order}d"]
    has_more = any(one.option.key not in _HARMLESS for one in search.problem.added)
    is_full = question.maximal or (question.ranks_edges and question.maximize)
    is_full = is_full and not (has_more or question.where or search.path or question.per)
    if search.min_size >= 3 * order - 6 or (is_full and search.max_size >= 3 * order - 6):
        return "triangulations", ["-g", str(order)]
    if is_even and search.min_size >= 2 * order - 4:
        return f"{which}quadrangulations", ["-gq", str(order)]
    return None
