"""Forecasts with their intervals."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from armaid._arguments import Array, normal_quantile
from armaid._present.display import MOST_SHOWN, Section, cut_note, general, labelled_grid
from armaid._present.result import Result, frozen, panel_sections, plotted_row

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLUMNS = ("mean", "se", "lower", "upper")


class Forecast(Result):
    """The `mean` and standard error `se` of each step ahead, and `lower` and `upper` at `level`.

    The intervals take the coefficients as known.
    """

    mean: Array
    se: Array
    lower: Array
    upper: Array
    level: float

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.mean, dtype)

    def plot(
        self, ax: Axes | None = None, *, history: Any = None, series: int | None = None
    ) -> Axes:
        """Draw the forecast and its interval, after the values in `history` if given."""
        from armaid._present.plots import BLUE, RED, axes

        row, ax = plotted_row(self._count, series), axes(ax)
        steps = np.arange(1, self.mean.shape[-1] + 1)
        if history is not None:
            ax.plot(np.arange(1 - len(history), 1), history, color=BLUE, linewidth=1)
        ax.fill_between(steps, self.lower[row], self.upper[row], color=RED, alpha=0.15, linewidth=0)
        ax.plot(steps, self.mean[row], color=RED, marker=".")
        ax.set(title=self._title, xlabel="steps ahead")
        return ax

    @property
    def _count(self) -> int | None:
        return len(self.mean) if self.mean.ndim == 2 else None

    @property
    def _title(self) -> str:
        return f"Forecast with {100 * self.level:g}% interval"

    def _sections(self) -> list[Section]:
        def section(row: Any) -> Section:
            lines = np.column_stack([getattr(self, name)[row][:MOST_SHOWN] for name in COLUMNS])
            cells = [[general(value, 6) for value in line] for line in lines]
            grid = labelled_grid("step", range(1, len(lines) + 1), COLUMNS, cells)
            return Section(self._title, grid, cut_note(self.mean.shape[-1], "steps"))

        return panel_sections(self._count, None, section)


def with_interval(mean: Array, se: Array, level: float) -> tuple[Array, Array, Array, Array, float]:
    half = normal_quantile(level) * se
    return mean, se, frozen(mean - half), frozen(mean + half), float(level)
