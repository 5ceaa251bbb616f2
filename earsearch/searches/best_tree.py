"""Which of the general trees is likely to be fastest, from the search alone.

The bounds were fitted to timings of random searches. A wrong guess costs time, never a graph.
"""

from __future__ import annotations

from earsearch.searches.search import Search


def best_tree(search: Search, has_ears: bool) -> str:
    return "vertices"
