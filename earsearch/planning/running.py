"""Runs a search on this machine, for the command and for the functions."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import closing
from typing import TYPE_CHECKING

from earsearch.compiler.pruning import pruned
from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.opening import empty_total, open_engine
from earsearch.engines.program import KERNEL, Program
from earsearch.engines.trees import FILE
from earsearch.errors import BadInput, warn
from earsearch.properties.patterns import read_subgraph
from earsearch.questions.question import HOW_TO_SPLIT
from earsearch.questions.tally import Tally
from earsearch.searches.search import Search
from earsearch.traversal.parallel import walk_share
from earsearch.traversal.parts import numbered_share
from earsearch.traversal.watch import watched

if TYPE_CHECKING:
    from earsearch.traversal.estimate import Estimate

CAP_SECONDS = 10


class Run:
    def __init__(
        self,
        program: Program,
        workers: int,
        shows_progress: bool,
        part: tuple[int, int] = (0, 1),
    ) -> None:
        if program.search.question.distinct and part[1] > 1:
            raise BadInput(f"the classes of --distinct would be torn by --part. {HOW_TO_SPLIT}")
        if (
            (source := program.search.source)
            and source.command
            and part[1] > 1
            and not source.can_split
        ):
            # Two runs of it need not write their graphs in one order.
            raise BadInput("--part needs a generator whose command has {part}/{parts}")
        self.tally = empty_total(program, program.keep_graphs)
        self._program, self._workers, self._shows_progress = program, workers, shows_progress
        self._part = part

    def audit(self) -> None:
        """Warns if a family's prune is seen to lose a graph."""
        if self._program.family.prunes and not self._program.search.source:
            from earsearch.planning.audit import quick_audit

            quick_audit(self._program)

    def solutions(self) -> Generator[bytes, None, None]:
        """Blocks of lines, if graphs are kept. The tally is whole once they end."""
        if self._program.wants_one:
            yield self._find_one()
        else:
            for program in self._each_order() if self._lists_in_order() else [self._program]:
                yield from self._walk(program, self.tally)
        problem = self._program.search.problem
        for doubt in problem.doubts(self.tally) if self._part[1] == 1 else self.tally.doubts():
            warn(doubt)

    def estimate(self) -> Estimate:
        """Of this part, from a sample that takes some seconds."""
        from earsearch.compiler.caps import with_caps
        from earsearch.traversal.estimate import estimate_for_plan

        program = with_caps(self._program, self._workers, self._shows_progress, CAP_SECONDS)
        if program.search.source:
            from earsearch.traversal.probing import estimate_source

            whole = estimate_source(program)
        else:
            whole = estimate_for_plan(open_engine(program))
        parts = self._part[1]
        return whole._replace(nodes=whole.nodes / parts, graphs=whole.graphs / parts)

    def finish(self) -> Tally:
        for _ in self.solutions():
            pass
        return self.tally

    def _lists_in_order(self) -> bool:
        """One walk for all orders would mix them. Only a class that dies out gains much by it."""
        program, search = self._program, self._program.search
        is_listed = program.keep_graphs and not search.question.objective and self._part[1] == 1
        is_shared = program.engine == KERNEL and program.tree.takes_caps
        return is_listed and is_shared and not _dies_out(search)

    def _each_order(self) -> Iterator[Program]:
        """A source is read once."""
        search = self._program.search
        searches = [search] if search.source else map(search.on, search.orders)
        return (pruned(self._program, one) for one in searches)

    def _walk(self, program: Program, tally: Tally) -> Generator[bytes, None, None]:
        if program.search.question.objective:
            from earsearch.compiler.caps import with_caps

            program = with_caps(program, self._workers, self._shows_progress)
        if program.caps and program.wants_one:  # any solution of the best size will do
            (size,), search = program.caps.found, program.search
            if size is None:
                return
            question = search.question._replace(maximize="", minimize="")
            program = pruned(
                program, search._replace(min_size=size, max_size=size, question=question)
            )
        program = program._replace(tree=FILE) if program.search.source else program
        engine, (index, parts) = open_engine(program), self._part
        share, more = numbered_share(engine, index, parts), self._supply(program)
        outcomes = walk_share(program, engine, share, self._workers, more)
        with (
            closing(more),
            closing(watched(outcomes, engine, self._shows_progress, parts)) as shown,
        ):
            for outcome in shown:
                tally.add(outcome.tally)
                yield outcome.solutions
        if program.keep_graphs and tally.extremes:
            yield "".join(graph + "\n" for graph in tally.extremal_graphs()).encode()

    def _supply(self, program: Program) -> Generator[str, None, None]:
        """A generator's graphs too go through the file tree, so that any core can judge them."""
        if program.search.source:
            from earsearch.traversal.supply import supplied_words

            yield from supplied_words(program, *self._part, self._workers)

    def _find_one(self) -> bytes:
        for at_order in self._each_order():
            program, seen = at_order._replace(keep_graphs=True), Tally()
            with closing(self._walk(program, seen)) as blocks:
                line = next(filter(None, blocks), b"").partition(b"\n")[0]
            if line and b" " not in line:  # whatever else that slice has found is not counted
                alone = Kernel.checker(program).check(line + b"\n")[1].tally
                alone.visited, alone.close_calls = 0, seen.all_close_calls - seen.close_calls
                self.tally.add(alone)
            self.tally.collisions = int(b" " in line)
            self.tally.visited += seen.visited
            self.tally.given += seen.given
            self.tally.close_calls += seen.close_calls
            self.tally.add_habits(seen)
            if line:
                return line + b"\n"
        return b""


def _dies_out(search: Search) -> bool:
    """By Ramsey's theorem: it forbids a clique and an independent set."""
    wanted = search.constraints
    patterns = [
        read_subgraph(name, True) for name in (*wanted["forbid"], *wanted["forbid_induced"])
    ]
    lacks_cliques = wanted["girth"] > 3 or wanted["bipartite"]
    lacks_cliques |= any(min(h.degrees) == h.order - 1 for h in patterns)
    return lacks_cliques and any(not h.size for h in patterns)
