"""What follows for critical and maximal graphs. docs/proofs/critical.md has the arguments."""

from __future__ import annotations

from earsearch.expressions.analysis import Claim, bound_of, claims
from earsearch.properties.property import BY_EARS, BY_EDGES, BY_VERTICES, FALLS, RISES
from earsearch.questions.question import Question


def _survives(claim: Claim, deletion: str) -> bool:
    return FALLS in claim[BY_EDGES if deletion == "edges" else BY_VERTICES]


def ends_critical_graphs(question: Question, way: int) -> bool:
    """Whether a graph that meets the condition grows into no critical one in that way. Each claim
    must then last from that graph on, or else survive the deletion from the larger one."""
    steps = (BY_VERTICES, BY_EDGES) if way == BY_EARS else (way,)
    return any(
        all(
            all(RISES in claim[step] for step in steps) or _survives(claim, deletion)
            for claim in claims(question.parts)
        )
        for deletion in question.critical
        if (deletion, way) != ("vertices", BY_EDGES)
    )


def lasts_with_edges(question: Question) -> bool:
    return all(RISES in claim[BY_EDGES] for claim in claims(question.parts))


def known_of_critical(question: Question, has_isolated: bool, least_order: int) -> dict[str, int]:
    """Constraints that the critical graphs meet, by what a property knows of its own."""
    for deletion in question.critical:
        lost = [
            p
            for p in question.parts
            if not all(_survives(claim, deletion) for claim in claims([p]))
        ]
        bound = bound_of(lost[0]) if len(lost) == 1 else None
        if not bound or not bound.of.when_critical or (deletion == "edges" and has_isolated):
            continue
        return bound.of.when_critical(bound.low, bound.high, deletion, least_order)
    return {}
