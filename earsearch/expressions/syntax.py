"""Reads the text of an expression. Python's parser gives its shape, and nothing is executed."""

from __future__ import annotations

import ast
import keyword
import re
import warnings
from collections.abc import Callable
from functools import cached_property

from earsearch.errors import BadInput
from earsearch.properties import OTHER_NAMES

LONGEST, DEEPEST = 1000, 100
TOO_DEEP = f"the limit is {DEEPEST} levels of nesting"
QUOTED = r"\"[^\"]*\"|'[^']*'"
_SYMBOLS = {
    "χ\N{PRIME}": "chromatic_index",
    "χ'": "chromatic_index",
    "κ\N{PRIME}": "edge_connectivity",
    "κ'": "edge_connectivity",
    "χ": "chromatic_number",
    "\N{GREEK SMALL LETTER ALPHA}": "independence_number",
    "ω": "clique_number",
    "\N{GREEK SMALL LETTER GAMMA}": "domination_number",
    **{"δ": "min_degree", "Δ": "max_degree", "κ": "connectivity", "∞": "inf"},
    **{
        "≤": "<=",
        "⩽": "<=",
        "≥": ">=",
        "⩾": ">=",
        "≠": "!=",
        "⊆": "<=",
        "∩": "&",
        "\N{UNION}": "|",
    },
    **{"∈": " in ", "∉": " not in ", "²": "**2", "³": "**3", "·": "*", "⋅": "*", "∅": "set()"},
    **{"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\N{MULTIPLICATION SIGN}": "*"},
    **{"⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")", "“": '"', "”": '"'},
}
_SLIPS = {
    r"(?<![<>=!])(?<!reverse)(?<!default)(?<!reverse )(?<!default )=(?!=)": "write == to compare",
    r"&&": "write `and`",
    r"\|\|": "write `or`",
    r"!(?!=)|~": "write `not`, or factorial(...)",
    r"#|\\": "this character has no meaning here",
    r"λ|μ": "write spectrum[0] for the greatest eigenvalue, or laplacian_spectrum[0]",
    r"√": "write sqrt(...)",
    r"[∑Σ]": "write a sum as in sum(degree(v) for v in V)",
    r"[^ -~]": "this symbol is not understood here",
}


def in_ascii(text: str) -> str:
    """With our words for the symbols of papers, and single spaces.

    >>> in_ascii("χ ≤  Δ+1")
    'chromatic_number <= max_degree+1'
    """
    if len(text) > LONGEST:
        raise BadInput(f"an expression has {len(text)} characters, and the limit is {LONGEST}")
    if not text.isascii():
        if run := re.search(r"[^\W\d_²³]*[\u0391-\u03c9][^\W\d_²³]+|[a-z][\u0391-\u03c9]", text):
            raise BadInput(f"in {text!r}: write {' * '.join(run[0])} for a product")
        for symbol, meaning in _SYMBOLS.items():
            text = text.replace(symbol, meaning)
    return " ".join(text.split())


class Text:
    """An expression, or a definition whose expression begins at ``start``."""

    def __init__(self, text: str, start: int = 0) -> None:
        self.text, self._start = in_ascii(text), start

    def source(self, node: ast.expr) -> str:
        return self.text[self._start :][node.col_offset : node.end_col_offset]

    def refuse(self, place: int | ast.expr, cause: object) -> BadInput:
        place = self._start + (place if isinstance(place, int) else place.col_offset)
        return BadInput(f"in {self.text!r}, at character {place + 1}: {cause}")

    @cached_property
    def syntax(self) -> ast.expr:
        # A pattern is taken as it stands, since graph6 may have a backslash.
        masked = re.sub(QUOTED, lambda m: f'"{"x" * (len(m[0]) - 2)}"', self.text[self._start :])
        signs = {*masked.replace("==", "").replace("<=", "").replace(">=", "")}
        is_plain = masked.isascii() and signs.isdisjoint("=&|!~#\\") and masked.isprintable()
        for pattern, cause in () if is_plain else _SLIPS.items():  # each takes time to compile
            if slip := re.search(pattern, masked):
                raise self.refuse(slip.start(), cause)
        if not masked:
            raise BadInput("an expression is empty")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return ast.parse(masked, mode="eval").body
        except SyntaxError as error:
            place = (error.offset or len(masked) + 1) - 1
            cause = "it ends too early" if place >= len(masked) else error.msg
            raise self.refuse(*_notation_of_papers(masked) or (place, cause)) from None
        except (RecursionError, MemoryError):
            raise self.refuse(0, TOO_DEEP) from None

    @property
    def names(self) -> list[str]:
        nodes = ast.walk(self.syntax)
        return list(dict.fromkeys(node.id for node in nodes if isinstance(node, ast.Name)))


def _notation_of_papers(text: str) -> tuple[int, str] | None:
    if bars := re.search(r"(?:^|[(,<>=+*/-]|\b(?:if|and|or|not)) ?(\| ?([^|]+?) ?\|)", text):
        return bars.start(1), f"write len({bars[2]}) for a size, or abs({bars[2]})"
    for product in re.finditer(r"((?<![\w.])[\d.]+|\)) ?(?!e\d)([A-Za-z]\w*)", text):
        if not keyword.iskeyword(product[2]):
            return product.start(), f"write {product[1]} * {product[2]} for a product"
    return None


def with_our_names(text: str, is_taken: Callable[[str], bool]) -> str:
    """Replaces other tools' names for our invariants, in an expression that has no variables.

    >>> with_our_names("is_regular and size > order", lambda name: name == "size")
    'regular and size > vertices'
    """

    def ours(word: re.Match[str]) -> str:
        name = OTHER_NAMES.get(word[0], word[0])
        return word[0] if is_taken(word[0]) or is_taken(name) else name

    return re.sub(rf"{QUOTED}|\w+", ours, text)
