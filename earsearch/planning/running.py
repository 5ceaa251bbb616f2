"""Runs a search on this machine, for the command and for the functions."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import closing

from earsearch.engines.setup import Setup
from earsearch.errors import warn
from earsearch.questions.tally import Tally
from earsearch.searches.best_tree import ramsey_numbers
from earsearch.traversal.parallel import walk_share
from earsearch.traversal.split import numbered_share
from earsearch.traversal.watch import watched


class Run:
    def __init__(
        self,
        setup: Setup,
        workers: int,
        shows_progress: bool,
        first: bool = False,
        part: tuple[int, int] = (0, 1),
    ) -> None:
        self.tally = Tally()
        self._setup, self._workers, self._shows_progress = setup, workers, shows_progress
        self._first, self._part = first, part

    def solutions(self) -> Generator[bytes, None, None]:
        """Blocks of lines, if graphs are kept. The tally is whole once they end."""
        if self._first:
            yield self._find_one()
        else:
            for setup in self._each_order() if self._lists_in_order() else [self._setup]:
                yield from self._walk(setup, self.tally)
        for doubt in self.tally.doubts():
            warn(doubt)

    def finish(self) -> Tally:
        for _ in self.solutions():
            pass
        return self.tally

    def _lists_in_order(self) -> bool:
        """One walk for all orders would mix them. Only a class that dies out gains much by it."""
        setup, search = self._setup, self._setup.search
        is_listed = setup.keep_graphs and not search.question.objective and self._part[1] == 1
        is_shared = setup.engine == "kernel" and setup.tree.startswith("vertices")
        return is_listed and is_shared and not all(ramsey_numbers(search))

    def _each_order(self) -> Iterator[Setup]:
        search = self._setup.search
        for order in range(search.min_order, search.max_order + 1):
            yield self._setup._replace(search=search._replace(min_order=order, max_order=order))

    def _walk(self, setup: Setup, tally: Tally) -> Generator[bytes, None, None]:
        if setup.search.question.objective:
            from earsearch.traversal.caps import CapFinder, needs_caps

            if needs_caps(setup):
                finder = CapFinder(setup, self._workers, self._shows_progress)
                setup = setup._replace(edge_caps=finder.find())
        engine, (index, parts) = setup.open(), self._part
        outcomes = walk_share(setup, engine, numbered_share(engine, index, parts), self._workers)
        with closing(watched(outcomes, engine, self._shows_progress, parts)) as shown:
            for outcome in shown:
                tally.add(outcome.tally)
                yield outcome.solutions
        if setup.keep_graphs and tally.extremes:
            yield "".join(graph + "\n" for graph in tally.extremal_graphs()).encode()

    def _find_one(self) -> bytes:
        for at_order in self._each_order():
            setup, seen = at_order._replace(keep_graphs=True), Tally()
            with closing(self._walk(setup, seen)) as blocks:
                line = next(filter(None, blocks), b"").partition(b"\n")[0]
            if line and b" " not in line:  # whatever else that slice has found is not counted
                self.tally.add(setup.open_checker()[0].check(line + b"\n")[1].tally)
                self.tally.visited -= 1
            self.tally.collisions = int(b" " in line)
            self.tally.visited += seen.visited
            self.tally.add_habits(seen)
            if line:
                return line + b"\n"
        return b""
