"""What other libraries hold reaches the core unchanged, and comes back in their types."""

import pickle
import zoneinfo

import dask.array
import dask.dataframe
import narwhals
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_array_equal, assert_equal

import armaid as ai
import armaid.dask
from calls import CALLS, leaves

N = 60
X = ai.Arma([0.6], mean=20).simulate(N, seed=1)
MONTHS = pd.date_range("1987-01-01", periods=N + 1, freq="MS")
LONG = pd.DataFrame(
    {"unique_id": np.repeat(["a", "b"], N), "ds": np.tile(MONTHS[:N], 2), "y": [*X, *-X]}
)
MASKED = np.ma.masked_equal(np.where(np.arange(N) == 9, -9999, X), -9999)
WITH_GAP = MASKED.filled(np.nan)
SMALL = {"max_p": 1, "max_q": 0, "max_P": 0, "max_Q": 0}


class Variable:
    """As netCDF's, which converts to a masked array."""

    def __array__(self, dtype=None, copy=None):
        return MASKED


@pytest.mark.parametrize("x", [dask.array.from_array(MASKED, 25), Variable()], ids=type)
def test_a_mask_behind_another_type_is_kept(x):
    assert_array_equal(ai.fit(x, (1, 0, 0), missing="skip").series, WITH_GAP)


def test_dask_keeps_masks():
    panel = dask.array.from_array(np.ma.stack([MASKED, MASKED]), (1, 25))
    lazy = armaid.dask.forecast_many(panel, 2).compute()
    assert_array_equal(lazy["mean"][:2], ai.forecast(WITH_GAP, 2).mean)
    rho = armaid.dask.acf(panel[0], max_lag=5, missing="skip", robust=True).compute()
    wanted = ai.acf(WITH_GAP, max_lag=5, missing="skip", robust=True)
    np.testing.assert_allclose([rho.values, rho.band()], [wanted.values, wanted.band()])


@pytest.mark.parametrize("zone", [None, "Asia/Tokyo"])
@pytest.mark.parametrize("hold", [lambda frame: frame, pl.from_pandas, pa.Table.from_pandas])
def test_times_go_on_past_the_last_nanosecond(hold, zone):
    years = pd.date_range("2150", periods=N, freq="YS", unit="ns", tz=zone)
    frame = hold(pd.DataFrame({"ds": years, "y": X}))
    ahead = narwhals.from_native(ai.fit(frame, (1, 0, 0)).forecast(100).to_frame())
    assert ahead["ds"].dt.year().to_list() == list(range(2150 + N, 2250 + N))


@pytest.mark.parametrize("freq", ["24h", "48h", "10080min"])
def test_an_offset_in_hours_counts_elapsed_time(freq):
    times = pd.date_range("2021-11-02", periods=200, freq=freq, tz="America/New_York")
    found = ai.fit(pd.Series(X[:15], times[:15]), (1, 0, 0)).forecast(185)
    assert list(found.times) == list(times[15:])


ID_TYPES = [pl.Categorical, pl.Enum(["b", "unused", "a"]), pl.String]


@pytest.mark.parametrize("in_arrow", [False, True])
@pytest.mark.parametrize("id_type", ID_TYPES, ids=str)
def test_results_join_on_their_ids(id_type, in_arrow):
    frame = pl.from_pandas(LONG).cast({"unique_id": id_type})
    data = pa.table(frame) if in_arrow else frame
    many = pickle.loads(pickle.dumps(ai.identify_many(data, **SMALL)))
    for result in many, many.forecast(2), ai.backtest(data, 1, windows=1):
        found = result.to_frame()
        if in_arrow:
            assert set(found["unique_id"].to_pylist()) == {"a", "b"}
        else:
            assert len(found.join(frame, on="unique_id")) == N * len(found)


def test_other_arrow_holders_and_types():
    periods = pa.Table.from_pandas(LONG.assign(ds=LONG["ds"].dt.to_period("M")))
    text = pa.table(pl.from_pandas(LONG.assign(ds=LONG["ds"].dt.strftime("%F"))))
    wrapped = narwhals.from_native(LONG.set_index("ds"))
    backed = periods.to_pandas(types_mapper=pd.ArrowDtype)
    wide_integers = pl.from_pandas(LONG).cast({"y": pl.Int128})
    for data in periods, text, periods.to_batches()[0], wrapped, backed, wide_integers:
        found = ai.identify_many(data, **SMALL).forecast(1)
        assert pd.Timestamp(found.times[1, 0]) == MONTHS[N]
    assert ai.fit(periods[:N], (1, 0, 0)).forecast(1).times[0].as_py() == MONTHS[N]


@pytest.mark.parametrize(
    ("lazy", "remedy"),
    [
        (pl.from_pandas(LONG).lazy(), "collect"),
        (dask.dataframe.from_pandas(LONG, 2), "compute"),
        (dask.dataframe.from_pandas(LONG["y"], 2), "compute"),
    ],
    ids=["Polars", "Dask frame", "Dask series"],
)
def test_a_lazy_frame_is_refused_with_its_own_remedy(lazy, remedy):
    for call in ai.acf, ai.identify, ai.identify_many, lambda data: ai.backtest(data, 1):
        with pytest.raises(TypeError, match=f"is a lazy frame; {remedy} it"):
            call(lazy)


def test_a_zone_that_the_system_lacks_is_named(monkeypatch):
    def lacking(name):
        raise zoneinfo.ZoneInfoNotFoundError(name)

    table = pa.table({"ds": MONTHS[:N].tz_localize("Africa/Kigali"), "y": X})
    monkeypatch.setattr(zoneinfo, "ZoneInfo", lacking)
    with pytest.raises(ValueError, match="'Africa/Kigali' is not in .* pip install tzdata"):
        ai.identify(table)


def shifted(result):
    """Through buffers that start at odd addresses, as Dask's may."""
    buffers = []
    stored = pickle.dumps(result, 5, buffer_callback=buffers.append)
    odd = [memoryview(b"\0" + bytes(buffer.raw()))[1:] for buffer in buffers]
    return pickle.loads(stored, buffers=odd)


@pytest.mark.parametrize("name", CALLS)
def test_results_are_aligned_whatever_their_buffers(name):
    result = CALLS[name](ai.Arma([0.6], [0.3], mean=20).simulate(400, seed=1))
    restored = shifted(result)
    assert_equal(leaves(restored), leaves(result))
    assert repr(restored) == repr(result)


def test_what_was_unaligned_can_go_back_to_the_core():
    price = np.cos(np.arange(N + 2))
    for made, use in (
        (ai.acf(WITH_GAP, missing="skip", max_lag=15), lambda rho: rho.band()),
        (ai.acf(X, max_lag=20), lambda rho: ai.order_table(rho, max_p=1, max_q=1).values),
        (ai.fit(X, (1, 0, 0), exog=price[:N]), lambda f: f.forecast(2, exog=price[N:]).mean),
        (ai.identify_many(LONG, **SMALL), lambda many: many.forecast(2).mean),
        (ai.AcfAccumulator(5).update(X), lambda sums: sums.update(X).acf().values),
    ):
        assert_array_equal(use(shifted(made)), use(made))


def stored(frame, library):
    """As pandas writes it to Parquet, with its index, and as the library reads that."""
    table = pa.Table.from_pandas(frame, preserve_index=True)
    return table if library == "arrow" else pl.from_arrow(table)


ODD_ROWS = pd.Index(3 * np.arange(N) + np.arange(N) % 2)
STORED_INDEXES = [("arrow", None), ("arrow", "row"), ("polars", None)]


@pytest.mark.parametrize(("library", "name"), STORED_INDEXES)
def test_a_stored_index_is_neither_a_regressor_nor_a_series(library, name):
    frame = pd.DataFrame({"ds": MONTHS[:N], "y": X, "cost": X[::-1]}, ODD_ROWS.rename(name))
    fit = ai.fit(
        stored(frame[["ds", "y"]], library), (0, 0, 0), exog=stored(frame[["cost"]], library)
    )
    slope, mean = np.polyfit(X[::-1], X, 1)
    assert fit.coefficients == pytest.approx({"mean": mean, "cost": slope})
    assert ai.identify_many(stored(frame, library), **SMALL).ids.tolist() == ["y", "cost"]
    long = stored(frame[["ds", "cost"]].assign(unique_id="y"), library)
    many = ai.identify_many(frame[["ds", "y"]], exog=long, **SMALL)
    assert list(many.to_pandas().filter(like="beta")) == ["beta_cost"]


def test_years_in_a_stored_index_order_the_rows():
    years = pd.DataFrame({"y": X}, 1950 + np.arange(N))[::-1]
    fit = ai.fit(stored(years, "arrow"), (1, 0, 0))
    assert_array_equal(fit.series, X)
    assert fit.forecast(1).times[0] == 1950 + N


@pytest.mark.parametrize("chunks", [1, 3])
def test_a_null_among_encoded_numbers_is_a_gap(chunks):
    parts = np.array_split(WITH_GAP, chunks)
    column = pa.chunked_array(
        pa.array(part, from_pandas=True).dictionary_encode() for part in parts
    )
    assert_array_equal(ai.fit(column, (1, 0, 0), missing="skip").series, WITH_GAP)
    many = ai.identify_many(pa.table({"a": column}), missing="skip", **SMALL)
    assert_array_equal(many[0].fit.series, WITH_GAP)


TWO_IDS = np.repeat([7, 3], N)
ID_COLUMNS = {
    **{
        str(kind): pl.Series(TWO_IDS).cast(kind)
        for kind in (
            pl.Decimal(6, 2),
            pl.Datetime("ns", "Asia/Tokyo"),
            pl.Date,
            pl.Int128,
            pl.UInt8,
        )
    },
    "enum": pl.Series(TWO_IDS.astype(str), dtype=pl.Enum(["3", "5", "7"])),
    "uuid": pa.array([bytes([id] * 16) for id in TWO_IDS.tolist()], pa.uuid()),
    "encoded numbers": pa.array(TWO_IDS, pa.int32()).dictionary_encode(),
    "encoded text": pa.array(TWO_IDS.astype(str)).dictionary_encode(),
    "times": pa.array(TWO_IDS, pa.timestamp("ns", "UTC")),
    "decimals": pa.array(TWO_IDS.tolist(), pa.decimal128(6, 2)),
}


@pytest.mark.parametrize("kind", ID_COLUMNS)
def test_ids_of_any_type_come_back_as_they_were(kind):
    ids = ID_COLUMNS[kind]
    make = pl.DataFrame if isinstance(ids, pl.Series) else pa.table
    many = ai.identify_many(make({"unique_id": ids, "y": LONG["y"].to_numpy()}), **SMALL)
    found = narwhals.from_native(many.forecast(N).to_frame())
    assert (
        found["unique_id"].to_list()
        == narwhals.from_native(
            ids if make is pl.DataFrame else pa.chunked_array([ids]), series_only=True
        ).to_list()
    )
    assert found["mean"][0] > 0 > found["mean"][N]


SIZES = pd.Categorical(
    np.resize(["large", "small", "medium"], N), ["small", "medium", "large"], True
)


@pytest.mark.parametrize(
    "column",
    [
        pl.Series(SIZES.tolist(), dtype=pl.Enum(SIZES.categories)),
        pa.array(SIZES),
        pa.chunked_array([SIZES[:9], SIZES[9:]]),
    ],
    ids=["enum", "array", "chunks"],
)
def test_the_first_declared_level_has_no_indicator(column):
    means = pd.Series(X).groupby(SIZES, observed=True).mean()
    wanted = {f"size={size}": means[size] - means["small"] for size in ("medium", "large")}
    fit = ai.fit(X, (0, 0, 0), exog={"size": column})
    assert fit.coefficients == pytest.approx({"mean": means["small"]} | wanted)
