"""Differences and prefilters."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from oracles import plain_acf

WALK = 20 + ai.Arma([0.5], [0.4]).simulate(400, seed=2).cumsum()


def test_difference():
    once = WALK[12:] - WALK[:-12]
    assert_array_equal(ai.difference(WALK, d=2, D=1, period=12), np.diff(once, 2))
    assert_array_equal(
        ai.difference([[1, 2, np.nan, 4, 6], [1, 1, 2, 3, 5]]),
        [[1, np.nan, np.nan, 2], [0, 1, 1, 2]],
    )


def test_prefilter():
    assert_allclose(
        ai.prefilter(WALK, ar=[0.5, 0, -0.2]), np.convolve(WALK, [1, -0.5, 0, 0.2], "valid")
    )
    r = plain_acf(WALK, 4)
    # Column 1 of the S array, written out.
    factor = np.sum(1 + r[2:] / r[1:4]) / np.sum(1 + r[1:4] / r[2:])
    assert_allclose(ai.prefilter(WALK), WALK[1:] - factor * WALK[:-1])


def test_overdifferencing():
    noise = ai.Arma().simulate(500, seed=1)
    check = ai.overdifferencing(noise)
    assert check.overdifferenced and not ai.overdifferencing(WALK).overdifferenced
    assert check.variance_ratio == pytest.approx(np.diff(noise).var() / noise.var())
    assert check.autocorrelation == pytest.approx(plain_acf(np.diff(noise), 1)[1])
    seasonal = ai.overdifferencing(noise, d=0, D=1, period=7)
    assert (seasonal.lag, seasonal.autocorrelation) == (7, pytest.approx(-0.5, abs=0.1))
