"""A stored forecast takes new values without a search, and gives sample paths."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.arima.model import ARIMA

import armaid as ai
from business import dated, notes_of, seasonal_course, with_noise
from seasonal import MONTHS, SHAPE, Y


def test_each_member_moves_on_as_statsmodels_does():
    x = ai.Arma([0.6], [0.3]).simulate(153, seed=2)
    before = ai.forecast(x[:150], 5, period=1)
    after = before.update(x[150:])
    assert_array_equal(after.weights, before.weights)
    assert_array_equal(after.series, x)
    pairs = zip(before.members, after._outlook.components, strict=True)
    stationary = [(member, part) for member, part in pairs if member.order[1] == 0]
    assert stationary
    for member, part in stationary:
        model = member.model
        theirs = ARIMA(x, order=member.order).filter([model.mean, *model.ar, *model.ma, 1])
        assert_allclose(part.centres, theirs.forecast(5), atol=1e-7)


def test_any_way_of_passing_the_values_gives_the_same():
    before = ai.forecast(Y[:-9], 6, level=0.8, point="mean", bounds=(0, 500))
    wanted = before.update(Y[-9:-6])
    assert list(wanted.times) == list(MONTHS[-6:]) and wanted.level == 0.8
    assert_allclose(wanted.mean, SHAPE[-6:], atol=3)
    stored = pickle.loads(pickle.dumps(before))
    for found in (
        stored.update(Y[-9:-6][::-1]),
        before.update(Y.to_numpy()[-9:-6]),
        pickle.loads(pickle.dumps(before.update(Y.iloc[-9]))).update(Y[-8:-6]).update([]),
    ):
        assert found.to_dict() == wanted.to_dict()
    assert len(before.series) == len(Y) - 9


def test_a_blank_or_an_absent_date_is_a_step_that_passed():
    before = ai.forecast(Y[:-9], 6)
    assert_allclose(before.update([np.nan] * 2).mean[:4], before.mean[2:], rtol=1e-6)
    with pytest.warns(ai.ArmaidWarning, match="lacks 2022-04-01"):
        late = before.update(Y[-8:-6])
    assert_array_equal(late.mean, before.update([np.nan, *Y[-8:-6]]).mean)


def test_the_error_after_three_steps_is_that_of_a_new_search(rng):
    errors = np.zeros(2)
    for _ in range(150):
        y = seasonal_course(81, 12) + 8 * ai.Arma([0.7]).simulate(81, seed=rng)
        moved = ai.forecast(y[:72], 6, period=12).update(y[72:75])
        errors += np.abs([moved.mean, ai.forecast(y[:75], 6, period=12).mean] - y[75:]).sum(axis=1)
    assert errors[0] < 1.03 * errors[1]


def test_new_values_raise_a_doubt_and_then_settle_it(rng):
    course = seasonal_course(100, 12)
    y = with_noise(course, rng, 0.02)
    jumped = ai.forecast(dated(y[:72]), 12).update(0.5 * y[72])
    assert jumped.lower[0] < 0.5 * course[73] < course[73] < jumped.upper[0]
    assert "jumped" in notes_of(jumped)

    passed = jumped.update(y[73:76])
    assert_allclose(passed.lower, course[76:88], rtol=0.15)
    assert "came back" in notes_of(passed) and "jumped" not in notes_of(passed)
    lasted = jumped.update(0.5 * y[73:88])
    assert_allclose(lasted.mean, 0.5 * course[88:], rtol=0.15)
    assert (lasted.upper < 0.8 * course[88:]).all()


def test_a_constant_that_starts_to_move_gets_an_interval():
    before = ai.forecast(np.full(40, 5.0), 2)
    assert "no width" in notes_of(before.update([5, 5]))
    moved = before.update([6, 4, 7])
    assert moved.lower[0] < moved.upper[0] and "no width" not in notes_of(moved)


def test_a_zero_leaves_the_members_that_can_hold_it():
    moved = ai.forecast(Y, 3).update([0, 170])
    assert_allclose(moved.mean, [190, 190, 190], rtol=0.1)


def test_regressors_move_on_too(rng):
    price = pd.Series(rng.normal(size=len(Y)), MONTHS, name="price")
    y, wanted = Y + 8 * price, (SHAPE + 8 * price)[-6:]
    before = ai.forecast(y[:-9], 6, exog=price)
    for options in (
        {"exog": price},
        {"exog": price.to_numpy()[-9:]},
        {"exog": price[-9:-6], "future_exog": price[-6:]},
        {"future_exog": {"price": price.to_numpy()[-6:]}},
    ):
        moved = before.update(y[-9:-6], **options)
        assert_allclose(moved.mean, wanted, atol=3)
    assert_allclose(np.median(moved.simulate(500, seed=1), axis=0), wanted, atol=3)
    with pytest.raises(ValueError, match="needs their future values"):
        before.update(y[-9:-6])


def test_hours_move_on_across_a_change_of_the_clock(rng):
    hours = pd.date_range("2024-10-06", periods=23 * 24, freq="h", tz="Europe/Berlin")
    load = pd.Series(10.0 * (hours.hour == 8) + 0.1 * rng.normal(size=len(hours)), hours)
    before = ai.forecast(load[:-60], 24)
    assert_allclose(np.median(before.simulate(200, seed=1), axis=0), load[-60:-36], atol=0.6)
    moved = before.update(load[-60:-24])
    assert list(moved.times) == list(hours[-24:])
    assert_allclose(moved.mean, load[-24:], atol=0.6)


def test_a_forecast_that_release_0_2_stored_moves_on():
    stored = pickle.loads((Path(__file__).parents[1] / "stored" / "format_2.pickle").read_bytes())
    before = stored["dated averaged"]
    assert_allclose(before.update([]).upper, before.upper, rtol=1e-7)
    assert before.update([0.4]).times[0] == before.times[1] and before.simulate(2).shape == (2, 3)


@pytest.mark.parametrize(
    ("values", "options", "cause"),
    [
        (Y[-3:], {}, "not after the end of the series"),
        ([170, np.inf], {}, "With new_values, the series.*position 157"),
        ([501], {}, "With new_values, the series is 501 at position 156.*upper bound"),
        ([[1, 2], [3, 4]], {}, "1-D"),
        ([170], {"exog": [1, 2, 3]}, "no regressors"),
    ],
)
def test_mistakes(values, options, cause):
    with pytest.raises(ValueError, match=cause):
        ai.forecast(Y, 2, bounds=(0, 500)).update(values, **options)


@pytest.mark.parametrize("bounds", [None, (90, 200)])
def test_each_step_of_the_paths_has_the_quantiles_of_the_forecast(bounds):
    ahead = ai.forecast(Y, 8, bounds=bounds)
    paths = ahead.simulate(20_000, seed=1)
    for probability in (0.05, 0.5, 0.9):
        assert_allclose(
            (paths <= ahead.quantile(probability)).mean(axis=0), probability, atol=0.012
        )
    assert_array_equal(ahead.simulate(20_000, seed=1, threads=2), paths)
    assert ahead.simulate(seed=1).shape == (8,)


def test_the_interval_of_a_total_holds_its_level():
    walks = ai.Arma([0.8]).simulate(112, size=200, seed=5)
    covered = 0
    for walk in walks:
        totals = ai.forecast(walk[:100], 12, period=1).simulate(400, seed=1).sum(axis=1)
        low, high = np.quantile(totals, [0.1, 0.9])
        covered += low < walk[100:].sum() < high
    assert 0.72 < covered / len(walks) < 0.92


def test_a_season_that_was_never_observed_still_has_a_forecast_and_paths(rng):
    course = seasonal_course(48, 12)
    y = np.where(np.arange(36) % 12 == 3, np.nan, with_noise(course[:36], rng, 0.002))
    ahead = ai.forecast(dated(y), 12)
    assert_allclose(ahead.mean, course[36:], rtol=0.1)
    assert_allclose(np.median(ahead.simulate(200, seed=1), axis=0), course[36:], rtol=0.1)


@pytest.mark.parametrize("past", [[0, 0, 0, 0, 0, 0], [0, 1, 0, 2, 0, 0]])
def test_an_update_that_overflows_the_variance_is_refused(past):
    with pytest.raises(ValueError, match="variance outside the range of a double; rescale"):
        ai.forecast(past, 3).update([-1, 0, 0, *[1e160] * 4])
