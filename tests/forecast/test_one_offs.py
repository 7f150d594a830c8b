"""What happened once does not come back, and what has only just happened may not last."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import armaid as ai
from business import dated, notes_of, seasonal_course, shop_course, with_noise

DAYS = pd.date_range("2022-03-07", periods=140)  # from a Monday


@pytest.mark.parametrize(
    ("freq", "period", "size", "first", "factors"),
    [
        ("MS", 12, 60, 52, [0.7, 0.1, 0.2, 0.5, 0.8]),
        ("MS", 12, 40, 35, [0, 0]),
        ("MS", 12, 96, 82, [0.4] * 9),
        ("MS", 12, 72, 66, [2, 3, 1.6]),
        ("QS", 4, 32, 28, [0.3, 0.6]),
        ("W", 52.18, 210, 180, [0.3] * 8),
    ],
)
def test_an_episode_is_not_repeated(freq, period, size, first, factors, rng):
    h = round(period)
    course = seasonal_course(size + h, period)
    y = with_noise(course[:size], rng)
    y[first : first + len(factors)] *= factors
    ahead = ai.forecast(dated(y, freq), h)
    assert_allclose(ahead.mean, course[size:], rtol=0.12)
    assert ("spike", first + 1) in ahead.members[0].outliers and "spikes from" in str(ahead)


def test_an_episode_beside_a_regressor_that_explains_another(rng):
    course = seasonal_course(84, 12)
    sale = np.isin(np.arange(84), [20, 21, 45, 66, 67, 80])
    y = with_noise(course + 150 * sale, rng, 0.02)
    y[61:64] *= 0.4
    ahead = ai.forecast(dated(y[:72]), 12, exog=sale)
    assert_allclose(ahead.mean, (course + 150 * sale)[72:], rtol=0.1)
    assert {position for _, position in ahead.members[0].outliers} == {61, 62, 63}


@pytest.mark.parametrize("sunday", [0, 0.6])
def test_a_week_of_closure_that_has_ended(sunday, rng):
    course = shop_course(DAYS, sunday)
    y = with_noise(course[:-7], rng)
    y.iloc[-11:-3] = 0
    assert_allclose(ai.forecast(y, 7).mean, course[-7:], rtol=0.1)


def test_an_outage_of_a_solar_panel(rng):
    sun = np.resize(np.maximum(-60 * np.cos(np.arange(24) * np.pi / 12), 0).round(), 24 * 16)
    y = dated(with_noise(sun, rng), "h")
    y.iloc[-72:-24] = 0
    assert_allclose(ai.forecast(y, 48).mean, sun[:48], rtol=0.1)


@pytest.mark.parametrize("back", [1, 3, 7])
def test_a_spike_at_the_end_of_just_two_cycles(back, rng):
    sun = np.resize(np.maximum(-60 * np.cos(np.arange(24) * np.pi / 12), 0).round(), 2 * 168)
    y = dated(with_noise(sun, rng), "h")
    y.iloc[-back] = 2000
    ahead = ai.forecast(y, 24)
    assert ahead.periods == (24, 168)
    assert_allclose(ahead.mean, sun[:24], atol=8)


@pytest.mark.parametrize("length", [1, 2, 3])
@pytest.mark.parametrize("factor", [0.4, 1.7])
def test_the_interval_covers_both_readings_of_a_jump(factor, length, rng):
    course = seasonal_course(74, 12)
    y = with_noise(course[:70], rng, 0.03)
    y[-length:] *= factor
    ahead = ai.forecast(dated(y), 4)
    for reading in (course[70:], factor * course[70:]):
        assert (ahead.lower < reading).all() and (reading < ahead.upper).all()
    assert "may pass or last" in notes_of(ahead) and "jumped" in str(ahead)


@pytest.mark.parametrize("summed", [False, True])
def test_a_jump_in_a_series_without_a_season(summed, rng):
    noise = rng.normal(size=90)
    y = noise.cumsum() if summed else noise
    before = y[-2] if summed else 0
    y[-1] += 14
    ahead = ai.forecast(y, 1, period=1)
    assert ahead.lower[0] < before and ahead.upper[0] > before + 13.5
    paths = ahead.simulate(2000, seed=1)
    assert 0.1 < np.mean(paths > before + 7) < 0.6 and np.mean(abs(paths - before - 7) < 2) < 0.02


@pytest.mark.parametrize("sunday", [0, 0.6])
@pytest.mark.parametrize("end", [130, 132, 134])  # a Thursday, a Saturday and a Monday
def test_a_few_closed_days_are_not_the_end_of_the_shop(end, sunday, rng):
    course = shop_course(pd.date_range(DAYS[0], periods=end + 7), sunday)
    y = with_noise(course[:end], rng)
    y.iloc[-4:] = 0
    ahead = ai.forecast(y, 7)
    assert_allclose(ahead.mean, course[end:], rtol=0.15)
    assert ahead.lower.max() < 10 and "last 4 values" in notes_of(ahead)


def test_a_closure_that_starts_on_a_quiet_day_is_no_trend(rng):
    """Its first step is a small one, but takes all that the day had."""
    course = shop_course(DAYS[:-2], sunday=0.5)
    y = with_noise(course[:-7], rng)
    y.iloc[-6:] = 0  # from a Sunday to a Friday
    ahead = ai.forecast(y, 7)
    assert (ahead.upper > course[-7:]).all() and "last 6 values" in notes_of(ahead)


@pytest.mark.parametrize("length", [7, 10, 16])
def test_a_shift_that_has_stood_is_followed(length, rng):
    course = seasonal_course(102, 12)
    course[96 - length :] *= 0.6
    ahead = ai.forecast(dated(with_noise(course[:96], rng, 0.03)), 6)
    assert_allclose(ahead.mean, course[96:], rtol=0.15)


def test_a_new_trend_is_no_jump(rng):
    course = np.r_[np.full(60, 100.0), 100 + 6 * np.arange(1, 10)]
    ahead = ai.forecast(dated(course[:66] + rng.normal(size=66)), 3)
    assert ahead.mean.min() > course[64] and "jumped" not in notes_of(ahead)


def test_ordinary_series_seldom_get_a_note(rng):
    forecasts = [ai.forecast(dated(with_noise(seasonal_course(72, 12), rng)), 3) for _ in range(60)]
    assert sum(bool(each.notes or each.members[0].outliers) for each in forecasts) <= 3


def test_without_outliers_nothing_is_in_doubt(rng):
    y = np.append(rng.normal(size=60), 20)
    assert not ai.forecast(y, 2, outliers=False).notes


def test_an_episode_in_a_series_without_a_season(rng):
    y = 100 + rng.normal(size=70)
    y[-7:-4] = 40, 20, 50
    ahead = ai.forecast(y, 3, period=1)
    assert_allclose([ahead.lower, ahead.upper], [[98] * 3, [102] * 3], atol=1)
