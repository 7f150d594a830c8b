"""Regressors and other effects in a panel: each series gets what `identify` gives it alone."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import armaid as ai
from calendars import in_arrow

N, H, IDS = 96, 6, ["a", "b", "c"]
SMALL = {"max_p": 1, "max_q": 1, "max_P": 0, "max_Q": 1}
MONTHS = pd.date_range("2010-01-01", periods=N + H, freq="MS")
X = np.random.default_rng(1).standard_normal((3, N + H, 2))
Y = ai.Arma([0.5], mean=30).simulate(N + H, size=3, seed=2) + X @ [3.0, -2.0]
WHOLE = pd.DataFrame(
    {
        "unique_id": np.repeat(IDS, N + H),
        "ds": np.tile(MONTHS, 3),
        "y": Y.ravel(),
        "price": X[..., 0].ravel(),
        "heat": X[..., 1].ravel(),
    }
)
PAST, FUTURE = WHOLE[WHOLE["ds"] < MONTHS[N]], WHOLE[WHOLE["ds"] >= MONTHS[N]].drop(columns="y")
NAMES = ["price", "heat"]


def assert_as_alone(many, ahead, members, futures=(None,) * 3):
    for i, (alone, future) in enumerate(zip(members, futures, strict=True)):
        assert many[i].candidates == alone.candidates
        wanted = alone.forecast(H, level=0.8, exog=future)
        for name in ("mean", "se", "lower", "upper"):
            assert_allclose(getattr(ahead, name)[i], getattr(wanted, name), rtol=1e-10)


def alone_with(x):
    return [ai.identify(pd.Series(Y[i, :N], MONTHS[:N]), exog=x[i, :N], **SMALL) for i in range(3)]


@pytest.mark.parametrize(
    "kind", [pd.DataFrame, lambda frame: pl.from_arrow(in_arrow(frame)), in_arrow]
)
def test_regressors_named_in_a_long_frame(kind):
    past = PAST.sample(frac=1, random_state=1).sort_values("unique_id", kind="stable")
    many = ai.identify_many(kind(past), exog=NAMES, **SMALL)
    ahead = many.forecast(
        H, level=0.8, exog=kind(FUTURE[::-1][["heat", "ds", "price", "unique_id"]])
    )
    assert_as_alone(many, ahead, alone_with(X), X[:, N:])
    assert_allclose(many.to_pandas()[["beta_price", "beta_heat"]], [[3, -2]] * 3, atol=0.4)


def test_rows_after_the_last_value_give_the_future():
    many = ai.identify_many(WHOLE.assign(y=PAST["y"]), exog=NAMES, **SMALL)
    assert_as_alone(many, many.forecast(H, level=0.8), alone_with(X), X[:, N:])
    with pytest.raises(ValueError, match="'a', column 'price' of exog is blank.*2018-07-01"):
        many.forecast(H + 1)


@pytest.mark.parametrize(
    ("given", "each"),
    [
        (lambda rows: X[:, rows], X),
        (lambda rows: list(X[:, rows]), X),
        (lambda rows: X[:, rows, 0], X[..., :1]),
        (lambda rows: dict(zip(IDS, X[:, rows], strict=True)), X),
        (lambda rows: X[0, rows], X[[0, 0, 0]]),
        (lambda rows: X[0, rows, 0], X[[0, 0, 0], :, :1]),
        (lambda rows: pd.DataFrame(X[0], MONTHS)[::-1], X[[0, 0, 0]]),
        (lambda rows: WHOLE.drop(columns="y").set_index(["unique_id", "ds"]), X),
    ],
    ids=["3-D", "list", "2-D", "dict", "shared", "shared column", "dated", "long"],
)
def test_regressors_given_apart(given, each):
    wide = pd.DataFrame(Y[:, :N].T, MONTHS[:N], IDS)
    many = ai.identify_many(wide, exog=given(slice(N)), **SMALL)
    ahead = many.forecast(H, level=0.8, exog=given(slice(N, None)))
    assert_as_alone(many, ahead, alone_with(each), each[:, N:])


def test_undated_regressors_go_with_the_rows():
    wide = pd.DataFrame(Y[:, :N].T, MONTHS[:N], IDS)[::-1]
    many = ai.identify_many(wide, exog=X[:, :N][:, ::-1], **SMALL)
    assert_as_alone(many, many.forecast(H, level=0.8, exog=X[:, N:]), alone_with(X), X[:, N:])


def test_bad_regressors_fail_their_series_alone():
    frame = PAST.assign(price=PAST["price"].mask(PAST.index == 5))
    frame.loc[frame["unique_id"] == "b", "heat"] = 1.0
    with pytest.warns(ai.ArmaidWarning, match="1 of the series"):
        many = ai.identify_many(frame, exog=NAMES, **SMALL)
    assert list(many.reasons) == ["a"] and "'price'" in many.reasons["a"]
    assert many[1].fit.columns().keys() == {"price"}  # its heat is constant

    many = ai.identify_many(PAST, exog=NAMES, **SMALL)
    with pytest.warns(ai.ArmaidWarning, match="1 of the series.*'c'.*'price'.* blank.*2018-06-01"):
        ahead = many.forecast(H, exog=FUTURE[:-1])
    assert list(ahead.reasons) == ["c"] and np.isnan(ahead.mean).all(axis=1).tolist() == [0, 0, 1]


@pytest.mark.parametrize(
    ("data", "options", "complaint"),
    [
        (PAST, {"exog": ["price", "cost"]}, "exog='cost' is not a column"),
        (Y, {"exog": ["price"]}, "names columns, but data is no data frame"),
        (Y, {"exog": X[0, :N]}, "96 rows, but 102 are needed"),
        (Y, {"exog": X[:2]}, "an entry for each of the 3 series"),
        (Y, {"calendar": True}, "has no dates"),
    ],
)
def test_a_wrong_call_is_an_error(data, options, complaint):
    with pytest.raises((TypeError, ValueError), match=complaint):
        ai.identify_many(data, **options)


def test_an_unused_column_is_named():
    with pytest.warns(ai.ArmaidWarning, match=r"not used: \['heat'\]"):
        ai.identify_many(PAST, exog="price", **SMALL)


def test_the_log_outliers_and_the_calendar():
    starts = MONTHS[:N].to_numpy("M8[D]")
    weekdays = np.busday_count(starts, MONTHS[1 : N + 1].to_numpy("M8[D]"))
    weekends = MONTHS[:N].days_in_month.to_numpy() - weekdays
    base = ai.Arma([0.5]).simulate(N, size=3, seed=3)
    series = {
        "log": np.exp(base[0]),
        "spike": 50 + base[1] + 12 * (np.arange(N) == 40),
        "working": 50 + base[2] + weekdays - 2.5 * weekends,
    }
    series = {name: pd.Series(x, MONTHS[:N]) for name, x in series.items()}
    options = SMALL | {"transform": "auto", "outliers": True, "calendar": True}
    with pytest.warns(ai.ArmaidWarning, match="'undated', calendar=True"):
        many = ai.identify_many(series | {"undated": base[0]}, **options)
    alone = [ai.identify(y, **options) for y in series.values()]
    assert_as_alone(many, many.forecast(H, level=0.8), alone)
    table = many.to_frame().set_index("unique_id")
    assert table["transform"]["log"] == 0 and table["outliers"]["spike"] == 1
    assert table["working_days"]["working"] and not table["working_days"]["spike"]
    assert "has no dates" in many.reasons["undated"] and "1 outlier" in str(many)


@pytest.mark.parametrize("period", [None, (24, 168), "all"])
def test_seasons(period):
    t = np.arange(24 * 7 * 5)
    daily, weekly = 5 * np.sin(2 * np.pi * t / 24), 5 * np.sin(2 * np.pi * t / 168)
    noise = np.random.default_rng(4).standard_normal((3, len(t)))
    hours = pd.date_range("2024-01-01", periods=len(t), freq="h")
    wide = pd.DataFrame((50 + noise + [daily + weekly, daily, weekly]).T, hours)
    many = ai.identify_many(wide, period=period, **SMALL)
    alone = [ai.identify(wide[i], period=period, **SMALL) for i in wide]
    assert_as_alone(many, many.forecast(H, level=0.8), alone)
    if period:
        assert many.to_frame()["periods"][0] == "24, 168"


def test_an_exog_without_columns_changes_nothing():
    ahead = ai.forecast_many(Y, 2, exog=X[0, :, :0])
    assert_allclose(ahead.upper, ai.forecast_many(Y, 2).upper)
