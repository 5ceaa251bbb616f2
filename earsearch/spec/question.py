"""Reads what a user asks of a search's graphs."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from earsearch.errors import BadInput, unknown, warn
from earsearch.expressions.definitions import is_reserved, read_definition
from earsearch.expressions.names import UnknownName
from earsearch.expressions.slips import probable_meanings
from earsearch.expressions.syntax import Text, in_ascii, with_our_names
from earsearch.expressions.tree import SCALARS, SEQUENCES, SET, Node
from earsearch.formats import values
from earsearch.properties.patterns import warn_of_words
from earsearch.questions.question import DELETIONS, EXPRESSIONS, Question
from earsearch.searches.search import Search

MOST_INVARIANTS, MOST_EXPRESSIONS = 63, 63
_TYPES = {
    "where": (*SCALARS, SET),
    **dict.fromkeys(("tally", "per", "distinct"), (*SCALARS, *SEQUENCES)),
}


@contextmanager
def _under(key: str, search: Search) -> Iterator[None]:
    """Says which option is at fault."""
    try:
        yield
    except BadInput as error:
        remark = ""
        if isinstance(error, UnknownName) and search.path:
            from earsearch.families.names import lacks_function

            remark = f". {lacks_function(search.path)}"
        raise BadInput(f"--{key}: {error}{remark}") from None


def read_question(asked: Mapping[str, Any], search: Search, own_names: Collection[str]) -> Question:
    """``own_names`` are the functions that stand for expressions."""

    def listed(key: str) -> list[str]:
        given = asked.get(key, ())
        return [
            values.text(v, key) for v in (given if isinstance(given, list | tuple) else [given])
        ]

    given, define = {key: listed(key) for key in EXPRESSIONS}, listed("define")
    if sum(map(len, given.values())) > MOST_EXPRESSIONS + len(given["where"]):
        raise BadInput(f"a question can have at most {MOST_EXPRESSIONS} expressions to count")
    if define:
        from earsearch.spec.definitions import read_definitions

        with _under("define", search):
            define = read_definitions(define)
    names = Question(define=tuple(define))
    names = names._replace(own_names=(*own_names, *_family_names(search, given, define)))
    for name, parameters, _ in map(read_definition, define):
        with _under("define", search):
            if name in names.own_names:
                raise BadInput(f"{name} is a function of the family too")
            names.parse("0" if parameters else name)
    for key, texts in given.items():
        with _under(key, search):
            given[key] = [_read(key, text, names) for text in texts]

    if len(given["maximize"] + given["minimize"]) > 1:
        raise BadInput("a search has one extreme, so give one --maximize or one --minimize")
    parts = (part.text for text in given["where"] for part in names.parse(text).parts())
    deleted = {text.strip().lower() for text in listed("critical")}
    for text in sorted(deleted.difference(DELETIONS)):
        raise unknown("kind of --critical", text, DELETIONS)
    question = names._replace(
        where=tuple(dict.fromkeys(parts)),
        tally=tuple(given["tally"]),
        maximize="".join(given["maximize"]),
        minimize="".join(given["minimize"]),
        critical=tuple(kind for kind in DELETIONS if kind in deleted),
        maximal=values.truth(asked.get("maximal", False), "maximal"),
        per=tuple(given["per"]),
        sum=tuple(given["sum"]),
        distinct=tuple(given["distinct"]),
    )
    return _checked(question, search)


def _family_names(search: Search, given: Mapping[str, list[str]], define: list[str]) -> list[str]:
    """The family's functions among the names that the user wrote."""
    if not search.path:
        return []
    from earsearch.families.names import functions_among

    names = []
    for key, texts in (*given.items(), ("define", define)):
        with _under(key, search):
            read = (read_definition(text).body if key == "define" else Text(text) for text in texts)
            names += [name for text in read for name in text.names if not is_reserved(name)]
    return functions_among(search.path, search.params, dict.fromkeys(names)) if names else []


def _read(key: str, text: str, names: Question) -> str:
    node = names.parse(text := in_ascii(text))
    if node.type not in _TYPES.get(key, SCALARS):
        raise BadInput(f"{text!r} is a {node.type}, {_instead(key, node)}")
    if not node.has_formula:
        taken = {*names.own_names, *(read_definition(one).name for one in names.define)}
        node = names.parse(text := with_our_names(text, taken.__contains__))
    for meant in probable_meanings(node):
        warn(
            f"--{key}: {node.text!r} is read as in Python, where a number beside `and` or "
            f"`or` is true unless it is 0. You probably meant {meant}"
        )
    return text


def _instead(key: str, node: Node) -> str:
    if node.type == SET:
        return "which depends on the labels; len(...) gives its size"
    return f"where --{key} needs {'a truth' if key == 'where' else 'a number'}"


def _checked(question: Question, search: Search) -> Question:
    invariants = question.invariants
    if question.per and not question.objective:
        raise BadInput("--per goes with --maximize or --minimize; for counts, use --tally")
    if question.distinct and question.objective:
        raise BadInput("--distinct does not go with an extreme; ask for its value with --where")
    if len(invariants) > MOST_INVARIANTS:
        raise BadInput(f"a question can name at most {MOST_INVARIANTS} invariants")
    if question.define and not question.texts:
        warn("--define only gives a name, and no --where, --tally or other option uses it")
    for term in invariants:
        warn_of_words(term.pattern)
    if search.path:
        from earsearch.families.names import warn_of_clashes

        warn_of_clashes(search.path, [term.name for term in invariants if term.of])
    own_names = tuple(term.name for term in invariants if term.is_own)
    return question._replace(own_names=own_names, define=question.define * bool(question.texts))
