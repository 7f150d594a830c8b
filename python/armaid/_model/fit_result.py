"""A fitted model: forecasting with it, carrying it forward and handing it over."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import (
    MAX_VALUES,
    Array,
    Missing,
    normal_quantile,
    require_room,
    skips,
    thread_request,
    warn,
    whole,
)
from armaid._data.continuation import continued
from armaid._data.regressors import Future, future_of, read_new_rows
from armaid._data.series import Series, raw_chunk
from armaid._model.estimates import Estimates
from armaid._model.export import statsforecast_model, statsmodels_model
from armaid._model.prediction import Forecast
from armaid._model.summary import noted, plain_data, sections_of
from armaid._present.display import Section
from armaid._present.result import frozen

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_OF_ERRORS = ("residuals", "ljung_box")


class Fit(Estimates):  # type: ignore[misc]  # as in estimates.py
    """A fitted model, with the series that it was fitted to.

    Attributes
    ----------
    order, seasonal_order, constant
        (p, d, q); (P, D, Q, period), zeros if none; whether there is a mean or drift.
    model : Arma
        Of the differenced series, after any transform and regression. Its `sigma2` is the ML
        value, and 0 for an exact fit.
    coefficients, se : dict
        By name: ar1.., ma1.., sar1.., sma1.., mean or drift (a slope a step), and then the
        `columns`. A standard error is NaN where the likelihood has no clear peak.
    loglik, aic, aicc, bic, n
        Over the `n` terms of the likelihood; of the transformed series, with no Jacobian.
    series, times, fitted
        The values in order of time, without blanks at the ends; their dates; their predictions.
    residuals : array
        One-step errors scaled to variance σ², without those lost to differencing. NaN at gaps.
    ljung_box : HypothesisTest or None
        Of the residuals; None if they are too few or constant.
    transform, outliers, periods
        The rest of the model.
    notes : tuple
        What was done to the series as it was read.
    """

    def forecast(self, h: int, *, level: float = 0.95, exog: Any = None) -> Forecast:
        """The next `h` values after the last of `series`.

        A model with regressors needs `exog`: `h` rows, or any rows that include the dates.
        """
        future = self._future(h, exog)
        found = _core.forecast(
            self._with_data(future.regressors), future.size, normal_quantile(level)
        )
        if np.isnan(found.mean).any():
            warn(
                "Some seasons were never observed, so their forecasts are NaN; fill a value in for"
                " each."
            )
        mean, se, lower, upper = map(future.reported, found)
        return Forecast(mean, se, lower, upper, float(level), future.axis)

    def simulate(
        self,
        h: int,
        size: int | None = None,
        seed: Any = None,
        *,
        exog: Any = None,
        threads: int | None = None,
    ) -> Array:
        """A path of the next `h` values, or `size` paths as rows, drawn given the series.

        Their quantiles are the bounds of `forecast`. `seed` is anything that
        ``numpy.random.default_rng`` takes.

        Examples
        --------
        >>> fit(example("caffeine"), (1, 1, 0)).simulate(12, size=1000, seed=1).shape
        (1000, 12)
        """
        future, request = self._future(h, exog), thread_request(threads)
        count = 1 if size is None else whole(size, "size", 1, MAX_VALUES)
        require_room(count * future.size, "The simulation")
        run = self._with_data(future.regressors)
        shape = count, _core.draws_per_path(run, future.size)
        draws = np.random.default_rng(seed).standard_normal(shape)
        paths = _core.simulate_future(run, draws, future.size, request).reshape(count, -1)
        return paths[0 if size is None else slice(None), future.steps]

    def update(self, new_values: ArrayLike, *, missing: Missing = "raise", exog: Any = None) -> Fit:
        """The same model carried over values that follow. Nothing is estimated again.

        Dated values must be later than `times`, and others are taken to follow directly. With
        ``missing="skip"`` a NaN is a step that passed unobserved, at the end too. A model with
        regressors needs `exog` for the new values.
        """
        skip = skips(missing)
        raw = raw_chunk(new_values, "new_values")
        later = continued(raw, self._axis, "new_values", skip)
        self._require_usable(later)
        regressors, count = self._regressors, len(later.values)
        if count and (regressors is not None or exog is not None):
            axis = None if later.axis is None else later.axis.part(len(self.series), count)
            alone = Series(later.values, axis, rows=raw.times)
            values = read_new_rows(regressors, self._end, exog, alone, "new value")
            if regressors is not None and exog is not None:
                regressors = regressors.followed_by(self._end, values)
        series = frozen(np.concatenate([self.series, later.values]))
        kept = {name: getattr(self, name) for name in self._names if name not in _OF_ERRORS}
        kept |= {"series": series, "notes": (), "_axis": later.axis, "_regressors": regressors}
        errors = _core.innovations(Fit(**kept)._with_data())
        return Fit(**kept | errors.scores._asdict(), residuals=frozen(errors.residuals))

    def columns(self, h: int = 0, *, exog: Any = None) -> dict[str, Array]:
        """The columns of the regression by name, over `series`, or else over the next `h` steps.

        They are the regressors, calendar effects, Fourier terms and outliers: the `exog` that
        the model from `to_statsmodels` has, and needs for its forecasts.
        """
        future = self._future(h, exog) if h != 0 else None
        run = self._with_data(future.regressors if future else None)
        length = self._end + (future.size if future else 0)
        columns = _core.design_columns(run, length)
        part = future.reported(columns[:, self._end :]) if future else columns[:, self._start :]
        return dict(zip(self._column_names, part, strict=True))

    def to_statsmodels(self, endog: Any = None) -> Any:
        """An unfitted ``statsmodels`` ARIMA of this order, on `endog` or else on `series`.

        Its `exog` is the `columns`. It cannot express a transform, so that is an error.
        """
        return statsmodels_model(self, self.columns(), endog)

    def to_statsforecast(self) -> Any:
        """An unfitted ``statsforecast`` ARIMA of this order. Pass it any regressors as `X`.

        It cannot express a transform, outliers, calendar effects or Fourier terms, so those are
        errors. It cannot skip gaps either.
        """
        return statsforecast_model(self)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, ready for strict JSON: times are ISO 8601, and what is not finite is None."""
        return plain_data(self)

    def plot(self) -> Figure:
        """Draw the residuals and their ACF in a new figure.

        With a transform or a regression, the series is above, with its predictions and outliers.
        """
        from armaid._model.drawing import figure_of

        return figure_of(self)

    def _future(self, h: int, exog: Any) -> Future:
        return future_of(h, self._axis, self._regressors, self._end, exog)

    def _require_usable(self, later: Series) -> None:
        values = later.values
        bad = np.isinf(values) if later.skip else ~np.isfinite(values)
        remedy = 'correct it, or mark it NaN and pass missing="skip"'
        if self.transform is not None and not bad.any():
            bad = values < 0 if self.transform > 0 else values <= 0
            remedy = f"the transform needs positive values, so {remedy}"
        if bad.any():
            position = bad.argmax()
            raise ValueError(f"new_values is {values[position]} at position {position}; {remedy}.")

    def _sections(self) -> list[Section]:
        *first, last = sections_of(self)
        return [*first, last._replace(notes=[*last.notes, *noted(self.notes)])]
