"""Searches that follow from a given one, and that only the kernel is told of."""

from __future__ import annotations

from earsearch.properties.property import BY_VERTICES
from earsearch.questions.question import Question
from earsearch.searches.constraints import Constraints
from earsearch.searches.search import Search


def ancestors_of(search: Search) -> Search:
    """With only those constraints and bounds that pass to induced subgraphs."""
    from earsearch.expressions.analysis import bound_of
    from earsearch.expressions.parser import parse

    wanted = search.constraints
    keys = {one.option.key for one in wanted if one.bound.lasts(BY_VERTICES)}
    bounds = filter(None, (bound_of(parse(part)) for part in search.question.where))
    return search._replace(
        constraints=Constraints(**{key: wanted[key] for key in keys}),
        question=Question(
            tuple(c.text for b in bounds for c in b.lasting(BY_VERTICES).conditions())
        ),
    )


def implied_by_criticality(search: Search) -> dict[str, int]:
    """Constraints that lose no solution, if the condition is all in ``--where``."""
    from earsearch.questions.critical import known_of_critical

    own = {
        "min_degree": search.constraints["min_degree"],
        "connectivity": search.least_connectivity,
    }
    known = known_of_critical(search.question, not any(own.values()), search.min_order)
    return {key: max(value, own.get(key, 0)) for key, value in known.items()}
