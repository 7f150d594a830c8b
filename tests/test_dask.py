"""Dask collections, on a cluster of two processes that the tests start."""

import os
import signal
import sys

import cloudpickle
import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from numpy.testing import assert_allclose

import armaid as ai
import armaid.dask
from oracles import plain_acf

PANEL = ai.Arma([0.6], [0.3], mean=10).simulate(100, size=60, seed=1)
X = ai.Arma([0.9], mean=1e6).simulate(50_000, seed=2)
LONG = pd.DataFrame(
    {
        "unique_id": np.repeat([f"s{i:02}" for i in range(60)], 100),
        "ds": np.tile(pd.date_range("2020", periods=100), 60),
        "y": PANEL.ravel(),
    }
)


@pytest.fixture(scope="module", autouse=True)
def client():
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


def assert_same(result, data):
    tables = [
        table.sort_values("unique_id").to_numpy().tolist()
        for table in (result, ai.identify_many(data).to_pandas())
    ]
    np.testing.assert_equal(*tables)


def dying_once(part, marker):
    """Kills the worker that first runs it, which is one of this module's own."""
    try:
        marker.touch(exist_ok=False)
    except FileExistsError:
        return part
    os.kill(os.getpid(), signal.SIGKILL)


def test_an_array_chunked_along_both_axes():
    assert_same(armaid.dask.identify_many(da.from_array(PANEL, chunks=(7, 30))).compute(), PANEL)


def test_series_split_over_partitions():
    frame = LONG.assign(y=LONG["y"].mask(LONG.index == 250))
    frame = frame.sample(frac=1, random_state=1).reset_index(drop=True)
    result = armaid.dask.identify_many(dd.from_pandas(frame, npartitions=9)).compute()
    assert_same(result, frame)
    assert result.set_index("unique_id")["status"]["s02"] == "failed"


def test_more_partitions_than_series():
    assert_same(
        armaid.dask.identify_many(dd.from_pandas(LONG[:200], npartitions=7)).compute(), LONG[:200]
    )


def test_a_wide_frame():
    wide = LONG.pivot(index="ds", columns="unique_id", values="y")
    assert_same(armaid.dask.identify_many(dd.from_pandas(wide, npartitions=3)).compute(), wide)


@pytest.mark.parametrize(
    "chunked",
    [
        da.from_array(X, chunks=((5, 0, 20, *[1999] * 25),)),
        dd.from_pandas(pd.Series(X), npartitions=11),
    ],
)
def test_the_acf_of_one_long_series(chunked):
    assert_allclose(armaid.dask.acf(chunked, max_lag=30).compute(), plain_acf(X, 30), atol=1e-12)


def test_a_gap_is_reported_at_its_place_in_the_whole_series():
    gapped = da.from_array(np.where(np.arange(50_000) == 30_000, np.nan, X), chunks=10_000)
    with pytest.raises(ValueError, match="position 30000"):
        armaid.dask.acf(gapped).compute()


def test_a_worker_killed_mid_run(client, tmp_path):
    cloudpickle.register_pickle_by_value(sys.modules[__name__])
    rows, stream = da.from_array(PANEL, chunks=(5, 100)), da.from_array(X, chunks=1000)
    for name, collection in (("rows", rows), ("stream", stream)):
        client.wait_for_workers(2)
        half = len(collection) // 2
        fatal = collection[half:].map_blocks(dying_once, tmp_path / name, meta=collection._meta)
        joined = da.concatenate([collection[:half], fatal])
        if name == "rows":
            assert_same(armaid.dask.identify_many(joined).compute(), PANEL)
        else:
            assert_allclose(armaid.dask.acf(joined).compute(), plain_acf(X, 40), atol=1e-12)
        assert (tmp_path / name).exists()
