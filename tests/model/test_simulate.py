"""Future paths, against the dense Gaussian law and the forecast's own bounds."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from armaid import _core
from gaussian import future_law

BASE = ai.Arma([0.6], [0.4], [0.3], [-0.5], period=4, mean=0.5).simulate(400, seed=7)
SUMMED = BASE.reshape(-1, 4).cumsum(0).ravel().cumsum()
MODELS = {
    "noise": (BASE[:60], (0, 0, 0), (0, 0, 0, 0)),
    "stationary": (BASE[:60], (2, 0, 1), (1, 0, 0, 4)),
    "overdifferenced": (BASE[:30], (0, 2, 2), (0, 0, 0, 0)),
    "seasonal": (SUMMED[:60], (1, 1, 1), (0, 1, 1, 4)),
    "long": (BASE.cumsum(), (1, 1, 1), (0, 0, 1, 4)),
}


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("tail", [[], [np.nan, 0, np.nan, np.nan, 0], [0, np.nan, np.nan]])
@pytest.mark.parametrize("h", [1, 3, 25])
def test_paths_have_the_dense_joint_law(name, tail, h):
    x, order, seasonal_order = MODELS[name]
    f = ai.fit(x, order, seasonal_order=seasonal_order).update(
        x[-1] + np.array(tail), missing="skip"
    )
    mean, covariance = future_law(f, f.series, h)
    # Paths are linear in their draws, so unit draws give the covariance with no sampling error.
    draws = np.eye(_core.draws_per_path(f._with_data(), h))
    moves = _core.simulate_future(f._with_data(), draws, h, 1).reshape(-1, h) - mean
    assert_allclose(moves.T @ moves, covariance, rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize("transform", [None, "log", 0.5])
@pytest.mark.parametrize("method", ["ml", "css"])
def test_quantiles_are_the_bounds_with_regressors_and_gaps(transform, method, rng):
    price = rng.normal(size=92)
    y = 60 + 3 * price[:80] + BASE[:80].cumsum()
    y[[75, 77, 78]] = np.nan
    f = ai.fit(y, (1, 1, 1), exog=price[:80], transform=transform, method=method, missing="skip")
    paths = f.simulate(12, size=20_000, seed=1, exog=price[80:])
    forecast = f.forecast(12, level=0.9, exog=price[80:])
    for bound, share in ((forecast.lower, 0.05), (forecast.mean, 0.5), (forecast.upper, 0.95)):
        error = np.sqrt(share * (1 - share) / len(paths))
        assert_allclose((paths < bound).mean(axis=0), share, atol=4 * error)


def test_a_seed_fixes_the_paths_whatever_the_threads():
    f = ai.fit(SUMMED, (1, 1, 1), seasonal_order=(0, 1, 1, 4))
    paths = f.simulate(40, size=2000, seed=3, threads=1)
    assert_array_equal(paths, f.simulate(40, size=2000, seed=3, threads=2))
    assert_array_equal(paths[0], f.simulate(40, seed=3))


def test_an_exact_fit_has_one_future():
    paths = ai.fit(np.arange(20.0), (0, 1, 0), constant=True).simulate(3, size=2)
    assert_allclose(paths, [[20, 21, 22]] * 2)


def test_what_cannot_be_drawn_is_refused():
    x = SUMMED[:60].copy()
    x[1::4] = np.nan
    with pytest.raises(ValueError, match="never observed"):
        ai.fit(x, (0, 0, 0), seasonal_order=(0, 1, 0, 4), missing="skip").simulate(4)
    with pytest.raises(ValueError, match="past the limit"):
        ai.fit(BASE, (1, 0, 0)).simulate(10**6, size=10**6)
