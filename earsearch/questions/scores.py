"""The values that compete for an extreme. Those of reals need more digits than a table shows."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Union

from earsearch.errors import QuestionFailed
from earsearch.questions.values import Shown, magnitude

_FAR = 1e305


class RealScore:
    """It is within ``radius`` of ``middle``. One from the kernel is first known only from doubles,
    and is worked to all its digits if it comes close to another, or is to be shown."""

    def __init__(self, middle: Any, radius: Any, shown: Shown | Callable[[], Score]) -> None:
        self.middle, self.radius, self._shown = middle, radius, shown
        self.spread: Any = 0
        """How much worse than ``middle`` the worst of the graphs that tie for it is."""

    def settle_by(self, find: Callable[[], Score]) -> None:
        self._shown = find if self._shown == "" else self._shown

    def settled(self) -> RealScore:
        if callable(self._shown):
            vars(self).update(vars(_as_real(self._shown())))
        return self

    @property
    def shown(self) -> Any:
        return self.settled()._shown

    def __getstate__(self) -> dict[str, Any]:
        return vars(self.settled())

    def to_json(self) -> list[str]:
        return [*map(str, (self.settled().middle, self.radius, self.spread))]


Score = Union[Shown, RealScore]  # noqa: UP007 (nodes may have Python 3.9)


def _as_real(score: Score) -> RealScore:
    return score if isinstance(score, RealScore) else RealScore(magnitude(score), 0, score)


def is_inexact(score: Score) -> bool:
    return isinstance(score, RealScore) and bool(score.settled().radius)


def as_doubles(score: Score) -> tuple[float, float]:
    """For the kernel: a middle, and a radius. Rounding keeps the order of two exact values, or
    makes them equal."""
    real = _as_real(score)
    if real is not score:
        return float(real.middle), 0
    return _widened(float(max(-_FAR, min(real.middle, _FAR))), float(min(real.radius, _FAR)))


def from_doubles(middle: float, radius: float) -> RealScore:
    """It must be told what to `settle_by`."""
    return RealScore(*_widened(middle, radius), "")


def _widened(middle: float, radius: float) -> tuple[float, float]:
    """So that its ends may be rounded."""
    return middle, 1.01 * radius + abs(middle) * 2**-50 + 1e-300


def compare_scores(a: Score, b: Score) -> int:
    """The sign of a - b, which is 0 for reals that cannot be told apart."""
    if a is b or a == b:
        return 0
    first, second = _as_real(a), _as_real(b)
    return _apart(first, second) or _apart(first.settled(), second.settled())


def _apart(a: RealScore, b: RealScore) -> int:
    is_above: bool = a.middle - a.radius > b.middle + b.radius
    is_below: bool = a.middle + a.radius < b.middle - b.radius
    return is_above - is_below


def merged(a: Score, b: Score, sign: int) -> Score:
    """Of two that are equal. The order in which scores are merged makes no difference."""
    if not isinstance(a, RealScore) and not isinstance(b, RealScore):
        return a
    both = [_as_real(one).settled() for one in (a, b)]
    best = max(both, key=lambda one: sign * one.middle)
    made = RealScore(best.middle, max(one.radius for one in both), best.shown)
    made.spread = max(abs(best.middle - one.middle) + one.spread for one in both)
    if made.spread > 2 * made.radius:
        raise QuestionFailed(
            f"the values near {best.shown} are too close to rank, since each of two that differ "
            "counts as equal to a third. A float is good to 9 digits, or to 9 places below 1. "
            "Scale small floats up, or use a Fraction or a formula"
        )
    return made


def score_from_json(shown: Shown, enclosure: list[str] | None) -> Score:
    if not enclosure:
        return shown
    middle, radius, spread = map(magnitude, enclosure)
    (score := RealScore(middle, radius, shown)).spread = spread
    return score
