"""Aligning other columns with a series by date."""

from typing import Any

import numpy as np

from armaid._arguments import Array
from armaid._data.containers import RawSeries, ReadColumn, is_xarray, read_numbers, unpacked
from armaid._data.reindexing import RowOrder
from armaid._data.series import Series
from armaid._data.time.axis import TimeAxis
from armaid._data.time.daylight_saving import is_clock_change, on_wall
from armaid._data.time.forms import Times


def read_aligned(
    data: Any,
    axis: TimeAxis | None,
    name: str,
    rows: Times | RowOrder | None = None,
    read: ReadColumn = read_numbers,
) -> Series:
    """Regressors, with a column in each row of the values.

    If they have dates, they get a value for each time of `axis`, NaN where they have none. Without
    dates they go with the `rows` of the series, if they are as many. The result has the axis if it
    was aligned with it; otherwise its length is still to be checked.
    """
    if isinstance(data, Series):
        return data
    values, names, times, *_ = read_columns(data, name, read)
    count = values.shape[1]
    if isinstance(rows, Times) and axis is not None:
        times = own_or_borrowed_times(times, axis, rows, count)
    elif isinstance(rows, slice) or (isinstance(rows, np.ndarray) and len(rows) == count):
        values = np.ascontiguousarray(values[:, rows])
    if axis is None or times is None or not are_comparable(times, axis):
        return Series(values, names=names)
    return Series(aligned(values, times, axis, name), axis, names=names)


def read_columns(data: Any, name: str, read: ReadColumn = read_numbers) -> RawSeries:
    """One column or several, each in a row of the values, which may be a view of the data."""
    raw = unpacked(data, name, read)
    if raw.values.ndim not in (1, 2):
        raise ValueError(
            f"{name} has shape {raw.values.shape}; pass a row for each time, and a column for each"
            " regressor."
        )
    if raw.names is not None:  # those of an array, even a labelled one, are x1, x2 and so on
        return raw._replace(names=None) if is_xarray(data) else raw
    label = getattr(data, "name", None)
    values = np.atleast_2d(raw.values.T)
    return raw._replace(values=values, names=None if label in (None, "") else (label,))


def own_or_borrowed_times(
    own: Times | None, axis: TimeAxis, of_series: Times, count: int
) -> Times | None:
    """The times of `count` rows of regressors: their own if those serve, or else the series'."""
    if own is not None and are_comparable(own, axis):
        return own
    return of_series if len(of_series.ticks) == count else None


def are_comparable(times: Times, axis: TimeAxis) -> bool:
    """Whether both are numbers, both durations, or both dates of some kind."""
    kinds = {times.form.kind, axis.form.kind}
    return len(kinds) == 1 or kinds.isdisjoint(("number", "duration"))


def aligned(values: Array, times: Times, axis: TimeAxis, name: str) -> Array:
    """The value at each time of `axis`, or NaN. An hour that clocks repeat has the mean of two."""
    if axis.jumps_with_clock:  # two times may share a position
        given, wanted = axis.instants(times), axis.ticks()
        if (np.diff(wanted) != axis.step()).any():
            return _across_clock_change(values, times, axis, name)
    else:
        given, wanted = axis.positions(times), np.arange(axis.size, dtype=np.int64)
    order = np.argsort(given, kind="stable")
    first_row = np.searchsorted(given[order], wanted, "left")
    last_row = np.searchsorted(given[order], wanted, "right") - 1
    found = first_row <= last_row
    first = values[..., order[first_row[found]]]
    last = values[..., order[last_row[found]]]

    conflicts = np.atleast_2d((first < last) | (first > last)).any(axis=0)  # NaN is no conflict
    if conflicts.any():
        repeated = axis.ticks(np.flatnonzero(found)[conflicts])
        if times.form.zone or not axis.form.is_dated or not is_clock_change(repeated):
            raise ValueError(
                f"In {name} the timestamp {axis.form.shown(repeated[0])} occurs twice, with"
                " different values; keep one row."
            )
    result = np.full((*values.shape[:-1], axis.size), np.nan)
    result[..., found] = np.where(first == last, first, first / 2 + last / 2)
    return result


def _across_clock_change(values: Array, times: Times, axis: TimeAxis, name: str) -> Array:
    """Each instant gets its value, and those go on the wall clock as the series' own did."""
    first, last = axis.ticks([0, axis.size - 1])
    step = axis.step()
    instants = np.arange(first, last + step // 2, step, dtype=np.int64)
    rows = aligned(values, times, axis.listing(instants), name)
    slots = axis.calendar.slots(axis.on_clock(instants))
    positions = np.clip(slots - slots[0], 0, axis.size - 1)
    return np.apply_along_axis(on_wall, -1, rows, positions)
