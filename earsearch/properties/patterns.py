"""Small graphs by name."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import combinations

from earsearch.errors import BadInput, unknown, warn
from earsearch.formats.units import plural
from earsearch.formats.values import text as as_text
from earsearch.graph import Graph
from earsearch.properties.embeddings import copies

MAX_SUBGRAPH_ORDER = 16
MAX_FORBIDDEN = 16
"""Of each kind, in one search."""
_LONGEST = 1000
_NAMES = {
    "triangle": "K3",
    "claw": "K1,3",
    "paw": "co-(P3+P1)",
    "diamond": "K4-e",
    "bull": "D{O",
    "house": "co-P5",
    "gem": "co-(P4+P1)",
    "bowtie": "co-(C4+P1)",
    "petersen": "IheA@GUAo",
}


def read_subgraph(text: str, induced: bool = False) -> Graph:
    """K4, K2,3 (any number of parts), C5, P6 (6 vertices), W5 (5 spokes), a name such as claw,
    graph6 or sparse6; and from those 3K1, P3+P1, K4-e and co-P5, with brackets where needed.

    >>> read_subgraph("K2,3").degrees
    (3, 3, 2, 2, 2)
    >>> read_subgraph("co-(2K2+K1)").degrees
    (3, 3, 3, 3, 4)
    """
    from unicodedata import normalize

    try:
        if len(as_text(text, "a subgraph")) > _LONGEST:
            raise ValueError(f"the limit is {_LONGEST} characters")
        graph = _read(normalize("NFKC", text).replace("\N{MINUS SIGN}", "-"))
        if not (graph.order if induced else graph.size):
            raise ValueError(f"it has no {'vertex' if induced else 'edge'}")
    except (ValueError, RecursionError) as error:
        raise BadInput(
            f"{text[:80]!r} is no usable subgraph ({error}); give a name like K4, C5, K2,3, P6, "
            "2K2, K4-e or claw, or graph6"
        ) from None
    return graph


def words_in(text: str) -> dict[str, Graph]:
    """Those parts of a pattern that are graph6 and look like words. Any short word may be a graph.

    >>> list(words_in("co-Heawood")), list(words_in("Petersen+Dhc"))
    (['Heawood'], [])
    """
    parts = (part.strip().lstrip("0123456789") for part in re.split(r"[-+()]", text))
    return {
        word: _read(word)
        for word in parts
        if re.fullmatch(r"([A-Z][a-z]+_?)+|[A-Z_]{6,}", word)
        and re.search("[aeiou]", word.lower())
        and len(word) > 2
        and word.lower() not in _NAMES
    }


def describe_word(word: str, graph: Graph) -> str:
    size = f"{graph.order} vertices and {plural(graph.size, 'edge')}"
    return f"{word} is no name that we know, and is read as the graph6 of a graph with {size}"


def warn_of_words(pattern: str) -> None:
    for word, graph in words_in(pattern).items():
        warn(f"{describe_word(word, graph)}. If you mean that graph, write '>>graph6<<{word}'")


@lru_cache(maxsize=256)
def _read(text: str) -> Graph:
    """graph6 has no digit, bracket, plus or minus, and no name here is a whole line of it."""
    text = text.strip()
    terms = _terms(text)
    if len(terms) > 1:
        if terms[0].lower().startswith("co-"):
            raise ValueError("write co-(A+B) for the complement of all, or else B+co-A")
        return _union([_read(term) for term in terms])
    if text.lower().startswith("co-"):
        return _read(text[3:]).complement()
    if match := re.fullmatch(r"([0-9]+)(.+)", text):
        if match[2].lower().endswith("-e"):
            raise ValueError(f"write {match[1]}(A-e), or else ({match[1]}A)-e")
        return _union([_read(match[2])] * min(int(match[1]), MAX_SUBGRAPH_ORDER + 1))
    if match := re.fullmatch(r"(.+)-\s*e", text, re.IGNORECASE):
        return _without_an_edge(_read(match[1]))
    if text.startswith("(") and text.endswith(")"):
        return _read(text[1:-1])
    if match := re.fullmatch(r"([KCPW])_?\{?([0-9]+(?:, ?[0-9]+)*)\}?", text.upper()):
        return _of_series(match[1], [int(number) for number in match[2].split(",")])
    return _read(_NAMES[text.lower()]) if text.lower() in _NAMES else _decoded(text)


def _terms(text: str) -> list[str]:
    """The parts between the plus signs that stand outside brackets."""
    terms = [""]
    for character in text:
        if character == "+" and terms[-1].count("(") == terms[-1].count(")"):
            terms.append("")
        else:
            terms[-1] += character
    return terms


def _decoded(text: str) -> Graph:
    try:
        graph = Graph.from_graph6(text)
    except ValueError as error:
        is_word = text.isalpha() and text[1:].islower()
        cause = (
            unknown("name", text, _NAMES) if is_word else f"it is no name, and as graph6 {error}"
        )
        raise ValueError(cause if text else "a part of it is empty") from None
    _check_order(graph.order)
    return graph


def _check_order(order: int) -> None:
    if order > MAX_SUBGRAPH_ORDER:
        raise ValueError(f"the limit is {MAX_SUBGRAPH_ORDER} vertices")


def _union(parts: list[Graph]) -> Graph:
    _check_order(sum(part.order for part in parts))
    rows: list[int] = []
    for part in parts:
        rows += [row << len(rows) for row in part.rows]
    return Graph(tuple(rows))


def _without_an_edge(graph: Graph) -> Graph:
    cards = [graph.toggled(*edge) for edge in graph.edges]
    if not cards:
        raise ValueError("-e needs an edge")
    if not all(any(copies(card, cards[0], induced=True)) for card in cards):
        raise ValueError("it matters which edge -e deletes")
    return cards[0]


def _of_series(letter: str, sizes: list[int]) -> Graph:
    order = sum(sizes)
    _check_order(order + (letter == "W"))
    if letter == "K":
        parts = sizes if len(sizes) > 1 else [1] * order
        part = [i for i, size in enumerate(parts) for _ in range(size)]
        pairs = combinations(range(order), 2)
        return Graph.from_edges(order, ((v, w) for v, w in pairs if part[v] != part[w]))
    if len(sizes) > 1 or (letter != "P" and order < 3):
        raise ValueError("there is no such graph")
    if letter == "P":
        return Graph.from_edges(order, zip(range(order), range(1, order)))
    cycle = Graph.cycle(order)
    return cycle if letter == "C" else _union([cycle.complement(), Graph((0,))]).complement()
