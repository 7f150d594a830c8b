"""Models chosen on bare arrays, for frameworks that keep the dates themselves."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import Any

import numpy as np

from armaid import _core
from armaid._arguments import Array, checked_horizon, flag
from armaid._data.future import series_future
from armaid._data.regressors import Regressors
from armaid._data.sample import Sample, read_sample
from armaid._data.series import as_series
from armaid._forecast.mixture import Mixture, mixture_of
from armaid._identify.identify import identify_sample
from armaid._model.estimates import padded
from armaid._model.fit_result import Fit
from armaid._pipeline.options import Period, forecast_options, identify_options
from armaid._pipeline.requests import series_request, with_proposed_periods
from armaid._present.result import Stored

_THREADS = 1  # the frameworks spread series over the cores themselves


class Forecaster(Stored):
    """A `model` with the `values` that it has seen. NaN is a step that passed unobserved."""

    model: Mixture | Fit
    values: Array
    regressors: Regressors | None

    def ahead(self, h: int, probabilities: Sequence[float], exog: Any) -> Array:
        """A row of the next `h` steps for each probability."""
        h = checked_horizon(h)
        exog = self._if_used(exog)
        if isinstance(self.model, Fit):
            return np.array([_normal_quantile(self.model, h, p, exog) for p in probabilities])
        future = series_future(h, None, self.regressors, len(self.values), exog)
        return self.model.outlook(self.values, h, future.regressors).quantile(probabilities)

    def one_step(self, probabilities: Sequence[float]) -> Array:
        """The same for each of `values`, given those before it."""
        if isinstance(self.model, Mixture):
            return self.model.one_step(self.values, self.regressors).quantile(probabilities)
        fit = self.model
        deviations = np.array([NormalDist().inv_cdf(p) for p in probabilities])
        margins = deviations[:, None] * math.sqrt(fit.model.sigma2)
        return np.asarray(padded(fit.fitted, fit._start) + margins)

    def is_start_of(self, y: Any) -> bool:
        return np.array_equal(self.values, _bare_copy(y)[: len(self.values)], equal_nan=True)

    def extended(self, y: Any, exog: Any) -> Forecaster:
        """The same model over a series that goes on from `values`."""
        return _carried_over(self.model, _read(y, self._if_used(exog)))

    def _if_used(self, exog: Any) -> Any:
        """Frameworks pass regressors to every model, even to one that was fitted without."""
        return None if self.regressors is None else exog


def chosen_forecaster(
    y: Any, exog: Any, period: Period, average: bool, proposed: tuple[float, ...] = ()
) -> Forecaster:
    """The mixture of `forecast`, or else the one model of `identify`.

    `proposed` are the periods that the framework's dates suggest.
    """
    sample = _read(y, exog)
    if flag(average, "average"):
        options = with_proposed_periods(forecast_options(_THREADS, period), proposed)
        found = _core.choose_mixture(series_request(sample, options))
        return _carried_over(mixture_of(found, sample.notes), sample)
    if period is None and proposed:
        period = round(proposed[0])
    options = identify_options(_THREADS, period=period, missing="skip")
    return _carried_over(identify_sample(sample, options).fit, sample)


def _bare_copy(y: Any) -> Array:
    return np.array(as_series(np.asarray(y), "y"), np.float64)


def _read(y: Any, exog: Any) -> Sample:
    return read_sample(_bare_copy(y), "y", exog, skip=True)


def _carried_over(model: Mixture | Fit, sample: Sample) -> Forecaster:
    """A mixture is run afresh for each forecast, but a fit must be brought to the last position."""
    regressors = sample.regressors
    if isinstance(model, Fit):
        new_exog = None if regressors is None else regressors.values[:, model._end :].T
        model = model.update(sample.values[model._end :], missing="skip", exog=new_exog)
    return Forecaster(model, sample.values, regressors)


def _normal_quantile(fit: Fit, h: int, probability: float, exog: Any) -> Array:
    """The bound of the central interval that ends at this probability."""
    if probability == 0.5:
        return fit.forecast(h, exog=exog).mean
    forecast = fit.forecast(h, level=abs(2 * probability - 1), exog=exog)
    return forecast.lower if probability < 0.5 else forecast.upper
