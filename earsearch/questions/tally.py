"""What a search has counted, and how the figures of two parts merge."""

from __future__ import annotations

from typing import Any, NamedTuple, Union

from earsearch.errors import QuestionFailed

STAGES = ("degrees", "invariant", "deck")
MOST_CELLS = 100_000
MOST_EXTREMAL = 1_000_000
"""More graphs of one order are counted, but not kept."""

Shown = Union[int, str]  # noqa: UP007 (nodes may have Python 3.9)
"""A value as JSON has it: an integer, a truth, or text such as ``"7/2"`` and ``"inf"``."""


def magnitude(value: Shown) -> Any:
    from fractions import Fraction

    return float(value) if value in ("inf", "-inf") else Fraction(value)


class Extreme(NamedTuple):
    sign: int
    """1 for a maximum, and -1 for a minimum."""
    value: Shown
    graphs: list[str]
    """In graph6. They are all there, unless they are too many or were not wanted."""


class Tally:
    """The figures of a part of a search. Those of disjoint parts add up. With an extreme, they are
    of the part's best graphs of each order, and the better part prevails."""

    def __init__(self) -> None:
        self.visited = 0
        self.counts: dict[tuple[int, int], int] = {}
        """Graphs by vertices and edges: the solutions, or in reconstruction those checked."""
        self.cells: dict[tuple[Any, ...], tuple[int, str]] = {}
        """By vertices and the values of the tallied expressions: the graphs, and one of them."""
        self.extremes: dict[int, Extreme] = {}
        self.told_apart = [0, 0, 0]
        """Pairs of siblings, by the first of `STAGES` that shows their decks to differ."""
        self.collisions = 0
        self.answered: dict[str, bool] = {}
        """For each test in Python that was asked, whether it ever returned anything but None."""
        self.rounded: set[str] = set()
        """The user's invariants that have returned a float which seems to be rounded."""

    @property
    def graphs(self) -> int:
        return sum(self.counts.values())

    def graphs_on(self, order: int) -> int:
        return sum(number for key, number in self.counts.items() if key[0] == order)

    def add_cell(self, key: tuple[Any, ...], graphs: int, example: str) -> None:
        before, first = self.cells.get(key, (0, example))
        self.cells[key] = before + graphs, first
        if len(self.cells) > MOST_CELLS:
            raise QuestionFailed(f"the table has over {MOST_CELLS} cells, which is the limit")

    def set_extreme(self, order: int, sign: int, value: Shown, graphs: list[str]) -> None:
        self.extremes[order] = Extreme(sign, value, graphs)

    def add(self, other: Tally) -> None:
        self.visited += other.visited
        beaten = {n for n, extreme in other.extremes.items() if not self._admit(n, extreme)}
        for key, number in other.counts.items():
            if key[0] not in beaten:
                self.counts[key] = self.counts.get(key, 0) + number
        for cell, (number, example) in other.cells.items():
            if cell[0] not in beaten:
                self.add_cell(cell, number, example)
        for order in other.extremes.keys() - beaten:
            kept = self.extremes[order].graphs
            kept += other.extremes[order].graphs
            if self.graphs_on(order) > MOST_EXTREMAL:
                kept.clear()
        self.told_apart = [a + b for a, b in zip(self.told_apart, other.told_apart)]
        self.collisions += other.collisions
        self.add_habits(other)

    def add_habits(self, other: Tally) -> None:
        """Takes over only how a family's functions have answered."""
        for test, answered in other.answered.items():
            self.answered[test] = answered or self.answered.get(test, False)
        self.rounded |= other.rounded

    def _admit(self, order: int, extreme: Extreme) -> bool:
        """False if it is worse than our own. If it is better, our own graphs of that order go."""
        own = self.extremes.get(order)
        if own and own.value == extreme.value:
            return True
        if own and (magnitude(own.value) > magnitude(extreme.value)) == (own.sign > 0):
            return False
        self.counts = {key: number for key, number in self.counts.items() if key[0] != order}
        self.cells = {key: cell for key, cell in self.cells.items() if key[0] != order}
        self.extremes[order] = extreme._replace(graphs=[])
        return True

    @property
    def has_its_graphs(self) -> bool:
        return all(len(best.graphs) == self.graphs_on(n) for n, best in self.extremes.items())

    def extremal_graphs(self) -> list[str]:
        """For a search that keeps them."""
        for order, extreme in self.extremes.items():
            if len(extreme.graphs) != self.graphs_on(order):
                raise QuestionFailed(
                    f"{self.graphs_on(order)} graphs on {order} vertices attain {extreme.value}, "
                    f"and at most {MOST_EXTREMAL} are kept. List them by that value, with --where"
                )
        return [graph for _, extreme in sorted(self.extremes.items()) for graph in extreme.graphs]

    def table(self) -> list[dict[str, Any]]:
        cells = sorted(self.cells.items(), key=lambda item: [*map(magnitude, item[0])])
        return [
            {"vertices": order, "values": values, "graphs": graphs, "example": example}
            for (order, *values), (graphs, example) in cells
        ]

    def table_of_extremes(self) -> list[dict[str, Any]]:
        return [
            {"vertices": order, "value": extreme.value, "graphs": self.graphs_on(order)}
            for order, extreme in sorted(self.extremes.items())
        ]

    def doubts(self, where: str = "") -> list[str]:
        return [
            f"{test}() returned None for every graph{where}, which means no; is a return missing?"
            for test, answered in sorted(self.answered.items())
            if not answered
        ] + [
            f"{name}() returns floats, whose rounding can make false counterexamples and split "
            "equal values. Return an integer or a Fraction, or allow for rounding in a comparison"
            for name in sorted(self.rounded)
        ]

    def figures(self) -> dict[str, Any]:
        """What a rerun must repeat."""
        counts = [[*key, n] for key, n in sorted(self.counts.items())]
        numbers = {name: getattr(self, name) for name in ("visited", "told_apart", "collisions")}
        extremes = [[order, *extreme] for order, extreme in sorted(self.extremes.items())]
        asked = {"table": self.table(), "extremes": extremes}
        return {**numbers, "counts": counts, **{name: v for name, v in asked.items() if v}}

    def to_json(self) -> dict[str, Any]:
        habits = {"answered": self.answered, "rounded": sorted(self.rounded)}
        return {**self.figures(), **{name: value for name, value in habits.items() if value}}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Tally:
        tally = cls()
        tally.visited, tally.collisions = int(data["visited"]), int(data["collisions"])
        tally.counts = {(int(order), int(size)): int(n) for order, size, n in data["counts"]}
        tally.told_apart = [int(data["told_apart"][stage]) for stage in range(len(STAGES))]
        tally.answered, tally.rounded = dict(data.get("answered", {})), {*data.get("rounded", ())}
        for row in data.get("table", ()):
            tally.add_cell(
                (int(row["vertices"]), *row["values"]), int(row["graphs"]), row["example"]
            )
        for order, sign, value, graphs in data.get("extremes", ()):
            tally.set_extreme(int(order), sign, value, list(graphs))
        values = (value for cell in tally.cells for value in cell)
        for value in {*values, *(extreme.value for extreme in tally.extremes.values())}:
            magnitude(value)  # which refuses what is no value
        return tally
