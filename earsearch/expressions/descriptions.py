"""Describes each name, for `earsearch properties` and for the manual's table."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from earsearch.errors import QuestionFailed, unknown
from earsearch.expressions import library
from earsearch.expressions.parser import parse
from earsearch.expressions.tree import SET
from earsearch.expressions.value import value_of
from earsearch.graph import Graph
from earsearch.properties import OTHER_NAMES, PROPERTIES
from earsearch.properties.property import OF_PATTERN, TRUTH

_PETERSEN = "IheA@GUAo"


class Entry(NamedTuple):
    written: str
    meaning: str
    example: str
    """An expression that uses it, and whose value does not depend on the labels."""
    formula: str = ""


def entries() -> dict[str, Entry]:
    found = {}
    for name, one in PROPERTIES.items():
        written, example = (
            f'{name}("{h}")' if one.kind == OF_PATTERN else name for h in ("H", "C5")
        )
        found[name] = Entry(written, "true if " * (one.kind == TRUTH) + one.definition, example)
    found |= {name: Entry(name, one[2], name) for name, one in library.ALGEBRAIC.items()}
    for name, (meaning, definition) in library.LIBRARY.items():
        written, _, formula = definition.partition(" = ")
        loop = {"(v)": "v in V", "(u, v)": "u, v in pairs(V)"}.get(written.removeprefix(name))
        example = f"sum({written} for {loop})" if loop else name
        is_truth = parse(f"all({written} for {loop})" if "u," in written else example).type == TRUTH
        example = f"len({name})" if parse(example).type == SET else example
        found[name] = Entry(written, "true if " * is_truth + meaning, example, formula)
    return found


def other_names() -> dict[str, str]:
    return {**OTHER_NAMES, **library.OTHER_NAMES}


def describe(name: str) -> Iterator[str]:
    known, others = entries(), other_names()
    name = others.get(name := name.partition("(")[0].strip(), name)
    if name not in known:
        raise unknown("name", name, [*known, *others], "`earsearch properties` lists the names")
    written, meaning, example, formula = known[name]
    yield f"{written}: {meaning}"
    yield f"Formula: {formula}" if formula else "It is found by an algorithm, and has no formula."
    if aliases := [other for other, ours in others.items() if ours == name]:
        yield f"Also called: {', '.join(aliases)}"
    yield f"On the Petersen graph, {example} is {_shown(Graph.from_graph6(_PETERSEN), example)}."
    yield f"On the graph without vertices, it is {_shown(Graph(()), example)}."
    option = "--where" if parse(example).type == TRUTH else "--tally"
    yield f"Example: earsearch run connected -n 6 {option} '{example}'"


def _shown(graph: Graph, text: str) -> str:
    try:
        value = value_of(graph, text)
    except QuestionFailed:
        return "undefined"
    return str(round(value, 9) if isinstance(value, float) else value).lower()


def table_for_the_manual() -> Iterator[str]:
    yield from ("| Name | Meaning | Formula |", "|---|---|---|")
    for written, meaning, _, formula in entries().values():
        code = f"`{formula}`".replace("|", r"\|") * bool(formula)
        yield f"| `{written}` | {meaning} | {code} |"
