"""The progress line."""

from __future__ import annotations

import sys
import time

from earsearch.formats.units import format_duration


class Progress:
    """One line on standard error, from the first second on."""

    def __init__(self, enabled: bool) -> None:
        self.enabled = enabled
        self.started = time.monotonic()
        self._next = self.started + 1
        self._width = 0
        self._first: tuple[float, float] | None = None

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *error: object) -> None:
        if self._first:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)

    @property
    def due(self) -> bool:
        return self.enabled and time.monotonic() >= self._next

    def show(self, text: str, share: float) -> None:
        if not self.due:
            return
        now = time.monotonic()
        self._next = now + 0.25
        self._first = self._first or (now, share)
        elapsed, gained = now - self._first[0], share - self._first[1]
        if share >= 0.99:
            text += ", nearly done"
        elif gained > 0:
            text += f", {share:.0%}, about {format_duration((1 - share) * elapsed / gained)} left"
        self._width = max(self._width, len(text))  # a notebook knows no code to clear a line
        print(f"\r{text:{self._width}}", end="", file=sys.stderr, flush=True)

    def show_jobs(self, done: int, total: int, share: float) -> None:
        self.show(f"{done} of {total} jobs done", share)
