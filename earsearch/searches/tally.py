"""What a search has counted."""

from __future__ import annotations

from typing import Any

STAGES = ("degrees", "invariant", "deck")


class Tally:
    """The figures of a part of a search. Those of disjoint parts add up."""

    def __init__(self) -> None:
        self.visited = 0
        self.counts: dict[tuple[int, int], int] = {}
        """Graphs by vertices and edges: the solutions, or in reconstruction those checked."""
        self.told_apart = [0, 0, 0]
        """Pairs of siblings, by the first of `STAGES` that shows their decks to differ."""
        self.collisions = 0

    @property
    def graphs(self) -> int:
        return sum(self.counts.values())

    def add(self, other: Tally) -> None:
        self.visited += other.visited
        for key, number in other.counts.items():
            self.counts[key] = self.counts.get(key, 0) + number
        self.told_apart = [a + b for a, b in zip(self.told_apart, other.told_apart)]
        self.collisions += other.collisions

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "counts": [[*key, n] for key, n in sorted(self.counts.items())]}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Tally:
        tally = cls()
        tally.visited, tally.collisions = int(data["visited"]), int(data["collisions"])
        tally.counts = {(int(order), int(size)): int(n) for order, size, n in data["counts"]}
        tally.told_apart = [int(data["told_apart"][stage]) for stage in range(len(STAGES))]
        return tally
