"""Runs a search on this machine, for the command and for the functions."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing

from earsearch.engines.setup import Setup
from earsearch.errors import warn
from earsearch.questions.tally import Tally
from earsearch.tree.parallel import walk_share
from earsearch.tree.split import numbered_share
from earsearch.tree.watch import watched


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
            yield from self._walk(self._setup, self.tally)
        for doubt in self.tally.doubts():
            warn(doubt)

    def finish(self) -> Tally:
        for _ in self.solutions():
            pass
        return self.tally

    def _walk(self, setup: Setup, tally: Tally) -> Generator[bytes, None, None]:
        engine, (index, parts) = setup.open(), self._part
        outcomes = walk_share(setup, engine, numbered_share(engine, index, parts), self._workers)
        with closing(watched(outcomes, engine, self._shows_progress, parts)) as shown:
            for outcome in shown:
                tally.add(outcome.tally)
                yield outcome.solutions
        if setup.keep_graphs and tally.extremes:
            yield "".join(graph + "\n" for graph in tally.extremal_graphs()).encode()

    def _find_one(self) -> bytes:
        search = self._setup.search
        for order in range(search.min_order, search.max_order + 1):
            at_order, seen = search._replace(min_order=order, max_order=order), Tally()
            setup = self._setup._replace(search=at_order, keep_graphs=True)
            with closing(self._walk(setup, seen)) as blocks:
                line = next(filter(None, blocks), b"").partition(b"\n")[0]
            if line and b" " not in line:  # whatever else that slice has found is not counted
                self.tally.add(setup.open_checker()[0].check(line + b"\n")[1].tally)
                self.tally.visited -= 1
            self.tally.collisions = int(b" " in line)
            self.tally.visited, self.tally.answered = (
                self.tally.visited + seen.visited,
                seen.answered,
            )
            if line:
                return line + b"\n"
        return b""
