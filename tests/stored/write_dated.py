"""Writes dated results, with what the running release makes of them, to the path given."""

import pickle
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl

import armaid as ai

X = ai.example()[:72]
CALENDARS = {
    "month starts": pd.date_range("2015-01-01", periods=72, freq="MS"),
    "month ends": pd.date_range("2015-01-01", periods=72, freq="ME"),
    "weekdays": pd.date_range("2024-01-01", periods=72, freq="B"),
    "zoned days": pd.date_range("2024-01-19", periods=72, tz="Europe/Berlin"),
    "zoned hours": pd.date_range("2024-01-01", periods=72, freq="h", tz="Asia/Kolkata"),
    "counts": np.arange(0, 144, 2),
}


def panel(times):
    """A whole series, one that ends in a blank, and one too short to fit."""
    parts = {"a": X, "b": np.append(X[:0:-1], np.nan), "c": X[:2]}
    return pd.concat(
        pd.DataFrame({"unique_id": name, "ds": times[: len(y)], "y": y})
        for name, y in parts.items()
    )


def entry(data):
    many = ai.identify_many(data)
    forecasts = many.forecast(3)
    frame = forecasts.to_frame()
    return {"many": many, "forecasts": forecasts, "ds": [str(time) for time in frame["ds"]]}


panels = {name: entry(panel(times)) for name, times in CALENDARS.items()}
panels["polars"] = entry(pl.from_pandas(panel(CALENDARS["month starts"])))
single = ai.identify(pd.Series(X, CALENDARS["month starts"]))
stored = {"panels": panels, "single": single, "single forecast": single.forecast(3)}
Path(sys.argv[1]).write_bytes(pickle.dumps(stored, protocol=4))
