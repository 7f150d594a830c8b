"""What `backtest` returns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from armaid import _core
from armaid._arguments import Array
from armaid._data.dataset import Dataset
from armaid._data.time.panel_axes import Axes
from armaid._data.time.zones import Ticks
from armaid._errors import Errors
from armaid._model.orders import GivenOrder
from armaid._model.quantiles import Point
from armaid._panel.failures import by_id, reasons_of
from armaid._present.display import MOST_SHOWN, Section, cut_note, general, json_ready, number
from armaid._present.frames import FrameLayout
from armaid._present.result import Result, frozen, unstored

if TYPE_CHECKING:
    from matplotlib.figure import Figure

STEP_COLUMNS = ("actual", "mean", "lower", "upper", "naive")
SCORES = ("mase", "naive_mase", "coverage", "msis")


class BacktestPlan(NamedTuple):
    """The arguments of `backtest`, checked. A `step` of 0 leaves it to the core."""

    horizon: int
    windows: int
    step: int
    refit: bool
    level: float
    point: Point
    model: GivenOrder | None


class Backtest(Result):
    """Forecasts from rolling origins, and their scores.

    `actual`, `mean`, `lower`, `upper` and the seasonal `naive` forecast have a row of steps for
    each window, oldest first. `origins` counts the positions before each. With many series, all
    have a first axis for `ids`, and are NaN for a series that failed.

    All scores but the RMSE scale the errors by the seasonal naive's mean error before their origin.
    A window after a constant history has no such scale, and counts only in the RMSE and the
    coverage. Missing values count for nothing.
    """

    actual: Array
    mean: Array
    lower: Array
    upper: Array
    naive: Array
    origins: Ticks
    level: float
    ids: Any
    _overall: Array
    _by_step: Array
    _by_series: Array
    _axes: Axes
    _layout: tuple[Any, ...]
    _reasons: dict[int, str]
    _errors: Errors = unstored({})  # behind the reasons

    @property
    def mase(self) -> float:
        """The mean absolute scaled error."""
        return self._score("mase")

    @property
    def naive_mase(self) -> float:
        """The same for the seasonal naive forecast."""
        return self._score("naive_mase")

    @property
    def coverage(self) -> float:
        """The share of the values that fell inside their interval."""
        return self._score("coverage")

    @property
    def msis(self) -> float:
        """The mean scaled interval score: the width, plus 2 / (1 - level) times any miss."""
        return self._score("msis")

    @property
    def rmse(self) -> float:
        """The root mean square error, in the data's units. A panel's largest series dominate it."""
        return _rmse_of_rows(self.actual.reshape(1, -1), self.mean.reshape(1, -1)).item()

    @property
    def by_horizon(self) -> dict[str, Array]:
        """The MASE, the naive's MASE, the coverage and the MSIS, for each step ahead."""
        return dict(zip(SCORES, self._by_step.T, strict=True))

    @property
    def by_series(self) -> dict[str, Array]:
        """The same four scores, for each series."""
        return dict(zip(SCORES, self._by_series.T, strict=True))

    @property
    def rmse_by_horizon(self) -> Array:
        """The RMSE of each step ahead."""
        steps = len(self._by_step)
        return _rmse_of_rows(self.actual.reshape(-1, steps).T, self.mean.reshape(-1, steps).T)

    @property
    def rmse_by_series(self) -> Array:
        """The RMSE of each series."""
        shape = len(self._by_series), self.origins.shape[-1] * len(self._by_step)
        return _rmse_of_rows(self.actual.reshape(shape), self.mean.reshape(shape))

    @property
    def reasons(self) -> dict[Any, str]:
        """The cause of each failure, by id."""
        return {} if self.ids is None else by_id(self.ids, self._reasons)

    def to_frame(self) -> Any:
        """A row for each step of each window of each series that did not fail.

        `cutoff` is the time before the window, and the time column that of the step. Without
        dates, both are positions.
        """
        return FrameLayout(*self._layout).frame(self._frame_columns())

    def to_dict(self) -> dict[str, Any]:
        """The scores as plain data, ready for strict JSON."""
        scores = {name: self._score(name) for name in SCORES} | {"rmse": self.rmse}
        plan = {"level": self.level, "windows": self.origins.shape[-1]}
        by_step = {"by_horizon": self.by_horizon, "rmse_by_horizon": self.rmse_by_horizon}
        return json_ready(scores | plan | by_step)  # type: ignore[no-any-return]

    def plot(self) -> Figure:
        """The error beside the seasonal naive's, and the coverage, by horizon."""
        from armaid._present.plots import BLUE, GREY, new_figure, whole_ticks

        scores = self.by_horizon
        figure = new_figure(10, 3.6)
        errors, coverage = figure.subplots(1, 2)
        steps = np.arange(1, len(self._by_step) + 1)
        errors.plot(steps, scores["mase"], color=BLUE, marker=".", label="forecast")
        errors.plot(steps, scores["naive_mase"], color=GREY, marker=".", label="seasonal naive")
        errors.set(title="MASE", ylim=(0, None))
        errors.legend(fontsize="small", frameon=False)
        coverage.plot(steps, scores["coverage"], color=BLUE, marker=".")
        coverage.axhline(self.level, color=GREY, linestyle="--")
        coverage.set(title=f"Coverage of the {100 * self.level:g}% interval", ylim=(0, 1.05))
        for ax in (errors, coverage):
            ax.set(xlabel="steps ahead")
            whole_ticks(ax.xaxis)
        return figure

    def _frame_columns(self) -> dict[Any, Any]:
        layout = FrameLayout(*self._layout)
        h = self.mean.shape[-1]
        count = len(self._by_series)
        kept = np.setdiff1d(np.arange(count), list(self._reasons))
        origins = np.atleast_2d(self.origins)[kept]
        # These have a row for each series, with its windows end to end.
        cutoffs = np.repeat(origins - 1, h, axis=1)
        steps = np.tile(np.arange(1, h + 1), origins.shape)

        columns = {}
        if self.ids is not None:
            columns[layout.id] = np.repeat(self.ids[kept], steps.shape[1])
        columns["cutoff"] = self._axes.times_at(kept, cutoffs)
        columns[layout.time] = self._axes.times_at(kept, cutoffs + steps)
        columns["step"] = steps.ravel()
        for name in STEP_COLUMNS:
            columns[name] = getattr(self, name).reshape(count, -1)[kept].ravel()
        return columns

    def _score(self, name: str) -> float:
        return float(self._overall[SCORES.index(name)])

    def _sections(self) -> list[Section]:
        def line(label: Any, scores: Array, rmse: float) -> list[str]:
            mase, naive, coverage, msis = scores
            scaled = [number(mase), number(naive), f"{coverage:.1%}", number(msis, 2)]
            return [str(label), *scaled, general(rmse, 4)]

        windows = self.origins.shape[-1]
        title = "Backtest of 1 window" if windows == 1 else f"Backtest of {windows:,} windows"
        if self.ids is not None:
            title += f" in each of {len(self.ids):,} series, {len(self._reasons):,} failed"
        header = ["step", "MASE", "naive MASE", f"{100 * self.level:g}% coverage", "MSIS", "RMSE"]
        lines = map(line, range(1, MOST_SHOWN + 1), self._by_step, self.rmse_by_horizon)
        grid = [header, *lines, line("all", self._overall, self.rmse)]
        return [Section(title, grid, cut_note(len(self._by_step), "steps"))]


def _rmse_of_rows(actual: Array, mean: Array) -> Array:
    return _core.error_sizes(np.ascontiguousarray(actual), np.ascontiguousarray(mean)).rmse


def backtest_of(
    found: _core.BacktestRecord, errors: Errors, panel: Dataset, plan: BacktestPlan
) -> Backtest:
    """A series that came alone gets no axis for ids."""
    origins_shape = (plan.windows,) if panel.is_single else (panel.count, plan.windows)
    steps_shape = (*origins_shape, plan.horizon)
    return Backtest(
        **{name: frozen(getattr(found, name).reshape(steps_shape)) for name in STEP_COLUMNS},
        origins=found.origins.reshape(origins_shape),
        level=plan.level,
        ids=None if panel.is_single else frozen(np.array(panel.ids)),
        _overall=found.overall[0],
        _by_step=found.by_step,
        _by_series=found.by_series,
        _axes=panel.axes,
        _layout=tuple(panel.layout),
        _reasons=reasons_of(errors),
        _errors=errors,
    )
