"""Searches that follow from a given one, and that only the kernel is told of."""

from __future__ import annotations

from earsearch.questions.question import Question
from earsearch.searches.constraints import Constraints
from earsearch.searches.search import Search


def ancestors_of(search: Search) -> Search:
    """With only those constraints and bounds that pass to induced subgraphs."""
    from earsearch.questions.bounds import bound_of
    from earsearch.questions.expression import parse

    wanted = search.constraints
    keys = {one.option.key for one in wanted if one.lasts(one.of.with_vertex)}
    bounds = filter(None, (bound_of(parse(part)) for part in search.question.where))
    return search._replace(
        constraints=Constraints(**{key: wanted[key] for key in keys}),
        question=Question(tuple(filter(None, (bound.inherited() for bound in bounds)))),
    )


def implied_by_criticality(search: Search) -> dict[str, int]:
    """Constraints that lose no solution, if the condition is all in ``--where``."""
    from earsearch.questions.trends import known_of_critical

    own = {
        "min_degree": search.constraints["min_degree"],
        "connectivity": search.least_connectivity,
    }
    known = known_of_critical(search.question, not any(own.values()), search.min_order)
    return {key: max(value, own.get(key, 0)) for key, value in known.items()}
