"""Averaged forecasts of many series in one call."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from armaid import _core
from armaid._arguments import checked_horizon, require_room
from armaid._data.future import future_of
from armaid._data.panel import read_panel
from armaid._forecast.distribution import Outlooks, summary_of, summary_options
from armaid._forecast.unknown_effects import warn_of_unknown_effects
from armaid._model.prediction import COLUMNS
from armaid._model.quantiles import Point
from armaid._panel.failures import require_a_survivor, warn_of_failures
from armaid._panel.forecast_many_result import MOST_WITH_QUANTILES, Forecasts, forecasts_of
from armaid._panel.progress import Progress, ProgressOption
from armaid._pipeline.options import Bounds, Period, Transform, forecast_options
from armaid._pipeline.requests import panel_request
from armaid._present.result import frozen


def forecast_many(
    data: Any,
    h: int,
    *,
    id: str = "unique_id",
    time: str = "ds",
    value: str = "y",
    level: float = 0.95,
    period: Period = None,
    exog: Any = None,
    future_exog: Any = None,
    transform: Transform = "auto",
    outliers: bool = True,
    calendar: bool = False,
    point: Point = "median",
    bounds: Bounds = None,
    progress: ProgressOption = None,
    threads: int | None = None,
) -> Forecasts:
    """`forecast` for each of many series, in one native call. A bad one warns, and fails alone.

    `data`, `id`, `time`, `value`, `exog` and `progress` are as in `identify_many`, and the rest as
    in `forecast`. The regressors' future comes from `future_exog`, in any form that `exog` takes,
    or else from the rows that `exog` or the frame has after each series' last value.

    Examples
    --------
    >>> forecast_many(Arma(ar=[0.6], mean=10).simulate(100, size=3, seed=2), 4).mean.shape
    (3, 4)
    """
    h = checked_horizon(h)
    summary = summary_options(level, point)
    options = forecast_options(threads, period, transform, outliers, calendar, bounds)
    panel = read_panel(data, id=id, time=time, value=value, exog=exog, missing=None)
    require_room(len(COLUMNS) * len(panel.ids) * h, "The forecasts")
    request = panel_request(panel, options)
    ends = request.panel.observed_ends()
    future = future_of(request.panel, ends, h, future_exog)
    warn_of_unknown_effects(request.panel, future, ends)
    require_a_survivor(request.panel, future.errors)
    keeps_outlooks = len(panel.ids) * h <= MOST_WITH_QUANTILES
    with Progress(len(panel.ids), progress) as report:
        found = _core.average_many(
            request, future.regressors, future.steps, summary, keeps_outlooks, report
        )
    outlooks = found.outlooks and Outlooks(*found.outlooks, options.bounds, future.step_of_time)
    forecasts = forecasts_of(
        summary_of(found.summary),
        found.errors,
        request.panel,
        future,
        level=summary.level,
        _point=_points_held(summary.point, found.is_intermittent),
        _distribution=outlooks,
    )
    warn_of_failures(panel.ids, forecasts._errors)
    return forecasts


def _points_held(asked: Point, is_intermittent: NDArray[np.bool_]) -> Any:
    """Return one word if it is true of every series, and otherwise one for each."""
    if asked == "mean" or not is_intermittent.any():
        return asked
    return "mean" if is_intermittent.all() else frozen(np.where(is_intermittent, "mean", asked))
