"""Errors, tests and suggestions from the pattern tables."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import armaid as ai
from oracles import plain_acf, random_polynomial

PAPER_MODELS = [
    ai.Arma([0.95], [-0.4]),
    ai.Arma([0.95], [0.85]),
    ai.Arma([0.5], [0.85]),
    ai.Arma([0.5], [-0.85]),
    ai.Arma([1.5, -1.21, 0.455], [0.2, 0.9]),
]


@pytest.mark.parametrize("model", [PAPER_MODELS[2], PAPER_MODELS[4]])
def test_standard_errors_match_simulation(model):
    p, q = len(model.ar), len(model.ma)
    errors, c = (
        ai.pattern_errors(model, p=p, q=q, n=8000),
        ai.three_patterns(model.simulate(8000, size=1500, seed=1)),
    )
    spreads = [
        c.theta.at(p=p, q=q),
        c.theta.at(p=p + 1, q=q),
        c.lam.at(p=p, q=q + 1),
        c.gpac.at(p=p + 1, q=q),
    ]
    assert_allclose(
        np.std(spreads, axis=1), [errors.theta, errors.theta, errors.lam, errors.gpac], rtol=0.08
    )


@pytest.mark.parametrize("model", PAPER_MODELS)
def test_the_theta_test_has_its_size(model):
    test = ai.theta_test(model.simulate(500, size=20_000, seed=1), p=len(model.ar), q=len(model.ma))
    assert 0.03 <= np.mean(test.pvalue < 0.05) <= 0.08


def test_the_theta_test_rejects_too_small_an_order():
    paths = PAPER_MODELS[2].simulate(500, size=200, seed=1)
    assert np.mean(ai.theta_test(paths, p=1, q=0).pvalue < 0.05) > 0.95


def test_for_white_noise_the_theta_test_is_box_and_pierces():
    x = ai.example()
    assert ai.theta_test(x, p=0, q=0, terms=6).statistic == pytest.approx(
        178 * np.sum(plain_acf(x, 6)[1:] ** 2)
    )


@pytest.mark.parametrize("method", [ai.gpac, ai.s_array, ai.three_patterns, ai.corner])
def test_suggest_finds_the_order_of_an_exact_acf(method, rng):
    models = [
        ai.Arma(random_polynomial(rng, p), -random_polynomial(rng, q)) for p, q in np.ndindex(4, 4)
    ]
    for model in [*models, ai.Arma([0.5, -0.5], [-1.0]), ai.Arma([0, 0, 0.5])]:
        for source in (model, ai.Correlogram.from_values(ai.acf(model).values)):
            assert method(source).suggest()[0] == (len(model.ar), len(model.ma))


def test_suggest_on_a_panel_of_samples():
    firsts = [
        orders[0] for orders in ai.gpac(PAPER_MODELS[2].simulate(2000, size=100, seed=1)).suggest()
    ]
    assert firsts.count((1, 1)) > 80
