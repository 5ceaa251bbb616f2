"""Turns the local times of an event log into true ones, wherever the log is read.

A log has the wall clock of the access point and no zone. Newer campaigns name that zone. The
workers' own clocks check it, or else narrow down which it can be. A time that still has two
readings is left out.
"""

from __future__ import annotations

import zoneinfo
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache

_QUARTER, _DAY = 900, 86400
_SLACK = 180
"""Seconds by which a node's clock, or the order of a log, may be off."""


class Clock:
    """A *wall* time is the seconds that a log's time would be, were it in UTC."""

    def __init__(self, zone_names: Iterable[str]) -> None:
        self._named = _load(dict.fromkeys(zone_names))
        self._anchors: dict[tuple[int, int], float] = {}
        """By day and offset, one true time at which the access point had that offset."""
        self._exact: dict[float, float] = {}
        self._zones: Sequence[tzinfo] | None = None
        self._offsets: dict[int, set[float]] = {}

    def learn(self, wall: float, true: float) -> None:
        """One moment, by the log and by a worker."""
        offset = round((wall - true) / _QUARTER) * _QUARTER
        if abs(wall - true - offset) < _SLACK and abs(offset) < _DAY:
            self._exact[wall] = wall - offset
            if (int(true // _DAY), offset) not in self._anchors:
                self._anchors[int(true // _DAY), offset] = true
                self._zones, self._offsets = None, {}

    def read(self, walls: Sequence[float]) -> list[float | None]:
        """For the times of one job's events, in their order."""
        options = [self._readings(wall) for wall in walls]
        for i in range(1, len(options)):
            earliest = min(options[i - 1], default=0) - _SLACK
            options[i] = {time for time in options[i] if time >= earliest} or options[i]
        for i in reversed(range(len(options) - 1)):
            latest = max(options[i + 1], default=float("inf")) + _SLACK
            options[i] = {time for time in options[i] if time <= latest} or options[i]
        return [min(times) if len(times) == 1 else None for times in options]

    def _readings(self, wall: float) -> set[float]:
        quarter = int(wall // _QUARTER)  # clocks change only at whole quarters of an hour
        if quarter not in self._offsets:
            moment = datetime.fromtimestamp(wall, UTC)
            zones = self._possible_zones()
            self._offsets[quarter] = {
                wall - moment.replace(tzinfo=zone, fold=fold).timestamp()
                for zone in zones
                for fold in (0, 1)
                if _shows(zone, moment.replace(tzinfo=zone, fold=fold).timestamp()) == wall
            }
        readings = {wall - offset for offset in self._offsets[quarter]}
        return {time for time in readings if time == self._exact.get(wall)} or readings

    def _possible_zones(self) -> Sequence[tzinfo]:
        if self._zones is None:
            self._zones = self._best(self._named)
            if self._anchors and not (
                self._zones and 2 * self._fit(self._zones[0]) > len(self._anchors)
            ):
                fixed = {timezone(timedelta(seconds=offset)) for _, offset in self._anchors}
                self._zones = self._best([*_all_zones(), *fixed])
        return self._zones

    def _best(self, zones: Sequence[tzinfo]) -> list[tzinfo]:
        fits = list(map(self._fit, zones))
        best = max(fits, default=0)
        return [zone for zone, fit in zip(zones, fits) if fit == best]

    def _fit(self, zone: tzinfo) -> int:
        anchors = self._anchors.items()
        return sum(round(_shows(zone, true) - true) == offset for (_, offset), true in anchors)


def _shows(zone: tzinfo, true: float) -> float:
    return datetime.fromtimestamp(true, zone).replace(tzinfo=UTC).timestamp()


def _load(names: Iterable[str]) -> list[tzinfo]:
    zones: list[tzinfo] = []
    for name in names:
        with suppress(zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            zones.append(UTC if name == "UTC" else zoneinfo.ZoneInfo(name))
    return zones


@cache
def _all_zones() -> list[tzinfo]:
    return _load(zoneinfo.available_timezones())
