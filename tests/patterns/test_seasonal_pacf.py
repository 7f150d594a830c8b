"""The seasonal PACF, against Hamilton and Watts' figures and their caffeine series."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from oracles import series


def test_hamilton_watts_autoregressive_pattern():
    # Figure 1, and equation (2.3).
    result = ai.seasonal_pacf(ai.Arma([0.7], seasonal_ar=[0.6], period=6))
    assert_allclose(
        result.approximation[1:9], [0.7, *(0.6 * 0.7 ** np.arange(4, -1, -1)), -0.42, 0]
    )
    # The exact value at the seasonal lag: (2.2) with its lost squares restored.
    g = 0.6
    assert result.values[6] == pytest.approx(g * (1 - 0.49) / (1 - 0.49 * g * g))
    assert_array_equal(result.values[8:], 0)


def test_hamilton_watts_patterns_repeat():
    # Figure 2: later patterns differ from the first by "seldom more than 0.15" of it.
    result = ai.seasonal_pacf(ai.Arma.from_box_jenkins([0.7], seasonal_theta=[0.8], period=6))
    shapes = result.pattern[1:, :4] / result.pattern[1:, 2:3]
    assert np.median(np.abs(shapes[1:] / shapes[0] - 1)) < 0.15
    assert_array_equal(np.sign(result.values[4:8]), np.sign(result.approximation[4:8]))


def test_hamilton_watts_moving_average_pattern():
    # Equation (2.4): before the first season, the PACF is that of the regular part.
    k = np.arange(1, 11)
    result = ai.seasonal_pacf(
        ai.Arma.from_box_jenkins(theta=[0.5], seasonal_theta=[0.6], period=12)
    )
    assert_allclose(result.values[1:11], -(0.5**k) * 0.75 / (1 - 0.25 ** (k + 1)))


def test_hamilton_watts_caffeine():
    result = ai.seasonal_pacf(np.diff(ai.example()), period=5)
    seasonal, after = result.pattern[1:, 2], result.pattern.at(season=1, offset=1)
    assert (np.diff(seasonal) > 0).all() and (seasonal < 0).all()  # a seasonal MA(1)'s decay
    assert min(result.values[1], after) > result.pacf.band()[1]  # large at lags 1 and 6

    f = ai.fit(ai.example(), (1, 1, 0), seasonal_order=(0, 0, 1, 5), constant=True, method="css")
    phi, theta, drift = f.coefficients.values()
    assert (round(phi, 2), round(-theta, 2), round(1e3 * drift * (1 - phi), 2)) == (
        0.31,
        0.82,
        -0.21,
    )
    assert (f.residuals**2).sum() / (176 - 3) == pytest.approx(0.3275e-4, abs=5e-9)


def test_the_bundled_caffeine_series():
    assert_array_equal(ai.example("caffeine"), series("caffeine"))
