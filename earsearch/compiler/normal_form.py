"""Brings a search to one form, so that its spelling makes no difference to it or to its speed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from earsearch.formats.graph6 import MAX_ORDER
from earsearch.properties import OPTIONS
from earsearch.properties.distances import is_connected
from earsearch.properties.patterns import MAX_FORBIDDEN, read_subgraph
from earsearch.properties.property import INFINITY, NUMBER, OF_PATTERN, TRUTH, WHOLE
from earsearch.searches.search import Search

if TYPE_CHECKING:
    from earsearch.expressions.bound import Bound

_RANGES = ("vertices", "edges")


def normalise(search: Search) -> Search:
    """The parts of the condition that a range or a constraint can say become that."""
    left: list[str] = []
    for text in search.question.where:
        from earsearch.expressions.analysis import bound_of

        search, is_absorbed = absorb(search, bound := bound_of(search.question.parse(text)))
        # A smaller graph is asked the condition and no constraint, and a larger one ignores `-e`.
        is_size = bound and bound.term.name == "edges"
        is_asked = search.question.critical or (search.question.maximal and is_size)
        left += [text] * bool(is_asked or not is_absorbed)
    return with_girth(search._replace(question=search.question._replace(where=tuple(left))))


def as_spelt(given: Search, normal: Search) -> Search:
    """The given search within the normal one's ranges. It means the same, but has no constraint
    that was derived."""
    if not given.question.where:
        return normal._replace(constraints=given.constraints)
    from earsearch.expressions.analysis import bound_of

    def is_in_range(text: str) -> bool:
        bound = bound_of(given.question.parse(text))
        return bool(bound and bound.term.name in _RANGES and text not in normal.question.where)

    where = tuple(text for text in given.question.where if not is_in_range(text))
    question = given.question._replace(where=where)
    return normal._replace(constraints=given.constraints, question=question)


def absorb(search: Search, bound: Bound | None) -> tuple[Search, bool]:
    """Adds what follows from the bound, and tells whether that is all of it."""
    if not bound or bound.of.kind == NUMBER or bound.low > bound.high or bound.high < 0:
        return search, False
    if bound.term.name in _RANGES:
        return _within(search, bound)
    is_whole = True
    for given in (_at_least(bound, search), _at_most(bound)):
        narrowed = None if given is None else _narrowed(search, given)
        search, is_whole = narrowed or search, is_whole and narrowed is not None
    # A single vertex counts as connected, though its connectivity is 0.
    return search, is_whole and (
        bound.term.name != "connectivity" or search.min_order > 1 or bound.low > 1
    )


def _within(search: Search, bound: Bound) -> tuple[Search, bool]:
    ends = ("min_order", "max_order") if bound.term.name == "vertices" else ("min_size", "max_size")
    low, high = max(getattr(search, ends[0]), bound.low), min(getattr(search, ends[1]), bound.high)
    if low > high:
        return search, False
    fields: dict[str, Any] = dict(zip(ends, (low, high)))
    narrowed = search._replace(**fields)
    fewest, most = narrowed.problem.possible_sizes()
    sizes = max(narrowed.min_size, fewest), min(narrowed.max_size, most)
    if sizes[0] > sizes[1]:
        return search, False
    return narrowed._replace(min_size=sizes[0], max_size=sizes[1]), True


def _at_least(bound: Bound, search: Search) -> Mapping[str, Any] | None:
    option = bound.of.option
    if bound.low <= 0:
        return {}
    if not option or option.is_upper or (bound.of.kind == TRUTH and bound.low > 1):
        return None
    # No finite value of such a property is above the order.
    low = min(bound.low, search.max_order + 1)
    return {option.key: True if bound.of.kind == TRUTH else low} if low <= MAX_ORDER else None


def _at_most(bound: Bound) -> Mapping[str, Any] | None:
    one, option = bound.of, bound.of.option
    if bound.high == INFINITY or (one.kind == TRUTH and bound.high >= 1):
        return {}
    if option and option.is_upper and one.kind == WHOLE:
        return {option.key: bound.high}
    if option and one.kind == OF_PATTERN and bound.high == 0:
        is_usable = read_subgraph(bound.term.pattern, induced=True).size or not one.with_edge
        return {option.key: (bound.term.pattern,)} if is_usable else None
    return one.at_most(int(bound.high)) if one.at_most else None


def _narrowed(search: Search, given: Mapping[str, Any]) -> Search | None:
    """None if the search cannot take these constraints."""
    wanted, problem = search.constraints, search.problem
    for key, value in given.items():
        if not problem.can_take(key):
            return None
        if isinstance(value, tuple):
            value = tuple(dict.fromkeys((*wanted[key], *value)))
            if len(value) > MAX_FORBIDDEN:
                return None
        elif key != "connectivity" or value > problem.connectivity:
            value = (min if OPTIONS[key][1].is_upper else max)(wanted[key], value)
        else:
            continue
        wanted = wanted.replace(**{key: value})
    is_possible = wanted["min_degree"] <= wanted["max_degree"]
    return search._replace(constraints=wanted) if is_possible else None


def with_girth(search: Search) -> Search:
    """To forbid the shortest cycle that is allowed, which is induced, is to raise the girth."""
    wanted, girth = search.constraints, search.constraints["girth"]
    lengths = {name: _cycle_length(name) for name in (*wanted["forbid"], *wanted["forbid_induced"])}
    while girth in lengths.values():
        girth += 1
    lists = {
        key: tuple(name for name in wanted[key] if not 0 < lengths[name] < girth)
        for key in ("forbid", "forbid_induced")
    }
    return search._replace(constraints=wanted.replace(girth=girth, **lists))


def _cycle_length(name: str) -> int:
    """0 for any other pattern."""
    pattern = read_subgraph(name, induced=True)
    return pattern.order * ({*pattern.degrees} == {2} and is_connected(pattern))
