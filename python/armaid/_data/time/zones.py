"""Between universal time and a zone's wall clock, in microseconds since 1970."""

import datetime as dt
import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Ticks = NDArray[np.int64]

SECOND = 1_000_000
HOUR = 3600 * SECOND
DAY = 24 * HOUR
WEEK = 7 * DAY
YEAR = 1461 * DAY // 4

_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
_REACH = (-1968 * YEAR, 8028 * YEAR)  # of Python's datetime
_STRETCH = 52 * WEEK


def zone_named(name: str) -> dt.tzinfo:
    """From "Europe/Berlin", "Z" or "+05:30"."""
    if name in ("Z", "UTC"):
        return dt.UTC
    if match := re.fullmatch(r"([-+])(\d\d):?(\d\d)?", name):
        offset = dt.timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return dt.timezone(-offset if match[1] == "-" else offset)
    from zoneinfo import ZoneInfo

    return ZoneInfo(name)


def name_of(zone: dt.tzinfo) -> str:
    """As Arrow and Polars spell it."""
    return re.sub(r"^UTC(?=[-+])", "", str(zone))


def _offset(zone: dt.tzinfo, instant: int) -> int:
    moment = _EPOCH + dt.timedelta(microseconds=instant)
    return (moment.astimezone(zone).utcoffset() or dt.timedelta()) // dt.timedelta(microseconds=1)


@lru_cache(maxsize=4096)
def _changes(zone: "_ByIdentity", stretch: int) -> list[tuple[int, int]]:
    """The offset at the start of a stretch of 52 weeks, and from each change in it."""
    start = stretch * _STRETCH
    changes = [(start, _offset(zone.zone, start))]
    for after in range(start + WEEK, start + _STRETCH + 1, WEEK):
        before, held = after - WEEK, changes[-1][1]
        if _offset(zone.zone, after) == held:
            continue
        while after - before > SECOND:
            middle = (before + after) // (2 * SECOND) * SECOND
            if _offset(zone.zone, middle) == held:
                before = middle
            else:
                after = middle
        changes.append((after, _offset(zone.zone, after)))
    return changes


class _ByIdentity:
    """A key for the cache: the zones of dateutil have no hash."""

    def __init__(self, zone: dt.tzinfo) -> None:
        self.zone = zone

    def __hash__(self) -> int:
        return id(self.zone)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ByIdentity) and other.zone is self.zone


def offsets(instants: Ticks, zone: dt.tzinfo) -> Ticks:
    """How far the wall clock is ahead at each instant."""
    if isinstance(zone, dt.timezone) or not instants.size:
        return np.full(instants.shape, _offset(zone, 0))
    instants = np.clip(instants, *_REACH)
    stretches, key = np.unique(instants // _STRETCH).tolist(), _ByIdentity(zone)
    starts, ahead = np.array([c for stretch in stretches for c in _changes(key, stretch)]).T
    return np.asarray(ahead[np.searchsorted(starts, instants, "right") - 1])


def to_wall(instants: Ticks, zone: dt.tzinfo | None) -> Ticks:
    return instants if zone is None else instants + offsets(instants, zone)


def from_wall(wall: Ticks, zone: dt.tzinfo | None) -> Ticks:
    """A time that comes twice is its first; one that the clock skips moves on by the jump."""
    if zone is None:
        return wall
    early, late = wall - offsets(wall - DAY, zone), wall - offsets(wall + DAY, zone)
    only_late = (to_wall(early, zone) != wall) & (to_wall(late, zone) == wall)
    return np.where(only_late, late, early)
