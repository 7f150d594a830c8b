"""The periodogram."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

import armaid as ai

WALK = 20 + ai.Arma([0.5], [0.4]).simulate(400, seed=2).cumsum()


@pytest.mark.parametrize("n", [400, 399])
def test_periodogram_against_scipy(n):
    frequencies, density = signal.periodogram(WALK[:n], return_onesided=False)
    result = ai.periodogram(WALK[:n])
    assert_allclose(result.frequencies, np.abs(frequencies[1 : n // 2 + 1]))
    assert_allclose(result, density[1 : n // 2 + 1], rtol=1e-8)
