"""The automatic forecast, which averages over models."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import checked_horizon
from armaid._data.alignment import read_aligned
from armaid._data.regressors import Regressors, future_of, read_regressors
from armaid._data.series import Series, read_series
from armaid._data.time.ticks import Times
from armaid._forecast.forecast_result import AveragedForecast
from armaid._forecast.mixture import Mixture, mixture_of, summary_probabilities
from armaid._identify.identify import identify
from armaid._identify.options import asked_options, checked_settings
from armaid._model.fit import reading_notes
from armaid._present.result import frozen

Period = float | Sequence[float] | Literal["all"] | None
Transform = Literal["log", "auto"] | float | None


def forecast(
    y: ArrayLike,
    h: int,
    *,
    level: float = 0.95,
    period: Period = None,
    exog: Any = None,
    future_exog: Any = None,
    transform: Transform = "auto",
    outliers: bool = True,
    calendar: bool = False,
    threads: int | None = None,
) -> AveragedForecast:
    """Forecast `h` steps, averaging over orders, differences, seasonal forms and scales.

    Gaps are skipped, and blanks at the end are trimmed. docs/forecast.md gives the method.

    Parameters
    ----------
    y : series
    h : int
    level : float
        Of the interval from `lower` to `upper`. `quantile` gives any other.
    period : number or several, optional
        1 means none. By default the dates propose periods, or else the data are searched. One
        number brings its customary partner, as 24 brings 168; a tuple is taken as it is.
    exog : array, frame or dict, optional
        A column for each regressor, and a row for each value and then for each step ahead. RawPanel
        are matched by date where both have dates.
    future_exog : array, frame or dict, optional
        The rows for the steps ahead, if `exog` lacks them.
    transform : "auto", "log", float or None
        "auto" averages over the level and, for positive data, the log.
    outliers : bool
        Allow for spikes, level shifts and shocks that decay.
    calendar : bool
        Test working days and Easter, in dated months or quarters.

    Examples
    --------
    >>> ahead = forecast(example("caffeine"), 5, period=5)
    >>> ahead.quantile([0.1, 0.9]).shape, round(float(ahead.weights.sum()), 9)
    ((2, 5), 1.0)
    """
    h = checked_horizon(h)
    summary_probabilities(level)
    settings = forecast_settings(period, transform, outliers, calendar)
    series = read_series(y, "y", skip=True, strict=True)
    if exog is None and future_exog is not None:
        raise ValueError("future_exog needs the past of the same regressors; pass that as exog.")
    if exog is not None and future_exog is None:
        exog, future_exog = _past_and_future(exog, series, h)
    regressors = read_regressors(exog, series)

    end = sum(_core.observed_range(series.values))
    axis = None if series.axis is None else series.axis.part(0, end)
    future = future_of(h, axis, regressors, end, future_exog if regressors else None)
    mixture = choose_mixture(series, settings, regressors, threads)
    values = frozen(series.values[:end].astype(np.float64))
    outlook = mixture.outlook(values, future.size, future.regressors)
    if not isinstance(future.steps, slice):
        outlook = outlook.at(future.steps)
    summary = outlook.summary(level)
    return AveragedForecast(
        *summary, float(level), future.axis, mixture, values, outlook, regressors, axis
    )


def forecast_settings(
    period: Period = None,
    transform: Transform = "auto",
    outliers: bool = True,
    calendar: bool = False,
) -> dict[str, Any]:
    """The keywords that bear on the choice of members, checked."""
    if isinstance(period, float):
        period = int(period) if period.is_integer() else (period,)
    given = {"period": period, "transform": transform, "outliers": outliers, "calendar": calendar}
    return checked_settings(dict(identify.__kwdefaults__ or {}) | given | {"missing": "skip"})


def choose_mixture(
    series: Series,
    settings: dict[str, Any],
    regressors: Regressors | None,
    threads: int | None,
    proposed: Sequence[float] = (),
) -> Mixture:
    """The members and their weights, for what is already read and checked."""
    size = len(series.values)
    asked = asked_options(settings, threads)
    options = asked.with_dates(series.axis)
    if proposed and asked.proposes:
        options = options._replace(proposed_periods=tuple(proposed))
    found = _core.choose_mixture(series.values, options, regressors and regressors.cut(size))
    return mixture_of(found, reading_notes(series, sum(_core.observed_range(series.values))))


def _past_and_future(exog: Any, series: Series, h: int) -> tuple[Any, Any]:
    """Dated rows serve for both. Others are split if they are long enough."""
    first = next(iter(exog.values()), ()) if isinstance(exog, dict) else exog
    read = read_aligned(first, series.axis, "exog")
    if read.axis is not None:
        return exog, exog
    size = read.values.shape[-1] - h
    if size != len(series.rows.ticks if isinstance(series.rows, Times) else series.values):
        return exog, None
    return _rows(exog, slice(size)), _rows(exog, slice(size, None))


def _rows(table: Any, rows: slice) -> Any:
    if isinstance(table, dict):
        return {name: _rows(column, rows) for name, column in table.items()}
    return getattr(table, "iloc", table)[rows]
