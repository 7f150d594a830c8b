"""Scoring forecasts on the end of a series, or of each of many."""

from __future__ import annotations

from typing import Any

import numpy as np

from armaid import _core
from armaid._arguments import MAX_HORIZON, MAX_WINDOWS, checked_horizon, flag, require_room, whole
from armaid._data.panel import holds_many_series, read_panel
from armaid._data.sample import read_sample
from armaid._errors import SeriesError
from armaid._forecast.distribution import summary_options
from armaid._model.orders import GivenOrder, Lags, checked_order
from armaid._model.quantiles import Point
from armaid._panel.backtest_result import STEP_COLUMNS, Backtest, BacktestPlan, backtest_of
from armaid._panel.failures import require_a_survivor, warn_of_failures
from armaid._panel.progress import Progress, ProgressOption
from armaid._pipeline.options import (
    NO_BOUNDS,
    Bounds,
    Period,
    SearchOptions,
    Transform,
    forecast_options,
)
from armaid._pipeline.requests import panel_request
from armaid._present.frames import FrameLayout


def backtest(
    y: Any,
    h: int,
    *,
    windows: int = 5,
    step: int | None = None,
    refit: bool = True,
    level: float = 0.95,
    id: str = "unique_id",
    time: str = "ds",
    value: str = "y",
    period: Period = None,
    exog: Any = None,
    transform: Transform = "auto",
    outliers: bool = True,
    calendar: bool = False,
    point: Point = "median",
    bounds: Bounds = None,
    order: tuple[Lags, int, Lags] | None = None,
    seasonal_order: tuple[Lags, int, Lags, int] = (0, 0, 0, 0),
    constant: bool | None = None,
    progress: ProgressOption = None,
    threads: int | None = None,
) -> Backtest:
    """Score `forecast`, or a given order, from rolling origins against the values that followed.

    No forecast sees its series from its origin on. It is given the true future of `exog`.

    Parameters
    ----------
    y : series, or many as `identify_many` takes them
    h : int
        The steps of each window. The last window ends with the series.
    windows : int
    step : int, optional
        Between origins. By default `h`, or less if the first would lose half of the series.
    refit : bool
        Choose and fit the models again at each origin, or only at the first.
    order, seasonal_order, constant : optional
        The model that `fit` fits at each origin, in place of the mixture. It has no outliers, and
        no transform unless `transform` names one. `period` then gives only the naive forecast's.

    The rest are as in `forecast_many`.

    Examples
    --------
    >>> backtest(example("caffeine"), 5, windows=3, period=5).origins
    array([163, 168, 173])
    >>> round(backtest(example("nile"), 1, windows=20, order=(0, 1, 1)).rmse)
    127
    """
    summary = summary_options(level, point)
    options = forecast_options(threads, period, transform, outliers, calendar, bounds)
    plan = BacktestPlan(
        horizon=checked_horizon(h),
        windows=whole(windows, "windows", 1, MAX_WINDOWS),
        step=0 if step is None else whole(step, "step", 1, MAX_HORIZON),
        refit=flag(refit, "refit"),
        level=summary.level,
        point=summary.point,
        model=_given_model(order, seasonal_order, constant, options, summary.point),
    )
    if holds_many_series(y, id, "y"):
        data = read_panel(y, id=id, time=time, value=value, exog=exog, missing=None)
    else:
        data = read_sample(y, "y", exog, missing=None)
        if data.axis is not None:
            data = data._replace(layout=FrameLayout(data.axis.form.library))
    require_room(len(STEP_COLUMNS) * data.count * plan.windows * plan.horizon, "The backtest")
    request = panel_request(data, options)
    with Progress(data.count, progress) as report:
        found = _core.backtest(request, plan, report)

    errors = found.errors | request.panel.errors
    if data.is_single and isinstance(errors.get(0), SeriesError):  # the core said "the series"
        raise SeriesError("y", errors[0].complaint)  # type: ignore[attr-defined]
    data.raise_if_single(errors)
    require_a_survivor(data._replace(errors={}), errors)
    warn_of_failures(data.ids, errors)
    return backtest_of(found, errors, request.panel, plan)


def _given_model(
    order: Any, seasonal_order: Any, constant: bool | None, options: SearchOptions, point: Point
) -> GivenOrder | None:
    """Return the order to fit, if there is one, and refuse the options that do not go with that."""
    if order is None:
        if constant is not None or not np.array_equal(seasonal_order, (0, 0, 0, 0)):
            raise ValueError("seasonal_order and constant need an order; pass order=(p, d, q).")
        return None
    of_mixtures = {
        "calendar": options.calendar,
        "bounds": options.bounds != NO_BOUNDS,
        'point="mean" with a transform': point == "mean" and isinstance(options.transform, float),
    }
    if given := [name for name, is_given in of_mixtures.items() if is_given]:
        raise ValueError(f"A given order cannot take {given[0]}; leave out one of the two.")
    return checked_order(order, seasonal_order, constant)
