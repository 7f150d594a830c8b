"""AR coefficients from the extended Yule-Walker equations."""

import numpy as np
import pytest
from scipy.signal import lfilter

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


def burg_by_lattice(x, order):
    """Burg's own recursion on the errors, in extended precision where there is one."""
    forward = backward = x.astype(np.longdouble) - x.mean()
    ar, variance = np.zeros(0), np.mean(forward**2)
    for _ in range(order):
        forward, backward = forward[1:], backward[:-1]
        k = 2 * (forward @ backward) / (forward @ forward + backward @ backward)
        forward, backward = forward - k * backward, backward - k * forward
        ar, variance = np.r_[ar - k * ar[::-1], k], variance * (1 - k**2)
    return ar.astype(float), float(variance)


@pytest.mark.parametrize(("noise", "digits"), [(1, 11), (1e-2, 8), (1e-3, 6), (1e-5, 6), (1e-8, 5)])
@pytest.mark.parametrize("order", [1, 40, 400])
def test_burgs_coefficients_of_two_tones_in_noise(order, noise, digits):
    t = np.arange(5000)
    x = 7 + np.sin(0.3 * t) + np.sin(0.31 * t) + noise * ai.Arma().simulate(5000, seed=1)
    ar, sigma2 = burg_by_lattice(x, order)
    found = ai.yule_walker(x, p=order, method="burg")
    # Digits are lost as the variance comes to exceed that of the noise.
    np.testing.assert_allclose(found.ar, ar, atol=10.0**-digits)
    assert found.sigma2 == pytest.approx(sigma2, rel=10.0**-digits)
    assert (found.model.sigma2, found.model.mean) == (found.sigma2, x.mean())
    np.testing.assert_array_equal(found.model.ar, found.ar)


def test_burg_and_yule_walker_beside_statsmodels_from_every_source():
    from statsmodels.regression.linear_model import burg
    from statsmodels.tsa.stattools import levinson_durbin

    x = ai.Arma([1.3, -0.6], mean=5).simulate(300, seed=1)
    for source in (x, ai.acf(x), ai.AcfAccumulator(9).update(x).acf()):
        np.testing.assert_allclose(ai.yule_walker(source, p=5, method="burg").ar, burg(x, 5)[0])
    assert ai.yule_walker(ai.acf(x, method="burg"), p=5).method == "burg"
    assert ai.yule_walker(x, p=5).sigma2 == pytest.approx(levinson_durbin(x, 5)[0])
    panel = ai.yule_walker(np.stack([x, 2 * x]), p=5, method="burg")
    assert panel.sigma2[1] == pytest.approx(4 * panel.sigma2[0])
    assert [model.mean for model in panel.model] == pytest.approx([x.mean(), 2 * x.mean()])
    exact = ai.yule_walker(ai.Arma([0.5], sigma2=3, mean=2), p=1, method="burg").model
    assert (*exact.ar, exact.sigma2, exact.mean) == pytest.approx((0.5, 3, 2))


def test_what_burg_cannot_give():
    x = np.sin(0.3 * np.arange(500))
    extended = ai.yule_walker(x, p=2, q=1, method="burg")
    assert extended.sigma2 is extended.model is None
    with pytest.raises(ValueError, match="without gaps"):
        ai.yule_walker(np.r_[x, np.nan, x], p=2, method="burg", missing="skip")
    with pytest.warns(ai.ArmaidWarning, match="within rounding"):
        ai.yule_walker(ai.acf(x, max_lag=60), p=60, method="burg")
    with pytest.warns(ai.ArmaidWarning, match="within rounding"):
        assert ai.yule_walker([1, -1] * 50, p=3, method="burg").ar == pytest.approx([-1, 0, 0])


def test_a_smooth_signal_in_a_panel_keeps_the_digits_of_its_coefficients():
    smooth = lfilter([1], np.poly([0.95] * 6), ai.Arma().simulate(5000, seed=2))[1000:]
    panel = np.stack([ai.Arma().simulate(4000, seed=1), smooth])
    found = ai.yule_walker(
        np.pad(panel, ((0, 0), (2, 1)), constant_values=np.nan), p=30, method="burg"
    )
    for row, x in enumerate(panel):
        ar, sigma2 = burg_by_lattice(x, 30)
        np.testing.assert_allclose(found.ar[row], ar, atol=1e-5)
        assert found.sigma2[row] == pytest.approx(sigma2, rel=1e-6)
