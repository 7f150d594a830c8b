"""Aligning other columns with a series: by date, or else row by row."""

from collections.abc import Sequence

import numpy as np

from armaid._arguments import Array
from armaid._data.containers import Rows
from armaid._data.dataset import Dataset, RowKey
from armaid._data.time.axis import TimeAxis
from armaid._data.time.daylight_saving import is_clock_change, on_wall
from armaid._data.time.forms import Times
from armaid._data.time.zones import Ticks
from armaid._errors import Errors


def aligned_regressors(
    given: Sequence[Rows | None], width: int, data: Dataset, unit: str, name: str = "exog"
) -> tuple[Array, Errors]:
    """Return a row for each of `width` regressors, beside the values, and the series that fail.

    Regressors with dates get a value for each time, which is NaN where they have none. Those
    without go with the rows of their series as it was passed. Messages call each value a `unit`.
    """
    columns = np.empty((width, len(data.values)))
    errors: Errors = {}
    axis_ticks: dict[TimeAxis, Ticks] = {}  # most series share their axis
    for series, (rows, span) in enumerate(zip(given, data.spans, strict=True)):
        if span.start == span.stop:
            continue
        axis = data.axes[series]
        key = data.row_keys[series] if data.row_keys else None
        try:
            if rows is None:
                raise ValueError(f"{name} has no rows for this series; add them.")
            values, times = rows[0], dates_of_rows(rows, axis, key)
            if axis is not None and times is not None:
                if axis not in axis_ticks:
                    axis_ticks[axis] = axis.ticks()
                is_alike = times.form.key == axis.form.key
                if not (is_alike and np.array_equal(times.ticks, axis_ticks[axis])):
                    values = aligned(values, times, axis, name)
            elif isinstance(key, np.ndarray) and len(key) == values.shape[1]:
                values = values[:, key]
            _require_rows(values, span.stop - span.start, unit, name)
            columns[:, span] = values
        except ValueError as error:
            errors[series] = error.with_traceback(None)
            columns[:, span] = np.nan
    data.raise_if_single(errors)
    return columns, errors


def dates_of_rows(rows: Rows, axis: TimeAxis | None, key: RowKey) -> Times | None:
    """Return the regressors' own times if those serve, or else those of the series' rows."""
    values, own = rows
    if axis is None:
        return None
    if own is not None and are_comparable(own, axis):
        return own
    return key if isinstance(key, Times) and len(key.ticks) == values.shape[1] else None


def _require_rows(values: Array, count: int, unit: str, name: str) -> None:
    columns, rows = values.shape
    if rows != count:
        hint = ", so transpose it" if columns == count > 1 else ""
        raise ValueError(
            f"{name} has {rows:,} rows, but {count:,} are needed. That is the wrong length: pass"
            f" one for each {unit}{hint}."
        )


def are_comparable(times: Times, axis: TimeAxis) -> bool:
    """Say whether both are counts, both durations, both Unix times, or both other dates.

    Unix time is in UTC, which other dates need not be.
    """
    kinds = {axis.read_alike(times).form.kind, axis.form.kind}
    return len(kinds) == 1 or kinds.isdisjoint(("number", "duration", "epoch"))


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
