"""The figures of a run or a campaign, as an object for JSON."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from earsearch.questions.tally import Tally
from earsearch.searches.search import Search

if TYPE_CHECKING:
    from earsearch.results.accounts import Accounts
    from earsearch.traversal.estimate import Estimate


def summarise(search: Search, tally: Tally, complete: bool, cpu_seconds: float) -> dict[str, Any]:
    return {
        "complete": complete,
        "solutions": search.problem.count_solutions(tally),
        "visited": tally.visited,
        "cpu_seconds": round(cpu_seconds, 3),
        "counts": [
            {"vertices": order, "edges": size, "graphs": graphs}
            for (order, size), graphs in sorted(tally.counts.items())
        ],
        **({"tally": tally.table()} if search.question.tally else {}),
        **({"extremes": tally.table_of_extremes()} if search.question.objective else {}),
        **({"sums": tally.table_of_sums()} if search.question.sum else {}),
        **({"distinct": tally.table_of_classes()} if search.question.distinct else {}),
        **({"close_calls": tally.all_close_calls} if any(search.question) else {}),
        **search.problem.figures(tally),
    }


def summarise_estimate(estimate: Estimate, tree: str) -> dict[str, Any]:
    seconds = round(estimate.cpu_seconds, 3)
    return {"graphs": round(estimate.graphs), "cpu_seconds": seconds, "tree": tree}


def summarise_campaign(accounts: Accounts) -> dict[str, Any]:
    standing, ledger = accounts.standing, accounts.ledger
    states = [job.state for job in accounts.jobs]
    done, failed = states.count("done"), states.count("failed")
    return {
        **summarise(
            ledger.manifest.search, standing.tally, standing.complete, standing.cpu_seconds
        ),
        "tree": ledger.manifest.tree,
        "jobs": {
            "total": len(states),
            "done": done,
            "failed": failed,
            "pending": len(states) - done - failed,
        },
        "rounds": len(ledger.rounds),
        "attempts": len(accounts.attempts),
        "resubmissions": accounts.resubmissions.total(),
        "resubmissions_by_cause": dict(sorted(accounts.resubmissions.items())),
        "wasted_cpu_seconds": round(accounts.wasted_cpu_seconds, 3),
        "problems": standing.shortcomings(),
        "warnings": accounts.warnings,
    }
