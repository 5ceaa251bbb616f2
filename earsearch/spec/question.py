"""Reads what a user asks of a search's graphs."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import cache
from typing import Any

from earsearch.errors import BadInput, unknown, warn
from earsearch.expressions.parser import parse, with_our_names
from earsearch.expressions.slips import probable_meanings
from earsearch.formats import values
from earsearch.properties.patterns import warn_of_words
from earsearch.questions.question import DELETIONS, Question
from earsearch.searches.search import Search

MOST_INVARIANTS = 63


def read_question(asked: Mapping[str, Any], search: Search, own_names: Collection[str]) -> Question:
    """``own_names`` are the functions that stand for expressions."""

    @cache
    def is_own(name: str) -> bool:
        from earsearch.families.names import has_function

        return has_function(search.path, search.params, name) if search.path else name in own_names

    def listed(key: str) -> list[str]:
        given = asked.get(key, ())
        return [
            values.text(v, key) for v in (given if isinstance(given, list | tuple) else [given])
        ]

    def read(key: str) -> list[str]:
        texts = [with_our_names(text, is_own) for text in listed(key)]
        try:
            found = [parse(text, bool(search.path) or text in own_names) for text in texts]
        except BadInput as error:
            raise BadInput(f"--{key}: {error}") from None
        for one in found:
            for meant in probable_meanings(one):
                warn(
                    f"--{key}: {one.text!r} is read as in Python, where a number beside `and` or "
                    f"`or` is true unless it is 0. You probably meant {meant}"
                )
        return [" ".join(text.split()) for text in texts]

    extremes = [(key, text) for key in ("maximize", "minimize") for text in read(key)]
    if len(extremes) > 1:
        raise BadInput("a search has one extreme, so give one --maximize or one --minimize")
    where = tuple(
        dict.fromkeys(part.text for text in read("where") for part in parse(text).parts())
    )
    deleted = {text.strip().lower() for text in listed("critical")}
    for text in sorted(deleted.difference(DELETIONS)):
        raise unknown("kind of --critical", text, DELETIONS)
    question = Question(
        where,
        tuple(read("tally")),
        dict(extremes).get("maximize", ""),
        dict(extremes).get("minimize", ""),
        critical=tuple(kind for kind in DELETIONS if kind in deleted),
        maximal=values.truth(asked.get("maximal", False), "maximal"),
    )
    if len(question.terms) > MOST_INVARIANTS:
        raise BadInput(f"a question can name at most {MOST_INVARIANTS} invariants")
    for term in question.terms:
        warn_of_words(term.pattern)
    if search.path:
        from earsearch.families.names import warn_of_clashes

        warn_of_clashes(search.path, [term.name for term in question.terms])
    return question
