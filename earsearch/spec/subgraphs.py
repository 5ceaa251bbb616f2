"""The forbidden graphs, in each form in which a user may give them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from earsearch.errors import BadInput
from earsearch.formats.values import wrong
from earsearch.graph import Graph
from earsearch.properties.patterns import MAX_FORBIDDEN, read_subgraph, warn_of_words


def is_list_file(name: str) -> bool:
    """A lone @ is graph6 for one vertex."""
    return name.startswith("@") and name.strip() != "@"


def read_subgraphs(given: Any, what: str, induced: bool) -> tuple[str, ...]:
    """Each as text that `read_subgraph` reads on any machine."""
    names: dict[str, None] = {}
    is_one = isinstance(given, str | bytes | Graph) or hasattr(given, "number_of_edges")
    for subgraph in [given] if is_one or not isinstance(given, Iterable) else given:
        for place, name in _names(subgraph, what):
            try:
                read_subgraph(name, induced)
            except BadInput as error:
                raise BadInput(f"{place}{error}") from None
            if isinstance(subgraph, str):
                warn_of_words(name)
            names[name] = None
            if len(names) > MAX_FORBIDDEN:
                raise BadInput(f"{place}at most {MAX_FORBIDDEN} subgraphs can be forbidden")
    return tuple(names)


def _names(subgraph: Any, what: str) -> Iterator[tuple[str, str]]:
    """Each with its place in a file, for a message."""
    if hasattr(subgraph, "number_of_edges"):
        subgraph = Graph.from_networkx(subgraph)
    if isinstance(subgraph, Graph):
        yield "", subgraph.to_graph6()
    elif isinstance(subgraph, bytes):
        yield "", subgraph.decode(errors="replace").strip()
    elif not isinstance(subgraph, str):
        raise wrong(subgraph, what, "names, graph6, or graphs of earsearch or networkx")
    elif is_list_file(subgraph):
        yield from _listed(subgraph[1:])
    else:
        yield "", subgraph


def _is_pattern(line: str) -> bool:
    try:
        read_subgraph(line.partition("#")[0].strip(), induced=True)
    except BadInput:
        return False
    return True


def _listed(file: str) -> Iterator[tuple[str, str]]:
    from os.path import expanduser

    from earsearch.formats.graph_files import numbered_lines

    is_empty = True
    for place, line in numbered_lines(expanduser(file), _is_pattern):
        if name := line.partition("#")[0].strip():
            is_empty = False
            yield f"{file}, {place}: ", name
    if is_empty:
        raise BadInput(f"{file} lists no graph")
