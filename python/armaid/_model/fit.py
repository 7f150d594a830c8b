"""Fitting a model of a given order."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from numpy.typing import ArrayLike

from armaid import _core
from armaid._arguments import Missing, choice, flag, skips, thread_request, warn
from armaid._data.dataset import Dataset
from armaid._data.sample import read_sample
from armaid._model.fit_result import Fit, fit_of
from armaid._model.names import Places
from armaid._model.orders import Lags, checked_order, checked_power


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
    fixed: Sequence[tuple[int, float]] = ()  # each with its place among the coefficients
    start: Sequence[tuple[int, float]] = ()


def fit(
    x: ArrayLike,
    order: tuple[Lags, int, Lags],
    *,
    seasonal_order: tuple[Lags, int, Lags, int] = (0, 0, 0, 0),
    constant: bool | None = None,
    exog: Any = None,
    transform: Literal["log"] | float | None = None,
    method: Literal["ml", "css"] = "ml",
    fixed: Mapping[str, float] | None = None,
    start: Mapping[str, float] | None = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> Fit:
    """Fit a regression with seasonal ARIMA errors, kept stationary and invertible.

    The optimiser starts from the optima of the models nested in the order, so that a larger model
    does not fall below a smaller one.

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
    fixed : dict, optional
        Values by name, as in `Fit.coefficients`, that are not estimated.
    start : dict, optional
        One more start for the optimiser, with the AR and MA coefficients that it leaves out at 0.
    missing : {"raise", "skip"}
        "skip" gives the likelihood of the values that are there.

    Examples
    --------
    >>> f = fit(example("caffeine"), order=(1, 1, 0), seasonal_order=(0, 0, 1, 5), constant=True)
    >>> round(f.coefficients["ar1"], 3), round(f.coefficients["sma1"], 3)
    (0.296, -0.931)
    """
    sample, options = fit_request(
        x, order, seasonal_order, constant, exog, transform, missing, threads
    )
    choice(method, "method", ("ml", "css"))
    options = options._replace(method=method)
    if fixed is not None or start is not None:
        orders = options.order, options.seasonal_order, options.constant
        places = Places(*orders, options.held, sample.regressors)
        options = options._replace(fixed=places.of(fixed, "fixed"), start=places.of(start, "start"))
    found = _core.fit(sample.values, options, sample.regressors)
    result = fit_of(found, sample, options.threads)
    if not found.converged:
        cause = found.why_not_converged
        warn(f"The fit of {result._label} did not converge, so its scores are rough: {cause}.")
    return result


def fit_request(
    x: ArrayLike,
    order: Any,
    seasonal_order: Any,
    constant: bool | None,
    exog: Any,
    transform: Any,
    missing: Missing,
    threads: int | None,
) -> tuple[Dataset, FitOptions]:
    """The arguments that `fit` shares with `order_table`, read and checked."""
    sample = read_sample(x, "x", exog, "skip" if skips(missing) else "raise")
    order, seasonal_order, held = checked_order(order, seasonal_order)
    if constant is None:
        constant = order[1] + seasonal_order[1] == 0  # d + D
    options = FitOptions(
        order=order,
        seasonal_order=seasonal_order,
        held=held,
        constant=flag(constant, "constant"),
        power=checked_power(transform),
        method="ml",
        skip=sample.skip,
        threads=thread_request(threads),
    )
    return sample, options
