"""A file of C with a function for each of some formulas."""

from __future__ import annotations

from collections.abc import Mapping

from earsearch.expressions.c.loops import steps_of, write_loop
from earsearch.expressions.c.values import Values, c_type
from earsearch.expressions.c.words import with_words
from earsearch.expressions.tree import REAL, REALS, SEQUENCES, Node
from earsearch.properties.property import NUMBER

_FUNCTION = """
typedef struct {{
{fields}
}} {name}_memory;
const int64_t {name}_bytes = sizeof({name}_memory);

int64_t {name}(earsearch_host *host) {{
{name}_memory *const m = host->memory;
const Set *const rows = host->graph->neighbours, all = below(host->graph->order);
int64_t steps = {steps};
{{
{body}
host->steps = steps;
return {result};
}}
fail:
return UNKNOWN;
}}
"""


def source_of(formulas: Mapping[str, Node]) -> str:
    """By the names of their functions. Each knows its invariants by their places in its own."""
    has_reals = any(node.has_reals for node in formulas.values())
    functions = "".join(map(_function, formulas, formulas.values()))
    return f'#include "formulas/{"reals" if has_reals else "graphs"}.h"\n{functions}'


def _function(name: str, formula: Node) -> str:
    values = Values(formula.invariants, write_loop)
    need = formula.op if formula.op in ("rounded", "roughly") else ""
    result = values.of(with_words(formula.operands[0] if need else formula))
    if need == "roughly":
        result = f"hand_over_roughly(host, {result})"
    elif formula.type in (REAL, REALS):
        kept = values.code.variable(c_type(formula), result)
        items = f"&{kept}, 1" if formula.type == REAL else f"reals_of({kept}), {kept}.length"
        result = f"hand_over_reals(host, {items}, {int(bool(need))})"
    elif formula.type == NUMBER:
        result = f"hand_over(host, (Sequence){{&{values.code.variable('Number', result)}, 1}})"
    elif formula.type in SEQUENCES:
        result = f"hand_over(host, {result})"
    fields, steps = "\n".join(values.code.fields), steps_of(formula)
    return _FUNCTION.format(name=name, fields=fields, steps=steps, body=values.code, result=result)
