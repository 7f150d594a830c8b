"""Averaged forecasts of many series: each gets what `forecast` gives it alone."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from seasonal import MONTHS, SHAPE, T, Y


def long_frame():
    parts = {"a": Y, "b": Y[30:-5] * 2, "c": Y * np.inf}
    frames = [pd.DataFrame({"unique_id": id, "ds": y.index, "y": y}) for id, y in parts.items()]
    return parts, pd.concat(frames, ignore_index=True).sample(frac=1, random_state=1)


def test_many_are_as_each_alone_and_a_bad_one_fails_alone():
    parts, frame = long_frame()
    with pytest.warns(ai.ArmaidWarning, match="1 of the series have no forecast.*'c'"):
        many = ai.forecast_many(frame, 4, level=0.8, threads=2)
    table = many.to_frame().set_index("unique_id")
    for id in "ab":
        alone = ai.forecast(parts[id], 4, level=0.8).to_frame()
        assert list(table["ds"][id]) == list(alone["ds"])
        assert_allclose(table.loc[id].iloc[:, 1:], alone.iloc[:, 1:], rtol=1e-12)
    assert list(many.reasons) == ["c"] and table["mean"]["c"].isna().all()
    with pytest.warns(ai.ArmaidWarning, match="'c'"):
        assert_array_equal(ai.forecast_many(frame, 4, level=0.8, threads=1).lower, many.lower)


def test_many_take_the_future_of_regressors_from_the_last_rows(rng):
    price = rng.normal(size=len(T))
    y = (Y + 8 * price).where(T < 150)
    frame = pd.DataFrame({"unique_id": "a", "ds": MONTHS, "y": y, "price": price})
    many = ai.forecast_many(frame, 6, exog=["price"])
    assert_allclose(many.mean[0], (SHAPE + 8 * price)[-6:], atol=3)
    apart = ai.forecast_many(frame[:150], 6, exog=["price"], future_exog=frame[150:])
    assert_array_equal(apart.mean, many.mean)
    with pytest.raises(ValueError, match="'price' of exog is blank.*2023-01-01"):
        ai.forecast_many(frame, 7, exog=["price"])


def test_a_panel_in_which_every_series_fails_warns_too():
    with pytest.warns(ai.ArmaidWarning, match="2 of the series have no forecast.*lower bound"):
        many = ai.forecast_many([Y, Y], 2, bounds=(500, None))
    assert np.isnan(many.mean).all()
