"""The dates in the panel results of pickle format 1, as time axes."""

from typing import Any

import numpy as np

from armaid._data.time.axis import TimeAxis
from armaid._data.time.calendars import (
    EVERY_DAY,
    Calendar,
    CyclicCalendar,
    EvenCalendar,
    MonthlyCalendar,
)
from armaid._data.time.forms import NO_TIME, TimeForm
from armaid._data.time.panel_axes import Axes
from armaid._data.time.ticks import Times, read_times
from armaid._data.time.zones import DAY, Ticks, from_wall, zone_named

_PLAIN, _MONTHS, _MONTH_ENDS, _WEEKDAYS = range(4)


def axes_of_series(calendar: Any, offsets: Ticks, layout: tuple[Any, ...]) -> Axes:
    """`calendar` held each series' unit, its step in that unit, and its last time."""
    if calendar is None:
        return Axes.undated(len(offsets) - 1)
    units, steps, lasts = calendar
    times, local = _times(lasts, layout)
    keys = np.column_stack([units, steps, times.ticks, np.diff(offsets)])
    distinct, which = np.unique(keys, axis=0, return_inverse=True)
    axes: list[TimeAxis | None] = []
    for unit, step, last, size in distinct.tolist():
        if not size or last == NO_TIME:
            axes.append(None)
            continue
        rule = _calendar(unit, step, last)
        first = int(rule.slots(np.array([last]))[0]) + 1 - size
        axes.append(TimeAxis(rule, first, size, times.form, local, None))
    return Axes(tuple(axes), which.ravel(), times.form)


def axes_of_forecasts(table: Any, layout: tuple[Any, ...]) -> Axes:
    """`table` held a row of times for each series, or of the steps ahead."""
    count, h = table.shape
    if table.dtype.kind != "M" and (table == np.arange(1, h + 1)).all():
        return Axes.undated(count)
    times, local = _times(table.ravel(), layout)
    ticks = from_wall(times.ticks, times.form.zone) if local else times.ticks
    distinct, which = np.unique(ticks.reshape(count, h), axis=0, return_inverse=True)
    axes = tuple(TimeAxis(EvenCalendar(0, 1), 0, h, times.form, False, row) for row in distinct)
    return Axes(axes, which.ravel(), times.form)


def _times(values: Any, layout: tuple[Any, ...]) -> tuple[Times, bool]:
    """And whether they are of the wall clock. The layout named the zone held, and that given."""
    library, _, _, zones = layout
    if values.dtype.kind != "M":
        return Times(np.nan_to_num(values).astype(np.int64), TimeForm(library=library)), False
    ticks, form, _ = read_times(values, zone=zones and zone_named(zones[1]))
    return Times(ticks, form._with(library=library)), bool(zones) and zones[0] != "UTC"


def _calendar(unit: int, step: int, last: int) -> Calendar:
    if unit == _PLAIN:
        return EvenCalendar(last, step)
    if unit == _WEEKDAYS:
        return CyclicCalendar(DAY * np.arange(5) + last % DAY)
    day = np.datetime64(last // DAY, "D")
    month = day.astype("M8[M]")
    number = 31 if unit == _MONTH_ENDS else int((day - month).astype(int)) + 1
    rule = (number, "forward", 0, EVERY_DAY)
    return MonthlyCalendar(int(month.astype(int)), step, (rule,), last % DAY)
