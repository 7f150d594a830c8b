"""Times that are written as one number: 20240131, 2024.08, a spreadsheet's serial, Unix time."""

import numpy as np

from armaid._arguments import Array
from armaid._data.time.date_fields import month_start, ticks_of_digits
from armaid._data.time.written.timeline import Timeline
from armaid._data.time.zones import DAY, SECOND, Ticks

# Past this, a float cannot tell whole numbers apart.
LARGEST_TIME = 2**53
# A bare number is taken for a year only within these.
YEARS = range(1000, 2300)
# And within these if nothing, such as a name, says that it is a time.
UNNAMED_YEARS = range(1500, 2200)
# By the count of digits. Eight are seldom anything but a date; ten may well be Unix time.
_YEARS_OF_DIGITS = {
    6: range(1800, 2300),
    8: range(1000, 3000),
    10: range(1800, 2300),
    12: range(1800, 2300),
}
_SERIAL_EPOCH = -25_569 * DAY  # spreadsheets count days from 30 December 1899
_SERIAL_DAYS = (10_000, 100_000)  # 1927 to 2173
UNIX_SECONDS = (10**8, 5 * 10**9)  # 1973 to 2128
_MILLISECOND = SECOND // 1000
# Decimal years are rounded when they are written. These tolerances are in steps.
_STEP_TOLERANCE = 0.1
_MONTH_SCATTER = 0.25
_DAY_SCATTER = 0.5
_YEAR_SCATTER = 0.02


def are_years(values: Array) -> bool:
    return bool(values.min() >= YEARS.start and values.max() < YEARS.stop)


def rise_evenly(steps: Array) -> bool:
    """But for rounding."""
    return not len(steps) or bool(np.ptp(steps) < steps.min() / 2)


def timeline_of_numbers(values: Array, is_named_date: bool) -> Timeline:
    """Years and row numbers stay as they are; other numbers may stand for dates."""
    whole = values.astype(np.int64)
    is_whole = bool((whole == values).all())
    ticks = _digits(whole) if is_whole else _months_with_point(values)
    if ticks is None:
        ticks = _counted_from_epoch(values, is_named_date)
    if ticks is None and not is_whole and are_years(values):
        if _are_whole_years_apart(values):
            return Timeline(np.floor(values + _STEP_TOLERANCE).astype(np.int64), is_dated=False)
        ticks = _decimal_years(values)
    if ticks is not None:
        return Timeline(ticks)
    if is_whole:
        return Timeline(whole, is_dated=False)
    ranks = values.argsort(kind="stable").argsort()
    is_even = rise_evenly(np.diff(np.unique(values)))
    remark = "" if is_even else "the times are not evenly spaced, and only put the rows in order"
    return Timeline(ranks, is_dated=False, is_real=False, remark=remark)


def _digits(numbers: Ticks) -> Ticks | None:
    """202401, 20240131, 2024013123 or 202401312359."""
    digits = len(str(numbers.max()))
    if digits not in _YEARS_OF_DIGITS:
        return None
    return ticks_of_digits(numbers, digits, _YEARS_OF_DIGITS[digits])


def _months_with_point(values: Array) -> Ticks | None:
    """2024.01 to 2024.12, or 01.2024 to 12.2024."""
    whole = np.floor(values)
    for is_year_first in (True, False):
        decimals = (values - whole) * (100 if is_year_first else 10_000)
        rounded = decimals.round()
        years, months = (whole, rounded) if is_year_first else (rounded, whole)
        if not (are_years(years) and months.min() >= 1 and months.max() <= 12):
            continue
        if np.ptp(years) < len(values) and np.allclose(decimals, rounded, rtol=0, atol=1e-4):
            return month_start(years, months) if np.ptp(months) > 0 else None
    return None


def _counted_from_epoch(values: Array, is_named_date: bool) -> Ticks | None:
    """A spreadsheet's serial days, to the second; or Unix time, to the millisecond."""
    least, most = values.min(), values.max()
    earliest, latest = _SERIAL_DAYS
    if is_named_date and earliest < least and most < latest:
        return _SERIAL_EPOCH + np.round(values * (DAY // SECOND)).astype(np.int64) * SECOND
    earliest, latest = UNIX_SECONDS
    # pandas writes dates in JSON as milliseconds, which before 1970 are negative.
    are_milliseconds = latest < max(-least, most) < 1000 * latest and not (values % 1000).any()
    if is_named_date and are_milliseconds:
        return values.astype(np.int64) * _MILLISECOND
    for per_second in (1, 1000, 1_000_000):
        if earliest * per_second < least and most < latest * per_second:
            return np.round(values * (1000 / per_second)).astype(np.int64) * _MILLISECOND
    return None


def _are_whole_years_apart(values: Array) -> bool:
    """As 1950.5 and 1951.5 are, which name the middles of years."""
    fractions = values - np.floor(values + _STEP_TOLERANCE)
    return bool(np.ptp(fractions) < _YEAR_SCATTER and np.ptp(values) > 1 - _YEAR_SCATTER)


def _decimal_years(values: Array) -> Ticks | None:
    """Months, quarters, halves or days, given by their starts or their middles."""
    distinct = np.unique(values)
    usual_step = float(np.median(np.diff(distinct))) if len(distinct) > 1 else 1
    for per_year in (12, 4, 2):
        if abs(usual_step * per_year - 1) < _STEP_TOLERANCE:
            steps = values * per_year
            whole_steps = np.floor(steps + _STEP_TOLERANCE)
            if np.ptp(steps - whole_steps) >= _MONTH_SCATTER:
                return None
            return month_start(0, whole_steps * (12 // per_year) + 1)
    if abs(usual_step * 365 - 1) > _STEP_TOLERANCE:
        return None
    years = np.floor(values)
    year_start = month_start(years, 1)
    days = (values % 1) * ((month_start(years + 1, 1) - year_start) // DAY)
    whole_days = np.floor(days + _DAY_SCATTER / 2)
    if np.ptp(days - whole_days) >= _DAY_SCATTER:
        return None
    return year_start + whole_days.astype(np.int64) * DAY
