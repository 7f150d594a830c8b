"""What a forecast needs of the future: its times, and the regressors' values at them.

A model moves in steps, and a forecast is reported at times. The two match one for one, except
where a series follows a clock that jumps: then a step is skipped, or serves for two times.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from armaid._arguments import Array
from armaid._data.dataset import Dataset
from armaid._data.exog import read_later_exog, refuse_exog
from armaid._data.exog_rows import held_rows, with_later_regressors
from armaid._data.regressors import Regressors
from armaid._data.time.daylight_saving import on_wall
from armaid._data.time.panel_axes import Axes
from armaid._data.time.zones import Ticks
from armaid._errors import Errors

_UNIT = "step ahead"


class Future(NamedTuple):
    """The times that follow each series of a dataset.

    Attributes
    ----------
    steps
        How far the models must run.
    step_of_time
        The step of each time, in a row for each series of a panel. None if they match.
    regressors
        A panel's hold the steps of one series after another. A single series' hold its past too.
    errors
        The series whose regressors lack a value.
    """

    axes: Axes
    steps: int
    step_of_time: Ticks | None = None
    regressors: Regressors | None = None
    errors: Errors = {}  # noqa: RUF012 (it is never changed)

    def at_times(self, by_step: Array) -> Array:
        """Turn a value for each step, along the last axis, into one for each time."""
        if self.step_of_time is None:
            return by_step
        steps = np.broadcast_to(
            self.step_of_time, (*by_step.shape[:-1], self.step_of_time.shape[-1])
        )
        by_time = np.take_along_axis(by_step, steps, axis=-1)
        by_time.flags.writeable = by_step.flags.writeable
        return by_time


def future_of(data: Dataset, ends: Sequence[int], h: int, exog: Any) -> Future:
    """Return the `h` times that follow the first `ends[i]` values of each series.

    The regressors there come from `exog`, or else from the rows that the data have past that end.
    """
    refuse_exog(exog, data)
    axes, step_of_time = data.axes.following(ends, h)
    future = Future(axes, h)
    if step_of_time is not None:
        own = step_of_time[0] if data.is_single else step_of_time
        future = Future(axes, int(step_of_time.max()) + 1, own)
    if data.regressors is None:
        return future

    offsets = h * np.arange(len(ends) + 1, dtype=np.int64)
    ahead = data._replace(values=np.zeros(offsets[-1]), offsets=offsets, axes=axes, row_keys=())
    held = held_rows(data, ends)
    if step_of_time is not None:  # rows without dates are held by step
        for series, (values, times) in enumerate(held):
            if times is None and values.shape[1] > step_of_time[series].max():
                held[series] = values[:, step_of_time[series]], None
    ahead, errors = with_later_regressors(ahead, read_later_exog(exog, ahead, _UNIT), held, _UNIT)
    assert ahead.regressors is not None
    columns = ahead.regressors.values
    if step_of_time is not None:
        each = zip(ahead.spans, step_of_time, strict=True)
        columns = np.hstack([_by_step(columns[:, span], own, future.steps) for span, own in each])
    if data.is_single:
        columns = np.hstack([data.regressors.values[:, : ends[0]], columns])
    return future._replace(regressors=data.regressors.with_values(columns), errors=errors)


def _by_step(values: Array, step_of_time: Ticks, steps: int) -> Array:
    """An hour that the clock passes twice takes their mean. One that it skips is not reported."""
    on_steps = np.apply_along_axis(on_wall, 1, values, step_of_time)
    return np.pad(on_steps, ((0, 0), (0, steps - on_steps.shape[1])), mode="edge")
