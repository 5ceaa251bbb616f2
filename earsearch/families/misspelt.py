"""A test under a slightly wrong name would never be asked, and the search would not say so."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from difflib import get_close_matches

from earsearch.families.python_file import TESTS


def misspelt_tests(source: str, language: str, defined: Collection[str]) -> Iterator[str]:
    """A warning for each function that nothing calls and whose name is near a missing test's."""
    prefix, pattern = ("earsearch_", r"^int\s+(\w+)") if language == ".c" else ("", r"^def (\w+)")
    missing = [test for test in TESTS if test not in defined]
    for name in re.findall(pattern, source, re.MULTILINE):
        plain = name.lower().removeprefix("earsearch_")
        near = get_close_matches(plain, missing, n=1, cutoff=0.8)
        is_unused = name.removeprefix(prefix) not in defined and source.count(name) == 1
        if near and is_unused:
            yield f"{name}() is never called; if it is a test, name it {prefix}{near[0]}"
