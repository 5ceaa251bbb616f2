"""Reads the files of graphs that users give."""

from __future__ import annotations

import io
from collections.abc import Iterator

from earsearch.errors import BadInput
from earsearch.formats.textfile import detect_encoding
from earsearch.graph import Graph

_LONGEST_LINE = 1 << 16


def read_graphs(stream: io.BufferedReader, name: str) -> Iterator[tuple[int, str, Graph]]:
    """Yields each graph's line number, its text, and the graph."""
    text = io.TextIOWrapper(stream, detect_encoding(stream.peek(4)), errors="replace", newline=None)
    for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE), ""), 1):
        # Files that were joined can have a mark or a header in the middle.
        word = line.strip().lstrip("\ufeff").removeprefix(">>graph6<<").removeprefix(">>sparse6<<")
        if word:
            try:
                graph = Graph.from_graph6(word)
            except ValueError as error:
                raise BadInput(f"{name}, line {number}: {error}") from None
            yield number, word, graph
