"""One panel, in each kind of frame, and the check that its series are treated as if alone."""

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose

import armaid as ai

PANEL = ai.Arma([0.6], [0.3], [0.5], period=12, mean=10).simulate(96, size=5, seed=1)
IDS = ["e", "007", "c", "b", "a"]
MONTHS = pd.date_range("2010-01-31", periods=96, freq="ME")
KINDS = {
    pd.DataFrame: lambda frame: frame,
    pl.DataFrame: pl.from_pandas,
    pa.Table: lambda frame: pa.Table.from_pandas(frame, preserve_index=False),
}


def long_frame(times=MONTHS):
    return pd.concat(
        [
            pd.DataFrame({"unique_id": name, "ds": times, "y": x})
            for name, x in zip(IDS, PANEL, strict=True)
        ],
        ignore_index=True,
    )


def as_pandas(frame):
    return frame if isinstance(frame, pd.DataFrame) else frame.to_pandas()


def assert_each_alone(many, members, **options):
    forecasts, table = many.forecast(6), many.to_pandas()
    for i, x in enumerate(members):
        alone = ai.identify(x, **options)
        assert (tuple(many.orders[i]), tuple(many.seasonal_orders[i]), many.constants[i]) == (
            alone.order,
            alone.seasonal_order,
            alone.constant,
        )
        assert many[i].candidates == alone.candidates
        assert table["score"][i] == pytest.approx(alone.fit.bic)
        assert_allclose(
            [forecasts.mean[i], forecasts.upper[i]],
            [alone.forecast(6).mean, alone.forecast(6).upper],
        )
