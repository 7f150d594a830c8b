"""AR coefficients from the extended Yule-Walker equations."""

import numpy as np
import pytest

import armaid as ai
from oracles import random_polynomial


@pytest.mark.parametrize(("p", "q"), [(1, 0), (4, 0), (3, 2), (5, 4), (12, 3)])
def test_yule_walker_recovers_a_model(p, q, rng):
    model = ai.Arma(random_polynomial(rng, p), -random_polynomial(rng, q))
    np.testing.assert_allclose(ai.yule_walker(model, p=p, q=q).ar, model.ar, rtol=1e-13)


@pytest.mark.parametrize("first", [0.0, 1e-17, 1e-30, 0.3])
def test_yule_walker_passes_a_singular_leading_minor(first):
    rho = np.array([1, first, -0.5, 0.2, 0.3])
    matrix = [[rho[abs(1 + a - b)] for b in range(3)] for a in range(3)]
    actual = ai.yule_walker(ai.Correlogram.from_values(rho, n=50), p=3, q=1).ar
    np.testing.assert_allclose(actual, np.linalg.solve(matrix, rho[2:]), rtol=1e-13)


def test_singular_yule_walker_equations_warn():
    with pytest.warns(ai.ArmaidWarning, match="singular"):
        assert np.isnan(ai.yule_walker(ai.Arma([0.5]), p=2, q=1).ar).all()
