"""`identify` on series that are exact, very short, or nearly not stationary."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import armaid as ai
from seasonal import seasonal_series


@pytest.mark.parametrize("value", [0.0, 0.1, -3e9])
def test_a_constant(value):
    best = ai.identify(np.full(50, value), period=12)
    assert (best.order, best.constant, best.fit.model.mean) == ((0, 0, 0), True, value)
    assert "constant" in best.notes[0]
    assert best.forecast(3).upper.tolist() == [value] * 3


@pytest.mark.parametrize("n", [4, 8, 100])
@pytest.mark.parametrize("period", [None, 12])
def test_an_exact_ramp(n, period):
    best = ai.identify(5 + 0.1 * np.arange(n), period=period)
    assert (best.order, best.seasonal_order, best.constant) == ((0, 1, 0), (0, 0, 0, 0), True)
    assert_allclose(best.forecast(5).lower, 5 + 0.1 * np.arange(n, n + 5), rtol=1e-13)


@pytest.mark.parametrize(
    "x",
    [
        np.tile([3.0, 1, 4, 1, 5], 20),
        np.arange(100.0) ** 2,
        np.tile([1.0, 7, 2, 4], 25) + np.arange(100),
    ],
)
def test_other_exact_series_are_forecast_exactly(x):
    assert_allclose(ai.identify(x[:90]).forecast(10).mean, x[90:], rtol=1e-9)


@pytest.mark.filterwarnings("ignore")
def test_a_regression_that_is_exact_but_for_rounding_forecasts_its_line():
    for seed in range(70):
        rng = np.random.default_rng(seed)
        x = 10.0 ** (seed % 9) + rng.standard_normal(60)
        y = 0.3 * (x - x[0]) + 0.1 + 10.0 ** -(seed % 7 + 10) * rng.standard_normal(60)
        for options in ({}, {"d": 1}):
            best = ai.identify(y, exog=x, period=1, **options)
            assert best.forecast(1, exog=x[:1]).mean[0] == pytest.approx(0.1, abs=1e-6)


def test_a_pure_sinusoid_is_forecast_closely():
    x = np.sin(0.7 * np.arange(210))
    assert_allclose(ai.identify(x[:200], period=1).forecast(10).mean, x[200:], atol=0.01)


@pytest.mark.parametrize("position", [0, 30, 59])
def test_all_zeros_but_one(position):
    best = ai.identify(np.eye(60)[position] * 7, period=12)
    assert (best.order, best.seasonal_order) == ((0, 0, 0), (0, 0, 0, 0))
    assert "All but one or two" in best.notes[0]


def test_27_monthly_points():
    best = ai.identify(seasonal_series(12, 27), period=12)
    assert all(c.seasonal_order[0] == c.seasonal_order[2] == 0 for c in best.candidates)
    assert any("Seasonal AR and MA terms are left out" in note for note in best.notes)


@pytest.mark.parametrize("n", [3, 4, 5, 8])
def test_a_handful_of_points(n, rng):
    for x in rng.normal(size=(50, n)):
        assert np.isfinite(ai.identify(x, period=4, criterion="aicc").forecast(3).upper).all()


@pytest.mark.parametrize("power", [3, 5])
def test_a_failed_candidate_is_listed_and_the_search_goes_on(power):
    """No stationary model fits a power of t, so nearly every candidate fails in some way."""
    best = ai.identify(np.arange(300.0) ** power, d=0, period=1, exhaustive=True)
    assert len(best.candidates) == 6 * 6
    assert sum(bool(c.rejected) for c in best.candidates) > 25
    for c in best.candidates:
        assert np.isfinite(c.score) != (c.rejected == "the likelihood is not finite")
        assert not (c.rejected and c.weight)
    assert best.forecast(1).mean[0] == pytest.approx(300.0**power, rel=1e-3)
    assert best.fit.converged != ("did not converge" in "".join(best.notes))


def test_demand_that_dies_down_is_not_forecast_below_zero():
    demand = [4, 0, 0, 6, 0, 8, 0, 0, 3, 0, 2, 0, 0, 0, 0, 0, 5] + [0] * 22
    best = ai.identify(demand, period=1)
    assert best.order[1] == 0 and best.forecast(24).mean[-1] == pytest.approx(np.mean(demand), 0.2)


@pytest.mark.parametrize("seed", range(6))
def test_several_roots_by_the_unit_circle_converge(seed):
    rng = np.random.default_rng(seed)
    roots = rng.uniform(0.985, 0.998, 3) * np.exp(1j * rng.uniform([2.2, 2.5, 2.8], [2.4, 2.7, 3]))
    truth = ai.Arma(-np.poly([*roots, *roots.conj()]).real[1:], [-0.4])
    fit = ai.fit(truth.simulate(300, seed=seed), (6, 0, 1))
    assert fit.converged and fit.loglik > fit._with(model=truth).update([]).loglik
