"""Fitting a seasonal ARIMA model of a given order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import (
    MAX_DIFFERENCES,
    MAX_HORIZON,
    MAX_MODEL_DEGREE,
    MAX_PERIOD,
    MAX_REGRESSION_ORDER,
    Array,
    Missing,
    choice,
    flag,
    optional,
    skips,
    thread_request,
    warn,
    whole,
)
from armaid._correlation.acf import acf
from armaid._correlation.arma import Arma
from armaid._correlation.hypotheses import HypothesisTest, residual_check
from armaid._data.series import as_chunk, as_series, trimmed
from armaid._model.forecast import Forecast, with_interval
from armaid._present.display import Section, general, json_ready, number
from armaid._present.result import Result, frozen

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PREFIXES = {"ar": "ar", "ma": "ma", "sar": "seasonal_ar", "sma": "seasonal_ma"}
_LIMITS = {"p": MAX_REGRESSION_ORDER, "d": MAX_DIFFERENCES, "q": MAX_REGRESSION_ORDER}
_SEASONAL_LIMITS = {name.upper(): limit for name, limit in _LIMITS.items()} | {"period": MAX_PERIOD}


def label(order: Sequence[int], seasonal_order: Sequence[int], constant: bool) -> str:
    regular, (P, D, Q, period) = ",".join(map(str, order)), seasonal_order
    suffix = f" with {_constant_name(order[1] + D)}" if constant else ""
    return f"ARIMA({regular})" + (f"({P},{D},{Q})[{period}]" if period else "") + suffix


def _constant_name(differences: int) -> str:
    return "drift" if differences == 1 else "mean"


class FitOptions(NamedTuple):
    """What the core is asked to fit, and how."""

    order: tuple[int, int, int]
    seasonal_order: tuple[int, int, int, int]
    constant: bool
    method: Literal["ml", "css"]
    skip: bool
    threads: int


class Fit(Result):
    """A fitted model, with the series that it was fitted to.

    Attributes
    ----------
    order, seasonal_order, constant
        (p, d, q); (P, D, Q, period), zeros if none; whether there is a mean or drift.
    model : Arma
        Of the differenced series. Its `sigma2` is the ML value, and 0 for an exact fit.
    coefficients, se : dict
        By name: ar1.., ma1.., sar1.., sma1.., and mean or drift (a slope a step). A standard
        error is NaN where the likelihood has no clear peak.
    loglik, aic, aicc, bic, n
        Over the `n` terms of the likelihood.
    residuals : array
        One-step errors scaled to variance σ², without those lost to differencing. NaN at gaps.
    ljung_box : HypothesisTest or None
        Of the residuals; None if they are too few or constant.
    """

    order: tuple[int, int, int]
    seasonal_order: tuple[int, int, int, int]
    constant: bool
    method: Literal["ml", "css"]
    model: Arma
    coefficients: dict[str, float]
    se: dict[str, float]
    converged: bool
    series: Array
    residuals: Array
    n: int
    loglik: float
    aic: float
    aicc: float
    bic: float
    ljung_box: HypothesisTest | None

    def forecast(self, h: int, *, level: float = 0.95) -> Forecast:
        """The next `h` values after the last of `series`."""
        mean, se = _core.forecast(self.series, self, whole(h, "h", 1, MAX_HORIZON))
        if np.isnan(mean).any():
            warn(
                "Some seasons were never observed, so their forecasts are NaN; fill a value in for"
                " each."
            )
        return Forecast(*with_interval(mean, se, level))

    def update(self, new_values: ArrayLike, *, missing: Missing = "raise") -> Fit:
        """The same model carried over values that follow directly. Nothing is estimated again.

        With ``missing="skip"`` a NaN is a step that passed unobserved, at the end too.
        """
        values = as_chunk(new_values, "new_values")
        bad = np.flatnonzero(np.isinf(values) if skips(missing) else ~np.isfinite(values))
        if bad.size:
            raise ValueError(
                f"new_values is {values[bad[0]]} at position {bad[0]}; correct it, or mark it NaN"
                ' and pass missing="skip".'
            )
        return _filtered(self, self._fields(), np.concatenate([self.series, values]))

    def to_statsmodels(self, endog: Any = None) -> Any:
        """An unfitted ``statsmodels`` ARIMA of this order, on `endog` or else on `series`."""
        arima = optional("statsmodels.tsa.arima.model").ARIMA
        # There the trend is of the levels, so each difference raises the constant's power of t.
        power = self.order[1] + self.seasonal_order[1]
        trend = "n" if not self.constant else "ct"[power] if power < 2 else [0] * power + [1]
        data = self.series.copy() if endog is None else endog
        return arima(data, order=self.order, seasonal_order=self.seasonal_order, trend=trend)

    def to_statsforecast(self) -> Any:
        """An unfitted ``statsforecast`` ARIMA of this order."""
        power = self.order[1] + self.seasonal_order[1]
        if self.constant and power > 1:
            raise ValueError(
                f"statsforecast has no constant for {power} differences; use to_statsmodels()."
            )
        return optional("statsforecast.models").ARIMA(
            order=self.order,
            seasonal_order=self.seasonal_order[:3],
            season_length=self.seasonal_order[3] or 1,
            include_mean=self.constant and power == 0,
            include_drift=self.constant and power == 1,
        )

    def to_dict(self) -> dict[str, Any]:
        """Plain data, ready for strict JSON: what is not finite is None."""
        fields = self._fields()
        del fields["series"], fields["residuals"]
        return json_ready(fields | {"model": self.model._fields()})  # type: ignore[no-any-return]

    def plot(self) -> Figure:
        """Draw the residuals and their ACF in a new figure."""
        from armaid._present.plots import BLUE, new_figure

        figure = new_figure(10, 3.4)
        left, right = figure.subplots(1, 2)
        left.plot(self.residuals, color=BLUE, linewidth=0.8)
        left.set(title=f"Residuals of {self._label}", xlabel="t")
        if self.ljung_box:
            rho = acf(self.residuals, max_lag=self.ljung_box.lags, missing="skip")
            rho.plot(right, period=self.seasonal_order[3])
        return figure

    @property
    def _label(self) -> str:
        return label(self.order, self.seasonal_order, self.constant)

    def _sections(self) -> list[Section]:
        names = list(self.coefficients)
        grid = [
            ["", *names],
            ["coef", *(general(self.coefficients[k], 4) for k in names)],
            ["s.e.", *(general(self.se[k], 3) for k in names)],
        ]
        scores = ", ".join(
            f"{name} {number(getattr(self, name.lower()), 2)}"
            for name in ("loglik", "AIC", "AICc", "BIC")
        )
        notes = [f"sigma2 {general(self.model.sigma2, 4)}, {scores}, n {self.n}"]
        if test := self.ljung_box:
            verdict = "are autocorrelated" if test.rejected else "pass as white noise"
            notes.append(
                f"Ljung-Box to lag {test.lags}: p {test._shown()}, so the residuals {verdict}"
            )
        if not self.converged:
            notes.append("The optimiser did not converge.")
        title = f"{self._label} by CSS" if self.method == "css" else self._label
        return [Section(title, grid if names else (), notes, left=(0,))]


def _filtered(model: Fit | _core.FitRecord, fields: dict[str, Any], series: Array) -> Fit:
    errors = _core.innovations(series, model)
    fitted = len(fields["coefficients"]) - fields["constant"]
    check = residual_check(frozen(errors.residuals), fields["seasonal_order"][3], fitted)
    return Fit(**fields | errors._asdict() | {"series": frozen(series), "ljung_box": check})


def from_core(found: _core.FitRecord, x: Array) -> Fit:
    model, fields = found.model, found._asdict()
    errors = fields.pop("errors")
    coefficients = {
        f"{prefix}{i}": value
        for prefix, part in _PREFIXES.items()
        for i, value in enumerate(getattr(model, part), 1)
    }
    if found.constant:
        (_, d, _), (_, D, _, period) = found.order, found.seasonal_order
        steps = period if (d, D) == (0, 1) else 1
        coefficients[_constant_name(d + D)] = model.mean / steps
        errors[-1] /= steps
    fields |= {
        "model": Arma._trusted(**model._asdict()),
        "coefficients": coefficients,
        "se": dict(zip(coefficients, errors, strict=True)),
    }
    return _filtered(found, fields, trimmed(x).astype(np.float64))


def _orders(value: Any, name: str, limits: dict[str, int]) -> tuple[int, ...]:
    if isinstance(value, str) or not hasattr(value, "__len__") or len(value) != len(limits):
        raise TypeError(f"{name}={value!r} must be a tuple ({', '.join(limits)}).")
    return tuple(
        whole(item, part, 0, limit)
        for item, (part, limit) in zip(value, limits.items(), strict=True)
    )


def fit(
    x: ArrayLike,
    order: tuple[int, int, int],
    *,
    seasonal_order: tuple[int, int, int, int] = (0, 0, 0, 0),
    constant: bool | None = None,
    method: Literal["ml", "css"] = "ml",
    missing: Missing = "raise",
    threads: int | None = None,
) -> Fit:
    """Fit a seasonal ARIMA model, kept stationary and invertible.

    Parameters
    ----------
    x : series
    order : (p, d, q)
    seasonal_order : (P, D, Q, period)
    constant : bool, optional
        A mean for the differenced series, which after one difference is a drift. By default
        there is one only without differencing.
    method : {"ml", "css"}
        The exact Gaussian likelihood, or least squares given the first p + period × P differences.
    missing : {"raise", "skip"}
        "skip" gives the likelihood of the values that are there.

    Examples
    --------
    >>> f = fit(example("caffeine"), order=(1, 1, 0), seasonal_order=(0, 0, 1, 5), constant=True)
    >>> round(f.coefficients["ar1"], 3), round(f.coefficients["sma1"], 3)
    (0.296, -0.931)
    """
    series, request = as_series(x), thread_request(threads)
    p, d, q = _orders(order, "order", _LIMITS)
    P, D, Q, period = _orders(seasonal_order, "seasonal_order", _SEASONAL_LIMITS)
    period = whole(period, "period", 2, MAX_PERIOD) if P + D + Q else 0
    last_lag = max(p + period * P, q + period * Q, d + period * D)
    whole(last_lag, "the model's last lag", 0, MAX_MODEL_DEGREE)
    choice(method, "method", ("ml", "css"))
    constant = d + D == 0 if constant is None else flag(constant, "constant")
    options = FitOptions((p, d, q), (P, D, Q, period), constant, method, skips(missing), request)
    result = from_core(_core.fit(series, options), series)
    if not result.converged:
        warn(
            f"The fit of {result._label} did not converge, so its scores are rough; difference the"
            " series, or lower the order."
        )
    return result
