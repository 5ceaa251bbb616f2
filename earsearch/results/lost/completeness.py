"""Runs both checks for lost graphs within a time, and says what they have shown."""

from __future__ import annotations

import time
from collections.abc import Generator, Iterable
from contextlib import closing, suppress
from functools import partial
from itertools import groupby

from earsearch import __version__
from earsearch.campaign.manifest import Manifest
from earsearch.engines.program import Program
from earsearch.errors import Abandoned, EarsearchError, FamilyFailed, QuestionFailed, warn
from earsearch.formats.progress import Progress
from earsearch.formats.units import format_duration, plural
from earsearch.questions.tally import Tally
from earsearch.results.checks import Skip
from earsearch.results.lost.kept import Kept
from earsearch.results.lost.neighbours import NeighbourCheck
from earsearch.results.lost.second_search import SecondSearch
from earsearch.searches.search import span_text
from earsearch.traversal.apart import Crashed, run_apart
from earsearch.traversal.parallel import count_workers

FIRST_ORDER = 3
"""Of the evidence. On fewer vertices, two spellings of a search can differ."""
NEIGHBOURS_SHARE = 0.25
"""Of the time, while both checks have work."""
LEAST_NEIGHBOUR_SECONDS = 0.15
"""They get this much even where the plain search has confirmed all."""
Steps = Generator[None, None, None]


def _is_past(deadline: float) -> bool:
    return time.monotonic() > deadline


class Completeness:
    def __init__(
        self, manifest: Manifest, program: Program, total: Tally, kept: Kept | None, seconds: float
    ) -> None:
        self._manifest, self._total, self._seconds = manifest, total, seconds
        self._program = program._replace(is_abandoned=partial(_is_past, time.monotonic() + seconds))
        self._second = SecondSearch(self._program, total, kept, count_workers(None))
        self._has_graphs, self._near = kept is not None, None
        if kept and program.kernel_can_judge:
            self._near = NeighbourCheck(self._program, total, kept)

    def check(self, shows_progress: bool) -> str:
        """Raises `Skip` unless every order is confirmed."""
        search = self._program.search
        if search.language != ".c":
            return self._check(FIRST_ORDER, shows_progress)
        # The family need not have been written for smaller graphs than the campaign's.
        for first_order in dict.fromkeys((min(FIRST_ORDER, search.min_order), search.min_order)):
            with suppress(Crashed):
                return run_apart(partial(self._check, first_order, shows_progress))
            warn("the family crashed on a graph that the campaign did not show it")
        raise Skip("the family crashes on a graph that only the checks for lost graphs show it")

    def _check(self, first_order: int, shows_progress: bool) -> str:
        with (
            Progress(shows_progress) as line,
            suppress(Abandoned),
            closing(self._second.steps(first_order)) as second,
            closing(self._neighbour_steps()) as near,
        ):
            self._take_turns(second, near, line)
        if self._second.fault:
            raise EarsearchError(self._second.fault)
        clauses = filter(None, (self._about_orders(), self._about_evidence(), self._about_near()))
        if not (left := self._unconfirmed()):
            return "; ".join(clauses)
        cause = f"needs more than the {format_duration(self._seconds)} of --time"
        cause = f"failed: {self._second.obstacle}" if self._second.obstacle else cause
        raise Skip("; ".join([f"on {_orders(left)}, where the plain search {cause}", *clauses]))

    def _neighbour_steps(self) -> Steps:
        with suppress(QuestionFailed, FamilyFailed):  # on a graph that the search never met
            yield from self._near.steps() if self._near else ()

    def _take_turns(self, second: Steps, near: Steps, line: Progress) -> None:
        shares = {second: 1 - NEIGHBOURS_SHARE, near: NEIGHBOURS_SHARE}
        spent = dict.fromkeys(shares, 0.0)
        while shares and not self._program.is_abandoned():
            is_enough = spent[near] > LEAST_NEIGHBOUR_SECONDS and not self._unconfirmed()
            if is_enough or (self._second.fault and second not in shares):
                return
            steps, began = min(shares, key=lambda one: spent[one] / shares[one]), time.monotonic()
            if next(steps, "ended"):
                del shares[steps]
            spent[steps] += time.monotonic() - began
            line.show("looking for lost graphs", sum(spent.values()) / self._seconds)

    def _unconfirmed(self) -> list[int]:
        search = self._program.search
        orders = range(search.min_order, search.max_order + 1)
        return [order for order in orders if order not in self._second.confirmed]

    def _about_orders(self) -> str:
        if not (orders := self._second.confirmed):
            return ""
        graphs, search = sum(map(self._total.graphs_on, orders)), self._program.search
        same = f"the same {plural(graphs, 'graph')}" if graphs else "no graph either"
        same = f"the same counts, {graphs} in all" if graphs and not self._has_graphs else same
        same += ", and the same table" * bool(graphs and search.question.has_table)
        may_prune = {"prune", "prune_induced"} & {*self._program.family.tests}
        trust = f", trusting the family's prunes above {self._second.all_graphs} vertices"
        trust *= bool(may_prune) and orders[-1] > self._second.all_graphs
        return f"on {_orders(orders)} the plain search finds {same}{trust}"

    def _about_evidence(self) -> str:
        if self._second.confirmed or not (evidence := self._second.evidence):
            return ""
        is_other = self._manifest.version != __version__
        method = "the campaign's method" + f", as version {__version__} has it," * is_other
        return (
            f"as evidence only, {method} and the plain search agree up to {max(evidence)} "
            f"vertices, where they find {plural(sum(evidence.values()), 'graph')}"
        )

    def _about_near(self) -> str:
        if not self._has_graphs and self._unconfirmed():
            return "no graphs were at hand to try small changes on"
        if not (self._near and self._near.graphs):
            return ""
        tried, graphs = self._near.graphs, self._total.graphs
        some = f"{tried} of its {graphs} graphs" if tried < graphs else "each of its graphs"
        return f"small changes to {some} give no further one"


def _orders(orders: Iterable[int]) -> str:
    """
    >>> _orders([3, 5, 6, 7])
    '3, 5 to 7 vertices'
    """
    runs = ([n for _, n in run] for _, run in groupby(enumerate(orders), lambda at: at[1] - at[0]))
    return ", ".join(span_text(run[0], run[-1], " to ") for run in runs) + " vertices"
