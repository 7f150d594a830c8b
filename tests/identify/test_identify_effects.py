"""`identify` with regressors, a transform, outliers, several seasons and calendar effects."""

import json
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from oracles import series

pytestmark = pytest.mark.filterwarnings("ignore:::statsmodels")

MONTHS = pd.date_range("2005-01-01", periods=192, freq="MS")
STEPS = np.arange(180)
CALM = 30 + ai.Arma([0.5]).simulate(180, seed=3)
PLANTED = {("spike", 40): 9, ("shift", 90): -10, ("decay", 140): 12}
DISTURBED = (
    CALM + 9 * (STEPS == 40) - 10 * (STEPS >= 90) + 12 * 0.7 ** (STEPS - 140) * (STEPS >= 140)
)


def growing(rng):
    season = 0.25 * np.sin(STEPS * np.pi / 6)
    return np.exp(4 + 0.015 * STEPS + season + 0.03 * rng.normal(size=180).cumsum())


def hourly(rng, weeks):
    times = pd.date_range("2024-01-01", periods=168 * weeks, freq="h")
    day, week = (np.sin(2 * np.pi * np.arange(len(times)) / period) for period in (24, 168))
    shape = 50 + 10 * day + 6 * week
    return pd.Series(shape + rng.normal(size=len(times)), times), shape


def test_the_order_is_that_of_the_regression_errors(rng):
    price = pd.Series(rng.normal(size=192).cumsum(), MONTHS, name="price")
    y = (CALM + 4 * price[:180])[::-1]
    best = ai.identify(y, exog=price)
    assert (best.order, best.seasonal_order) == ((1, 0, 0), (0, 0, 0, 0))
    assert best.fit.coefficients["price"] == pytest.approx(4, abs=3 * best.fit.se["price"])
    assert_allclose(best.forecast(12, exog=price).mean, 30 + 4 * price[180:], atol=2)
    assert "price" in str(best)


def test_the_log_is_chosen_where_swings_grow_and_only_there(rng):
    y = growing(rng)
    best = ai.identify(y, period=12, transform="auto")
    assert best.transform == 0 and best.evidence.log_gain > 0 and "the log" in str(best)
    assert best.forecast(12).mean[-1] == pytest.approx(y[-1] * np.exp(0.18), rel=0.15)
    assert ai.identify(np.log(y) - 3.5, period=12, transform="auto").transform is None
    assert ai.identify(CALM - 30, transform="auto").transform is None
    assert ai.identify(y, period=12, transform=0.5).transform == 0.5


def test_default_options_keep_a_plain_model_and_name_what_would_help(rng):
    for y, option in ((growing(rng), "transform="), (CALM + 12 * (STEPS == 70), "outliers=True")):
        best = ai.identify(y, period=12)
        assert (best.transform, best.outliers) == (None, ())
        assert any(option in note for note in best.notes)


@pytest.fixture(scope="module")
def disturbed():
    """With two blanks before it, which count in the positions."""
    times = pd.date_range(end=MONTHS[179], periods=182, freq="MS")
    return ai.identify(pd.Series([np.nan, np.nan, *DISTURBED], times)[::-1], outliers=True)


def test_outliers_are_found_with_their_dates(disturbed):
    found = pickle.loads(pickle.dumps(disturbed)).outliers
    assert [(each.kind, each.position - 2) for each in found] == list(PLANTED)
    assert [each.time for each in found] == list(MONTHS[[40, 90, 140]])
    assert_allclose([each.size for each in found], list(PLANTED.values()), atol=2.5)
    assert all(each.t * np.sign(each.size) > 5 for each in found)
    assert disturbed.order == (1, 0, 0)
    assert disturbed.forecast(12).mean[-1] == pytest.approx(20, abs=0.5)
    assert ai.identify(CALM, outliers=True).outliers == ()


def test_outliers_are_printed_marked_and_in_json(disturbed):
    assert "shift  2012-07-01" in str(disturbed)
    plain = json.loads(json.dumps(disturbed.to_dict(), allow_nan=False))
    assert [each["time"] for each in plain["outliers"]] == [
        "2008-05-01",
        "2012-07-01",
        "2016-09-01",
    ]
    for figure in (disturbed.plot(), disturbed.fit.plot()):
        marks = {line.get_label(): line for line in figure.axes[0].lines}
        for kind, position in PLANTED:
            assert_array_equal(marks[kind].get_xdata(), MONTHS[[position]])
            assert_array_equal(marks[kind].get_ydata(), DISTURBED[[position]])
        plt.close(figure)


def test_outliers_go_to_statsmodels_as_regressors(disturbed):
    f = disturbed.fit
    assert_array_equal(f.columns()["shift[92]"], STEPS >= 90)
    theirs = f.to_statsmodels().fit()
    assert theirs.llf == pytest.approx(f.loglik, abs=1e-3)
    ahead = np.column_stack(list(f.columns(5).values()))
    assert_allclose(f.forecast(5).mean, theirs.forecast(5, exog=ahead), atol=0.01)
    with pytest.raises(ValueError, match="cannot express outliers"):
        disturbed.to_statsforecast()


@pytest.mark.parametrize("period", [(24, 168), [168, 24], "all"])
def test_several_seasons(period, rng):
    y, shape = hourly(rng, 6)
    best = ai.identify(y[:-168], period=period)
    assert best.periods == (24, 168)
    assert np.abs(best.forecast(168).mean - shape[-168:]).mean() < 0.6
    later = best.fit.update(y[-168:-100])
    assert np.abs(later.forecast(100).mean - shape[-100:]).mean() < 0.6


def test_a_season_of_any_real_length(rng):
    shape = 20 + 5 * np.sin(2 * np.pi * np.arange(400) / 30.44)
    best = ai.identify(shape[:300] + rng.normal(size=300), period=(30.44,))
    assert best.periods == (30.44,) and "period 30.44" in str(best)
    assert_allclose(best.forecast(100).mean, shape[300:], atol=0.5)


def test_the_dates_propose_the_week_as_well_as_the_day(rng):
    y, shape = hourly(rng, 6)
    assert np.abs(ai.identify(y[:-168]).forecast(168).mean - shape[-168:]).mean() < 1.2


@pytest.mark.parametrize("step", ["MS", "ME", "QS", "QE"])
def test_working_days_are_found_and_forecast(step, rng):
    times = pd.date_range("1990-01-01", periods=132, freq=step)
    spans = times.to_period()
    first, last = (np.array(day.date, "M8[D]") for day in (spans.start_time, spans.end_time))
    following = last + np.timedelta64(1, "D")
    weekdays = np.busday_count(first, following)
    contrast = weekdays - 2.5 * ((following - first).astype(int) - weekdays)
    y = pd.Series(100 + 2 * contrast + 0.3 * rng.normal(size=132), times)
    best = ai.identify(y[:120], calendar=True)
    assert best.fit.coefficients["working_days"] == pytest.approx(2, abs=0.15)
    assert_allclose(best.forecast(12).mean, 100 + 2 * contrast[120:], atol=0.5)


def test_the_likelihood_judges_the_differences():
    found = (ai.identify(x, period=1) for x in ai.Arma([0.9], mean=10).simulate(1000, 20, seed=1))
    best = next(each for each in found if each.evidence.kpss[0].pvalue <= 0.01)
    tested, *others = best.evidence.differences
    assert tested.order[1] == 1
    assert best.order == (1, 0, 0) and min(other.score for other in others) < tested.score
    assert "on the same values" in str(best)


def test_a_level_far_from_zero_is_kept():
    for x in abs(1000 + 400 * ai.Arma([0.8]).simulate(12, size=40, seed=1)):
        assert ai.identify(x).forecast(100).mean[-1] != pytest.approx(0, abs=10)


def test_the_airline_series_and_the_nile():
    best = ai.identify(series("airpass"), period=12, transform="auto")
    assert (best.transform, best.order, best.seasonal_order) == (0, (0, 1, 1), (0, 1, 1, 12))
    nile = ai.identify(pd.Series(series("nile"), range(1871, 1971)), outliers=True)
    assert ("shift", 1899) in [(each.kind, each.time) for each in nile.outliers]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"calendar": True}, "dated months or quarters"),
        ({"period": "every"}, '"all"'),
        ({"period": "12"}, "tuple"),
        ({"period": (12, 1.5)}, "1.5 is no season"),
        ({"period": range(2, 20)}, "1 to 8"),
        ({"outliers": "yes"}, "True or False"),
        ({"transform": "sqrt"}, "Box-Cox power"),
        ({"exog": np.ones(180)}, "exog is constant"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        ai.identify(CALM, **options)
