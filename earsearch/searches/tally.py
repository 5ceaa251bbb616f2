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
        self.answered: dict[str, bool] = {}
        """For each test in Python that was asked, whether it ever returned anything but None."""

    @property
    def graphs(self) -> int:
        return sum(self.counts.values())

    def add(self, other: Tally) -> None:
        self.visited += other.visited
        for key, number in other.counts.items():
            self.counts[key] = self.counts.get(key, 0) + number
        self.told_apart = [a + b for a, b in zip(self.told_apart, other.told_apart)]
        self.collisions += other.collisions
        for test, answered in other.answered.items():
            self.answered[test] = answered or self.answered.get(test, False)

    def doubts(self, where: str = "") -> list[str]:
        return [
            f"{test}() returned None for every graph{where}, which means no; is a return missing?"
            for test, answered in sorted(self.answered.items())
            if not answered
        ]

    def figures(self) -> dict[str, Any]:
        """What a rerun must repeat."""
        counts = [[*key, n] for key, n in sorted(self.counts.items())]
        numbers = {name: getattr(self, name) for name in ("visited", "told_apart", "collisions")}
        return {**numbers, "counts": counts}

    def to_json(self) -> dict[str, Any]:
        return {**self.figures(), **({"answered": self.answered} if self.answered else {})}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Tally:
        tally = cls()
        tally.visited, tally.collisions = int(data["visited"]), int(data["collisions"])
        tally.counts = {(int(order), int(size)): int(n) for order, size, n in data["counts"]}
        tally.told_apart = [int(data["told_apart"][stage]) for stage in range(len(STAGES))]
        tally.answered = dict(data.get("answered", {}))
        return tally
