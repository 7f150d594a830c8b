"""One long ARMA(1,1), with each of the additions that can make a search slow."""

from typing import Any

import numpy as np
from scipy import signal

from wide_recipe import Array

PLAIN_ORDER = (1, 0, 1)
OUTLIERS = 15


def plain(n: int, seed: int = 1) -> Array:
    return signal.lfilter([1, 0.4], [1, -0.7], np.random.default_rng(seed).standard_normal(n))


def blanked(x: Array, share: float, seed: int = 1) -> Array:
    """Return x with that share of its values missing at random, but not its ends."""
    is_gap = np.random.default_rng([seed, 2]).random(len(x)) < share
    is_gap[[0, -1]] = False
    return np.where(is_gap, np.nan, x)


def with_addition(name: str, n: int, seed: int = 1) -> tuple[Array, dict[str, Any]]:
    """Return the series, and the options that `identify` needs for it."""
    x, rng = plain(n, seed), np.random.default_rng([seed, 1])
    match name:
        case "nothing":
            return x, {}
        case "a linear trend":
            return x + 1e-3 * np.arange(n), {}
        case "a difference too many":
            return np.diff(x, prepend=0), {}
        case "three regressors":
            columns = rng.standard_normal((n, 3))
            return x + columns @ [1, -2, 3], {"exog": columns}
        case "a fixed season of 12":
            return x + np.resize(3 * rng.standard_normal(12), n), {}
        case "1% of gaps":
            return blanked(x, 0.01, seed), {"missing": "skip"}
        case "a search for outliers":
            return x, {"outliers": True}
        case "15 outliers":
            x[rng.integers(n, size=OUTLIERS)] += 12
            return x, {"outliers": True}
    raise ValueError(name)


ADDITIONS = [
    "a linear trend",
    "a difference too many",
    "three regressors",
    "a fixed season of 12",
    "1% of gaps",
    "a search for outliers",
    "15 outliers",
]
