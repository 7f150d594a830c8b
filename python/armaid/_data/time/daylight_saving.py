"""Daylight saving: an hour that comes twice, and the clock that a daily shape follows."""

import numpy as np

from armaid._arguments import Array
from armaid._data.time.axis import TimeAxis
from armaid._data.time.calendars import MONDAY, EvenCalendar
from armaid._data.time.zones import DAY, HOUR, WEEK, YEAR, Ticks, offsets

_CLEAR_SHAPE = 3  # the F ratio of the hours of the day
_AUTUMNS = (2, 3, 4, 9, 10, 11)


def is_clock_change(repeated: Ticks) -> bool:
    """Whether times without a zone, each of which came twice, are those of clocks going back.

    That happens for an hour, in the small hours of a Sunday, once in an autumn.
    """
    since_saturday_night = (repeated - MONDAY + DAY + HOUR) % WEEK
    months = repeated.view("M8[us]").astype("M8[M]").view(np.int64) % 12 + 1
    starts = np.flatnonzero(np.diff(repeated, prepend=repeated[0] - YEAR) > YEAR // 2)
    lengths = np.maximum.reduceat(repeated, starts) - repeated[starts]
    at_night = (since_saturday_night <= 5 * HOUR).all() and np.isin(months, _AUTUMNS).all()
    return bool(at_night and (lengths < HOUR).all())


def may_follow_wall(axis: TimeAxis) -> bool:
    """Whether the axis is of hours or less in universal time, in a zone whose clock changes."""
    calendar, zone = axis.calendar, axis.form.zone
    if not (zone and axis.form.is_dated and isinstance(calendar, EvenCalendar)):
        return False
    if axis.local or HOUR % calendar.step or axis.size < 2 * DAY // calendar.step:
        return False
    oldest, newest = axis.ticks([0, axis.size - 1])
    shifts = offsets(np.arange(oldest, newest + YEAR, 4 * WEEK), zone)
    return bool(np.ptp(shifts) and not ((shifts - shifts[0]) % calendar.step).any())


def wall_axis(axis: TimeAxis) -> tuple[TimeAxis, Ticks]:
    """The same stretch on the wall clock, and the position there of each position here."""
    assert isinstance(axis.calendar, EvenCalendar)
    instants, local = axis.ticks(), axis._with(local=True, listed=None)
    wall = local.on_clock(instants)
    calendar = EvenCalendar(int(wall.min()), axis.calendar.step)
    positions = calendar.slots(wall)
    local = local._with(calendar=calendar, first=0, size=int(positions.max()) + 1)
    if (np.diff(positions) != 1).any() or local.ticks(0)[0] != instants[0]:
        listed = local.ticks()
        np.maximum.at(listed, positions, instants)
        local = local._with(listed=listed)
    return local, positions


def follows_wall(values: Array, positions: Ticks, step: int) -> bool:
    """Whether a series has a daily shape, which the wall clock fits at least as well."""
    with np.errstate(all="ignore"):
        changes = np.diff(values.astype(np.float64))
        known, daily = np.isfinite(changes), DAY // step
        changes = changes[known]
        if len(changes) <= daily:
            return False
        changes -= changes.mean()
        local = _explained(changes, positions[1:][known] % daily)
        universal = _explained(changes, (np.flatnonzero(known) + 1) % daily)
        unexplained = (changes @ changes - local) / (len(changes) - daily)
        return bool(local >= universal * (1 - 1e-9) and local / daily > _CLEAR_SHAPE * unexplained)


def _explained(values: Array, groups: Ticks) -> float:
    return float((np.bincount(groups, values) ** 2 / np.maximum(np.bincount(groups), 1)).sum())


def on_wall(values: Array, positions: Ticks) -> Array:
    """An hour that came twice has the mean of the two, and one that was skipped is interpolated."""
    known, size = ~np.isnan(values), int(positions.max()) + 1
    with np.errstate(invalid="ignore"):
        sums = np.bincount(positions[known], values[known], size)
        laid = sums / np.bincount(positions[known], minlength=size)
    passed = np.bincount(positions) > 0
    laid[~passed] = np.interp(np.flatnonzero(~passed), np.flatnonzero(passed), laid[passed])
    return laid.astype(values.dtype)
