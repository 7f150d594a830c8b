"""Fitting a model of a given order."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import Missing, choice, flag, skips, thread_request, warn
from armaid._correlation.arma import Arma
from armaid._data.regressors import Regressors, read_regressors
from armaid._data.series import Series, read_series
from armaid._model.design import Design
from armaid._model.estimates import PREFIXES
from armaid._model.fit_result import Fit
from armaid._model.orders import Lags, checked_order, checked_power, constant_name
from armaid._present.result import frozen


class FitOptions(NamedTuple):
    """What the core is asked to fit, and how."""

    order: tuple[int, int, int]
    seasonal_order: tuple[int, int, int, int]
    held: list[int]
    constant: bool
    power: float | None
    method: Literal["ml", "css"]
    skip: bool
    threads: int


def fit(
    x: ArrayLike,
    order: tuple[Lags, int, Lags],
    *,
    seasonal_order: tuple[Lags, int, Lags, int] = (0, 0, 0, 0),
    constant: bool | None = None,
    exog: Any = None,
    transform: Literal["log"] | float | None = None,
    method: Literal["ml", "css"] = "ml",
    missing: Missing = "raise",
    threads: int | None = None,
) -> Fit:
    """Fit a regression with seasonal ARIMA errors, kept stationary and invertible.

    Parameters
    ----------
    x : series
    order : (p, d, q)
        A list in place of p or q names the lags to fit; the others are held at zero.
    seasonal_order : (P, D, Q, period)
        Likewise, with lags counted in periods.
    constant : bool, optional
        A mean for the differenced series, which after one difference is a drift. By default
        there is one only without differencing.
    exog : array, frame or dict, optional
        A column for each regressor. Rows are matched by date where both have dates.
    transform : "log" or float, optional
        A Box-Cox power, which is undone in forecasts and fitted values.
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
    series = read_series(x, skip=skips(missing), strict=True)
    orders = checked_order(order, seasonal_order)
    choice(method, "method", ("ml", "css"))
    is_differenced = orders.order[1] + orders.seasonal_order[1] > 0
    constant = not is_differenced if constant is None else flag(constant, "constant")
    power, request = checked_power(transform), thread_request(threads)
    options = FitOptions(*orders, constant, power, method, series.skip, request)
    regressors = read_regressors(exog, series)
    result = from_core(_core.fit(series.values, options, regressors), series, regressors)
    if not result.converged:
        warn(
            f"The fit of {result._label} did not converge, so its scores are rough; difference the"
            " series, or lower the order."
        )
    return result


def from_core(found: _core.FitRecord, series: Series, regressors: Regressors | None) -> Fit:
    start, size = _core.observed_range(series.values)
    design = None if found.design is None else Design(**found.design._asdict())
    coefficients, se = _named(found, design, regressors)
    return Fit(
        order=found.order,
        seasonal_order=found.seasonal_order,
        constant=found.constant,
        method=found.method,
        model=Arma._trusted(**found.model._asdict()),
        coefficients=coefficients,
        se=se,
        converged=found.converged,
        series=frozen(series.values[start : start + size].astype(np.float64)),
        notes=reading_notes(series, start + size),
        _axis=None if series.axis is None else series.axis.part(start, size),
        _start=start,
        _design=design,
        _regressors=regressors,
        **found.scores._asdict(),
    )


def reading_notes(series: Series, end: int) -> tuple[str, ...]:
    """What was done to the rows. `end` is the position after the last value that is not blank."""
    notes = [f"{note[0].upper()}{note[1:]}." for note in series.notes]
    if blanks := len(series.values) - end:
        first = f"position {end}" if series.axis is None else series.axis.iso(end)[0]
        which = "value is" if blanks == 1 else f"{blanks:,} values are"
        notes.append(f"The last {which} blank and trimmed, so forecasts start at {first}.")
    return tuple(notes)


def _named(
    found: _core.FitRecord, design: Design | None, regressors: Regressors | None
) -> tuple[dict[str, float], dict[str, float]]:
    """The coefficients, and their standard errors."""
    coefficients = {
        f"{prefix}{lag}": value
        for prefix, part in PREFIXES.items()
        for lag, value in enumerate(getattr(found.model, part), 1)
    }
    errors = found.errors
    if found.constant:
        (_, d, _), (_, D, _, period) = found.order, found.seasonal_order
        steps = period if (d, D) == (0, 1) else 1
        coefficients[constant_name(d + D)] = found.model.mean / steps
        errors[-1] /= steps
    se = dict(zip(coefficients, errors, strict=True))
    if design is None:
        return coefficients, se
    arima_names = list(coefficients)
    for place in design.held:
        del coefficients[arima_names[place]], se[arima_names[place]]
    taken = {*arima_names, *design.own_names}
    names = [f"exog.{n}" if n in taken else n for n in (regressors.names if regressors else ())]
    names += design.own_names
    coefficients.update(zip(names, design.beta, strict=True))
    se.update(zip(names, design.beta_errors, strict=True))
    return coefficients, se
