"""Times as ISO 8601 text, with or without its dashes, and quarters as 2023Q1."""

import datetime as dt
import re
from typing import Any

import numpy as np

from armaid._data.time.zones import DAY, SECOND, zone_named

_TIME = re.compile(
    r"(?P<wall>\d{4}-\d\d(-\d\d(?P<clock>[T ]\d\d(:\d\d(:\d\d(\.\d+)?)?)?)?)?"
    r"|\d{4}(\d\d(\d\d(?P<basic>T\d{4}(\d\d)?)?)?)?)"
    r"(?(clock)|(?(basic)|$))(?P<zone>Z|[-+]\d\d(:?\d\d)?)?"
)
_WEEK = re.compile(r"(\d{4})(-?W)(\d\d)")
_QUARTER = re.compile(r"(\d{4})([- ]?Q)([1-4])")


def is_time_text(text: str) -> bool:
    return any(pattern.fullmatch(text.strip()) for pattern in (_TIME, _WEEK, _QUARTER))


def parsed(text: Any) -> tuple[int, int, dt.tzinfo | None]:
    """The tick on the wall, how far that is ahead of universal time, and that as a zone."""
    text, zone = str(text).strip(), None
    if match := _WEEK.fullmatch(text):
        wall = str(dt.date.fromisocalendar(int(match[1]), int(match[3]), 1))
    elif match := _QUARTER.fullmatch(text):
        wall = f"{match[1]}-{3 * int(match[3]) - 2:02}"
    elif match := _TIME.fullmatch(text):
        wall, zone = (
            _with_dashes(match["wall"]),
            zone_named(match["zone"]) if match["zone"] else None,
        )
    else:
        raise ValueError(text)
    ahead = zone and zone.utcoffset(None)
    tick = int(np.datetime64(wall, "us").view(np.int64))
    return tick, int(ahead.total_seconds()) * SECOND if ahead else 0, zone


def _with_dashes(wall: str) -> str:
    if "-" in wall:
        return wall
    parts = wall[4:6], wall[6:8], wall[9:11], wall[11:13], wall[13:]
    return wall[:4] + "".join(
        mark + part for mark, part in zip("--T::", parts, strict=True) if part
    )


def spelled(wall: int, ahead: int, sample: str) -> str:
    """As `sample` is."""
    time = np.datetime64(wall, "us")
    if match := _WEEK.fullmatch(sample):
        year, week, _ = time.item().isocalendar()
        return f"{year}{match[2]}{week:02}"
    if match := _QUARTER.fullmatch(sample):
        return f"{time.item().year}{match[2]}{(time.item().month + 2) // 3}"
    whole, match = f"{time}000", _TIME.fullmatch(sample)
    assert match
    if "-" not in match["wall"]:
        whole = whole.replace("-", "").replace(":", "")
    if " " in sample:
        whole = whole.replace("T", " ")
    zone = match["zone"] or ""
    return whole[: len(match["wall"])] + (zone if zone in ("", "Z") else offset_text(ahead))


def offset_text(ahead: int) -> str:
    hours, minutes = divmod(abs(ahead) % DAY // (60 * SECOND), 60)
    return f"{'-' if ahead < 0 else '+'}{hours:02}:{minutes:02}"
