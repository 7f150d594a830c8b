"""Calls that reach what a random series with random options seldom does."""

from typing import Any

import numpy as np
import pandas as pd

import armaid as ai
from same_results import inputs
from same_results.inputs import Rng, pick


def _random_model(rng: Rng) -> Any:
    ar, ma = (inputs.polynomial(rng, rng.integers(4), 0.95)[1:] for _ in range(2))
    seasonal_ar, seasonal_ma = (rng.uniform(-0.8, 0.8, rng.integers(2)) for _ in range(2))
    return ai.Arma(-ar, ma, seasonal_ar, seasonal_ma, period=4, sigma2=2.0, mean=3.0)


def theory(rng: Rng) -> Any:
    model = _random_model(rng)
    return {
        "tables": [table(model) for table in (ai.acf, ai.pacf, ai.iacf, ai.gpac, ai.s_array)],
        "seasonal": ai.seasonal_pacf(model, period=4),
        "covariance": ai.bartlett_covariance(model, max_lag=6),
        "factors": ai.factors(model),
        "weights": model.psi(20),
        "spectrum": model.spectrum([0, 0.1, 0.25, 0.5]),
        "paths": model.simulate(50, size=20, seed=1),
        "sum": model + _random_model(rng),
    }


def box_cox(rng: Rng) -> Any:
    x = np.exp(0.2 * inputs.stationary(rng, 120).clip(-20, 20))
    found = ai.box_cox(x, method=pick(rng, "ml", "yule-walker"))
    return found, found.transform(x)


def awkward_regressors(rng: Rng) -> Any:
    """Those that are collinear, that a difference wipes out, or that leave no error."""
    x, period = inputs.sample(rng, length=pick(rng, 40, 120))
    steps = np.arange(len(x) + 3.0)
    noise = rng.normal(size=len(steps))
    is_spike = steps == 20
    others = (steps, steps**2, steps % period == 0, is_spike, np.ones_like(steps), 2 * noise)
    exog = np.column_stack([noise, pick(rng, *others)])
    past = exog[: len(x)]
    x = pick(rng, x, x, x + 30 * np.nanstd(x) * is_spike[: len(x)], 5 + past @ [2, -1])
    job = pick(rng, "fit", "identify", "identify", "forecast")
    if job == "fit":
        order = tuple(rng.integers(2, size=3).tolist())
        return ai.fit(x, order, exog=past, missing="skip")
    if job == "forecast":
        return ai.forecast(x, 3, exog=exog, period=period)
    return ai.identify(x, exog=past, period=period, outliers=pick(rng, True, False), missing="skip")


def many_differences(rng: Rng) -> Any:
    x, period = inputs.sample(rng, gaps=False, length=pick(rng, 12, 20, 48, 160))
    for _ in range(rng.integers(3)):
        x = x.reshape(-1, 4).cumsum(axis=0).ravel()
    fixed = pick(rng, {}, {"d": 2}, {"D": 2}, {"d": 2, "D": 1, "constant": True})
    return ai.identify(x, period=pick(rng, 4, period), max_D=2, outliers=True, **fixed)


def long_seasons(rng: Rng) -> Any:
    """Dated hours with a day and a week, each of any strength, and perhaps many gaps."""
    n = pick(rng, 700, 1500, 3000)
    noise = inputs.stationary(rng, n)
    x = noise / noise.std()
    for period in (24, 168):
        x += pick(rng, 0, 0.7, 4) * np.resize(rng.normal(size=period), n)
    x[rng.integers(1, n - 1, size=pick(rng, 0, 0, 10, n // 8))] = np.nan
    y = pd.Series(x, pd.date_range("2021-01-04", periods=n, freq="h"))
    if rng.random() < 0.3:
        return ai.forecast(y, 5)
    return ai.identify(y, period=pick(rng, None, None, "all"), missing="skip")
