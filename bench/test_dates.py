"""What dates cost, beside the bare array."""

import os
from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import pytest

import armaid as ai
from conftest import duration, least_seconds, report
from recipes import monthly

SERIES = int(os.environ.get("ARMAID_BENCH_SERIES", 100_000))
MONTHS = pd.date_range("2010-01-01", periods=120, freq="MS")
MODEL = ai.Arma([0.6], [0.3], [0.5], period=12, mean=10)


def test_a_dated_monthly_series() -> None:
    panel = [case.values for case in monthly(100, seed=1)]
    months = pd.date_range("2000-01-01", periods=180, freq="MS")
    dated = {
        "the same dates": [pd.Series(x, months) for x in panel],
        "the same, newest first": [pd.Series(x, months)[::-1] for x in panel],
        "each its own dates": [pd.Series(x, months.shift(i)) for i, x in enumerate(panel)],
    }

    def seconds(members, **options):
        return least_seconds(lambda: [ai.identify(y, threads=1, **options) for y in members], 0.1)

    for name, members in dated.items():
        assert ai.identify(members[0]).order == ai.identify(panel[0], period=12).order
        ratio = np.median([seconds(members) / seconds(panel, period=12) for _ in range(15)])
        report(f"identify, 180 dated months, {name}", f"{ratio:.2f} of the bare array's time")


@pytest.fixture(scope="module")
def panel() -> tuple[Any, Any, float]:
    """The values, their orders, and the seconds that the array takes."""
    values, found = MODEL.simulate(len(MONTHS), size=SERIES, seed=3), []
    seconds = least_seconds(lambda: found.append(ai.identify_many(values, period=12).orders))
    return values, found[0], seconds


@pytest.mark.parametrize("library", [pd, pl], ids=["pandas", "Polars"])
def test_a_dated_long_frame(library: Any, panel: tuple[Any, Any, float]) -> None:
    values, orders, bare = panel
    ids = np.repeat(np.array([f"series {i}" for i in range(SERIES)], object), len(MONTHS))
    frame = library.DataFrame(
        {"unique_id": ids, "ds": np.tile(MONTHS, SERIES), "y": values.ravel()}
    )
    found = []
    seconds = least_seconds(lambda: found.append(ai.identify_many(frame).orders))
    assert (found[0] == orders).all()
    figure = f"{duration(seconds)}; {seconds / bare:.2f} of the 2-D array's time"
    report(f"identify_many, a long {library.__name__} frame of {SERIES:,} dated series", figure)
