"""Long dated series for the benchmarks: made up, and real where the stored ones are at hand."""

from functools import cache

import numpy as np
import pandas as pd

import armaid as ai
from conftest import REFERENCE

STORED = REFERENCE / "forecasting" / "data"
SOURCES = ["made up", "real"] if STORED.is_dir() else ["made up"]


@cache
def stored(name):
    return pd.read_csv(STORED / f"{name}.csv.gz", index_col=0, parse_dates=True)


def made_up_load(count, steps_a_day, seed):
    """A daily shape, a quiet weekend, a wandering level and autocorrelated noise."""
    days = np.arange(count) / steps_a_day
    shape = 9 * np.sin(2 * np.pi * days) + 3 * np.cos(4 * np.pi * days) - 6 * (days % 7 >= 5)
    level = 0.1 * ai.Arma().simulate(count, seed=[seed, 1]).cumsum()
    noise = ai.Arma([0.8]).simulate(count, seed=[seed, 2])
    times = pd.date_range("2020-01-06", periods=count, freq=pd.Timedelta(days=1) / steps_a_day)
    return pd.Series(100 + shape + level + noise, times)


def loads(source, count, steps_a_day):
    """Three series. The real ones are two loads and the oil temperature of a transformer (ETT)."""
    if source == "made up":
        return [made_up_load(count, steps_a_day, seed) for seed in range(3)]
    frame = stored("ETTm1").iloc[:: 96 // steps_a_day].iloc[-count:]
    return [frame[name] for name in ("HUFL", "LUFL", "OT")]


def with_regressors(source, count):
    """Pairs of hours and two regressors. The real ones are prices of electricity (EPF)."""
    if source == "real":
        frames = [stored(name).iloc[-count:] for name in ("epf_be", "epf_np")]
        return [(frame["OT"], frame.drop(columns="OT")) for frame in frames]
    demand, wind, rest = (made_up_load(count, 24, seed) for seed in range(3))
    return [(rest + 0.5 * demand - 0.3 * wind, pd.DataFrame({"demand": demand, "wind": wind}))]


def with_gaps(series, share):
    """Blank at random, but not at its ends."""
    is_gap = np.random.default_rng(1).random(len(series)) < share
    is_gap[[0, -1]] = False
    return series.mask(is_gap)
