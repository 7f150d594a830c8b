"""What a forecast needs of the future: its times, and the regressors' values at them.

A model moves in steps, and a forecast is reported at times. The two match one for one, except
where a series follows a clock that jumps: then a step is skipped, or serves for two times.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array
from armaid._data.alignment import read_aligned
from armaid._data.categories import CategoryCoder
from armaid._data.dataset import Errors, Panel, SeriesRows, first_of_each, observed_ends
from armaid._data.exog import (
    PanelExog,
    aligned_regressors,
    read_known_exog,
)
from armaid._data.exog_rows import future_rows, padded
from armaid._data.regressors import Regressors, read_new_rows, refuse_regressors
from armaid._data.series import Series
from armaid._data.time.axis import TimeAxis
from armaid._data.time.daylight_saving import on_wall
from armaid._data.time.forms import Times
from armaid._data.time.panel_axes import FutureIndex
from armaid._data.time.zones import Ticks
from armaid._data.unknown_effects import warn_of_unknown_effects


class Future(NamedTuple):
    """Of one series.

    Attributes
    ----------
    steps
        How far the model must run.
    axis
        Of the times; None without dates.
    step_of_time
        For each time, its step; None if they match.
    regressors
        For the series and then for the steps.
    """

    steps: int
    axis: TimeAxis | None = None
    step_of_time: Ticks | None = None
    regressors: Regressors | None = None

    def at_times(self, by_step: Array) -> Array:
        """From a value for each step, along the last axis, to one for each time."""
        if self.step_of_time is None:
            return by_step
        by_time = by_step[..., self.step_of_time]
        by_time.flags.writeable = by_step.flags.writeable
        return by_time


class PanelFuture(NamedTuple):
    """`regressors` hold the steps of one series after another. Those in `errors` lack a value."""

    index: FutureIndex  # type: ignore[assignment]
    regressors: Regressors | None
    errors: Errors


def series_future(
    h: int, axis: TimeAxis | None, past: Regressors | None, start: int, exog: Any
) -> Future:
    """The `h` times that follow `axis`. The first is at position `start` of the regressors."""
    if axis is None:
        future = Future(h)
    elif axis.jumps_with_clock:
        step_of_time = axis.steps_ahead(h)
        future = Future(int(step_of_time.max()) + 1, axis.following(h), step_of_time)
    else:
        future = Future(h, axis.following(h))
    if past is None:
        refuse_regressors(exog)
        return future

    placeholder = Series(np.zeros(h), future.axis)  # every time needs its regressors
    values = read_new_rows(past, start, exog, placeholder, "step ahead")
    if future.step_of_time is not None:
        values = _by_step(values, future.step_of_time, future.steps)
    return future._replace(regressors=past.followed_by(start, values))


def split_exog(exog: Any, series: Series, h: int) -> tuple[Any, Any]:
    """Its past and its future. Dated rows serve for both; others are split if there are enough."""
    first_column = next(iter(exog.values()), ()) if isinstance(exog, dict) else exog
    columns = read_aligned(first_column, series.axis, "exog", read=CategoryCoder().read)
    if columns.axis is not None:
        return exog, exog
    rows = len(series.rows.ticks) if isinstance(series.rows, Times) else len(series.values)
    if columns.values.shape[-1] != rows + h:
        return exog, None
    return _sliced(exog, slice(rows)), _sliced(exog, slice(rows, None))


def panel_future(
    h: int, panel: Panel, past: Regressors | None, exog: Any, searched: Ticks | None = None
) -> PanelFuture:
    """The `h` times that follow each series' last value.

    The regressors there come from `exog`, or else from the rows that follow that value. If the
    series have grown since their search, `searched` has the sizes that they had.
    """
    ends = observed_ends(panel.values, panel.offsets)
    index = panel.axes.following(ends, h)
    if past is None:
        if exog is not None:
            raise ValueError("These models have no regressors; leave out their future values.")
        return PanelFuture(index, None, {})

    if exog is None:
        given = PanelExog([_next_rows(rows, h) for rows in future_rows(panel, ends)], past.names)
    else:
        given = read_known_exog(exog, panel, h, past)
    count, width = len(ends), len(past.names)
    flat, errors = aligned_regressors(
        given, index.axes, offsets=h * np.arange(count + 1, dtype=np.int64)
    )
    by_time = flat.reshape(width, count, h)
    for series, error in _lacking_values(by_time, index, past.names).items():
        errors.setdefault(series, error)
    is_observed = ~np.isnan(panel.values)
    if searched is not None:
        is_observed &= first_of_each(panel.offsets, searched)
    warn_of_unknown_effects(past, is_observed, panel.offsets, by_time, panel.ids)
    if index.step_of_time is not None:
        own_steps = enumerate(index.step_of_time)
        flat = np.hstack([_by_step(by_time[:, i], steps, index.steps) for i, steps in own_steps])
    return PanelFuture(index, past.with_values(flat), errors)


def _next_rows(rows: SeriesRows, h: int) -> SeriesRows:
    """Dated rows will be matched by their times, but others must be just so many."""
    values, times = rows
    return rows if times else (padded(values, h)[:, :h], None)


def _by_step(values: Array, step_of_time: Ticks, steps: int) -> Array:
    """An hour that the clock passes twice takes their mean. One that it skips is not reported."""
    on_steps = np.apply_along_axis(on_wall, 1, values, step_of_time)
    return np.pad(on_steps, ((0, 0), (0, steps - on_steps.shape[1])), mode="edge")


def _sliced(exog: Any, rows: slice) -> Any:
    if isinstance(exog, dict):
        return {name: _sliced(column, rows) for name, column in exog.items()}
    return getattr(exog, "iloc", exog)[rows]


def _lacking_values(values: Array, index: FutureIndex, names: tuple[str, ...]) -> Errors:
    """`values` has the shape (regressor, series, time)."""
    errors: Errors = {}
    is_blank = ~np.isfinite(values)
    for series in np.flatnonzero(is_blank.any(axis=(0, 2))).tolist():
        column, step = np.argwhere(is_blank[:, series])[0]
        axis = index.axes[series]
        when = f"step {step + 1}" if axis is None else axis.iso(step)[0]
        errors[series] = ValueError(f"exog has no value of {names[column]!r} for {when}; give one.")
    return errors
