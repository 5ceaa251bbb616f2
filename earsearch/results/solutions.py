"""The solutions in result files: as users see them, and checked against their definition."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from earsearch.campaign.folder import result_file
from earsearch.campaign.ledger import Ledger, Standing
from earsearch.campaign.result import Result, read_solutions
from earsearch.errors import EarsearchError
from earsearch.graph import Graph
from earsearch.properties import nauty
from earsearch.questions.tally import Tally
from earsearch.searches.search import Search


class FalseSolution(EarsearchError):
    pass


class Solution(NamedTuple):
    graph: Graph
    partner: Graph | None = None
    """In a collision, the other graph with the same deck."""

    @property
    def graphs(self) -> tuple[Graph, ...]:
        return (self.graph, self.partner) if self.partner else (self.graph,)

    def facts(self, search: Search) -> dict[str, object]:
        """In the order of the database's columns."""
        degrees = sorted(self.graph.degrees)
        return {
            "graph6": self.graph.to_graph6(),
            "partner_graph6": self.partner and self.partner.to_graph6(),
            "vertices": len(degrees),
            "edges": sum(degrees) // 2,
            "degrees": " ".join(map(str, degrees)),
            "regular": degrees[0] == degrees[-1],
            "group_order": nauty.group(self.graph).order if search.problem.is_rare else None,
        }


def parse_solution(search: Search, line: str, check: bool = False) -> Solution:
    """Raises `FalseSolution` if it is unreadable, or was checked and is none."""
    problem = search.problem
    try:
        solution = Solution(*map(Graph.from_graph6, line.split(" ", 1)))
        fault = problem.solution_fault(solution.graphs) if check or problem.is_rare else None
    except ValueError as error:
        fault = str(error)
    if fault:
        raise FalseSolution(f"{line[:800]} is given as a solution, but {fault}")
    if problem.is_rare:
        return Solution(*map(nauty.canonical_form, solution.graphs))
    return solution


def are_kept(ledger: Ledger) -> bool:
    return ledger.manifest.keep_graphs or not ledger.manifest.search.problem.counts_solutions


def solution_lines(ledger: Ledger, result: Result, total: Tally | None = None) -> Iterator[str]:
    """A job's extremal graphs are solutions only where they are as good as the ``total``'s."""
    yield from read_solutions(ledger.folder / result_file(result.job), result)
    for group, extreme in result.tally.sorted_extremes():
        if not total or total.extremes[group].ties(extreme):
            yield from extreme.graphs


def solutions_of(
    ledger: Ledger, result: Result, total: Tally | None, check: bool = False
) -> Iterator[Solution]:
    """Without the campaign's ``total``, these are the job's own solutions."""
    search, name = ledger.manifest.search, result_file(result.job)
    found, expected = 0, search.problem.count_solutions(result.tally) if are_kept(ledger) else 0
    try:
        for line in solution_lines(ledger, result, total):
            found += 1
            yield parse_solution(search, line, check)
        if found != expected and not result.tally.extremes:
            raise FalseSolution(f"it counts {expected} solutions but holds {found}")
    except FalseSolution as error:
        raise FalseSolution(f"{name}: {error}. Delete the file to have the job redone") from None


def results_of(standing: Standing) -> Iterator[Result]:
    """Of a standing that has been read. It reads no file if no solution was kept."""
    ledger, pending = standing.ledger, set(standing.pending)
    if are_kept(ledger) and ledger.manifest.search.problem.count_solutions(standing.tally):
        standing.tally.extremal_graphs()  # which says so if they were too many to keep
        yield from (ledger.result(job) for job in range(len(ledger.inputs)) if job not in pending)


def all_solutions(standing: Standing) -> Iterator[Solution]:
    for result in results_of(standing):
        yield from solutions_of(standing.ledger, result, standing.tally)
