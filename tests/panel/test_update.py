"""The models of a panel take new values, as each would alone."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai

N, H = 80, 4
MONTHS = pd.date_range("2015-01-01", periods=N + 3 + H, freq="MS")
PRICE = pd.Series(np.random.default_rng(1).normal(size=len(MONTHS)), MONTHS, name="price")
VALUES = ai.Arma([0.7], mean=20).simulate(N + 3, size=3, seed=4) + 2 * PRICE.to_numpy()[: N + 3]
WIDE = pd.DataFrame(VALUES.T, MONTHS[: N + 3], list("abc"))
LONG = WIDE.rename_axis(index="ds", columns="unique_id").stack().rename("y").reset_index()
OLD = LONG["ds"] < MONTHS[N]


def each_alone(counts=(3, 3, 3), exog=None):
    """The forecasts of the series' own fits, after so many new values."""
    fits = [ai.identify(WIDE[id][:N], exog=exog).fit for id in WIDE]
    moved = [
        fit.update(WIDE[id][N : N + count], exog=exog)
        for fit, id, count in zip(fits, WIDE, counts, strict=True)
    ]
    return np.array([fit.forecast(H, exog=exog).upper for fit in moved])


FORMS = {
    "wide": (WIDE[:N], WIDE[N:]),
    "long": (LONG[OLD], LONG[~OLD].sample(frac=1, random_state=1)),
    "polars": (pl.from_pandas(LONG[OLD]), pl.from_pandas(LONG[~OLD])),
    "index": (LONG[OLD].set_index(["unique_id", "ds"]), LONG[~OLD].set_index(["unique_id", "ds"])),
    "dict": (dict(WIDE[:N]), {id: WIDE[id][N:] for id in "cab"}),
    "undated rows": (WIDE[:N], VALUES[:, N:]),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_series_moves_on_as_its_fit_does(form):
    old, new = FORMS[form]
    before = ai.identify_many(old)
    after = pickle.loads(pickle.dumps(before)).update(new)
    ahead = pickle.loads(pickle.dumps(after)).forecast(H)
    assert_allclose(ahead.upper, each_alone())
    assert_array_equal(ahead.times[2], MONTHS[-H:])
    assert_allclose(after[1].forecast(H).upper, ahead.upper[1])
    assert after.to_pandas().equals(before.to_pandas())


def test_columns_keep_the_names_that_they_had():
    names = {"unique_id": "shop", "ds": "month", "y": "sales"}
    frame = LONG.rename(columns=names)
    many = ai.identify_many(frame[OLD], id="shop", time="month", value="sales")
    assert_allclose(many.update(frame[~OLD]).forecast(H).upper, each_alone())


def test_one_value_at_a_time_and_only_for_some():
    many = ai.identify_many(WIDE[:N])
    many = many.update({"c": WIDE["c"].iloc[N], "a": WIDE["a"][N : N + 1]})
    many = many.update(WIDE[N + 1 :][["a"]])
    assert_allclose(many.forecast(H).upper, each_alone((3, 0, 1)))


def test_an_undated_blank_is_a_step_that_passed():
    many = ai.identify_many(np.pad(VALUES[:, :N], ((0, 0), (0, 2)), constant_values=np.nan))
    moved = many.update(np.full((3, 1), np.nan)).update(VALUES[:, N + 1 :])
    fit = ai.identify(VALUES[0, :N]).fit.update([np.nan, *VALUES[0, N + 1 :]], missing="skip")
    assert_allclose(moved.forecast(H).mean[0], fit.forecast(H).mean)


def test_regressors_from_each_place():
    priced = LONG.merge(PRICE.rename_axis("ds").reset_index()).sort_values(["ds", "unique_id"])
    is_old = priced["ds"] < MONTHS[N]
    of_columns = ai.identify_many(priced[is_old], exog="price")
    wanted = each_alone(exog=PRICE)
    assert_allclose(of_columns.update(priced[~is_old]).forecast(H, exog=PRICE).upper, wanted)
    assert_allclose(of_columns.update(LONG[~OLD], exog=PRICE).forecast(H).upper, wanted)
    held = (
        ai.identify_many(WIDE[:N], exog=PRICE).update(WIDE[N:][["a"]]).update(WIDE[N:][["b", "c"]])
    )
    assert_allclose(held.forecast(H).upper, wanted)
    assert_allclose(held[2].forecast(H, exog=PRICE).upper, wanted[2])
    with_future = ai.identify_many(LONG[OLD], exog=PRICE).update(priced[~is_old])
    assert_allclose(with_future.forecast(H).upper, wanted)
    with pytest.raises(ValueError, match="'a', column 'price' of exog is blank.*2021-09-01"):
        of_columns.update(LONG[~OLD])


def test_undated_regressors_go_on_with_their_future_rows():
    blank_future = np.pad(VALUES[:, :N], ((0, 0), (0, 3 + H)), constant_values=np.nan)
    many = ai.identify_many(blank_future, exog=PRICE.to_numpy(), period=12)
    moved = many.update(VALUES[:, N : N + 1]).update(VALUES[:, N + 1 :])
    assert_allclose(moved.forecast(H).upper, each_alone(exog=PRICE))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (WIDE["b"][N - 1 :], "not after the end"),
        ([20, np.inf], "2021-10-01. is infinite"),
        ("x", "text"),
    ],
)
def test_a_series_with_bad_rows_fails_alone_and_stays_failed(rows, cause):
    before = ai.identify_many(WIDE[:N])
    with pytest.warns(ai.ArmaidWarning, match=f"1 of the series have no model.*'b'.*{cause}"):
        after = before.update(dict(WIDE[N:]) | {"b": rows})
    assert list(after.status) == ["ok", "failed", "ok"] and not before.reasons
    ahead = after.update({"b": [20]}).forecast(H)
    assert list(ahead.reasons) == ["b"] and np.isnan(ahead.mean[1]).all()
    assert_allclose(ahead.upper[::2], each_alone()[::2])


@pytest.mark.parametrize(
    ("new", "options", "cause"),
    [
        (WIDE, {}, "For series 'a'.*not after the end"),
        ({"z": [1]}, {}, "'z', which has no model"),
        (VALUES[:2, N:], {}, "2 series, but there are 3 models"),
        (VALUES[:, N], {}, "a row for each series"),
        (WIDE[N:], {"exog": PRICE}, "no regressors"),
    ],
)
def test_mistakes(new, options, cause):
    with pytest.raises(ValueError, match=cause):
        ai.identify_many(WIDE[:N]).update(new, **options)


def test_a_table_without_rows_changes_nothing():
    many = ai.identify_many(pa.Table.from_pandas(LONG[OLD]))
    nothing = pa.Table.from_pandas(LONG[:0])  # whose ids have no type
    assert_array_equal(many.update(nothing).forecast(H).mean, many.forecast(H).mean)
