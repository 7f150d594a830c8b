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


@pytest.mark.parametrize("form", ["wide", "long", "polars", "index"])
@pytest.mark.parametrize("first", [0, N - 1])
def test_rows_that_come_again_are_ignored(form, first):
    is_sent = LONG["ds"] >= MONTHS[first]
    again = {
        "wide": WIDE[first:].astype(np.float32),
        "long": LONG[is_sent].sample(frac=1, random_state=1),
        "polars": pl.from_pandas(LONG[is_sent]),
        "index": LONG[is_sent].set_index(["unique_id", "ds"]),
    }[form]
    many = ai.identify_many(FORMS[form][0]).update(again).update(again)
    assert_allclose(many.forecast(H).upper, each_alone(), rtol=1e-6)
    assert not many.reasons


@pytest.mark.parametrize("as_column", [True, False])
def test_regressors_come_again_with_their_rows(as_column):
    priced = LONG.merge(PRICE.rename_axis("ds").reset_index())
    many = ai.identify_many(priced[OLD], exog="price")
    if as_column:
        many = many.update(priced[priced["ds"] >= MONTHS[N - 2]])
    else:
        many = many.update(
            WIDE[N - 2 :], exog={id: PRICE.to_numpy()[N - 2 : N + 3] for id in "abc"}
        )
    assert_allclose(many.forecast(H, exog=PRICE).upper, each_alone(exog=PRICE))


def test_a_revised_row_is_ignored_with_a_warning():
    revised = WIDE[N - 3 :].copy()
    revised.iloc[0, 0] = np.nan
    revised.iloc[1, 1] += 0.01
    with pytest.warns(ai.ArmaidWarning, match="'b' the row of 2021-07-01 revises.*ignored\\. To"):
        many = ai.identify_many(WIDE[:N]).update(revised)
    assert_allclose(many.forecast(H).upper, each_alone())


def test_a_replay_across_a_change_of_the_clock():
    hours = pd.date_range(end="2021-10-31 09:00", periods=24 * 21, freq="h", tz="Europe/Paris")
    y = pd.Series(
        9 * np.sin(hours.hour * np.pi / 12) + ai.Arma().simulate(len(hours), seed=1), hours
    )
    many = ai.identify_many({"a": y[:-3]})
    replayed, direct = (many.update({"a": y[-count:]}).forecast(2) for count in (24, 3))
    assert_array_equal(replayed.mean, direct.mean)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (WIDE["b"][N:].shift(9, "D"), "not on the calendar"),
        (WIDE["b"].iloc[[N, N]] + [0, 1], "occurs twice"),
        ([20, np.inf], "2021-10-01. is infinite"),
        ("x", "text"),
        (pd.Series([20.0, 21], [MONTHS[N], pd.NaT]), "timestamp is missing"),
    ],
)
def test_a_series_with_bad_rows_keeps_its_model_and_says_so_each_time(rows, cause):
    before = ai.identify_many(WIDE[:N])
    many = before
    for new in (dict(WIDE[N:]) | {"b": rows}, {"b": rows}, {"a": []}):
        with pytest.warns(
            ai.ArmaidWarning, match=f"1 of the series.*keep their models.*'b'.*{cause}"
        ):
            many = pickle.loads(pickle.dumps(many.update(new)))
        assert list(many.status) == ["ok"] * 3 and list(many.reasons) == ["b"]
        assert "not updated" in str(many) and many.to_pandas()["reason"][1]
        assert_allclose(many.forecast(H).upper, each_alone((3, 0, 3)))
    mended = many.update(WIDE[N:])
    assert not mended.reasons and not before.reasons
    assert_allclose(mended.forecast(H).upper, each_alone())
    assert_array_equal(mended.forecast(H).times[1], MONTHS[-H:])


@pytest.mark.parametrize(("power", "bad"), [("log", 0), (0.5, -1)])
def test_a_value_outside_the_transform_is_refused_and_can_be_sent_again(power, bad):
    before = ai.identify_many(WIDE[:N], transform=power)
    with pytest.warns(ai.ArmaidWarning, match=f"'b'.*2021-09-01. is {bad}, but .* positive"):
        many = before.update(WIDE[N:].assign(b=bad))
    assert_array_equal(
        many.update(WIDE[N:]).forecast(H).mean, before.update(WIDE[N:]).forecast(H).mean
    )


@pytest.mark.parametrize("dated", [True, False])
def test_a_refused_series_keeps_the_future_of_its_regressors(dated):
    blank_future = np.pad(VALUES[:, :N], ((0, 0), (0, 3 + H)), constant_values=np.nan)
    old, exog = (WIDE[:N], PRICE) if dated else (blank_future, PRICE.to_numpy())
    bad = VALUES[:, N:] * [[1], [np.inf], [1]]
    with pytest.warns(ai.ArmaidWarning, match="keep their models"):
        many = ai.identify_many(old, exog=exog, period=12).update(bad)
    assert_allclose(many.forecast(H).upper, each_alone((3, 0, 3), exog=PRICE))
    mended = many.update([[], VALUES[1, N:], []])
    assert_allclose(mended.forecast(H).upper, each_alone(exog=PRICE))


def test_rows_for_a_series_without_a_model_are_not_dropped_in_silence():
    with pytest.warns(ai.ArmaidWarning, match="have no model"):
        many = ai.identify_many({"a": VALUES[0], "b": []})
    assert many.update({"a": [20]}).reasons == many.reasons
    with pytest.warns(ai.ArmaidWarning, match="1 of the series have no model for their new rows"):
        assert many.update({"b": [20]}).reasons == many.reasons


@pytest.mark.parametrize(
    ("new", "options", "cause"),
    [
        (WIDE[N:] * np.inf, {}, "For series 'a'.*infinite"),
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
