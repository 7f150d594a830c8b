"""Times as ISO 8601 text, with or without its dashes, and quarters as 2023Q1."""

import datetime as dt
import re
from typing import NamedTuple

import numpy as np

from armaid._data.time.date_fields import first_month
from armaid._data.time.zones import offset_at, offset_text, zone_named

# A zone may follow only a time of day.
_TIME = re.compile(
    r"(?P<wall>\d{4}-\d\d(-\d\d(?P<clock>[T ]\d\d(:\d\d(:\d\d(\.\d+)?)?)?)?)?"
    r"|\d{4}(\d\d(\d\d(?P<basic>T\d{4}(\d\d)?)?)?)?)"
    r"(?(clock)|(?(basic)|$))(?P<zone>Z|[-+]\d\d(:?\d\d)?)?"
)
_WEEK = re.compile(r"(?P<year>\d{4})(?P<mark>-?W)(?P<week>\d\d)")
_QUARTER = re.compile(r"(?P<year>\d{4})(?P<mark>[- ]?Q)(?P<quarter>[1-4])")


class IsoTime(NamedTuple):
    """The tick on the wall clock, how far that is ahead of UTC, and that offset as a zone."""

    wall: int
    offset: int
    zone: dt.tzinfo | None


def is_time_text(text: str) -> bool:
    return any(pattern.fullmatch(text.strip()) for pattern in (_TIME, _WEEK, _QUARTER))


def parse_iso(text: str) -> IsoTime:
    """Raises ValueError."""
    text = text.strip()
    zone = None
    if match := _WEEK.fullmatch(text):
        wall = str(dt.date.fromisocalendar(int(match["year"]), int(match["week"]), 1))
    elif match := _QUARTER.fullmatch(text):
        wall = f"{match['year']}-{first_month(int(match['quarter'])):02}"
    elif match := _TIME.fullmatch(text):
        wall = _with_dashes(match["wall"])
        zone = zone_named(match["zone"]) if match["zone"] else None
    else:
        raise ValueError(text)
    tick = int(np.datetime64(wall, "us").view(np.int64))
    return IsoTime(tick, offset_at(0, zone) if zone else 0, zone)


def _with_dashes(wall: str) -> str:
    """2023-01-31T12:30 for 20230131T1230, which NumPy does not read."""
    if "-" in wall:
        return wall
    parts = wall[4:6], wall[6:8], wall[9:11], wall[11:13], wall[13:]
    marked = (mark + part for mark, part in zip("--T::", parts, strict=True) if part)
    return wall[:4] + "".join(marked)


def format_like(sample: str, wall: int, offset: int) -> str:
    """A time in the format of `sample`, and to its precision."""
    time = np.datetime64(wall, "us")
    if match := _WEEK.fullmatch(sample):
        year, week, _ = time.item().isocalendar()
        return f"{year}{match['mark']}{week:02}"
    if match := _QUARTER.fullmatch(sample):
        return f"{time.item().year}{match['mark']}{(time.item().month + 2) // 3}"
    match = _TIME.fullmatch(sample)
    assert match
    text = f"{time}000"  # to the nanosecond
    if "-" not in match["wall"]:
        text = text.replace("-", "").replace(":", "")
    if " " in sample:
        text = text.replace("T", " ")
    zone = match["zone"] or ""
    return text[: len(match["wall"])] + (zone if zone in ("", "Z") else offset_text(offset))
