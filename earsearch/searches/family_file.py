"""The 2-connected graphs that a user's file accepts. The engines load the file and ask it."""

from __future__ import annotations

import os

from earsearch.errors import BadInput
from earsearch.searches.problem import Problem


class FamilyFile(Problem):
    in_kernel = True

    def check_parameters(self) -> None:
        """Only the file knows its parameters, so the rest is checked when it loads."""
        for name, _ in self.search.params:
            if not (name.isidentifier() and name.isascii()):
                raise BadInput(f"a parameter's name must be an identifier, not {name!r}")

    def noun(self, number: int) -> str:
        params = ", ".join(f"{name}={value}" for name, value in self.search.params)
        text = f"{super().noun(number)} of {os.path.basename(self.search.family)}"
        return f"{text} ({params})" if params else text
