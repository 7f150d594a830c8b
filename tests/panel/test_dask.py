"""Dask collections, on a cluster of two processes that the tests start."""

import os
import signal
import sys

import cloudpickle
import dask
import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import pacf_burg

import armaid as ai
import armaid.dask
from hard import volatile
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


def assert_same(result, data, **options):
    tables = [
        table.sort_values("unique_id").to_numpy().tolist()
        for table in (result, ai.identify_many(data, **options).to_pandas())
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


@pytest.mark.filterwarnings("ignore:1 of the series")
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


@pytest.mark.parametrize("kind", [object, "string", "category", "unknown categories", "Int32"])
def test_the_declared_types_hold_in_every_partition(kind):
    frame = LONG[:300].assign(unique_id=np.repeat(["7", "8", "9"], 100))
    known = frame.astype({"unique_id": object if kind == "unknown categories" else kind})
    parts = dd.from_pandas(known, npartitions=7)
    if kind == "unknown categories":
        parts = parts.astype({"unique_id": "category"})
    result = armaid.dask.identify_many(parts[parts["ds"] > "2020-02-01"])
    for part in dask.compute(*result.to_delayed()):
        assert list(map(str, part.dtypes)) == list(map(str, result.dtypes))
    assert result.dtypes["unique_id"] == parts.dtypes["unique_id"]
    assert sorted(map(str, result.compute()["unique_id"])) == ["7", "8", "9"]


@pytest.mark.parametrize("index", ["unique_id", "ds"])
def test_ids_or_dates_in_the_index(index):
    parts = dd.from_pandas(LONG[:500].set_index(index), npartitions=3)
    assert_same(armaid.dask.identify_many(parts).compute(), LONG[:500])


@pytest.mark.parametrize("shape", ["long", "array"])
@pytest.mark.filterwarnings("ignore:1 of the series")
def test_forecasts(shape):
    data = LONG[:800].assign(y=LONG["y"].where(LONG["unique_id"] != "s03", np.inf))
    data = data if shape == "long" else data["y"].to_numpy().reshape(8, 100)
    parts = dd.from_pandas(data, npartitions=3) if shape == "long" else da.from_array(data, (3, 50))
    lazy = armaid.dask.forecast_many(parts, 3, period=1)
    result = lazy.compute().sort_values(["unique_id", "ds"])
    wanted = ai.forecast_many(data, 3, period=1).to_frame()
    assert dict(lazy.dtypes) == dict(result.dtypes)
    np.testing.assert_equal(result[list(wanted)].to_numpy().tolist(), wanted.to_numpy().tolist())
    assert (result["reason"] != "").sum() == 3


def test_chunks_of_unknown_size():
    rows = da.from_array(PANEL[:20], chunks=(3, 40))
    kept = rows[rows[:, 0] > 10]
    kept = kept[:, da.from_array(np.arange(100) > 4, chunks=40)]
    assert_same(armaid.dask.identify_many(kept).compute(), PANEL[:20][PANEL[:20, 0] > 10, 5:])


@pytest.mark.parametrize("shape", ["long", "wide", "array"])
def test_the_options_of_the_whole_model(shape):
    price = np.random.default_rng(3).standard_normal((6, 100))
    long = LONG[:600].assign(y=(PANEL[:6] + 2 * price).ravel(), price=price.ravel())
    data, exog = {
        "long": (long, ["price"]),
        "wide": (long.pivot(index="ds", columns="unique_id", values="y"), price[..., None]),
        "array": (PANEL[:6] + 2 * price, price),
    }[shape]
    parts = (
        da.from_array(data, (4, 50)) if shape == "array" else dd.from_pandas(data, npartitions=4)
    )
    options = {"exog": exog, "transform": "auto", "outliers": True, "period": "all", "max_p": 1}
    result = armaid.dask.identify_many(parts, **options)
    assert list(result.columns) == list(result.compute().columns)
    assert_same(result.compute(), data, **options)
    assert_allclose(result.compute()["beta_price" if shape == "long" else "beta_x1"], 2, atol=0.3)


def test_the_acf_of_a_series_that_comes_newest_first():
    y = pd.Series(X[:2000], pd.date_range("2020", periods=2000))[::-1]
    parts = dd.from_pandas(y, npartitions=11, sort=False)
    assert_allclose(armaid.dask.acf(parts).compute(), plain_acf(X[:2000], 40), atol=1e-12)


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


def test_the_robust_band_of_chunks_is_that_of_the_whole():
    x = 1e6 + volatile(5000, 1)
    x[1000:1003] = np.nan
    times = pd.date_range("2020", periods=5000, freq="h")
    wanted = ai.acf(x, max_lag=8, robust=True, missing="skip").band()
    newest_first = dd.from_pandas(pd.Series(x, times)[::-1], npartitions=5, sort=False)
    for chunks in (da.from_array(x, chunks=333), newest_first):
        rho = armaid.dask.acf(chunks, max_lag=8, robust=True, missing="skip").compute()
        assert_allclose(rho.band(), wanted, rtol=1e-7)


def test_the_robust_criterion_reaches_each_task():
    panel = np.array([volatile(3000, seed) for seed in range(8)])
    plain, robust = (
        ai.identify_many(panel, period=1, robust=flag).orders for flag in (False, True)
    )
    found = armaid.dask.identify_many(
        da.from_array(panel, (3, -1)), period=1, robust=True
    ).compute()
    assert found[["p", "d", "q"]].to_numpy().tolist() == robust.tolist() != plain.tolist()


def test_an_array_gets_its_order_from_one_pass():
    rho = armaid.dask.acf(da.from_array(X, chunks=7000), max_lag=12, method="burg").compute()
    assert_allclose(ai.pacf(rho)[1:], pacf_burg(X, 12)[0][1:], atol=1e-9)
    assert ai.order_table(rho).suggest(top=1) == [(1, 0)]


def test_categories_must_have_known_levels():
    frame = LONG[:400].assign(kind=np.resize(["plain", "sale", "plain"], 400))
    parts = dd.from_pandas(frame, npartitions=3)
    with pytest.raises(TypeError, match="categorize"):
        armaid.dask.identify_many(parts, exog=["kind"])
    result = armaid.dask.identify_many(parts.categorize(["kind"]), exog=["kind"]).compute()
    assert_same(result, frame, exog=["kind"])


DAYS = pd.date_range("2021-03-01", periods=42)
WRITTEN = {
    "ISO": DAYS.strftime("%Y-%m-%d"),
    "day first": DAYS.strftime("%d/%m/%Y"),
    "digits": DAYS.strftime("%Y%m%d").astype(int),
}


@pytest.mark.parametrize("form", WRITTEN)
def test_written_dates_reach_every_group_of_columns(form, monkeypatch):
    monkeypatch.setattr(armaid.dask, "_COLUMNS_A_TASK", 2)
    line = np.arange(40) + 0.01 * (X[:40] - X.mean())
    wide = pd.DataFrame({"date": WRITTEN[form][:40]} | dict.fromkeys("abcde", line))[::-1]
    parts = dd.from_pandas(wide.reset_index(drop=True), npartitions=3)
    lazy = armaid.dask.forecast_many(
        parts[parts["a"] < 19.5], 1, period=1
    )  # the first part is empty
    result = lazy.compute()
    assert dict(lazy.dtypes) == dict(result.dtypes)
    assert result["unique_id"].tolist() == list("abcde")
    assert_allclose(result["mean"], 20, atol=0.1)


@pytest.mark.parametrize(
    ("times", "wanted"), [(2000 + np.arange(20) / 4, pd.Timestamp("2005")), (np.arange(20.0), 20)]
)
def test_times_in_floats(times, wanted):
    frame = pd.DataFrame({"unique_id": "a", "ds": times, "y": X[:20]})
    lazy = armaid.dask.forecast_many(dd.from_pandas(frame, npartitions=3), 1)
    assert lazy.compute()["ds"].tolist() == [wanted]
    assert dict(lazy.dtypes) == dict(lazy.compute().dtypes)
