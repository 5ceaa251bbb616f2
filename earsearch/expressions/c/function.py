"""The statements of one C function, and the values that it finds only once."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple

_FAULTS = {"Whole": "{} == UNKNOWN", "Number": "{}.num == UNKNOWN", "Real": "!is_real({})"}
_FAULTS["Sequence"] = "{}.length == UNKNOWN"


class _Scope(NamedTuple):
    """The body of a loop."""

    variables: Collection[int]
    declarations: list[str]
    slots: dict[str, str]


class Function:
    """It gives up by going to the label ``fail``."""

    def __init__(self) -> None:
        self._scopes = [_Scope((), [], {})]
        self._lines: list[str | list[str]] = [self._scopes[0].declarations]
        self._numbers = count()
        self.fields = ["char unused;"]
        """Of the memory ``m``, which lasts from one call to the next."""

    def __call__(self, line: str) -> None:
        self._lines.append(line)

    def __str__(self) -> str:
        return "\n".join(one if isinstance(one, str) else "\n".join(one) for one in self._lines)

    @property
    def bound(self) -> set[int]:
        return {one for scope in self._scopes for one in scope.variables}

    def name(self) -> str:
        return f"x{next(self._numbers)}"

    def variable(self, kind: str, value: str) -> str:
        self(f"{kind} {(name := self.name())} = {value};")
        return name

    def checked(self, kind: str, value: str) -> str:
        name = self.variable(kind, value)
        self.fail_if(_FAULTS[kind].format(name))
        return name

    def fail_if(self, condition: str) -> None:
        self(f"if ({condition}) goto fail;")

    def field(self, kind: str, length: int | None = None) -> str:
        self.fields.append(f"{kind} {(name := self.name())}{f'[{length}]' if length else ''};")
        return f"m->{name}"

    @contextmanager
    def block(self, head: str = "") -> Iterator[None]:
        self(head + " {")
        yield
        self("}")

    @contextmanager
    def scope(self, *variables: int) -> Iterator[None]:
        """Within it, these variables keep their values."""
        self._scopes.append(_Scope(variables, [], {}))
        self._lines.append(self._scopes[-1].declarations)
        yield
        self._scopes.pop()

    def once(self, key: str, free: frozenset[int], kind: str, find: Callable[[], str]) -> str:
        """It is found when it is first needed, and kept while its ``free`` variables are."""
        scope = next((s for s in self._scopes[::-1] if free & {*s.variables}), self._scopes[0])
        if key not in scope.slots:
            name = scope.slots[key] = self.name()
            scope.declarations.append(f"{kind} {name} = {{0}}; int has_{name} = 0;")
        name = scope.slots[key]
        with self.block(f"if (!has_{name})"):
            self(f"{name} = {find()}; has_{name} = 1;")
        return name
