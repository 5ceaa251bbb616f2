"""The figures behind the report's charts. However large the campaign, each has few marks."""

from __future__ import annotations

import time
from collections import Counter
from typing import NamedTuple

from earsearch.campaign import journal
from earsearch.formats.units import format_duration
from earsearch.grid.events import RUNNING
from earsearch.questions.tally import Tally
from earsearch.results.accounts import UNCHECKED, Accounts, Attempt

MOST_BARS = 100
MOST_SPANS = 300
_MOST_LANES = 24


class Mark(NamedTuple):
    """A rectangle, in shares of the chart's width and height from its lower left corner."""

    left: float
    width: float
    bottom: float
    height: float
    title: str
    style: str = "main"


class Chart(NamedTuple):
    marks: list[Mark]
    top: str
    """What the full height stands for."""
    first: str
    last: str
    caption: str


def _bar(place: int, places: int, bottom: float, height: float, title: str, style: str) -> Mark:
    width = min(0.85 / places, 0.1)
    return Mark((place + 0.5) / places - width / 2, width, bottom, height, title, style)


def counts_by_edges(tally: Tally) -> Chart | None:
    by_size: Counter[int] = Counter()
    for (_, size), graphs in tally.counts.items():
        by_size[size] += graphs
    if not by_size:
        return None
    low, high, most = min(by_size), max(by_size), max(by_size.values())
    marks = [
        _bar(size - low, high - low + 1, 0, graphs / most, f"{size} edges: {graphs:,}", "main")
        for size, graphs in sorted(by_size.items())
    ]
    return Chart(marks, f"{most:,}", f"{low} edges", f"{high} edges", "Graphs by number of edges.")


def cpu_by_job(accounts: Accounts) -> Chart | None:
    seconds = [job.cpu_seconds or 0.0 for job in accounts.jobs]
    if not (most := max(seconds)):
        return None
    width = -(-len(seconds) // MOST_BARS)
    starts = range(0, len(seconds), width)
    marks = []
    for place, start in enumerate(starts):
        group = seconds[start : start + width]
        mean, longest = sum(group) / len(group), max(group)
        title = f"job {start}: {format_duration(mean)}"
        if len(group) > 1:
            title = (
                f"jobs {start} to {start + len(group) - 1}: mean {format_duration(mean)}, "
                f"longest {format_duration(longest)}"
            )
            marks.append(_bar(place, len(starts), 0, longest / most, title, "pale"))
        marks.append(_bar(place, len(starts), 0, mean / most, title, "main"))
    caption = "CPU time of each job's result."
    if width > 1:
        caption = f"A bar stands for {width} jobs: dark is their mean and pale the longest."
    return Chart(marks, format_duration(most), "job 0", f"job {len(seconds) - 1}", caption)


class _Span(NamedTuple):
    start: float
    end: float
    attempt: Attempt

    @property
    def style(self) -> str:
        styles = {journal.SUCCEEDED: "main", RUNNING: "pale", UNCHECKED: "pale"}
        return styles.get(self.attempt.outcome, "bad")


def timeline(accounts: Accounts) -> Chart | None:
    spans = [
        _Span(a.started, max(a.started, a.finished or time.time() * (a.outcome == RUNNING)), a)
        for a in accounts.attempts
        if a.started
    ]
    if not spans:
        return None
    spans.sort(key=lambda span: span.start)
    start = spans[0].start
    length = max(max(span.end for span in spans) - start, 1e-3)
    spans = [_Span((s - start) / length, (e - start) / length, a) for s, e, a in spans]
    marks, top, caption = _lanes(spans) or _load(spans)
    first = time.strftime("%Y-%m-%d %H:%M UTC", time.gmtime(start))
    return Chart(marks, top, first, f"{format_duration(length)} later", caption)


def _lanes(spans: list[_Span]) -> tuple[list[Mark], str, str] | None:
    if len(spans) > MOST_SPANS:
        return None
    ends: list[float] = []
    lanes = []
    for span in spans:
        lane = next((i for i, end in enumerate(ends) if end <= span.start), len(ends))
        ends[lane : lane + 1] = [span.end + 0.002]
        lanes.append(lane)
    if len(ends) > _MOST_LANES:
        return None
    height = 1 / max(len(ends), 4)
    marks = []
    for lane, span in zip(lanes, spans):
        attempt = span.attempt
        title = f"job {attempt.job} on {attempt.host or 'an unknown host'}: {attempt.outcome}"
        width = max(span.end - span.start, 0.002)
        marks.append(Mark(span.start, width, lane * height, 0.8 * height, title, span.style))
    return marks, "", "Each bar is an attempt. Orange ones gave no result that counts."


def _load(spans: list[_Span]) -> tuple[list[Mark], str, str]:
    """How many attempts ran at once, on average over each interval."""
    useful, wasted = [0.0] * MOST_BARS, [0.0] * MOST_BARS
    for span in spans:
        load = wasted if span.style == "bad" else useful
        start, end = span.start * MOST_BARS, span.end * MOST_BARS
        for place in range(int(start), min(int(end) + 1, MOST_BARS)):
            load[place] += min(end, place + 1) - max(start, place)
    most = max(map(sum, zip(useful, wasted))) or 1.0
    marks = []
    for place, (good, bad) in enumerate(zip(useful, wasted)):
        title = f"{good + bad:.1f} attempts at once, {bad:.1f} of them in vain"
        marks.append(_bar(place, MOST_BARS, 0, good / most, title, "main"))
        if bad:
            marks.append(_bar(place, MOST_BARS, good / most, bad / most, title, "bad"))
    caption = "Attempts running at once. Orange ones gave no result that counts."
    return marks, f"{most:.1f}", caption
