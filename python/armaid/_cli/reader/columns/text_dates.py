"""What a whole column of dates means: the order of day and month, the century, the finest step."""

import datetime as dt
import re
from collections import Counter
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from armaid._cli.reader.values.dates import Day, Grain, read_day, shape_of
from armaid._data.grid import Grid
from armaid._data.time.forms import NO_TIME
from armaid._data.time.placement import Unplaceable
from armaid._data.time.ticks import Times, read_times
from armaid._data.time.zones import DAY, Ticks

COUNTED_MONTH = re.compile(r"(\d{1,3})[-/](0?[1-9]|1[0-2])")
_SPAN_OF_YEARS = re.compile(r"(\d{4}) ?[-/–] ?(\d{4}|\d\d)")
_STEPS = {Grain.YEAR: "years", Grain.HALF: "half years", Grain.QUARTER: "quarters"}
_FIRST_OF_LAST_CENTURY = 50
_ANY_YEAR, _ANY_LEAP_YEAR = 2001, 2000


class Timeline(NamedTuple):
    """A tick for each row: microseconds since 1970 if `is_dated`, and otherwise a count.

    Dates that are not `is_real` were made up to give the step. `kept` marks the rows to keep.
    """

    ticks: Ticks
    is_dated: bool = True
    is_real: bool = True
    zone: Any = None
    kept: Any = None
    remark: str = ""

    def times(self) -> Times:
        ticks = self.ticks if self.kept is None else self.ticks[self.kept]
        return read_times(ticks.view("M8[us]") if self.is_dated else ticks, zone=self.zone)


def unreadable(line: int, text: str, what: str = "a date") -> ValueError:
    fault = f": {text!r:.60} is not {what} like the others" if text else " has no date"
    return ValueError(
        f"Line {line}{fault}; correct it, or pass --date-order or --time. If the rows are evenly"
        " spaced and oldest first, --time none takes them as they stand."
    )


def month_ticks(years: Any, months: Any) -> Ticks:
    counted = np.asarray(12 * (years - 1970) + months - 1, np.int64)
    return counted.view("M8[M]").astype("M8[us]").view(np.int64)


def with_century(years: list[int]) -> list[int]:
    """Two-digit years are kept together, and the last of them falls between 1950 and 2049."""
    if not (short := sorted({year for year in years if year < 100})):
        return years
    last, _ = max(pairwise([*short, short[0] + 100]), key=lambda pair: pair[1] - pair[0])
    full = last + (2000 if last < _FIRST_OF_LAST_CENTURY else 1900)
    return [full - (last - year) % 100 if year < 100 else year for year in years]


def day_ticks(texts: list[str], lines: list[int], order: str | None, hourly: bool) -> Timeline:
    """For distinct days, in the order in which they first appear. Days of hours are adjacent."""
    for special in (_times_of_day, _counted_months, _spans_of_years, _days_without_year):
        if timeline := special(texts):
            return timeline
    is_doubtful = not order and any(shape_of(text)[0] in ("nnY", "nnn") for text in texts)
    orders = ["dmy", "mdy", "ymd"] if is_doubtful else [order or "dmy"]
    readings = {each: [read_day(text, each) for text in texts] for each in orders}
    ticks = {each: _ticks(days) for each, days in readings.items()}
    valid = [each for each in orders if (ticks[each] != NO_TIME).all()]
    if not valid:
        row = min((each == NO_TIME for each in ticks.values()), key=np.sum).argmax()
        raise unreadable(lines[row], texts[row])
    if any((ticks[each] != ticks[valid[0]]).any() for each in valid):
        ranks = {each: (*_faults(ticks[each], hourly), each == "ymd") for each in valid}
        valid.sort(key=ranks.__getitem__)
        if ranks[valid[0]] == ranks[valid[1]] and (ticks[valid[0]] != ticks[valid[1]]).any():
            raise ValueError(
                f"Line {lines[-1]}: in {texts[-1]!r} the day or the month could come first; "
                "pass --date-order dmy or mdy."
            )
    return _finest(ticks[valid[0]], [day.grain for day in readings[valid[0]] if day])


def _ticks(days: list[Day | None]) -> Ticks:
    years = iter(with_century([day.year for day in days if day]))
    ticks = np.full(len(days), NO_TIME)
    for i, day in enumerate(days):
        try:
            ticks[i] = day.number(next(years)) * DAY if day else NO_TIME
        except ValueError:
            continue
    return ticks


def _faults(ticks: Ticks, hourly: bool) -> tuple[bool, bool, bool]:
    """Whether a reading follows no calendar, has gaps, and goes to and fro."""
    steps = np.diff(ticks)
    is_shuffled = bool((steps < 0).any() and (steps > 0).any())
    if hourly and np.abs(steps).min(initial=7 * DAY) >= 7 * DAY:
        return True, True, is_shuffled
    try:
        return False, Grid(Timeline(np.unique(ticks)).times()).absent > 0, is_shuffled
    except Unplaceable:
        return True, True, is_shuffled


def _finest(ticks: Ticks, grains: list[Grain]) -> Timeline:
    """Of years, quarters and months in one column."""
    if len(counts := Counter(grains)) < 2:
        return Timeline(ticks)
    finest = max(counts, key=lambda grain: (counts[grain] > 2, grain))
    others = " and ".join(_STEPS.get(grain, "days") for grain in sorted(counts) if grain != finest)
    remark = f"the column of dates mixes steps; the finest is taken, and the {others} are left out"
    return Timeline(ticks, kept=np.array(grains) == finest, remark=remark)


def _times_of_day(texts: list[str]) -> Timeline | None:
    return Timeline(np.zeros(1, np.int64), is_real=False) if texts == [""] else None


def _counted_months(texts: list[str]) -> Timeline | None:
    """1-01 is the first month of the first year."""
    matches = list(filter(None, map(COUNTED_MONTH.fullmatch, texts)))
    if not texts or len(matches) < len(texts):
        return None
    years, months = np.array([match.groups() for match in matches], np.int64).T
    if len(set(months.tolist())) < len(set(years.tolist())) <= 12 and np.diff(years).all():
        years, months = months, years  # 01-05, 02-05, ...
    if years.max() < 100:
        years = np.array(with_century(years.tolist()))
    return Timeline(month_ticks(years, months), is_real=False)


def _spans_of_years(texts: list[str]) -> Timeline | None:
    """2019/20 is a year, which is named for its start."""
    spans = [(int(m[1]), int(m[2])) for m in map(_SPAN_OF_YEARS.fullmatch, texts) if m]
    if len(spans) < max(len(texts), 2) or any((end - start) % 100 != 1 for start, end in spans):
        return None
    return Timeline(np.array([start for start, _ in spans]), is_dated=False)


def _days_without_year(texts: list[str]) -> Timeline | None:
    """In 5-Jan, 6-Jan the numbers are days. In Jan-05, Feb-05 they are years."""
    if len(texts) < 2 or any(shape_of(text)[0] not in ("Mn", "nM") for text in texts):
        return None
    pairs = [(day.month, day.year) for day in map(read_day, texts) if day]
    same_month = sum(a[0] == b[0] for a, b in pairwise(pairs))
    if 2 * same_month < len(pairs) or len({month for month, _ in pairs}) == 1:
        return None
    # The year turns where the month steps back, or on if the rows run backwards.
    turns = np.cumsum([0] + [round((a[0] - b[0]) / 12) for a, b in pairwise(pairs)]).tolist()
    leap = next((turn for turn, pair in zip(turns, pairs, strict=True) if pair == (2, 29)), None)
    first = _ANY_YEAR + 1 if leap is None else _ANY_LEAP_YEAR - leap
    try:
        days = [dt.date(first + turn, *pair) for turn, pair in zip(turns, pairs, strict=True)]
    except ValueError:
        return None
    return Timeline(np.array(days, "M8[us]").view(np.int64), is_real=False)
