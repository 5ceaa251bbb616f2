"""Lists of neighbours as a graph of pynauty."""

from __future__ import annotations

from collections.abc import Sequence

import pynauty

Cells = Sequence[set[int]]
"""Vertices in cells that an isomorphism must keep. Canonical labels follow their order."""
_NO_CELLS: Cells = []


class _Graph(pynauty.Graph):  # type: ignore[misc]
    """pynauty never frees an empty colouring that it has read, so all graphs share one."""

    @property
    def vertex_coloring(self) -> Cells:
        return super().vertex_coloring or _NO_CELLS


def for_nauty(neighbours: Sequence[Sequence[int]], cells: Cells = ()) -> pynauty.Graph:
    adjacency = dict(enumerate(map(list, neighbours)))
    return _Graph(len(neighbours), adjacency_dict=adjacency, vertex_coloring=list(cells))
