"""Shows how far a walk has come."""

from __future__ import annotations

import math
from collections.abc import Generator
from contextlib import closing

from earsearch.engines.protocol import Engine, Outcome
from earsearch.formats.progress import Progress


def watched(
    outcomes: Generator[Outcome, None, None], engine: Engine, is_shown: bool, parts: int = 1
) -> Generator[Outcome, None, None]:
    """The same outcomes, which cover one of ``parts`` of the tree. One without tops has no
    known size."""
    visited, nodes = 0, 0.0
    with closing(outcomes), Progress(is_shown) as progress:
        for outcome in outcomes:
            yield outcome
            visited += outcome.tally.visited
            if progress.due:
                from earsearch.traversal.estimate import estimate_tree

                nodes = nodes or estimate_tree(engine, 0.4).nodes / parts or math.inf
                progress.show(f"{visited:,} graphs visited", visited / nodes)
