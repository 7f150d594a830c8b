"""The factor table of a lag polynomial."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import armaid as ai
from oracles import ar_of, random_polynomial

X = ai.example()


@pytest.mark.parametrize("p", [1, 2, 5, 12, 40])
def test_factors_multiply_back_and_match_numpy(p, rng):
    ar = rng.normal(size=p) / p if p > 12 else random_polynomial(rng, p)
    found = ai.factors(ar).ar
    assert_allclose(ar_of(*([1, *-np.array(f.coefficients)] for f in found)), ar, atol=1e-8)
    wanted = [z for z in np.roots([1, *-ar]) if z.imag >= 0]
    wanted.sort(key=lambda z: abs(np.log(abs(z))))
    assert_allclose([f.modulus for f in found], np.abs(wanted), rtol=1e-8)
    assert_allclose([f.frequency for f in found], np.angle(wanted) / 2 / np.pi, atol=1e-8)


@pytest.mark.parametrize(
    ("ar", "wanted"),
    [
        ([], []),
        ([0.5, 0], ["1 - 0.5B"]),
        (ar_of(*[[1, -1]] * 4), ["1 - B"] * 4),
        (ar_of(*[[1, -0.9]] * 3), ["1 - 0.9B"] * 3),
        (ar_of(*[[1, -1, 0.81]] * 2), ["1 - B + 0.81B^2"] * 2),
        (ar_of([1, -0.5], [1, -1, 0.5]), ["1 - B + 0.5B^2", "1 - 0.5B"]),
        (ar_of([1, -1], [1, 0, 0, 0, -1]), ["1 - B", "1 - B", "1 + B^2", "1 + B"]),
        (ar_of([1, -1e20], [1, -1e-30]), ["1 - 1e+20B", "1 - 1e-30B"]),
    ],
)
def test_repeated_and_awkward_factors(ar, wanted):
    assert list(map(repr, ai.factors(ar).ar)) == wanted


def test_the_factors_of_a_seasonal_model_and_of_a_fit():
    found = ai.factors(ai.Arma([0.5], seasonal_ma=[-0.6], period=365))
    assert [f.coefficients for f in found.ar] == [(0.5,)]
    assert_allclose([f.modulus for f in found.ma], 0.6 ** (1 / 365), rtol=1e-13)
    assert_allclose([f.frequency for f in found.ma], np.arange(183) / 365, atol=1e-13)
    fit = ai.fit(X, (1, 1, 1))
    assert ai.factors(fit).ma[0].root == pytest.approx(-1 / fit.coefficients["ma1"])
    assert ai.factors(fit).to_pandas()["part"].tolist() == ["ar", "ma"]
    assert ai.factors(fit).plot().has_data()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ai.factors([[0.5], [0.2]]), "flat list"),
        (lambda: ai.factors([np.nan]), "finite"),
        (lambda: ai.factors(np.ones(5000)), "past the limit"),
        (lambda: ai.factors(ai.acf(X)), "is a Correlogram"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
