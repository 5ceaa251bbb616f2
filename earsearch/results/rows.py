"""A result's solutions as rows of the database."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from earsearch.campaign.folder import result_file
from earsearch.campaign.ledger import Ledger
from earsearch.campaign.result import Result, read_solution_blocks
from earsearch.engines.kernel.reading import read_rows
from earsearch.questions.tally import Tally
from earsearch.results.solutions import FalseSolution, solutions_of
from earsearch.searches.search import Search

Row = tuple[Any, ...]


def omitted_columns(search: Search) -> tuple[str, ...]:
    """Those that are always null. SQLite's driver is slow with None, and with a bool."""
    are_few = search.problem.is_rare or search.question.objective
    return () if are_few else ("partner_graph6", "group_order")


def solution_rows(ledger: Ledger, result: Result, total: Tally) -> Iterator[Row]:
    search = ledger.manifest.search
    if omitted_columns(search):
        yield from _plain_rows(ledger, result)
        return
    for number, solution in enumerate(solutions_of(ledger, result, total)):
        *facts, group_order = solution.facts(search).values()
        yield result.job, number, *facts, group_order and str(group_order)


def _plain_rows(ledger: Ledger, result: Result) -> Iterator[Row]:
    """The same as the solutions' `facts`, at the pace that millions of them need."""
    job, name, number, bit_count = result.job, result_file(result.job), 0, int.bit_count
    try:
        for block in read_solution_blocks(ledger.folder / name, result):
            for text, rows in zip(block.decode().split(), read_rows(block), strict=True):
                yield (job, number, text, *_by_degrees(*sorted(map(bit_count, rows))))
                number += 1
        is_sound = number == result.tally.graphs
    except (ValueError, IndexError):
        is_sound = False
    if not is_sound:
        for _ in solutions_of(ledger, result, None):  # which names the fault
            pass
        raise FalseSolution(
            f"{name} holds a line that is no graph. Delete it to have the job redone"
        )


@lru_cache(maxsize=1 << 14)
def _by_degrees(*degrees: int) -> Row:
    listed = " ".join(map(str, degrees))
    return len(degrees), sum(degrees) // 2, listed, int(degrees[0] == degrees[-1])
