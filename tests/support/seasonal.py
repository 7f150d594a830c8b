"""Seasonal series for the tests of `identify` and `forecast`."""

import numpy as np
import pandas as pd

import armaid as ai

# A trend and a yearly wave, and then the same with noise and dates.
T = np.arange(156)
MONTHS = pd.date_range("2010-01-01", periods=len(T), freq="MS")
SHAPE = 100 + 0.5 * T + 10 * np.sin(2 * np.pi * T / 12)
Y = pd.Series(SHAPE + ai.Arma([0.4]).simulate(len(T), seed=1), MONTHS)


def seasonal_series(period, n, seed=1):
    rng = np.random.default_rng(seed)
    return 50 + 2 * np.resize(rng.normal(size=period), n) + ai.Arma([0.5]).simulate(n, seed=rng)
