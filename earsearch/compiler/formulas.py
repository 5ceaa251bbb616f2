"""Gets a question's formulas ready before any graph is made."""

from __future__ import annotations

from earsearch.engines.kernel import formulas
from earsearch.engines.program import KERNEL, Program
from earsearch.expressions.extents import warn_of_long_loops


def prepare_formulas(program: Program, has_orders: bool) -> None:
    """All are compiled in one go, though a trial or a probe may need only some."""
    search = program.search
    for text in search.question.texts if has_orders else ():
        node = search.question.parse(text)
        warn_of_long_loops(node, search.max_order, search.constraints["max_degree"])
    if program.engine == KERNEL:
        formulas.load(program)
