"""Scoring the averaged forecast on the end of a series, or of each of many."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from armaid import _core
from armaid._arguments import MAX_HORIZON, MAX_WINDOWS, checked_horizon, flag, require_room, whole
from armaid._data.containers import index_of, unpacked
from armaid._data.panel.ragged import FrameLayout, Panel, offsets_of
from armaid._data.panel.reading import read_panel
from armaid._data.regressors import panel_regressors, read_regressors
from armaid._data.series import Series, read_series
from armaid._data.time.panel_axes import Axes
from armaid._data.values import is_frame
from armaid._forecast.forecast import Period, Transform, forecast_settings
from armaid._forecast.mixture import summary_probabilities
from armaid._panel.backtest_result import STEPS, Backtest
from armaid._panel.failures import report_failures
from armaid._panel.identify_many import panel_options
from armaid._panel.progress import ProgressBar
from armaid._present.result import frozen


class BacktestPlan(NamedTuple):
    """As in select/backtest.hpp."""

    horizon: int
    windows: int
    step: int
    refit: bool
    level: float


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
    progress: bool | None = None,
    threads: int | None = None,
) -> Backtest:
    """Run `forecast` from rolling origins, and score it against the values that followed.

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

    The rest are as in `forecast_many`.

    Examples
    --------
    >>> backtest(example("caffeine"), 5, windows=3, period=5).origins
    array([163, 168, 173])
    """
    summary_probabilities(level)
    plan = BacktestPlan(
        horizon=checked_horizon(h),
        windows=whole(windows, "windows", 1, MAX_WINDOWS),
        step=0 if step is None else whole(step, "step", 1, MAX_HORIZON),
        refit=flag(refit, "refit"),
        level=float(level),
    )
    settings = forecast_settings(period, transform, outliers, calendar)
    many = _holds_many(y, id)
    if many:
        panel = read_panel(y, id=id, time=time, value=value, exog=exog, skip=True)
    else:
        panel = _alone(read_series(y, "y", skip=True, strict=True), exog)
    require_room(len(STEPS) * len(panel.ids) * plan.windows * plan.horizon, "The backtest")
    panel, options, which = panel_options(panel, settings, threads)
    with ProgressBar(len(panel.ids), progress) as bar:
        found = _core.backtest(panel, options, which, panel_regressors(panel), plan, bar)
    reasons = found.reasons | panel.problems
    if reasons and not many:
        raise ValueError(reasons[0].replace("the series", "y", 1))
    report_failures(panel.ids, reasons, len(panel.ids))
    shape = (len(panel.ids),) * many + (plan.windows,)
    return Backtest(
        **{name: frozen(getattr(found, name).reshape(*shape, plan.horizon)) for name in STEPS},
        origins=found.origins.reshape(shape),
        level=plan.level,
        ids=frozen(np.array(panel.ids)) if many else None,
        _overall=found.overall[0],
        _by_step=found.by_step,
        _by_series=found.by_series,
        _axes=panel.all_axes,
        _layout=tuple(panel.layout),
        _reasons=reasons,
    )


def _holds_many(y: Any, id: str) -> bool:
    if isinstance(y, Series):
        return False
    if isinstance(y, Panel | Mapping) or index_of(y)[1]:
        return True
    if is_frame(y):
        labels = getattr(y, "column_names", None) or list(y.columns)
        return id in labels or len(unpacked(y, "y").values) > 1
    if isinstance(y, list | tuple):
        return bool(y) and np.ndim(y[0]) > 0
    return getattr(y, "ndim", 1) > 1


def _alone(series: Series, exog: Any) -> Panel:
    axis, regressors = series.axis, read_regressors(exog, series)
    return Panel(
        ids=np.arange(1),
        values=series.values,
        offsets=offsets_of([len(series.values)]),
        problems={},
        axes=Axes((axis,), np.zeros(1, np.int64), None if axis is None else axis.form),
        layout=FrameLayout("pandas" if axis is None else axis.form.library),
        exog=None if regressors is None else regressors.values,
        exog_names=() if regressors is None else regressors.names,
    )
