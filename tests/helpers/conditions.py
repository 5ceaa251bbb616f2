"""Random conditions, and their values by the oracles."""

import math
import re
from functools import cache

import oracles

from earsearch.properties import PROPERTIES
from earsearch.properties.property import TRUTH

NUMBERS = [*oracles.COUNTG, "matching_number", "perfect_matchings", "domination_number"]
NUMBERS += [name for name, one in PROPERTIES.items() if not one.is_reserved and one.kind != TRUTH]
TRUTHS = [name for name, one in PROPERTIES.items() if one.kind == TRUTH and name != "minimal"]


def unpruned(where):
    """Nothing is known of how a remainder moves."""
    return f"(not ({where})) % 2 == 0"


def random_part(chance, depth=0):
    name, limit = (
        chance.choice(NUMBERS),
        chance.choice([0, 1, 2, 2, 3, 3, 4, 5, 2.5, "7 / 2", "inf"]),
    )
    sign = chance.choice(["<", "<=", "<=", ">", ">=", ">=", "==", "!="])
    forms = [f"{name} {sign} {limit}"] * 5 + [
        f"{limit} {sign} {name}",
        f"1 {sign} {name} <= {limit}",
    ]
    forms += [chance.choice(TRUTHS), name, f"{name} / 2 {sign} {chance.choice(NUMBERS)}"]
    if depth < 2:
        first, second = (random_part(chance, depth + 1) for _ in range(2))
        forms += [f"not ({first})"] * 2 + [f"({first} or {second})", f"({first} and {second})"]
    return chance.choice(forms)


@cache
def rows(order):
    graphs, values = oracles.of_order(order)
    return [(graph, {name: values[name][i] for name in values}) for i, graph in enumerate(graphs)]


def by_python(text):
    """Python's own evaluation, on the oracles' values. Halves are exact as floats."""
    code = compile(re.sub(r'\w+\("\w+"\)', lambda m: f"row[{m[0]!r}]", text), "", "eval")
    return lambda row: eval(code, {"inf": math.inf, "row": row}, row)
