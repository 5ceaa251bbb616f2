"""Derives the prunes that follow from a search's question. docs/proofs/ has the arguments."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from earsearch.compiler.critical import ends_critical_graphs, known_of_critical, lasts_with_edges
from earsearch.compiler.normal_form import absorb, with_girth
from earsearch.engines.program import Program
from earsearch.engines.prune import BOUND, CRITICAL, LASTING, LIMITS, MAXIMAL, NO_DOMINATED, Prune
from earsearch.expressions.analysis import bound_of, stays_false
from earsearch.expressions.bound import Bound
from earsearch.expressions.parser import MOST_DIGITS
from earsearch.properties.property import BY_VERTICES
from earsearch.questions.answers import cheapest_first
from earsearch.searches.constraints import Constraints
from earsearch.searches.search import Search, span_text

if TYPE_CHECKING:
    from earsearch.expressions.tree import Node


def derive_prunes(program: Program, solves: bool = True) -> tuple[Prune, ...]:
    """Without ``solves``, only a comparison with a constant is a bound, as in earsearch 0.3.0."""
    search, found = program.search, list[Prune]()
    narrowed = search
    lacking = (
        c for one in search.constraints if not one.of.in_kernel for c in one.bound.conditions()
    )
    for part in cheapest_first([*lacking, *search.question.parts]):
        if bound := bound_of(part):
            found += _by_bound(program, bound, part.text)
            continue
        for place, inner in enumerate(part.parts(unfolds=True) if solves else ()):
            if bound := _on_all_orders(inner, search):
                wider, (narrowed, is_absorbed) = narrowed, absorb(narrowed, bound)
                found += _by_limits(wider, narrowed := with_girth(narrowed), part.text)
                found += () if is_absorbed else _by_bound(program, bound, part.text)
            elif inner.terms:
                ways = (way for way in program.tree.ways if stays_false(inner, way))
                found += [Prune(LASTING, [part.text, place, way], part.text) for way in ways]
    # Nothing is known of how a family's tests move.
    if search.question.compares and "is_solution" not in program.family.tests:
        found += _by_comparing(program, narrowed)
    return tuple(found)


def _on_all_orders(part: Node, search: Search) -> Bound | None:
    """The least bound that holds all solutions."""
    bounds = [bound_of(part, order) for order in search.orders]
    possible = [bound for bound in bounds if bound and bound.low <= bound.high]
    if None in bounds or not possible:
        return None
    return Bound(possible[0].term, min(b.low for b in possible), max(b.high for b in possible))


def _by_bound(program: Program, bound: Bound, cause: str) -> Iterator[Prune]:
    # Each is parsed again, and a number that is too long for that is no use as a bound.
    parts = [part for part in bound.conditions() if len(part.operands[1].text) <= MOST_DIGITS]
    ways = program.tree.ways
    effect = "prunes" if any(map(bound.lasts, ways)) else "prunes by looking ahead"
    return (
        Prune(BOUND, part.text, cause, effect) for part in parts if any(map(bound.prunes, ways))
    )


def _by_limits(wider: Search, narrowed: Search, cause: str) -> Iterator[Prune]:
    keys = {**wider.constraints.given, **narrowed.constraints.given}
    limits: dict[str, Any] = {
        key: narrowed.constraints[key]
        for key in keys
        if narrowed.constraints[key] != wider.constraints[key]
    }
    words = Constraints(**limits).arguments()
    if (sizes := (narrowed.min_size, narrowed.max_size)) != (wider.min_size, wider.max_size):
        limits["edges"], words = sizes, [*words, "-e", span_text(*sizes, ":")]
    if limits:
        yield Prune(LIMITS, limits, cause, f"prunes as {shlex.join(words)} does")


def _by_comparing(program: Program, narrowed: Search) -> Iterator[Prune]:
    search, question, ways = program.search, program.search.question, program.tree.ways
    cause = f"critical by {' and by '.join(question.critical)}"
    yield from (Prune(CRITICAL, way, cause) for way in ways if ends_critical_graphs(question, way))
    has_isolated = not (search.constraints["min_degree"] or search.least_connectivity)
    known = known_of_critical(question, has_isolated, search.min_order)
    if known.pop("lacks_dominated", 0) and program.tree.takes_caps:
        yield Prune(NO_DOMINATED, True, cause, "prunes, as no vertex has all neighbours of another")
    own = {
        "min_degree": narrowed.constraints["min_degree"],
        "connectivity": narrowed.least_connectivity,
    }
    stronger = narrowed.constraints.replace(**{k: v for k, v in known.items() if v > own[k]})
    yield from _by_limits(narrowed, narrowed._replace(constraints=stronger), cause)
    may_look_ahead = BY_VERTICES in ways and not program.family.prunes
    if question.maximal and may_look_ahead and lasts_with_edges(question):
        yield Prune(MAXIMAL, True, "maximal", "prunes by looking ahead")
