"""What only a whole column of dates can show: the order of day and month, and the century."""

import datetime as dt
import re
from collections import Counter
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from armaid._data.time.date_fields import invalid_rows, month_start, ticks_of_fields
from armaid._data.time.forms import NO_TIME
from armaid._data.time.frequency import infer_frequency
from armaid._data.time.written.dates import (
    AMBIGUOUS_SHAPES,
    COUNTED_MONTH,
    Day,
    Resolution,
    parse_clock,
    parse_day,
    shape_of,
    split_day_and_clock,
)
from armaid._data.time.written.timeline import Timeline
from armaid._data.time.zones import MINUTE, WEEK, Ticks
from armaid._errors import AmbiguousDateError, TimestampError, UnreadableDateError

_SPAN_OF_YEARS = re.compile(r"(\d{4}) ?[-/–] ?(\d{4}|\d\d)")
_RESOLUTION_NAMES = {
    Resolution.YEAR: "years",
    Resolution.HALF_YEAR: "half years",
    Resolution.QUARTER: "quarters",
    Resolution.FINER: "days",
}
_MOST_STRAY_DATES = 2  # so few of a finer resolution do not displace the rest
_CENTURY_PIVOT = 50  # 49 is 2049, and 50 is 1950
# Stand-ins for a year that is not written. The common one has no leap year on either side.
_COMMON_YEAR = 2002
_LEAP_YEAR = 2000


class _Drawbacks(NamedTuple):
    """What speaks against an order of day and month, gravest first."""

    is_irregular: bool
    has_gaps: bool
    is_shuffled: bool
    is_year_first: bool


def with_century(years: list[int]) -> list[int]:
    """Two-digit years are kept together, and the last of them falls between 1950 and 2049."""
    short = sorted({year for year in years if year < 100})
    if not short:
        return years
    # On a circle of a hundred years, they end where the widest gap begins.
    gaps = np.diff(short, append=short[0] + 100)
    last = short[gaps.argmax()]
    last_in_full = last + (2000 if last < _CENTURY_PIVOT else 1900)
    return [last_in_full - (last - year) % 100 if year < 100 else year for year in years]


def timeline_of_texts(texts: list[str]) -> Timeline:
    """For dates of one resolution that name their years, with or without times of day."""
    halves = [split_day_and_clock(text) for text in texts]
    clocks = []
    for position, (_, text) in enumerate(halves):
        clock = parse_clock(text)
        if clock is None:
            raise UnreadableDateError(position)
        clocks.append(clock)
    code_of_day: dict[str, int] = {}
    codes = [code_of_day.setdefault(day, len(code_of_day)) for day, _ in halves]
    try:
        days = timeline_of_days(list(code_of_day), None, has_hours=len(code_of_day) < len(texts))
    except UnreadableDateError as error:
        raise UnreadableDateError(codes.index(error.position)) from None
    if not days.is_real or days.kept is not None:
        raise UnreadableDateError(0)
    times_of_day = np.array([clock.time for clock in clocks], np.int64)
    timeline = days._replace(ticks=days.ticks[codes] + times_of_day)
    if all(clock.offset is None for clock in clocks):
        return timeline
    return timeline.in_utc(np.array([(clock.offset or 0) // MINUTE for clock in clocks]))


def timeline_of_days(texts: list[str], order: str | None, has_hours: bool) -> Timeline:
    """For the distinct days of a column, as they first appear. Raises `UnreadableDateError`."""
    if texts == [""]:  # the column holds only times of day
        return Timeline(np.zeros(1, np.int64), is_real=False)
    timeline = _counted_months(texts) or _spans_of_years(texts) or _days_without_year(texts)
    if timeline:
        return timeline
    if order:
        orders = [order]
    elif any(shape_of(text) in AMBIGUOUS_SHAPES for text in texts):
        orders = ["dmy", "mdy", "ymd"]
    else:
        orders = ["dmy"]
    days: dict[str, list[Day | None]] = {each: [] for each in orders}
    for text, each in product(texts, orders):  # text by text, while its shape is in the cache
        days[each].append(parse_day(text, each))
    ticks = {each: _ticks_of_days(days[each]) for each in orders}
    valid = {each: ticks[each] for each in orders if (ticks[each] != NO_TIME).all()}
    if not valid:
        fewest_faults = min((ticks[each] == NO_TIME for each in orders), key=np.sum)
        raise UnreadableDateError(int(fewest_faults.argmax()))
    best = _best_order(valid, has_hours)
    if best is None:
        raise AmbiguousDateError(len(texts) - 1)
    return _at_finest_resolution(ticks[best], [day.resolution for day in days[best] if day])


def _ticks_of_days(days: list[Day | None]) -> Ticks:
    """NO_TIME for those that were not read, or that the calendar lacks."""
    known = [day for day in days if day]
    fields = {
        "year": np.array(with_century([day.year for day in known]), np.int64),
        "month": np.array([day.month for day in known], np.int64),
        "day": np.array([day.day for day in known], np.int64),
    }
    known_ticks = np.where(invalid_rows(fields), NO_TIME, ticks_of_fields(fields))
    weekly = [i for i, day in enumerate(known) if day.week is not None]
    weeks = np.array([known[i].week for i in weekly], np.int64)
    known_ticks[weekly] = ticks_of_fields({"year": fields["year"][weekly], "week": weeks})
    ticks = np.full(len(days), NO_TIME)
    ticks[[day is not None for day in days]] = known_ticks
    return ticks


def _best_order(ticks: dict[str, Ticks], has_hours: bool) -> str | None:
    """From the ticks that each order gives. None if two are as good, and differ."""
    first, *others = ticks
    if all(np.array_equal(ticks[first], ticks[other]) for other in others):
        return first
    drawbacks = {order: _drawbacks(order, ticks[order], has_hours) for order in ticks}
    best, second, *_ = sorted(ticks, key=drawbacks.__getitem__)
    is_tie = drawbacks[best] == drawbacks[second]
    return None if is_tie and not np.array_equal(ticks[best], ticks[second]) else best


def _drawbacks(order: str, ticks: Ticks, has_hours: bool) -> _Drawbacks:
    steps = np.diff(ticks)
    worst = _Drawbacks(
        is_irregular=True,
        has_gaps=True,
        is_shuffled=bool((steps < 0).any() and (steps > 0).any()),
        is_year_first=order == "ymd",
    )
    if has_hours and (np.abs(steps) >= WEEK).all():  # hourly data are of days in a row
        return worst
    try:
        frequency = infer_frequency(Timeline(np.unique(ticks)).times())
    except TimestampError:
        return worst
    return worst._replace(is_irregular=False, has_gaps=frequency.positions is not None)


def _at_finest_resolution(ticks: Ticks, resolutions: list[Resolution]) -> Timeline:
    """One column may hold years, quarters and months."""
    counts = Counter(resolutions)
    if len(counts) < 2:
        return Timeline(ticks)
    finest = max(counts, key=lambda each: (counts[each] > _MOST_STRAY_DATES, each))
    others = " and ".join(_RESOLUTION_NAMES[each] for each in sorted(counts) if each != finest)
    remark = f"the column of dates mixes steps; the finest is taken, and the {others} are left out"
    return Timeline(ticks, kept=np.array(resolutions) == finest, remark=remark)


def _counted_months(texts: list[str]) -> Timeline | None:
    """1-01, 1-02 and so on."""
    matches = [match for match in map(COUNTED_MONTH.fullmatch, texts) if match]
    if not texts or len(matches) < len(texts):
        return None
    years, months = np.array([match.groups() for match in matches], np.int64).T
    first_varies_more = len(np.unique(months)) < len(np.unique(years)) <= 12
    if first_varies_more and np.diff(years).all():
        years, months = months, years  # 01-05, 02-05, ...
    if years.max() < 100:
        years = np.array(with_century(years.tolist()))
    return Timeline(month_start(years, months), is_real=False)


def _spans_of_years(texts: list[str]) -> Timeline | None:
    """2019/20 is a year, which is named for its start."""
    matches = [match for match in map(_SPAN_OF_YEARS.fullmatch, texts) if match]
    if len(texts) < 2 or len(matches) < len(texts):
        return None
    starts, ends = np.array([match.groups() for match in matches], np.int64).T
    return Timeline(starts, is_dated=False) if ((ends - starts) % 100 == 1).all() else None


def _days_without_year(texts: list[str]) -> Timeline | None:
    """In 5-Jan, 6-Jan the numbers are days. In Jan-05, Feb-05 they are years."""
    if len(texts) < 2 or any(shape_of(text) not in ("Mn", "nM") for text in texts):
        return None
    parsed = [day for day in map(parse_day, texts) if day]
    months = [day.month for day in parsed]
    days = [day.year for day in parsed]  # alone, the number is read as a year
    repeats = sum(before == after for before, after in pairwise(months))
    if repeats < len(months) / 2 or len(set(months)) == 1:
        return None
    # The year turns where the month jumps back, or turns back if the rows run backwards.
    turns = [round((before - after) / 12) for before, after in pairwise(months)]
    years_on = np.cumsum([0, *turns]).tolist()
    dates = list(zip(years_on, months, days, strict=True))
    leap_years = [year for year, month, day in dates if (month, day) == (2, 29)]
    first_year = _LEAP_YEAR - leap_years[0] if leap_years else _COMMON_YEAR
    try:
        made_up = [dt.date(first_year + year, month, day) for year, month, day in dates]
    except ValueError:
        return None
    return Timeline(np.array(made_up, "M8[us]").view(np.int64), is_real=False)
