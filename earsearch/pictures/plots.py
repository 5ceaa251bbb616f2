"""One value against another, as SVG that needs no style sheet."""

from __future__ import annotations

import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

_LEFT, _WIDTH, _TOP, _HEIGHT, _TICKS = 70, 560, 12, 220, 12


class Point(NamedTuple):
    x: float
    y: float
    x_text: str
    y_text: str
    title: str


def plot(points: Sequence[Point], x_name: str, y_name: str) -> str:
    """They are sorted by x, which is finite. An infinite y is drawn hollow, at the border."""
    finite = [point for point in points if math.isfinite(point.y)]
    low, high = (best(finite or points, key=lambda point: point.y) for best in (min, max))

    def place(point: Point) -> tuple[float, float]:
        across = (point.x - points[0].x) / (points[-1].x - points[0].x or 1)
        up = (
            0.08 + 0.84 * (point.y - low.y) / (high.y - low.y or 1)
            if point in finite
            else point.y > 0
        )
        return _LEFT + 12 + (_WIDTH - 24) * across, _TOP + _HEIGHT * (1 - up)

    def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
        return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'

    bottom, taken, labels = _TOP + _HEIGHT, -math.inf, []
    for point in points:
        if (x := place(point)[0]) - 4 * len(point.x_text) > taken:
            labels.append(text(x, bottom + 16, point.x_text))
            taken = x + 4 * len(point.x_text) + _TICKS
    labels += [text(_LEFT - 6, place(p)[1] + 4, p.y_text, "end") for p in {low: 0, high: 0}]
    line = " ".join("{:.1f},{:.1f}".format(*place(point)) for point in finite)
    dots = "".join(
        '<circle cx="{:.1f}" cy="{:.1f}" r="4" '.format(*place(point))
        + f'stroke="#3674b5" fill="{"#3674b5" if point in finite else "none"}">'
        f"<title>{escape(point.title)}</title></circle>"
        for point in points
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="plot" viewBox="0 0 640 {bottom + 40}" '
        f'style="display:block;max-width:640px" font-size="12" fill="currentColor" role="img" '
        f'aria-label="{escape(y_name)} by {escape(x_name)}">'
        f'<path d="M{_LEFT} {_TOP}V{bottom}h{_WIDTH}" fill="none" stroke="gray"/>'
        f'<polyline points="{line}" fill="none" stroke="#3674b5"/>{dots}{"".join(labels)}'
        f"{text(_LEFT + _WIDTH / 2, bottom + 34, x_name)}</svg>"
    )
