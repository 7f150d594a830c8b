"""Timestamps: their step, the period that it implies, their holes, and the ones to come."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from armaid._arguments import warn

Integers = NDArray[np.int64]

PLAIN, MONTHS, MONTH_ENDS, WEEKDAYS = range(4)
_DAY = 86_400_000_000  # microseconds
_PERIODS = {7 * _DAY: 52, _DAY: 7}


class Calendar(NamedTuple):
    """For each series, a step in ticks of its own unit."""

    unit: Integers
    step: Integers
    last: Any  # timestamp


def _each(reduce: Any, values: Any, offsets: Integers) -> Any:
    return reduce.reduceat(values, offsets[:-1])


def _gaps(ticks: Integers, offsets: Integers) -> Integers:
    """From the tick before, and 0 at the first of each series."""
    gaps = np.diff(ticks, prepend=0)
    gaps[offsets[:-1]] = 0
    return gaps


def _least_gap(ticks: Integers, offsets: Integers) -> Integers:
    gaps, none = _gaps(ticks, offsets), np.iinfo(np.int64).max
    least = _each(np.minimum, np.where(gaps > 0, gaps, none), offsets)
    return np.where(least == none, 1, least)


def _ticks(times: Any, offsets: Integers) -> tuple[Integers, Integers]:
    """Each series' unit, and each timestamp counted in it."""
    sizes = np.diff(offsets)
    unit, ticks = np.full(len(sizes), PLAIN), times.astype(np.int64)
    if times.dtype.kind != "M":
        return unit, ticks
    least, days = _least_gap(ticks, offsets), times.astype("M8[D]")
    if (sparse := least >= 26 * _DAY).any():
        months = days.astype("M8[M]")
        day = (days - months).astype(np.int64)  # business months wander by up to three days
        earliest, latest = _each(np.minimum, day, offsets), _each(np.maximum, day, offsets)
        unit[sparse & ((latest - earliest <= 3) | (earliest >= 25))] = MONTHS
        unit[sparse & _each(np.logical_and, (days + 1).astype("M8[M]") != months, offsets)] = (
            MONTH_ENDS
        )
        ticks = np.where(np.repeat(unit != PLAIN, sizes), months.astype(np.int64), ticks)
    if (daily := least == _DAY).any():
        weekdays = daily & _each(np.logical_and, np.is_busday(days), offsets) & (sizes > 5)
        unit[weekdays] = WEEKDAYS
        chosen = np.repeat(weekdays, sizes)
        weeks, day = np.divmod(days[chosen].astype(np.int64) + 3, 7)  # 1970 began on a Thursday
        ticks[chosen] = 5 * weeks + day
    return unit, ticks


def as_times(values: Any, name: str) -> Any:
    """Microsecond timestamps, or whole numbers; NaT or NaN where there is none."""
    array = np.asarray(values)
    if array.dtype.kind in "iu" or (array.dtype.kind == "f" and not np.nansum(array % 1)):
        return array
    try:
        if array.dtype.kind in "MOUS":
            return array.astype("M8[us]")
    except (TypeError, ValueError):
        pass
    raise TypeError(
        f"{name} holds values such as {array[0]!r}; convert it to dates or whole numbers."
    )


def is_daily(wall: Any) -> bool:
    """Whether all fall at one time of day. Such are evenly spaced on the wall clock, not in UTC."""
    known = wall[~np.isnat(wall)]
    return len(np.unique(known - known.astype("M8[D]"))) <= 1


def place(
    times: Any, offsets: Integers
) -> tuple[Calendar, Integers, dict[int, str], dict[int, str]]:
    """Lay sorted, non-empty series on their grids.

    Returns the calendar, each value's position in its series, the series whose timestamps are
    unusable, and those that only have holes, each with its complaint.
    """
    absent = np.isnan(times)
    times = np.where(absent, np.zeros((), times.dtype), times)
    unit, ticks = _ticks(times, offsets)
    sizes, step, gaps = np.diff(offsets), _least_gap(ticks, offsets), _gaps(ticks, offsets)
    steps, later = np.repeat(step, sizes), np.ones(len(times), bool)
    later[offsets[:-1]] = False
    positions = (ticks - np.repeat(ticks[offsets[:-1]], sizes)) // steps

    def first_of_each(flags: Any, complaint: str) -> dict[int, str]:
        rows = np.flatnonzero(flags)
        series, first = np.unique(np.searchsorted(offsets, rows, "right") - 1, return_index=True)
        return {
            int(i): complaint.format(shown(times[row - 1]), shown(times[row]))
            for i, row in zip(series, rows[first], strict=True)
        }

    mostly_holes = np.repeat(positions[offsets[1:] - 1] >= 4 * sizes, sizes)
    unusable = (
        first_of_each(
            (gaps % steps != 0) | (mostly_holes & (gaps > steps)),
            "the timestamps are not evenly spaced between {} and {}",
        )
        | first_of_each(later & (gaps == 0), "the timestamp {1} occurs twice")
        | first_of_each(absent, "a row has no timestamp")
    )
    holes = first_of_each(gaps > steps, "timestamps are missing between {} and {}")
    return Calendar(unit, step, times[offsets[1:] - 1]), positions, unusable, holes


def shown(time: Any) -> str:
    return str(np.datetime_as_string(time, "auto")) if time.dtype.kind == "M" else str(int(time))


def periods(calendar: Calendar) -> Integers:
    """The season that each step implies: 1 for none, and 0 where the data must tell."""

    def period(unit: int, step: int) -> int:
        if unit != PLAIN:
            return 5 if unit == WEEKDAYS else 12 // step if 12 % step == 0 else 1
        cycle = next(
            (c for c in (_DAY, _DAY // 24, _DAY // 1440) if c % step == 0 and 1 < c // step <= 288),
            0,
        )
        return _PERIODS.get(step, cycle // step)

    if calendar.last.dtype.kind != "M":
        return np.zeros(len(calendar.step), np.int64)
    kinds, inverse = np.unique(np.column_stack(calendar[:2]), axis=0, return_inverse=True)
    return np.array([period(*kind) for kind in kinds.tolist()], np.int64)[inverse.ravel()]


def following(calendar: Calendar, ahead: Integers) -> Any:
    """The timestamps `ahead[i, j]` steps after the last of series i."""
    unit, step, last = (np.broadcast_to(part[:, None], ahead.shape) for part in calendar)
    if last.dtype.kind != "M":
        return last.astype(np.int64) + step * ahead
    times, days = last + (step * ahead).astype("m8[us]"), last.astype("M8[D]")
    moved = days.copy()
    at = unit == WEEKDAYS
    moved[at] = np.busday_offset(days[at], ahead[at], roll="backward")
    at = (unit == MONTHS) | (unit == MONTH_ENDS)
    month = days[at].astype("M8[M]")
    target = month + (step * ahead)[at]
    end = (target + 1).astype("M8[D]") - 1
    moved[at] = np.where(unit[at] == MONTH_ENDS, end, np.minimum(end, target + (days[at] - month)))
    return np.where(unit == PLAIN, times, moved + (last - days))


def index_times(data: Any) -> Any:
    """The timestamps of a pandas object with a date index, or None."""
    index: Any = getattr(data, "index", None)
    if type(index).__name__ == "PeriodIndex":
        index = index.to_timestamp()
    if type(index).__name__ != "DatetimeIndex":
        return None
    wall = index.tz_localize(None).to_numpy("M8[us]")
    return wall if index.tz is None or is_daily(wall) else index.tz_convert(None).to_numpy("M8[us]")


def period_of_index(data: Any) -> int | None:
    if (times := index_times(data)) is None or len(times) < 2:
        return None
    if (np.diff(times) < np.timedelta64(0)).any():
        raise ValueError("x has a date index that is not in order; pass x.sort_index().")
    calendar, _, unusable, holes = place(times, np.array([0, len(times)]))
    if complaint := (holes | unusable).get(0):
        warn(
            f"In the index of x {complaint}, yet its values are taken as evenly spaced. To keep the"
            ' gaps, reindex it and pass missing="skip".'
        )
        return None
    return int(periods(calendar)[0]) or None
