"""Models chosen on bare arrays, for frameworks that keep the dates themselves."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import Any

import numpy as np

from armaid._arguments import Array, checked_horizon, flag
from armaid._data.regressors import Regressors, future_of, read_regressors
from armaid._data.series import Series, as_series
from armaid._forecast.forecast import Period, choose_mixture, forecast_settings
from armaid._forecast.mixture import Mixture
from armaid._identify.identify import identify
from armaid._model.fit_result import Fit
from armaid._present.result import Stored


class Forecaster(Stored):
    """A `model` with the `values` that it has seen. NaN is a step that passed unobserved."""

    model: Mixture | Fit
    values: Array
    regressors: Regressors | None

    def ahead(self, h: int, probabilities: Sequence[float], exog: Any) -> Array:
        """A row of the next `h` steps for each probability."""
        h, exog = checked_horizon(h), exog if self.regressors else None
        if isinstance(self.model, Fit):
            return np.array([_textbook_quantile(self.model, h, p, exog) for p in probabilities])
        future = future_of(h, None, self.regressors, len(self.values), exog)
        return self.model.outlook(self.values, h, future.regressors).quantile(probabilities)

    def one_step(self, probabilities: Sequence[float]) -> Array:
        """The same for each of `values`, given those before it."""
        if isinstance(self.model, Mixture):
            return self.model.one_step(self.values, self.regressors).quantile(probabilities)
        deviations = np.array([NormalDist().inv_cdf(p) for p in probabilities])
        fitted = np.concatenate([np.full(self.model._start, np.nan), self.model.fitted])
        return np.asarray(fitted + deviations[:, None] * math.sqrt(self.model.model.sigma2))

    def is_start_of(self, y: Any) -> bool:
        return np.array_equal(self.values, _series(y).values[: len(self.values)], equal_nan=True)

    def over(self, y: Any, exog: Any) -> Forecaster:
        """The same model over a series that goes on from `values`."""
        series = _series(y)
        regressors = read_regressors(exog if self.regressors else None, series)
        model = self.model
        if isinstance(model, Fit):
            later = None if regressors is None else regressors.values[:, model._end :].T
            model = model.update(series.values[model._end :], missing="skip", exog=later)
        return Forecaster(model, series.values, regressors)


def chosen_forecaster(
    y: Any, exog: Any, period: Period, average: bool, proposed: Sequence[float] = ()
) -> Forecaster:
    """The mixture of `forecast`, or else the one model of `identify`. Each takes one thread.

    `proposed` are the periods that the framework's dates suggest.
    """
    series = _series(y)
    regressors = read_regressors(exog, series)
    if flag(average, "average"):
        mixture = choose_mixture(series, forecast_settings(period), regressors, 1, proposed)
        return Forecaster(mixture, series.values, regressors)
    period = round(proposed[0]) if period is None and proposed else period
    best = identify(series.values, period=period, exog=exog, missing="skip", threads=1)  # type: ignore[arg-type]
    return Forecaster(best.fit, series.values, regressors).over(y, exog)


def _series(y: Any) -> Series:
    return Series(np.array(as_series(np.asarray(y), "y"), np.float64), skip=True)


def _textbook_quantile(fit: Fit, h: int, probability: float, exog: Any) -> Array:
    if probability == 0.5:
        return fit.forecast(h, exog=exog).mean
    ahead = fit.forecast(h, level=abs(2 * probability - 1), exog=exog)
    return ahead.lower if probability < 0.5 else ahead.upper
