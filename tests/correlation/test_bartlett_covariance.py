"""Bartlett's covariance of the sample ACF, against Cryer and Chan's exhibits."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import armaid as ai


@pytest.mark.parametrize(
    ("model", "first", "second", "correlation", "tenth"),
    [
        (ai.Arma([0.9]), 0.44, 0.807, 0.97, 2.44),  # Exhibit 6.1
        (ai.Arma([0.7]), 0.71, 1.12, 0.89, 1.70),
        (ai.Arma([-0.4]), 0.92, 1.11, -0.66, 1.18),
        (ai.Arma([0.2]), 0.98, 1.04, 0.38, 1.04),
        (ai.Arma(ma=[-0.9]), 0.71, 1.22, -0.86, 1.22),  # Exhibit 6.2
        (ai.Arma(ma=[-0.7]), 0.73, 1.20, -0.84, 1.20),
        (ai.Arma(ma=[0.5]), 0.79, 1.15, 0.74, 1.15),
        (ai.Arma(ma=[-0.4]), 0.84, 1.11, -0.65, 1.11),  # printed as 0.89 and 0.53
    ],
)
def test_cryer_chan_bartlett_exhibits(model, first, second, correlation, tenth):
    c = ai.bartlett_covariance(model, max_lag=10)
    errors = np.sqrt(np.diag(c))
    assert_allclose(
        [errors[0], errors[1], c[0, 1] / errors[0] / errors[1], errors[9]],
        [first, second, correlation, tenth],
        atol=0.0075,
    )
