"""The R array, factor tables, overfitting, the inverse ACF and cross-correlations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, signal

import armaid as ai
from oracles import REFERENCE, expected, plain_acf, random_polynomial, series

X = ai.example()
EXAMPLE_2 = ai.Arma([1.5, -1.21, 0.455], [0.2, 0.9])


def ar_of(*polynomials):
    product = np.ones(1)
    for polynomial in polynomials:
        product = np.convolve(product, polynomial)
    return -product[1:]


@pytest.mark.parametrize("sign", [1, -1])
def test_the_r_array_by_its_recursion(sign):
    lags = np.arange(-12, 13)
    r, s = plain_acf(X, 12)[np.abs(lags)] * float(sign) ** lags, np.ones(26)
    table = ai.r_array(X, max_p=4, max_lag=3, alternate=sign < 0)
    for n in range(1, 5):
        assert_allclose(table[:, n - 1], r[12 + table.rows - n + 1], rtol=1e-6)
        s = s[1 : len(r)] * (r[1:] / r[:-1] - 1)
        r = r[1 : len(s)] * (s[1:] / s[:-1] - 1)


def test_the_zeros_of_the_r_array():
    table = ai.r_array(EXAMPLE_2)
    assert_array_equal(table[:, 3] == 0, np.abs(table.rows) > 2)
    assert table.suggest(top=1) == [(3, 2)]
    assert_array_equal(ai.r_array(np.stack([X**2, X]))[1], ai.r_array(X))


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


def test_overfit_is_least_squares():
    lagged = np.column_stack([np.ones(170), *(X[8 - lag : -lag] for lag in range(1, 9))])
    wanted = np.linalg.lstsq(lagged, X[8:], rcond=None)[0][1:]
    found = ai.overfit(X, orders=8).fits[0].ar
    assert_allclose(ar_of(*([1, *-np.array(f.coefficients)] for f in found)), wanted, atol=1e-9)


@pytest.mark.parametrize(
    "nonstationary",
    [[1], [1, -1], [1, -2, 1], [1, 1], [1, -1.732, 1], [1, 0, 0, 0, -1], [1, *[0] * 11, -1]],
    ids=str,
)
def test_overfit_then_prefilter_then_the_gpac(nonstationary):
    stationary = ai.Arma([1.34, -0.65]).simulate(500, size=40, seed=1)
    found = read = 0
    for x in signal.lfilter([1], nonstationary, stationary):
        ar = ai.overfit(x, threads=1).ar
        wanted = ar_of(nonstationary)
        found += ar.shape == wanted.shape and np.allclose(ar, wanted, atol=0.15)
        read += ai.gpac(ai.prefilter(x, ar=ar)).suggest(top=1) == [(2, 0)]
    assert found >= 34 and read >= 30


def test_overfit_on_the_metals_series():
    # Woodward and Gray filter by 1 - 0.9B, and read an ARMA(12, 1) from their Table 15.
    x, case = series("metals_wg"), expected("woodward_gray_metals")["cases"]["filtered"]
    result = ai.overfit(x)
    assert_allclose(result.ar, [0.9], atol=0.04)
    table = ai.gpac(ai.prefilter(x, ar=result), max_p=15, max_q=4)
    assert_allclose(table[:2, 11], np.array(case["gpac"]["printed"])[:2, 11], atol=0.05)


def test_the_inverse_acf_of_a_model_is_the_acf_of_its_dual():
    dual = ai.Arma(-EXAMPLE_2.ma, -EXAMPLE_2.ar)
    assert_allclose(ai.iacf(EXAMPLE_2), ai.acf(dual), atol=1e-12)


def test_the_inverse_acf_of_a_sample():
    rho = plain_acf(X, 9)
    a = np.append(1, -linalg.solve_toeplitz(rho[:9], rho[1:]))
    wanted = np.append(np.correlate(a, a, "full")[9:] / (a @ a), [0, 0])
    assert_allclose(ai.iacf(X, max_lag=11, p=9), wanted, atol=1e-12)
    assert ai.iacf(np.diff(ai.Arma().simulate(2000, seed=1))).values[5] > 0.5


def test_the_ccf_of_r():
    case = expected("regression")["ccf"]
    y, x = np.diff(np.loadtxt(REFERENCE / "series" / "bj_sales.csv", delimiter=",", skiprows=1).T)
    assert_allclose(ai.ccf(y, x, max_lag=8, prewhiten=False), case["plain"], atol=1e-12)
    for result in (ai.ccf(y, x, max_lag=8), ai.ccf(y, x, max_lag=8, p=3)):
        assert_allclose(result.ar, case["ar"], atol=1e-12)
        assert_allclose(result, case["prewhitened"], atol=1e-12)


def test_the_ccf_by_its_formula_at_any_scale():
    y, x = X[3:], np.sqrt(X[:-3] + 1)
    result = ai.ccf(y * 1e200, x * 1e-200, max_lag=6, p=2)
    assert_allclose(result.ar, ai.yule_walker(x, p=2).ar)
    a, b = (signal.lfilter([1, *-result.ar], [1], v)[2:] for v in (y, x))
    full = np.correlate(a - a.mean(), b - b.mean(), "full") / (173 * a.std() * b.std())
    assert_allclose(result, full[172 - 6 : 172 + 7], atol=1e-12)
    assert_allclose(result.band(), 1.959964 / np.sqrt(173), rtol=1e-6)
    assert result.to_pandas()[-2] == result.at(lag=-2) == result.values[4]


def test_prewhitening_makes_the_band_hold():
    y, x = ai.Arma([0.9]).simulate(300, size=600, seed=1).reshape(2, 300, 300)
    result = ai.ccf(y, x)
    assert 0.035 < np.mean(np.abs(result) > result.band()) < 0.065
    assert_array_equal(result[7], ai.ccf(y[7], x[7]))
    assert_array_equal(ai.ccf(y[0], x[:3])[2], ai.ccf(y[0], x[2]))
    assert "297 more series" in str(result) and result.plot(series=1).has_data()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ai.ccf(X, X[1:]), "y has 178 values, but x has 177"),
        (lambda: ai.ccf([X, X], [X, X, X]), "y has 2 series, but x has 3"),
        (lambda: ai.ccf(X, X, max_lag=178), "at least 179"),
        (lambda: ai.ccf(X, X, max_lag=10**9), "past the limit"),
        (lambda: ai.ccf(X, X, p=2, prewhiten=False), "no use"),
        (lambda: ai.ccf(X, 0 * X), "x is constant"),
        (lambda: ai.ccf([1, 2, np.nan, np.nan], [np.nan, np.nan, 1, 2]), "does not overlap"),
        (lambda: ai.factors([[0.5], [0.2]]), "flat list"),
        (lambda: ai.factors([np.nan]), "finite"),
        (lambda: ai.factors(np.ones(5000)), "past the limit"),
        (lambda: ai.factors(ai.acf(X)), "is a Correlogram"),
        (lambda: ai.overfit(X, orders=[4, 60]), "at least 180"),
        (lambda: ai.overfit(X, orders=10**6), "past the limit"),
        (lambda: ai.overfit(X, threshold=95), "threshold=95"),
        (lambda: ai.overfit(np.sin(np.arange(99))), "follows its lags exactly"),
        (lambda: ai.iacf(X, p=178), "p=178 needs at least 179"),
        (lambda: ai.iacf(EXAMPLE_2, max_lag=10**6), "past the limit"),
        (lambda: ai.gpac(ai.iacf(X)), "is an inverse ACF"),
        (lambda: ai.r_array(EXAMPLE_2, max_p=10**5), "past the limit"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
