"""Outliers that share a place in the calendar are forecast. pandas and dateutil know the dates."""

import pickle

import numpy as np
import pandas as pd
import pytest
from dateutil.easter import easter
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from business import dated, notes_of, shop_course, with_noise

DAYS = pd.date_range("2017-03-01", "2021-12-31")
GOOD_FRIDAYS = [pd.Timestamp(easter(year)) - pd.Timedelta(days=2) for year in range(2017, 2022)]
OF_DAYS = {
    "4 July": (DAYS.month == 7) & (DAYS.day == 4),
    "day 15 of each month": DAYS.day == 15,
    "the last day of each month": DAYS.is_month_end,
    "the last day of month 3 of each quarter": DAYS.is_quarter_end,
    "day 2 before Easter": DAYS.isin(GOOD_FRIDAYS),
    "the first Friday from 23 November": DAYS.isin(
        pd.date_range("2017", "2022", freq="WOM-4THU") + pd.Timedelta(days=1)
    )
    & (DAYS.month == 11),
    "the first Tuesday from day 8 of each month": DAYS.isin(
        pd.date_range("2017", "2022", freq="WOM-2TUE")
    ),
}


def assert_follows(course, h, rng, **options):
    ahead = ai.forecast(with_noise(course, rng)[:-h], h, **options)
    assert_allclose(ahead.mean, course[-h:], rtol=0.12, atol=0.1 * course.median())
    return ahead


@pytest.mark.parametrize("factor", [0.3, 2.5])
@pytest.mark.parametrize("place", OF_DAYS)
def test_a_place_among_days(place, factor, rng):
    ahead = assert_follows(shop_course(DAYS) * np.where(OF_DAYS[place], factor, 1), 300, rng)
    assert f"are forecast: {place}." in notes_of(ahead) and not ahead.members[0].outliers


@pytest.mark.parametrize("label", ["W-MON", "W-SUN"])
@pytest.mark.parametrize("last_year", [2020, 2021, 2023])
def test_the_week_of_christmas_eve(label, last_year, rng):
    weeks = pd.date_range(f"{last_year - 3}-01-01", f"{last_year}-12-31", freq=label)
    mondays = weeks - pd.to_timedelta(weeks.dayofweek, "D")
    holds_eve = (mondays.month == 12) & (mondays.day > 17) & (mondays.day <= 24)
    assert_follows(pd.Series(np.where(holds_eve, 240.0, 100), weeks), 9, rng)


def test_a_week_by_its_number(rng):
    weeks = pd.date_range("2017-01-02", "2021-12-31", freq="W-MON")  # 2020 has 53
    course = pd.Series(np.where(weeks.isocalendar().week == 31, 20.0, 100), weeks)
    assert "week 31 of the year" in notes_of(assert_follows(course, 30, rng))


@pytest.mark.parametrize("rule", ["BMS", "BME"])
@pytest.mark.parametrize("has_freq", [True, False])
def test_the_first_or_last_business_day(rule, has_freq, rng):
    days = pd.bdate_range("2022-01-10", "2023-07-31")
    days = days if has_freq else pd.DatetimeIndex(days.to_numpy())
    is_busy = days.isin(pd.date_range("2022", "2024", freq=rule))
    assert_follows(pd.Series(np.where(is_busy, 90.0, 30), days), 100, rng)


@pytest.mark.parametrize("zone", [None, "Asia/Tokyo", "America/New_York"])
def test_a_job_at_one_hour_of_the_first_of_the_month(zone, rng):
    hours = pd.date_range("2023-01-20", "2023-07-01 23:00", freq="h", tz=zone)
    is_job = (hours.day == 1) & (hours.hour == 5)
    course = pd.Series(50 + 10 * np.sin(hours.hour * np.pi / 12) + 100 * is_job, hours)
    assert_follows(course, 48, rng)


def test_a_shop_that_shuts_for_christmas_sells_nothing(rng):
    is_shut = (DAYS.month == 12) & DAYS.day.isin([25, 26])
    ahead = assert_follows(shop_course(DAYS) * ~is_shut, 14, rng)
    assert_array_equal(ahead.upper[is_shut[-14:]], 0)


def test_a_first_of_the_month_on_which_the_shop_is_shut_leaves_no_trace(rng):
    days = pd.date_range("2022-11-01", "2023-10-08")  # the 1st of October is a Sunday
    course = shop_course(days, sunday=0) + 900 * ((days.day == 1) & (days.dayofweek < 6))
    y = course + 10 * ai.Arma([0.7]).simulate(len(days), seed=rng) * (course > 0)
    ahead = ai.forecast(y[:-7], 7)
    assert_allclose(ahead.mean, course[-7:], atol=40)
    assert (ahead.upper - ahead.lower).max() < 100


def test_the_interval_allows_for_a_peak_that_varies(rng):
    days = DAYS[:700]
    y = with_noise(pd.Series(100.0, days), rng, 0.02)
    y[days.day == 1] *= rng.uniform(2, 4, 23)
    ahead = ai.forecast(y, 5)
    assert ahead.times[2].day == 1 and ahead.upper[2] - ahead.lower[2] > 150
    assert ahead.upper[3] - ahead.lower[3] < 30


def test_it_travels_through_panels_backtests_and_pickles(rng):
    days = DAYS[:400]
    course = pd.Series(np.where(days.day == 1, 90.0, 30), days)
    y = with_noise(course, rng)
    many = ai.forecast_many({"a": y[:-40], "b": y[9:-40]}, 40)
    assert_allclose(many.mean, [course[-40:]] * 2, rtol=0.15)
    assert_allclose(ai.backtest(y, 40, windows=1).mean[0], many.mean[0])
    stored = pickle.loads(pickle.dumps(ai.forecast(y[:-60], 40)))
    assert_allclose(stored.update(y[-60:-40]).mean, course[-40:], rtol=0.15)
    assert "recur" not in notes_of(ai.forecast(y, 3, outliers=False))


def test_heavy_tails_seldom_pass_for_holidays(rng):
    noises = 100 + rng.standard_t(3, (30, 800))
    found = ["recur" in notes_of(ai.forecast(dated(y, "D"), 1, period=1)) for y in noises]
    assert sum(found) <= 3
