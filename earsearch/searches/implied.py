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


def with_known_of_critical(search: Search) -> Search:
    """The same solutions, if the condition is all in ``--where``."""
    from earsearch.questions.trends import known_of_critical

    wanted = search.constraints
    connectivity = wanted["connectivity"] or search.problem.connectivity
    has_isolated = not (wanted["min_degree"] or connectivity)
    known = known_of_critical(search.question, has_isolated, search.min_order)
    own = {"min_degree": wanted["min_degree"], "connectivity": connectivity}
    return search._replace(
        constraints=wanted.replace(**{key: max(value, own[key]) for key, value in known.items()})
    )
