"""Files or a program that list graphs in the place of one of our trees."""

from __future__ import annotations

import os
import shlex
from typing import Any, NamedTuple

PART, PARTS = "{part}", "{parts}"


class Source(NamedTuple):
    files: tuple[str, ...] = ()
    command: tuple[str, ...] = ()
    has_orders: bool = True
    """If not, the user gave no ``-n``, and wants every graph judged."""
    parts: int = 1
    """Into how many a campaign splits the command's work."""

    @property
    def can_split(self) -> bool:
        return any(PART in word for word in self.command)

    def words(self, part: int, parts: int) -> list[str]:
        """
        >>> Source(command=("geng", "9", "{part}/{parts}")).words(3, 8)
        ['geng', '9', '3/8']
        """
        return [one.replace(PART, str(part)).replace(PARTS, str(parts)) for one in self.command]

    @property
    def text(self) -> str:
        """The command, as the user may type it."""
        is_plain = str.maketrans("", "", "{}")
        return " ".join(
            word if shlex.quote(bare := word.translate(is_plain)) == bare else shlex.quote(word)
            for word in self.command
        )

    @property
    def name(self) -> str:
        files = ("standard input" if one == "-" else os.path.basename(one) for one in self.files)
        return f"`{self.text}`" if self.command else " and ".join(files)

    def arguments(self) -> list[str]:
        files = [word for file in self.files for word in ("--from", file)]
        return ["--generator", self.text] if self.command else files

    @classmethod
    def from_json(cls, data: list[Any]) -> Source:
        return cls(tuple(data[0]), tuple(data[1]), *data[2:])
