"""Varied seeded series. They are made without armaid, so that every build gets the same."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
from numpy.typing import NDArray
from scipy.signal import lfilter

Array = NDArray[np.float64]
Rng = np.random.Generator

FREQUENCIES = {1: "YS", 4: "QS", 5: "B", 7: "D", 12: "MS", 24: "h", 48: "30min", 52: "W"}


class Sample(NamedTuple):
    values: Array
    period: int


def pick(rng: Rng, *choices: Any) -> Any:
    return choices[rng.integers(len(choices))]


def polynomial(rng: Rng, degree: int, largest_root: float) -> Array:
    roots: list[complex] = []
    while len(roots) < degree:
        modulus = rng.uniform(0.3, largest_root)
        if degree - len(roots) >= 2 and rng.random() < 0.6:
            root = modulus * np.exp(1j * rng.uniform(0.1, 3))
            roots += [root, root.conjugate()]
        else:
            roots.append(modulus * pick(rng, -1, 1))
    return np.atleast_1d(np.poly(roots)).real


def _seasonal_factor(coefficient: float, period: int) -> Array:
    return np.r_[1, np.zeros(period - 1), -coefficient]


def stationary(rng: Rng, n: int) -> Array:
    largest_root = pick(rng, 0.9, 0.9, 0.995)
    ar = polynomial(rng, rng.integers(4), largest_root)
    ma = polynomial(rng, rng.integers(3), largest_root)
    noise = rng.standard_t(pick(rng, 4, 100), n + 100)
    return lfilter(ma, ar, noise)[100:]


def _with_season(rng: Rng, x: Array, period: int) -> Array:
    kind = pick(rng, "fixed", "autoregressive", "airline", "two fixed")
    if kind == "autoregressive":
        return lfilter([1], _seasonal_factor(0.7, period), x)
    if kind == "airline":
        return lfilter(_seasonal_factor(0.6, period), _seasonal_factor(1, period), x)
    pattern = np.resize(rng.normal(size=period), len(x))
    if kind == "two fixed":
        pattern += 2 * np.sin(2 * np.pi * np.arange(len(x)) / (7 * period))
    return x + 2 * x.std() * pattern


def _on_some_scale(rng: Rng, x: Array) -> Array:
    standard = (x - x.mean()) / (x.std() or 1)
    counts = rng.poisson(np.exp(standard.clip(-3, 3))).astype(float)
    positive = x - x.min() + 10
    return pick(rng, x, positive, positive, np.exp(0.5 * standard), counts, 1e9 + 1e6 * x)


def sample(rng: Rng, gaps: bool = True, length: int | None = None) -> Sample:
    """Any mix of a season, trends, a skewed scale, outliers and gaps."""
    period = pick(rng, 1, 1, 1, 4, 4, 5, 7, 12, 12, 12, 24, 48, 52)
    n = length or pick(rng, 6, 14, 30, 60, 100, 144, 200, 300, 400) + rng.integers(5)
    if not length and rng.random() < 0.06:
        n = pick(rng, 900, 2500)
    x = stationary(rng, n)
    if period > 1:
        x = _with_season(rng, x, period)
    for _ in range(pick(rng, 0, 0, 0, 1, 1, 2)):
        x = np.cumsum(x + pick(rng, 0, 0.3))
    if rng.random() < 0.3:
        size = 7 * np.diff(x).std()
        x[rng.integers(n, size=2)] += size
        x[rng.integers(n) :] -= size
    x = _on_some_scale(rng, x)
    if gaps and rng.random() < 0.25:
        count = min(pick(rng, 1, 3, n // 10, n // 3), 60)
        x[rng.integers(n, size=count)] = np.nan
    return Sample(x, period)


def degenerate() -> dict[str, Any]:
    steps = np.arange(60.0)
    noise = np.random.default_rng(0).normal(size=60)
    return {
        "empty": [],
        "one": [1.0],
        "three": [1, 3, 2],
        "constant": np.full(40, 2.5),
        "zeros": np.zeros(40),
        "line": 3 * steps,
        "square": steps**2,
        "cycle": np.resize([1.0, 5, 2, 7], 60),
        "sinusoid": np.sin(steps),
        "spike": np.where(steps == 30, 9.0, 0),
        "blank": np.full(9, np.nan),
        "blank ends": np.r_[np.nan, noise, np.nan, np.nan],
        "alternate gaps": np.where(steps % 2, np.nan, noise),
        "infinite": np.r_[noise, np.inf],
        "huge": 1e200 * noise,
        "tiny": 1e-200 * noise,
        "float32": noise.astype(np.float32),
        "strided": noise[::-2],
        "masked": np.ma.masked_greater(noise, 1.5),
        "text": ["a", "b", "c"],
        "matrix": noise.reshape(2, 30),
    }


def times_of(rng: Rng, period: int, count: int) -> pd.DatetimeIndex:
    zone = pick(rng, None, "Europe/Berlin", "UTC") if period in (24, 48) else None
    start = "1700-01-01" if period == 1 else pick(rng, "1990-03-20", "2021-10-25")
    return pd.date_range(start, periods=count, freq=FREQUENCIES[period], tz=zone, unit="us")


def in_some_library(rng: Rng, frame: pd.DataFrame) -> Any:
    """With its rows in some order, and perhaps without those that have no value."""
    frame = pick(
        rng, frame, frame, frame.dropna(), frame[::-1], frame.sample(frac=1, random_state=1)
    )
    table = pa.Table.from_pandas(frame, preserve_index=False)
    return pick(rng, frame, frame, pl.from_arrow(table), table)


def dated(rng: Rng, values: Array, times: pd.DatetimeIndex) -> Any:
    frame = pd.DataFrame({"ds": times, "y": values})
    kind = pick(rng, "series", "series", "frame", "text", "repeated", "stray")
    if kind == "series":
        return pd.Series(values, times)
    if kind == "text":
        frame["ds"] = [time.isoformat() for time in times]
    if kind == "repeated" and rng.random() < 0.3:
        frame.loc[3, "ds"] = times[2]
    if kind == "stray" and rng.random() < 0.3:
        frame.loc[3, "ds"] = times[3] + pd.Timedelta(minutes=7)
    return in_some_library(rng, frame)
