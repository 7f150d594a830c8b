"""Times that are written as numbers, in one column or in several."""

from typing import Any

import numpy as np

from armaid._arguments import Array
from armaid._cli.reader.columns.text_dates import Timeline, month_ticks
from armaid._data.time.zones import DAY, HOUR, SECOND, WEEK, Ticks

_EXCEL_EPOCH = -25_569 * DAY
_PART_TICKS = {"day": DAY, "hour": HOUR, "minute": 60 * SECOND, "clock": 1}
_DAILY_INTERVALS = (24, 48, 96, 288)
_MONDAY = 4 * DAY  # of 1970


def is_decimal_year(values: Array) -> bool:
    return bool(1000 <= values.min() <= values.max() < 2300 and (values % 1).any())


def numbered_times(values: Array, is_named_date: bool) -> Timeline:
    """Years and row numbers stay as they are; other numbers may spell or count dates."""
    whole, least, most = values.astype(np.int64), values.min(), values.max()
    is_whole = bool((whole == values).all())
    if (ticks := _digits(whole) if is_whole else _months_with_point(values)) is not None:
        return Timeline(ticks)
    if is_named_date and 10_000 < least <= most < 100_000:
        return Timeline(_EXCEL_EPOCH + np.round(values * 86_400).astype(np.int64) * SECOND)
    for per_second in (1, 1000):
        if 1e8 * per_second < least <= most < 5e9 * per_second:
            return Timeline(np.round(values * (1000 / per_second)).astype(np.int64) * 1000)
    if is_whole:
        return Timeline(whole, is_dated=False)
    if is_decimal_year(values) and (ticks := _decimal_years(values)) is not None:
        return Timeline(ticks)
    return Timeline(values.argsort(kind="stable").argsort(), is_dated=False, is_real=False)


def _digits(numbers: Ticks) -> Ticks | None:
    """202401, 20240131, 2024013123 or 202401312359."""
    names = ["month", "day", "hour", "minute"][: (len(str(numbers.max())) - 4) // 2]
    parts = {}
    for name in reversed(names):
        numbers, parts[name] = np.divmod(numbers, 100)
    earliest = 1000 if len(names) == 2 else 1800
    if not names or numbers.min() < earliest or numbers.max() > (2999 if len(names) == 2 else 2299):
        return None
    parts["year"] = numbers
    return None if faulty_parts(parts).any() else ticks_of_parts(parts)


def _months_with_point(values: Array) -> Ticks | None:
    """2024.01 to 2024.12, or 01.2024 to 12.2024."""
    whole = np.floor(values)
    for scale in (100, 10_000):
        fraction = (values - whole) * scale
        years, months = (whole, fraction.round()) if scale == 100 else (fraction.round(), whole)
        fits = (
            years.min() >= 1000 and years.max() < 2300 and 1 <= months.min() <= months.max() <= 12
        )
        if (
            fits
            and np.ptp(years) < len(values)
            and np.allclose(fraction, fraction.round(), 0, 1e-4)
        ):
            return month_ticks(years, months) if np.ptp(months) else None
    return None


def _decimal_years(values: Array) -> Ticks | None:
    """Months, quarters, halves or days, given by their starts or their middles."""
    distinct = np.unique(values)
    usual = float(np.median(np.diff(distinct))) if len(distinct) > 1 else 1
    for steps in (12, 4, 2):
        if abs(usual * steps - 1) < 0.1:
            counts = np.floor(values * steps + 0.1)
            within = values * steps - counts
            is_even = np.ptp(within) < 0.25
            return month_ticks(0, counts * (12 // steps) + 1) if is_even else None
    if abs(usual * 365 - 1) > 0.1:
        return None
    start, end = month_ticks(np.floor(values), 1), month_ticks(np.floor(values), 13)
    days = (values % 1) * ((end - start) // DAY)
    counts = np.floor(days + 0.25)
    return start + counts.astype(np.int64) * DAY if np.ptp(days - counts) < 0.5 else None


def without_extras(timeline: Timeline, parts: dict[str, Ticks]) -> Timeline:
    """Leaves out what lies past the end of its year or day, and turns intervals into a clock."""
    most = parts["interval"].max() if "interval" in parts else 0
    daily = min(_DAILY_INTERVALS, key=lambda count: abs(count - most))
    extras = {
        "month": (12, "a 13th month is taken to sum up its year"),
        "quarter": (4, "a fifth quarter is taken to sum up its year"),
        "hour": (24, "a 25th hour is taken to come from a change of the clock"),
        "interval": (
            daily,
            f"an interval past {daily} is taken to come from a change of the clock",
        ),
    }
    for part in parts.keys() & extras.keys():
        last, remark = extras[part]
        if (is_extra := (parts[part] > last) & (parts[part] <= last + -(-last // 24))).any():
            timeline = timeline._replace(kept=~is_extra, remark=f"{remark}, and is left out")
            parts[part][is_extra] = 1
    if most:
        parts["clock"] = (parts.pop("interval") - 1) * (DAY // daily)
    return timeline


def ticks_of_parts(parts: dict[str, Ticks]) -> Ticks:
    """From the ticks of a "date" or from a "year", and whatever finer parts there are."""
    if "date" in parts:
        ticks = parts["date"]
    else:
        month = 3 * parts["quarter"] - 2 if "quarter" in parts else parts.get("month", 1)
        ticks = month_ticks(parts["year"], month) - DAY * ("day" in parts)
    if "week" in parts:  # as in ISO 8601, the first holds the 4th of January
        fourth = ticks + 3 * DAY
        ticks = fourth - (fourth - _MONDAY) % WEEK + (parts["week"] - 1) * WEEK
    for name in parts.keys() & _PART_TICKS.keys():
        ticks = ticks + parts[name] * _PART_TICKS[name]
    return ticks


def faulty_parts(parts: dict[str, Ticks]) -> Any:
    """The rows whose parts make no date."""
    ranges: dict[str, tuple[int, Any]] = {"year": (1, 9999), "month": (1, 12), "quarter": (1, 4)}
    ranges |= {"week": (1, 53), "day": (1, 366), "hour": (0, 24), "minute": (0, 59)}
    if "day" in parts and "month" in parts:
        start, end = (month_ticks(parts["year"], parts["month"] + i) for i in range(2))
        ranges["day"] = 1, (end - start) // DAY
    faulty = np.zeros(len(next(iter(parts.values()))), bool)
    for name in parts.keys() & ranges.keys():
        faulty |= (parts[name] < ranges[name][0]) | (parts[name] > ranges[name][1])
    return faulty
