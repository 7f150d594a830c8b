"""Forecasts with their intervals."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from armaid._arguments import Array
from armaid._cached import cached_property
from armaid._data.series import read_series
from armaid._data.time.axis import TimeAxis
from armaid._present.display import (
    MOST_SHOWN,
    Section,
    cut_note,
    general,
    json_ready,
    labelled_grid,
)
from armaid._present.frames import frame_of
from armaid._present.result import PanelResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLUMNS = ("mean", "se", "lower", "upper")


class Forecast(PanelResult):
    """The `mean` and standard error `se` of each step ahead, and `lower` and `upper` at `level`.

    The intervals take the coefficients as known. All are on the scale of the series. Under a
    transform `mean` is the median, and `se` follows by the slope of the inverse there.
    """

    mean: Array
    se: Array
    lower: Array
    upper: Array
    level: float
    _axis: TimeAxis | None = None

    _main_field = "mean"

    @cached_property
    def times(self) -> Any:
        """Of the steps, in the type and zone that were given; None without dates."""
        return None if self._axis is None else self._axis.times()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.mean, dtype)

    def to_frame(self) -> Any:
        """ds (or step), mean, se, lower and upper, in the library of the dates, or in pandas."""
        columns = {name: getattr(self, name).copy() for name in COLUMNS}
        if self._axis is None:
            return frame_of({"step": np.arange(1, len(self.mean) + 1)} | columns, "pandas")
        return frame_of({"ds": self.times} | columns, self._axis.form.library)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, ready for strict JSON: times are ISO 8601, and what is not finite is None."""
        fields = {name: getattr(self, name) for name in (*COLUMNS, "level")}
        return json_ready(fields | {"times": self._iso()})  # type: ignore[no-any-return]

    def plot(
        self, ax: Axes | None = None, *, history: Any = None, series: int | None = None
    ) -> Axes:
        """Draw the forecast and its interval, after the values in `history` if given."""
        from armaid._model.drawing import draw_history, label_times, plotted_times
        from armaid._present.plots import RED, axes

        row = self._plotted_row(series)
        ax = axes(ax)
        axis = self._axis_of(row)
        x = np.arange(1, self.mean.shape[-1] + 1) if axis is None else plotted_times(axis)
        if history is not None and len(history):
            draw_history(ax, read_series(history, "history"), axis)
        self._draw_bands(ax, x, row)
        ax.plot(x, self.mean[row], color=RED, marker="." if len(x) <= MOST_SHOWN else "")
        ax.set(title=self._title, xlabel="steps ahead" if axis is None else "")
        if axis is not None:
            label_times(ax, axis)
        return ax

    def _draw_bands(self, ax: Axes, x: Any, row: Any) -> None:
        from armaid._present.plots import RED

        ax.fill_between(x, self.lower[row], self.upper[row], color=RED, alpha=0.15, linewidth=0)

    def _axis_of(self, row: Any) -> TimeAxis | None:
        """The times of one series, where a subclass holds several."""
        return self._axis

    def _iso(self) -> list[Any] | None:
        return None if self._axis is None else self._axis.iso()

    @property
    def _title(self) -> str:
        return f"Forecast with {100 * self.level:g}% interval"

    def _section(self, row: Any) -> Section:
        lines = np.column_stack([getattr(self, name)[row][:MOST_SHOWN] for name in COLUMNS])
        cells = [[general(value, 6) for value in line] for line in lines]
        steps = np.arange(len(lines))
        if (axis := self._axis_of(row)) is None:
            grid = labelled_grid("step", steps + 1, COLUMNS, cells)
        else:
            grid = labelled_grid("time", axis.iso(steps), COLUMNS, cells)
        return Section(self._title, grid, cut_note(self.mean.shape[-1], "steps"))
