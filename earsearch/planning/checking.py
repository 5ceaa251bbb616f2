"""Judges graphs that were given in Python."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from earsearch.engines.checker import Checker
from earsearch.engines.kernel.reading import read_graphs
from earsearch.engines.program import Program
from earsearch.errors import BadInput, warn
from earsearch.formats.graph_files import graphs_in_lines, open_graphs, read_graph_blocks
from earsearch.formats.values import wrong
from earsearch.graph import Graph
from earsearch.questions.tally import Tally


def check_graphs(program: Program, has_orders: bool, given: Any) -> tuple[list[Graph], Tally]:
    """A graph that cannot be judged is an error, since a list has no other way to say so."""

    def refuse(message: str) -> None:
        raise BadInput(message)

    checker = Checker(program, has_orders, False, refuse)
    if isinstance(given, os.PathLike) or (isinstance(given, str) and _is_file_name(given)):
        with open_graphs(name := os.fspath(given)) as stream:
            bare = (block._replace(whole=None) for block in read_graph_blocks(stream, name))
            lines = b"".join(checker.solutions_in(bare, name))
    else:
        blocks = graphs_in_lines(_blocks(given), "the graphs")
        lines = b"".join(checker.solutions_in(blocks, "the graphs"))
    for doubt in checker.tally.doubts():
        warn(doubt)
    best = map(Graph.from_graph6, checker.tally.extremal_graphs())
    return [*read_graphs(lines), *best], checker.tally


def _is_file_name(text: str) -> bool:
    """graph6 has neither a dot nor a slash."""
    return "." in text or "/" in text or os.path.exists(text)


def _blocks(given: Any) -> Iterator[bytes]:
    is_one = isinstance(given, str | bytes | Graph) or hasattr(given, "number_of_edges")
    lines = map(_line, [given] if is_one or not isinstance(given, Iterable) else given)
    while block := b"".join(islice(lines, 4096)):
        yield block


def _line(graph: Any) -> bytes:
    if hasattr(graph, "number_of_edges"):
        graph = Graph.from_networkx(graph)
    if not isinstance(graph, str | bytes | Graph):
        raise wrong(graph, "graphs", "a file, graph6, or graphs of earsearch or networkx")
    text = graph.to_graph6() if isinstance(graph, Graph) else graph
    return (text if isinstance(text, bytes) else text.encode()).strip() + b"\n"
