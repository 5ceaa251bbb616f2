"""The connected graphs."""

from __future__ import annotations

from earsearch.searches.graphs import Graphs


class Connected(Graphs):
    connectivity = 1
    kind = "connected"
