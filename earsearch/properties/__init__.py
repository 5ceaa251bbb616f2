"""The properties of graphs: for each its name, its definition, and how it moves as a graph grows.

The definitions are plain Python and share nothing with the kernel, so each checks the other. Flags,
workflow keys, wording, pruning and the manual all follow from what a module's ``PROPERTIES`` says.
"""

from __future__ import annotations

from importlib import import_module

from earsearch.properties.property import TRUTH, Option, Property

MODULES = (
    "sizes",
    "distances",
    "cuts",
    "cycles",
    "subgraphs",
    "holes",
    "surfaces",
    "cliques",
    "colourings",
    "domination",
    "matchings",
    "symmetry",
    "tours",
    "long_paths",
    "elimination",
    "integral",
)

PROPERTIES: dict[str, Property] = {
    one.name: one for module in MODULES for one in import_module(f"{__name__}.{module}").PROPERTIES
}
OPTIONS: dict[str, tuple[Property, Option]] = {
    one.option.key: (one, one.option) for one in PROPERTIES.values() if one.option
}
"""The constraints, by their keys."""
OTHER_NAMES: dict[str, str] = {
    other: one.name
    for one in PROPERTIES.values()
    for other in (*one.other_names, *[f"is_{one.name}"] * (one.kind == TRUTH))
}
"""Each with our own name. A search is stored with ours, so in a campaign these are the family's."""
