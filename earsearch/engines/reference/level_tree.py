"""Trees as sequences of levels, by the definition of the greatest one. A word is the levels."""

from __future__ import annotations

from earsearch.engines.reference.walk import PlainTree, Visit
from earsearch.graph import Graph

Levels = list[int]


class LevelTree(PlainTree):
    """Its nodes are all rooted trees, and it keeps those whose root is the centre."""

    rule = "plain-trees-1"
    tops = ["0"]  # noqa: RUF012 (it never changes)

    def visit(self, word: str) -> Visit:
        levels = [int(level) for level in word.split(",")]
        longer = ([*levels, level] for level in range(1, levels[-1] + 2))
        children = [
            one for one in longer if len(one) <= self.search.max_order and _is_greatest(one)
        ]
        is_kept = _is_centred(levels) and self.is_solution(tree := _graph(levels))
        return Visit(tree if is_kept else None, [",".join(map(str, one)) for one in children])


def _branches(levels: Levels) -> list[Levels]:
    """Each as a rooted tree of its own."""
    branches: list[Levels] = []
    for level in levels[1:]:
        branches += [[]] * (level == 1)
        branches[-1] = [*branches[-1], level - 1]
    return branches


def _is_greatest(levels: Levels) -> bool:
    branches = _branches(levels)
    return branches == sorted(branches, reverse=True) and all(map(_is_greatest, branches))


def _is_centred(levels: Levels) -> bool:
    """Of two centres, the root is the one with the smaller half."""
    if len(levels) == 1:
        return True
    first = _branches(levels)[0]
    rest = [0, *levels[1 + len(first) :]]
    return max(rest) > max(first) or (max(rest) == max(first) and rest <= first)


def _graph(levels: Levels) -> Graph:
    parents = (
        (v, max(w for w in range(v) if levels[w] == levels[v] - 1)) for v in range(1, len(levels))
    )
    return Graph.from_edges(len(levels), parents)
