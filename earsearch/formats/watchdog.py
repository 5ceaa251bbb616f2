"""Says where some work is stuck."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

PATIENCE = 3
"""In seconds."""


@contextmanager
def watching(place: Callable[[], str], tell: Callable[[str], object]) -> Iterator[None]:
    """Another thread tells, once, each place that stays the same for long. An empty one is rest."""
    ended = threading.Event()

    def watch() -> None:
        last, looks = "", 0
        while not ended.wait(PATIENCE / 6):
            now = place()
            last, looks = now, (looks + 1) * (now == last)
            if now and looks == 6:
                tell(now)

    (thread := threading.Thread(target=watch, daemon=True)).start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
