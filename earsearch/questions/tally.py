"""What a search has counted, and how the figures of two parts merge."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from earsearch.errors import QuestionFailed
from earsearch.questions.values import Shown, from_json, magnitude, shown, to_json

STAGES = ("degrees", "invariant", "deck")
MOST_CELLS = 100_000
MOST_BITS_OF_A_SUM = 10_000
MOST_EXTREMAL = 1_000_000
"""More graphs of one group are counted, but not kept."""

Group = tuple[Any, ...]
"""The graphs that compete for one extreme: their order, and then their values of ``--per``."""


class Extreme(NamedTuple):
    sign: int
    """1 for a maximum, and -1 for a minimum."""
    value: Shown
    graphs: list[str]
    """In graph6. They are all there, unless they are too many or were not wanted."""
    share: Tally
    """What those graphs add to the counts, the cells and the sums."""

    def beats(self, other: Extreme) -> bool:
        difference = self.value != other.value
        return difference and (magnitude(self.value) > magnitude(other.value)) == (self.sign > 0)


class Tally:
    """The figures of a part of a search. Those of disjoint parts add up. With an extreme, they are
    of the part's best graphs of each group, and the better part prevails."""

    def __init__(self) -> None:
        self.visited = 0
        self.counts: dict[tuple[int, int], int] = {}
        """Graphs by vertices and edges: the solutions, or in reconstruction those checked."""
        self.cells: dict[tuple[Any, ...], tuple[int, str]] = {}
        """By vertices and the values of the tallied expressions: the graphs, and one of them."""
        self.sums: dict[int, list[Any]] = {}
        """By vertices: a number for each ``--sum``."""
        self.extremes: dict[Group, Extreme] = {}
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

    def add_sums(self, order: int, numbers: Iterable[Any]) -> None:
        totals = [*numbers]
        totals = [a + b for a, b in zip(totals, self.sums.get(order, [0] * len(totals)))]
        if any(total != total for total in totals):
            raise QuestionFailed(f"a sum over the graphs on {order} vertices has both inf and -inf")
        exact = (total for total in totals if not isinstance(total, float))
        if any((abs(one.numerator) | one.denominator) >> MOST_BITS_OF_A_SUM for one in exact):
            raise QuestionFailed(
                f"a sum over the graphs on {order} vertices has over {MOST_BITS_OF_A_SUM} bits, "
                "which is the limit. Round its terms, as in floor(10**9 * x) / 10**9"
            )
        self.sums[order] = totals

    def add(self, other: Tally) -> None:
        self.visited += other.visited
        if other.extremes:
            self.add_extremes(other.extremes.items())
        else:
            self._add_graphs(other)
        self.told_apart = [a + b for a, b in zip(self.told_apart, other.told_apart)]
        self.collisions += other.collisions
        self.add_habits(other)

    def _add_graphs(self, other: Tally) -> None:
        for key, number in other.counts.items():
            self.counts[key] = self.counts.get(key, 0) + number
        for cell, (number, example) in other.cells.items():
            self.add_cell(cell, number, example)
        for order, numbers in other.sums.items():
            self.add_sums(order, numbers)

    def add_extremes(self, extremes: Iterable[tuple[Group, Extreme]]) -> None:
        shares, has_lost = [], False
        for group, extreme in extremes:
            own = self.extremes.get(group)
            if own and own.beats(extreme):
                continue
            if not own or own.value != extreme.value:
                has_lost |= bool(own)
                own = self.extremes[group] = extreme._replace(graphs=[], share=Tally())
            own.share._add_graphs(extreme.share)
            own.graphs.extend(extreme.graphs)
            if own.share.graphs > MOST_EXTREMAL:
                own.graphs.clear()
            shares.append(extreme.share)
        if len(self.extremes) > MOST_CELLS:
            raise QuestionFailed(f"--per has over {MOST_CELLS} values, which is the limit")
        if has_lost:
            self.counts, self.cells, self.sums = {}, {}, {}
            shares = [best.share for best in self.extremes.values()]
        for share in shares:
            self._add_graphs(share)

    def add_habits(self, other: Tally) -> None:
        """Takes over only how a family's functions have answered."""
        for test, answered in other.answered.items():
            self.answered[test] = answered or self.answered.get(test, False)
        self.rounded |= other.rounded

    @property
    def has_its_graphs(self) -> bool:
        return all(len(best.graphs) == best.share.graphs for best in self.extremes.values())

    def sorted_extremes(self) -> list[tuple[Group, Extreme]]:
        return sorted(self.extremes.items(), key=lambda item: magnitude(item[0]))

    def extremal_graphs(self) -> list[str]:
        """For a search that keeps them."""
        for (order, *_), (_, value, graphs, share) in self.extremes.items():
            if len(graphs) != share.graphs:
                raise QuestionFailed(
                    f"{share.graphs} graphs on {order} vertices attain {value}, "
                    f"and at most {MOST_EXTREMAL} are kept. List them by that value, with --where"
                )
        return [graph for _, extreme in self.sorted_extremes() for graph in extreme.graphs]

    def table(self) -> list[dict[str, Any]]:
        cells = sorted(self.cells.items(), key=lambda item: magnitude(item[0]))
        return [
            {"vertices": order, "values": to_json(values), "graphs": graphs, "example": example}
            for (order, *values), (graphs, example) in cells
        ]

    def table_of_sums(self) -> list[dict[str, Any]]:
        rows = sorted(self.sums.items())
        return [{"vertices": order, "values": [*map(shown, numbers)]} for order, numbers in rows]

    def table_of_extremes(self) -> list[dict[str, Any]]:
        return [
            {
                "vertices": order,
                **({"per": to_json(per)} if per else {}),
                "value": extreme.value,
                "graphs": extreme.share.graphs,
            }
            for (order, *per), extreme in self.sorted_extremes()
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
        numbers = {name: getattr(self, name) for name in ("visited", "told_apart", "collisions")}
        # Without `--per`, a share is all figures of its order.
        extremes = [
            [order, *best[:3], *([to_json(per), best.share._of_graphs()] if per else [])]
            for (order, *per), best in self.sorted_extremes()
        ]
        return {**numbers, **self._of_graphs(), **({"extremes": extremes} if extremes else {})}

    def _of_graphs(self) -> dict[str, Any]:
        asked = {"table": self.table(), "sums": self.table_of_sums()}
        counts = [[*key, n] for key, n in sorted(self.counts.items())]
        return {"counts": counts, **{name: rows for name, rows in asked.items() if rows}}

    def to_json(self) -> dict[str, Any]:
        habits = {"answered": self.answered, "rounded": sorted(self.rounded)}
        return {**self.figures(), **{name: value for name, value in habits.items() if value}}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Tally:
        tally = cls._read_graphs(data)
        tally.visited, tally.collisions = int(data["visited"]), int(data["collisions"])
        tally.told_apart = [int(data["told_apart"][stage]) for stage in range(len(STAGES))]
        tally.answered, tally.rounded = dict(data.get("answered", {})), {*data.get("rounded", ())}
        for order, sign, value, graphs, *more in data.get("extremes", ()):
            per, figures = more or ((), data)
            group, share = (int(order), *from_json(per)), cls._read_graphs(figures, order)
            tally.extremes[group] = Extreme(sign, from_json([value])[0], list(graphs), share)
        return tally

    @classmethod
    def _read_graphs(cls, data: dict[str, Any], order: int | None = None) -> Tally:
        """Of one order, or of all."""
        tally, counts = cls(), (row for row in data["counts"] if order in (None, row[0]))
        tally.counts = {(int(n), int(size)): int(graphs) for n, size, graphs in counts}
        cells, sums = (
            [row for row in data.get(key, ()) if order in (None, row["vertices"])]
            for key in ("table", "sums")
        )
        for row in cells:
            key = (int(row["vertices"]), *from_json(row["values"]))
            tally.add_cell(key, int(row["graphs"]), row["example"])
        for row in sums:
            tally.add_sums(int(row["vertices"]), magnitude(from_json(row["values"])))
        return tally
