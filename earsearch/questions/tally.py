"""What a search has counted, and how the figures of two parts merge."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from earsearch.errors import QuestionFailed
from earsearch.formats.units import plural
from earsearch.questions.scores import (
    RealScore,
    Score,
    compare_scores,
    is_inexact,
    merged,
    score_from_json,
)
from earsearch.questions.values import PLACES_OF_A_SUM, Shown, from_json, magnitude, shown, to_json

STAGES = ("degrees", "invariant", "deck")
MOST_CELLS = 100_000
MOST_BITS_OF_A_SUM = 10_000
MOST_EXTREMAL = 1_000_000
"""More graphs of one group are counted, but not kept."""

Group = tuple[Any, ...]
"""The graphs that compete for one extreme: their order, and then their values of ``--per``."""


class Classes(Protocol):
    def add(self, records: bytes) -> None: ...
    def table(self) -> list[dict[str, int]]: ...
    def lines(self) -> Iterator[bytes]: ...


class Extreme(NamedTuple):
    sign: int
    """1 for a maximum, and -1 for a minimum."""
    score: Score
    graphs: list[str]
    """In graph6. They are all there, unless they are too many or were not wanted."""
    share: Tally
    """What those graphs add to the counts, the cells and the sums."""

    @property
    def value(self) -> Shown:
        return self.score.shown if isinstance(self.score, RealScore) else self.score

    def beats(self, other: Extreme) -> bool:
        return compare_scores(self.score, other.score) == self.sign

    def ties(self, other: Extreme) -> bool:
        return self.sign == other.sign and not compare_scores(self.score, other.score)


class Tally:
    """The figures of a part of a search. Those of disjoint parts add up. With an extreme, they are
    of the part's best graphs of each group, and the better part prevails."""

    def __init__(self) -> None:
        self.visited = 0
        self.given = 0
        """The graphs that came from files or from a generator, solutions or not."""
        self.counts: dict[tuple[int, int], int] = {}
        """Graphs by vertices and edges: the solutions, or in reconstruction those checked."""
        self.cells: dict[tuple[Any, ...], tuple[int, str]] = {}
        """By vertices and the values of the tallied expressions: the graphs, and one of them."""
        self.sums: dict[int, list[Any]] = {}
        """By vertices: a number for each ``--sum``."""
        self.real_sums: set[tuple[int, int]] = set()
        """The vertices and the place of each sum that has a real term."""
        self.extremes: dict[Group, Extreme] = {}
        self.records: list[bytes] = []
        """For ``--distinct``. The total of a search has `classes`, which take them over."""
        self.classes: Classes | None = None
        self.told_apart = [0, 0, 0]
        """Pairs of siblings, by the first of `STAGES` that shows their decks to differ."""
        self.collisions = 0
        self.answered: dict[str, bool] = {}
        """For each test in Python that was asked, whether it ever returned anything but None."""
        self.floats: set[str] = set()
        """The user's invariants that have returned a float which seems to be rounded."""
        self.close_calls = 0
        """Comparisons of reals that were settled as equal by precision alone, but for those
        that belong to the extremes."""

    @property
    def graphs(self) -> int:
        return sum(self.counts.values())

    def graphs_on(self, order: int) -> int:
        return sum(number for key, number in self.counts.items() if key[0] == order)

    @property
    def all_close_calls(self) -> int:
        """Each further graph that attains an inexact extreme is one more."""
        return self.close_calls + sum(
            best.share.close_calls + (best.share.graphs - 1) * is_inexact(best.score)
            for best in self.extremes.values()
        )

    def add_cell(self, key: tuple[Any, ...], graphs: int, example: str) -> None:
        before, first = self.cells.get(key, (0, example))
        self.cells[key] = before + graphs, first
        if len(self.cells) > MOST_CELLS:
            raise QuestionFailed(f"the table has over {MOST_CELLS} cells, which is the limit")

    def add_terms(self, order: int, terms: Sequence[Shown], times: int = 1) -> None:
        """One for each sum."""
        self.real_sums.update((order, place) for place, one in enumerate(terms) if "." in str(one))
        self._add_sums(order, [times * magnitude(one) for one in terms])

    def _add_sums(self, order: int, numbers: list[Any]) -> None:
        totals = [a + b for a, b in zip(numbers, self.sums.get(order, [0] * len(numbers)))]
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
        self.given += other.given
        if other.extremes:
            self.add_extremes(other.extremes.items())
        else:
            self._add_graphs(other)
        self.told_apart = [a + b for a, b in zip(self.told_apart, other.told_apart)]
        self.collisions += other.collisions
        self.close_calls += other.close_calls
        for records in other.records:
            (self.classes.add if self.classes else self.records.append)(records)
        self.add_habits(other)

    def _add_graphs(self, other: Tally) -> None:
        for key, number in other.counts.items():
            self.counts[key] = self.counts.get(key, 0) + number
        for cell, (number, example) in other.cells.items():
            self.add_cell(cell, number, example)
        for order, numbers in other.sums.items():
            self._add_sums(order, numbers)
        self.real_sums |= other.real_sums

    def add_extremes(self, extremes: Iterable[tuple[Group, Extreme]]) -> None:
        shares, has_lost = [], False
        for group, extreme in extremes:
            own = self.extremes.get(group)
            lead = compare_scores(extreme.score, own.score) * own.sign if own else 1
            if lead < 0:
                continue
            if own and not lead:
                own = own._replace(score=merged(own.score, extreme.score, own.sign))
            else:
                has_lost |= bool(own)
                own = extreme._replace(graphs=[], share=Tally())
            self.extremes[group] = own
            own.share._add_graphs(extreme.share)
            own.share.close_calls += extreme.share.close_calls
            own.graphs.extend(extreme.graphs)
            if own.share.graphs > MOST_EXTREMAL:
                own.graphs.clear()
            shares.append(extreme.share)
        if len(self.extremes) > MOST_CELLS:
            raise QuestionFailed(f"--per has over {MOST_CELLS} values, which is the limit")
        if has_lost:
            self.counts, self.cells, self.sums, self.real_sums = {}, {}, {}, set()
            shares = [best.share for best in self.extremes.values()]
        for share in shares:
            self._add_graphs(share)

    def add_habits(self, other: Tally) -> None:
        """Takes over only how a family's functions have answered."""
        for test, answered in other.answered.items():
            self.answered[test] = answered or self.answered.get(test, False)
        self.floats |= other.floats

    @property
    def has_its_graphs(self) -> bool:
        return all(len(best.graphs) == best.share.graphs for best in self.extremes.values())

    def sorted_extremes(self) -> list[tuple[Group, Extreme]]:
        return sorted(self.extremes.items(), key=lambda item: magnitude(item[0]))

    def extremal_graphs(self) -> list[str]:
        """For a search that keeps them."""
        for (order, *_), best in self.extremes.items():
            if len(best.graphs) != best.share.graphs:
                raise QuestionFailed(
                    f"{best.share.graphs} graphs on {order} vertices attain {best.value}, "
                    f"and at most {MOST_EXTREMAL} are kept. List them by that value, with --where"
                )
        return [graph for _, extreme in self.sorted_extremes() for graph in extreme.graphs]

    def table(self) -> list[dict[str, Any]]:
        cells = sorted(self.cells.items(), key=lambda item: magnitude(item[0]))
        return [
            {"vertices": order, "values": to_json(values), "graphs": graphs, "example": example}
            for (order, *values), (graphs, example) in cells
        ]

    def table_of_sums(self, is_in_full: bool = False) -> list[dict[str, Any]]:
        def text(order: int, place: int, total: Any) -> Shown:
            if (order, place) not in self.real_sums or isinstance(total, float):
                return shown(total)
            from earsearch.reals.rounding import as_cell, as_decimal

            return as_decimal(total, PLACES_OF_A_SUM) if is_in_full else as_cell(total)

        return [
            {"vertices": order, "values": [text(order, *one) for one in enumerate(totals)]}
            for order, totals in sorted(self.sums.items())
        ]

    def table_of_classes(self) -> list[dict[str, int]]:
        return self.classes.table() if self.classes else []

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

    def remarks(self, has_reals: bool) -> list[str]:
        calls = plural(self.all_close_calls, "close call")
        text = f"{calls}, where reals were settled as equal by precision alone"
        cells = ["for --distinct, reals that are the same to 9 places are one value"]
        return [text, *cells * bool(self.classes)] * bool(has_reals or self.floats)

    def doubts(self, where: str = "") -> list[str]:
        return [
            f"{test}() returned None for every graph{where}, which means no; is a return missing?"
            for test, answered in sorted(self.answered.items())
            if not answered
        ] + [
            f"{name}() returns floats, so values count as equal if they agree to 9 digits, or to 9 "
            "places below 1; a float32 has only 6. If that is too few, use a Fraction or a formula"
            for name in sorted(self.floats)
        ]

    def figures(self) -> dict[str, Any]:
        """What a rerun must repeat."""
        numbers = {name: getattr(self, name) for name in ("visited", "told_apart", "collisions")}
        numbers.update({"given": self.given} if self.given else {})
        # Without `--per`, a share is all figures of its order.
        extremes = [
            [order, best.sign, best.value, best.graphs]
            + ([to_json(per), best.share._of_graphs()] if per else [])
            for (order, *per), best in self.sorted_extremes()
        ]
        return {**numbers, **self._of_graphs(), **({"extremes": extremes} if extremes else {})}

    def _of_graphs(self) -> dict[str, Any]:
        asked = {"table": self.table(), "sums": self.table_of_sums(is_in_full=True)}
        counts = [[*key, n] for key, n in sorted(self.counts.items())]
        return {"counts": counts, **{name: rows for name, rows in asked.items() if rows}}

    def to_json(self) -> dict[str, Any]:
        best = {str(place): one for place, (_, one) in enumerate(self.sorted_extremes())}
        reals = ((i, one.score) for i, one in best.items() if isinstance(one.score, RealScore))
        more = {
            "answered": self.answered,
            "floats": sorted(self.floats),
            "close_calls": self.close_calls,
            "close_calls_in_shares": {
                i: n for i, one in best.items() if (n := one.share.close_calls)
            },
            "enclosures": {place: score.to_json() for place, score in reals},
        }
        return {**self.figures(), **{name: value for name, value in more.items() if value}}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Tally:
        tally = cls._read_graphs(data)
        tally.visited, tally.collisions = int(data["visited"]), int(data["collisions"])
        tally.given = int(data.get("given", 0))
        tally.told_apart = [int(data["told_apart"][stage]) for stage in range(len(STAGES))]
        tally.answered, tally.floats = dict(data.get("answered", {})), {*data.get("floats", ())}
        in_shares = dict(data.get("close_calls_in_shares", {}))
        tally.close_calls = int(data.get("close_calls", 0))
        enclosures = dict(data.get("enclosures", {}))
        for place, (order, sign, value, graphs, *more) in enumerate(data.get("extremes", ())):
            per, figures = more or ((), data)
            group, share = (int(order), *from_json(per)), cls._read_graphs(figures, order)
            share.close_calls = int(in_shares.get(str(place), 0))
            score = score_from_json(from_json([value])[0], enclosures.get(str(place)))
            tally.extremes[group] = Extreme(sign, score, list(graphs), share)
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
            tally.add_terms(int(row["vertices"]), from_json(row["values"]))
        return tally
