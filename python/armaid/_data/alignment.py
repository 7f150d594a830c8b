"""Matching other data to a series by date: its regressors, and the values that follow it."""

from typing import Any

import numpy as np

from armaid._arguments import Array, warn
from armaid._data.containers import RawSeries, unpacked
from armaid._data.reindexing import Order, in_order
from armaid._data.series import Series, as_chunk, raw_chunk
from armaid._data.time.axis import NOWHERE, TimeAxis
from armaid._data.time.daylight_saving import is_clock_change, on_wall
from armaid._data.time.frequency import SPARSEST
from armaid._data.time.ticks import Times
from armaid._data.time.zones import Ticks


def read_aligned(
    data: Any, axis: TimeAxis | None, name: str, rows: Times | Order | None = None
) -> Series:
    """Regressors, with a column in each row of the values.

    If they have dates, they get a value for each time of `axis`, NaN where they have none. Without
    dates they go with the `rows` of the series, if they are as many. The result has the axis if it
    was matched to it; otherwise its length is still to be checked.
    """
    if isinstance(data, Series):
        return data
    held = read_columns(data, name)
    values, times = held.values, held.times
    if isinstance(rows, Times) and axis is not None:
        times = own_or_borrowed(times, axis, rows, values.shape[1])
    elif isinstance(rows, slice) or (isinstance(rows, np.ndarray) and len(rows) == values.shape[1]):
        values = np.ascontiguousarray(values[:, rows])
    if axis is None or times is None or not _comparable(times, axis):
        return Series(values, names=held.names)
    return Series(aligned(values, times, axis, name), axis, names=held.names)


def read_columns(data: Any, name: str) -> RawSeries:
    """One column or several, each in a row of the values."""
    held = unpacked(data, name)
    if held.values.ndim not in (1, 2):
        raise ValueError(
            f"{name} has shape {held.values.shape}; pass a row for each time, and a column for each"
            " regressor."
        )
    if held.names is not None:
        return held
    label = getattr(data, "name", None)
    values = np.ascontiguousarray(np.atleast_2d(held.values.T))
    return held._replace(values=values, names=None if label in (None, "") else (label,))


def own_or_borrowed(times: Times | None, axis: TimeAxis, rows: Times, count: int) -> Times | None:
    """The times of `count` rows of regressors: their own if those serve, or else the series'."""
    if times is not None and _comparable(times, axis):
        return times
    return rows if len(rows.ticks) == count else None


def aligned(values: Array, times: Times, axis: TimeAxis, name: str) -> Array:
    if axis.jumps_with_clock:  # two times may share a position
        keys, wanted = axis.instants(times), axis.ticks()
    else:
        keys, wanted = axis.positions(times), np.arange(axis.size)
    order = np.argsort(keys, kind="stable")
    first = np.searchsorted(keys[order], wanted, "left")
    last = np.searchsorted(keys[order], wanted, "right") - 1
    found = first <= last
    one, other = values[..., order[first[found]]], values[..., order[last[found]]]
    if (differ := np.atleast_2d((one < other) | (one > other)).any(axis=0)).any():
        clashes = axis.ticks(np.flatnonzero(found)[differ])
        if times.form.zone or not axis.form.is_dated or not is_clock_change(clashes):
            raise ValueError(
                f"In {name} the timestamp {axis.form.shown(clashes[0])} occurs twice, with"
                " different values; keep one row."
            )
    laid = np.full((*values.shape[:-1], axis.size), np.nan)
    laid[..., found] = np.where(one == other, one, one / 2 + other / 2)
    return laid


def read_following(data: Any, axis: TimeAxis | None, name: str, skip: bool = False) -> Series:
    """The values that come after those of `axis`, and the axis of the old and the new together.

    Dated values must be later than the old. Dates absent between are gaps, with a warning.
    """
    held = raw_chunk(data, name)
    values = held.values
    if axis is None or not len(values):
        return Series(as_chunk(data, name), axis, skip)
    if held.times is None or not _comparable(held.times, axis):
        ticks, steps = axis.following(len(values)).ticks(), axis.steps_ahead(len(values))
    else:
        order, _ = in_order(held.times.ticks)
        times = held.times._replace(ticks=held.times.ticks[order])
        values, steps = values[order], _steps_after(times, axis, name)
        ticks = axis.instants(times)
    longer = axis.part(0, axis.size + int(steps.max()) + 1)
    if longer.listed is not None or (longer.ticks(axis.size + steps) != ticks).any():
        listed = longer.ticks()
        listed[axis.size + steps] = ticks
        longer = longer._with(listed=listed)
    if axis.jumps_with_clock:
        step = int(np.diff(axis.calendar.ticks(np.arange(2)))[0])
        hours = (ticks - axis.following(1).ticks()[0]) // step
        spread = _spread(values, hours, name, axis)
        laid = on_wall(spread, axis.steps_ahead(len(spread)))
    else:
        laid = spread = _spread(values, steps, name, axis)
    return Series(laid, longer, skip or (len(spread) > len(values) and not np.isnan(values).any()))


def _spread(values: Array, steps: Ticks, name: str, axis: TimeAxis) -> Array:
    spread = np.full(int(steps[-1]) + 1, np.nan, values.dtype)
    spread[steps] = values
    if absent := len(spread) - len(values):
        first = axis.following(len(spread)).iso(np.setdiff1d(np.arange(len(spread)), steps)[0])[0]
        warn(f"{name} does not follow on: it lacks {first} ({absent:,} in all), kept as gaps.")
    return spread


def _steps_after(times: Times, axis: TimeAxis, name: str) -> Ticks:
    """For times in order: how far past the end each falls, from 0."""
    positions, due = axis.positions(times), axis.following(1)
    ticks = axis.instants(times)
    early = ticks < due.ticks()[0] if axis.jumps_with_clock else positions < axis.size
    keys = ticks if axis.jumps_with_clock else positions
    reach = SPARSEST * (axis.size + len(ticks))
    faults = {
        "is not on the calendar of the series": positions == NOWHERE,
        "is not after the end of the series": early,
        "occurs twice": np.append(False, keys[1:] == keys[:-1]),
        "lies far past the end of the series": positions >= reach,
    }
    for complaint, rows in faults.items():
        if rows.any():
            raise ValueError(
                f"In {name} the timestamp {times.form.shown(times.ticks[rows.argmax()])}"
                f" {complaint}; pass values that start at {due.iso()[0]}, or the values alone."
            )
    return np.maximum(positions - axis.size, 0)


def _comparable(times: Times, axis: TimeAxis) -> bool:
    return all((times.form.kind == k) == (axis.form.kind == k) for k in ("number", "duration"))
