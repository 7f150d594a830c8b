"""Drawing a series against its dates, and the figure of a fit."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from armaid._correlation.acf import acf
from armaid._data.dataset import Dataset
from armaid._data.time.axis import TimeAxis
from armaid._model.estimates import Estimates
from armaid._present.plots import BLUE, GREY, RED, new_figure, whole_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MARKERS = {"spike": "o", "shift": "s", "decay": "^"}


def plotted_times(axis: TimeAxis, positions: Any = None) -> Any:
    """The times, as matplotlib takes them. Durations are in seconds."""
    times = axis.plain(positions)
    return times / np.timedelta64(1, "s") if axis.form.kind == "duration" else times


def label_times(ax: Axes, axis: TimeAxis) -> None:
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

    if axis.form.kind == "duration":
        ax.set(xlabel="seconds")
    elif axis.form.kind == "number":
        whole_ticks(ax.xaxis)
    else:
        locator = AutoDateLocator(minticks=3, maxticks=8)  # type: ignore[no-untyped-call]
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
        ax.set(xlabel=str(axis.form.zone or ""))


def draw_series(ax: Axes, fit: Estimates, *, fitted: bool = False) -> None:
    """On the caller's scale, with a mark on each outlier."""
    x = _abscissae(ax, fit)
    ax.plot(x, fit.series, color=BLUE, linewidth=0.9)
    if fitted:
        ax.plot(x, fit.fitted, color=GREY, linewidth=0.8, zorder=1, label="one-step prediction")
    for kind, marker in _MARKERS.items():
        at = [each.position - fit._start for each in fit.outliers if each.kind == kind]
        if at:
            ax.plot(x[at], fit.series[at], marker, color=RED, fillstyle="none", ms=8, label=kind)
    if fitted or fit.outliers:
        ax.legend(fontsize="small", frameon=False)
    ax.set(title="Series")


def draw_history(ax: Axes, past: Dataset, future: TimeAxis | None) -> None:
    """Before a forecast at the `future` times, or at the steps from 1."""
    steps_back = np.arange(-len(past.values), 0)
    if future is None:
        x = steps_back + 1
    elif past.axis is None or past.axis.form.is_dated != future.form.is_dated:
        x = plotted_times(future, steps_back)
    else:
        x = plotted_times(past.axis)
    ax.plot(x, past.values, color=BLUE, linewidth=1)


def figure_of(fit: Estimates) -> Figure:
    has_series = fit.transform is not None or bool(fit._terms.beta)
    figure = new_figure(10, 6.4 if has_series else 3.4)
    layout: Any = [["residuals", "acf"]]
    if has_series:
        layout.insert(0, ["series", "series"])
    panels = figure.subplot_mosaic(layout)
    if has_series:
        draw_series(panels["series"], fit, fitted=True)
    ax = panels["residuals"]
    ax.plot(_abscissae(ax, fit)[-len(fit.residuals) :], fit.residuals, color=BLUE, linewidth=0.8)
    ax.set(title=f"Residuals of {fit._label}")
    if fit.ljung_box:
        rho = acf(fit.residuals, max_lag=fit.ljung_box.lags, missing="skip")
        rho.plot(panels["acf"], period=fit.seasonal_order[3])
    return figure


def _abscissae(ax: Axes, fit: Estimates) -> Any:
    """Where the values of the series go. Labels the axis to suit."""
    if fit._axis is None:
        ax.set(xlabel="t")
        return np.arange(fit._start, fit._end)
    label_times(ax, fit._axis)
    return plotted_times(fit._axis)
