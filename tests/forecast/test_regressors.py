"""Regressors as people hold them: categories, lags that start blank, and constant dummies."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from business import dated, notes_of

N, H = 90, 6
RNG = np.random.default_rng(7)
WEATHER = RNG.choice(["sun", "rain", "snow"], N + H)
CODES = pd.Series(WEATHER).map({"rain": 1, "snow": 2, "sun": 3}).to_numpy()
PRICE = RNG.normal(10, 2, N + H)
COURSE = np.array([0, 60, 20, 90])[CODES] + 4 * PRICE
Y = (COURSE + 0.5 * RNG.normal(size=N + H))[:N]
MONTHS = dated(COURSE).index
HOLDERS = {
    "text": lambda: pd.DataFrame({"weather": WEATHER, "price": PRICE}),
    "objects": lambda: pd.DataFrame({"weather": WEATHER.astype(object), "price": PRICE}),
    "codes": lambda: pd.DataFrame({"weather": pd.Categorical(CODES, range(6)), "price": PRICE}),
    "bins": lambda: pd.DataFrame({"weather": pd.cut(CODES, 3), "price": PRICE}),
    "dummies": lambda: pd.get_dummies(pd.DataFrame({"weather": WEATHER, "price": PRICE})),
    "dict": lambda: {"weather": list(WEATHER), "price": PRICE},
    "polars": lambda: pl.DataFrame({"weather": WEATHER, "price": PRICE}),
    "enum": lambda: pl.DataFrame(
        {"weather": pl.Series(WEATHER, dtype=pl.Enum(["sun", "rain", "snow"])), "price": PRICE}
    ),
    "arrow": lambda: pa.table({"weather": pa.array(CODES).dictionary_encode(), "price": PRICE}),
}


@pytest.mark.parametrize("holder", HOLDERS)
def test_each_category_has_its_own_effect(holder):
    assert_allclose(ai.forecast(Y, H, period=1, exog=HOLDERS[holder]()).mean, COURSE[N:], atol=1)


def test_a_fit_is_least_squares_on_the_indicators():
    exog = HOLDERS["text"]()
    fit = pickle.loads(pickle.dumps(ai.fit(Y, (0, 0, 0), exog=exog[:N])))
    columns = np.column_stack([np.ones(N + H), WEATHER == "snow", WEATHER == "sun", PRICE])
    beta = np.linalg.lstsq(columns[:N], Y, rcond=None)[0]
    assert list(fit.coefficients) == ["mean", "weather=snow", "weather=sun", "price"]
    assert_allclose(list(fit.coefficients.values()), beta)
    # Later rows need not have every level, nor be declared as categories.
    for rows in (exog[N:], {"price": PRICE[N:], "weather": pd.Categorical(WEATHER[N:])}):
        assert_allclose(fit.forecast(H, exog=rows).mean, columns[N:] @ beta)
    assert_allclose(fit.forecast(1, exog=exog[N : N + 1]).mean, columns[N] @ beta)


def test_later_codes_may_be_plain_numbers():
    fit = ai.fit(Y - 4 * PRICE[:N], (0, 0, 0), exog=pd.Categorical(CODES[:N]))
    assert_allclose(fit.forecast(3, exog=[3, 1, 2]).mean, [90, 60, 20], atol=0.5)


def test_a_category_that_was_never_seen_warns():
    fit = ai.fit(Y, (0, 0, 0), exog=HOLDERS["text"]()[:N])
    with pytest.warns(ai.ArmaidWarning, match="never saw 'fog' in column 'weather'.*'rain'"):
        ahead = fit.forecast(2, exog={"weather": ["fog", "rain"], "price": [10, 10]})
    assert_allclose(ahead.mean, 100, atol=1)


@pytest.mark.parametrize(
    ("column", "cause"),
    [
        (PRICE.astype(str), "holds text such as"),
        ([f"id {chr(200 + row)}" * 2 for row in range(N + H)][:N] * 2, "rows|shape"),
        (np.where(np.arange(N + H) == 40, None, WEATHER), "blank or missing at position 40"),
    ],
    ids=["numbers as text", "wrong length", "a blank"],
)
def test_mistakes_in_categories(column, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        ai.forecast(Y, H, exog={"weather": column})


def test_too_many_categories_and_text_for_a_quantity():
    with pytest.raises(ValueError, match="'day' of exog has 150 categories"):
        ai.fit(np.arange(150.0), (0, 0, 0), exog={"day": pd.Categorical(range(150))})
    fit = ai.fit(Y, (0, 0, 0), exog=HOLDERS["text"]()[:N])
    with pytest.raises(TypeError, match="'price' of exog holds text"):
        fit.forecast(1, exog={"weather": ["sun"], "price": ["high"]})


def test_a_category_of_the_season_itself(rng):
    months = dated(np.zeros(72)).index
    course = 50.0 + (months.month % 5) * 10
    y = pd.Series(course + rng.normal(size=72), months)[:60]
    ahead = ai.forecast(y, 12, exog=pd.Series(months.month_name(), months))
    assert_allclose(ahead.mean, course[60:], atol=2)


def long_frame():
    """Shop b has never seen rain, which is the baseline, and has never had a sale."""
    weathers = {"a": WEATHER, "b": np.where(WEATHER == "rain", "sun", WEATHER)}
    parts = []
    for id, weather in weathers.items():
        sale = (np.arange(N + H) % 7 == 0) & (id == "a")
        course = pd.Series(weather).map({"rain": 60, "snow": 20, "sun": 90}) + 30 * sale
        y = (course + np.resize(Y - COURSE[:N], N + H)).where(np.arange(N + H) < N)
        columns = {"ds": MONTHS, "y": y, "weather": weather, "sale": sale, "course": course}
        parts.append(pd.DataFrame({"unique_id": id} | columns))
    frame = pd.concat(parts, ignore_index=True)
    return frame.drop(columns="course"), frame["course"].to_numpy().reshape(2, -1)


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.from_pandas])
def test_a_panel_whose_series_lack_some_levels(kind):
    frame, course = long_frame()
    names = ["weather", "sale"]
    assert_allclose(ai.forecast_many(kind(frame), H, exog=names).mean, course[:, N:], atol=1)
    many = ai.identify_many(kind(frame), exog=names, period=1)
    assert_allclose(many.forecast(H).mean, course[:, N:], atol=1)
    assert_allclose(many.to_pandas()["beta_sale"], [30, np.nan], atol=1)
    future = frame[frame["y"].isna()].drop(columns="y")
    assert_array_equal(many.forecast(H, exog=future).mean, many.forecast(H).mean)
    assert_allclose(many[1].forecast(H, exog=future[H:]).mean, many.forecast(H).mean[1])


@pytest.mark.parametrize(
    ("column", "value", "label"),
    [("sale", True, "column 'sale'"), ("weather", "rain", "first level of column 'weather'")],
)
def test_a_panel_warns_of_what_a_series_never_had(column, value, label):
    frame, _ = long_frame()
    frame.loc[len(frame) - 1, column] = value
    with pytest.warns(ai.ArmaidWarning, match=f"{label} of exog was constant in series 'b'"):
        ai.forecast_many(frame, H, exog=["weather", "sale"])


def test_a_dummy_that_has_not_yet_varied():
    exog = {"price": PRICE, "strike": np.zeros(N + H)}
    y = Y - COURSE[:N] + 4 * PRICE[:N]
    ahead = ai.forecast(y, H, exog=exog)
    assert_array_equal(ahead.mean, ai.forecast(y, H, exog=PRICE).mean)
    assert "'strike' of exog is constant" in notes_of(ahead)
    exog["strike"][-2:] = 1
    with pytest.warns(ai.ArmaidWarning, match="'strike' of exog was constant.*no effect"):
        ai.forecast(y, H, exog=exog)
    rows = {"price": PRICE[: H + 1], "strike": np.ones(H + 1)}
    for _ in range(2):  # its members never learn it
        with pytest.warns(ai.ArmaidWarning, match="'strike' of exog was constant"):
            ahead = ahead.update(40, exog=rows)


@pytest.mark.parametrize("refit", [True, False])
def test_a_backtest_whose_early_windows_lack_a_level(refit):
    weather = np.where(
        np.arange(N) < 80, np.where(WEATHER[:N] == "rain", "sun", WEATHER[:N]), "rain"
    )
    course = pd.Series(weather).map({"rain": 60.0, "snow": 20, "sun": 90}).to_numpy()
    test = ai.backtest(
        course + Y - COURSE[:N], 5, windows=4, exog={"weather": weather}, refit=refit
    )
    assert_allclose(test.mean[0], course[70:75], atol=1)
    if refit:
        assert_allclose(test.mean[-1], 60, atol=1)


def test_lagged_columns_start_late(rng):
    price = dated(PRICE)
    exog = pd.DataFrame({"last": price.shift(1), "year": price.shift(12)})
    course = (3 * exog["last"] - exog["year"]).fillna(1000)
    y = (course + 0.3 * rng.normal(size=N + H))[:N]
    ahead = ai.forecast(y, H, exog=exog)
    assert_allclose(ahead.mean, course[N:], atol=0.5)
    assert "has begun are left out: 12" in notes_of(ahead)
    assert_allclose(ai.forecast_many({"a": y}, H, exog=exog).mean[0], ahead.mean)
    assert ai.identify(y, exog=exog).fit.times[0] == y.index[12]
    assert ai.backtest(y, H, exog=exog).mase < 0.1
    for call in (
        lambda: ai.fit(y, (0, 0, 0), exog=price[50:]),
        lambda: ai.identify_many([y], exog=price[50:]),
    ):
        with pytest.warns(ai.ArmaidWarning, match="before every column of exog has begun"):
            call()


def test_skip_leaves_out_the_rows_whose_regressor_is_blank():
    price = np.where(np.isin(np.arange(N), [0, 17, 52]), np.nan, PRICE[:N])
    is_whole = ~np.isnan(price)
    slope, mean = np.polyfit(price[is_whole], Y[is_whole], 1)
    white = {"period": 1, "d": 0, "max_p": 0, "max_q": 0, "constant": True, "missing": "skip"}
    with pytest.warns(ai.ArmaidWarning, match="regressors are blank are left out: 3") as caught:
        fit = ai.fit(Y, (0, 0, 0), exog=price, missing="skip")
        found = [ai.identify_many(data, exog=price, **white)[0].fit for data in (Y[None], [Y])]
    assert len(caught) == 3
    for each in (fit, *found):
        assert_allclose(list(each.coefficients.values()), [mean, slope])
    with pytest.warns(ai.ArmaidWarning, match="New values whose regressors are blank"):
        assert np.isnan(fit.update(50, exog=np.nan, missing="skip").series[-1])
    with pytest.raises(ValueError, match="exog is blank or missing at position 17"):
        ai.fit(Y, (0, 0, 0), exog=price)


@pytest.mark.parametrize("form", ["shared", "by id", "long"])
def test_a_panel_takes_the_future_of_dated_regressors(form):
    price = dated(PRICE).rename("price")
    y = dated(Y - COURSE[:N] + 4 * PRICE[:N])
    data = {"a": y, "b": y[5:-9]}
    long = pd.concat({"a": price, "b": price}, names=["unique_id", "ds"]).reset_index()
    exog = {"shared": price, "by id": {"a": price, "b": price[::-1]}, "long": long}[form]
    wanted = [4 * PRICE[N:], 4 * PRICE[N - 9 : N - 3]]
    assert_allclose(ai.forecast_many(data, H, exog=exog).mean, wanted, atol=0.7)
    stored = pickle.loads(pickle.dumps(ai.identify_many(data, exog=exog, period=1)))
    assert_allclose(stored.forecast(H).mean, wanted, atol=0.7)


@pytest.mark.parametrize("start", ["2024-03-17", "2024-10-13"])
@pytest.mark.parametrize("hours_after_change", [-10, 8])
def test_a_panel_and_one_series_agree_across_a_change_of_the_clock(start, hours_after_change, rng):
    end = 14 * 24 + 3 + hours_after_change
    hours = pd.date_range(start, periods=end + 24, freq="h", tz="Europe/Berlin")
    price = pd.Series(rng.normal(size=len(hours)), hours, name="price")
    course = 10.0 * (hours.hour == 8) + 3 * price
    y = (course + 0.1 * rng.normal(size=len(hours)))[:end]
    alone = ai.forecast(y, 24, exog=price)
    is_single = ~hours.tz_localize(None).duplicated(keep=False)[end:]
    assert_allclose(alone.mean[is_single], course[end:][is_single], atol=0.3)
    assert not alone.members[0].outliers

    frame = pd.DataFrame({"unique_id": "a", "ds": hours, "y": y.reindex(hours), "price": price})
    for many in (
        ai.forecast_many({"a": y}, 24, exog=price),
        ai.forecast_many(frame, 24, exog=["price"]),
        ai.forecast_many(frame[:end], 24, exog=["price"], future_exog=frame[end:]),
    ):
        assert_allclose(many.mean[0], alone.mean, rtol=1e-9)


@pytest.mark.filterwarnings("ignore:.*evenly spaced")
def test_regressors_follow_rows_that_only_their_times_put_in_order(rng):
    seconds = np.cumsum(rng.integers(1, 10**6, N))
    y = pd.Series(Y - COURSE[:N] + 4 * PRICE[:N], pd.to_datetime(seconds, unit="s"))
    many = ai.identify_many([y[:80][::-1]], exog=PRICE[:80][::-1], period=1)
    assert_allclose(many.to_pandas()["beta_x1"], 4, atol=0.1)
    for model in (many, many[0].fit):
        new = [y[80:][::-1]] if model is many else y[80:][::-1]
        moved = model.update(new, exog=PRICE[80:N][::-1])
        fit = moved[0].fit if model is many else moved
        assert_array_equal(fit.columns()["x1"], PRICE[:N])
