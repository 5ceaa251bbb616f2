"""Warns of slow formulas in a search that has not said how large its graphs are."""

from __future__ import annotations

import re

from earsearch.formats.graph6 import MAX_ORDER
from earsearch.searches.search import Search


class LongLoops:
    """With ``has_orders`` the compiler has already warned."""

    def __init__(self, search: Search, has_orders: bool) -> None:
        self._question, self._has_warned = search.question, has_orders

    def look_at(self, lines: bytes) -> None:
        """They are graph6 or sparse6."""
        question = self._question
        formulas = [node for node in map(question.parse, question.texts) if node.has_formula]
        if self._has_warned or not formulas:
            return
        from earsearch.expressions.extents import is_slow, warn_of_long_loops

        slow = [node for node in formulas if is_slow(node, MAX_ORDER)]
        letters = re.findall(rb"(?m)^:?([P-~])", lines) if slow else ()
        order = max(letters, default=b"@")[0] - 63
        self._has_warned = not slow or any(is_slow(node, order) for node in slow)
        for node in slow:
            warn_of_long_loops(node, order)
