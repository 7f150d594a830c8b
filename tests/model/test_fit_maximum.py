"""Fits reach the maximum, from a given start too, and with given coefficients."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.arima.model import ARIMA

import armaid as ai
from hard import arma, in_noise, polynomial

pytestmark = pytest.mark.filterwarnings("ignore:The fit of")

EXOG = np.random.default_rng(5).standard_normal((200, 2))
X = 3 + arma([1, -1.2, 0.5], [1, 0.4], 200, 2) + EXOG @ [1, -2]


def misspecified(seed):
    """A season that no small order can follow, which makes many maxima."""
    pattern = np.random.default_rng(seed).standard_normal(10)
    return arma([1, -0.3], [1], 120, seed) + 2 * np.resize(pattern, 120)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kind", ["plain", "gaps", "regressor"])
def test_no_model_falls_below_one_nested_in_it(seed, kind):
    x = misspecified(seed)
    if kind == "gaps":
        x[7:100:11] = np.nan
    exog = EXOG[:120, 0] if kind == "regressor" else None
    orders = [(1, 1), (2, 1), (2, 2), (3, 2), (3, 3)]
    found = [ai.fit(x, (p, 0, q), exog=exog, missing="skip").loglik for p, q in orders]
    assert np.diff(found).min() > -0.01


def test_nor_does_a_seasonal_one():
    x = misspecified(9)
    parts = [(0, 0, 0, 0), (1, 0, 0, 5), (1, 0, 1, 5), (2, 0, 1, 5)]
    assert (
        np.diff([ai.fit(x, (1, 0, 1), seasonal_order=part).loglik for part in parts]).min() > -0.01
    )


@pytest.mark.parametrize("n", [3000, 400_000])
def test_a_faint_tone_is_fitted_at_its_frequency(n):
    """The second is too long for exact fits of its sub-models."""
    x = in_noise(arma(polynomial((0.98, 0.21)), [1], n, 1), (10 / n) ** 0.25, 1)
    roots = np.roots([1, *-ai.fit(x, (2, 0, 2)).model.ar])
    assert np.angle(roots).max() / (2 * np.pi) == pytest.approx(0.21, abs=0.005)


def test_a_start_is_one_among_the_others():
    """In so long a series, a sinusoid this faint lies beyond the lags that the search looks at."""
    n, frequency = 30_000, 0.2
    x = 0.04 * np.sin(2 * np.pi * frequency * np.arange(n)) + arma([1], [1], n, 3)
    _, ar1, ar2 = -polynomial((1 - 1e-5, frequency))
    _, ma1, ma2 = polynomial((1 - 2e-4, frequency))
    start = {"ar1": ar1, "ar2": ar2, "ma1": ma1, "ma2": ma2}
    at_start = ARIMA(x, order=(2, 0, 2), trend="n", concentrate_scale=True).loglike(
        [*start.values()]
    )
    assert ai.fit(x, (2, 0, 2), constant=False).loglik < at_start
    assert ai.fit(x, (2, 0, 2), constant=False, start=start).loglik > at_start - 1e-3


def test_a_poor_start_does_no_harm():
    poor = ai.fit(X, (2, 0, 1), start={"ar1": -0.9, "ma1": 0.99, "mean": 1e9})
    assert poor.loglik == pytest.approx(ai.fit(X, (2, 0, 1)).loglik, abs=1e-6)


THEIR_NAMES = {"ar1": "ar.L1", "ar2": "ar.L2", "ma1": "ma.L1", "mean": "const"}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "fixed",
    [
        {"ma1": 0.1},
        {"ar1": 1.5},  # stationary only beside a negative ar2
        {"mean": 2.5},
        {"x2": -1.9},
        {"ar2": -0.4, "mean": 3, "x1": 0},
        {"ar1": 1.2, "ar2": -0.5, "ma1": 0.4},
    ],
)
def test_fixed_coefficients_against_statsmodels(fixed):
    ours = ai.fit(X, (2, 0, 1), exog=EXOG, fixed=fixed)
    assert {name: ours.coefficients[name] for name in fixed} == pytest.approx(fixed, abs=1e-14)
    model = ARIMA(X, EXOG, (2, 0, 1), enforce_stationarity=False, enforce_invertibility=False)
    model.ssm.initialize_stationary()
    model.ssm.loglikelihood_burn = 0
    values = {THEIR_NAMES.get(name, name): value for name, value in ours.coefficients.items()}
    at_ours = [(values | {"sigma2": ours.model.sigma2})[name] for name in model.param_names]
    assert ours.loglik == pytest.approx(model.loglike(at_ours), abs=1e-6)

    constraints = {THEIR_NAMES.get(name, name): value for name, value in fixed.items()}
    slopes = dict(zip(model.param_names, model.score(at_ours), strict=True))
    assert max(abs(slope) for name, slope in slopes.items() if name not in constraints) < 0.02
    with model.fix_params(constraints):
        theirs = model.smooth(at_ours, includes_fixed=True, cov_type="approx")
    assert ours.bic == pytest.approx(-2 * ours.loglik + (7 - len(fixed)) * np.log(200))
    errors = dict(zip(model.param_names, theirs.bse, strict=True))
    for name, error in ours.se.items():
        wanted = 0 if name in fixed else errors[THEIR_NAMES.get(name, name)]
        assert error == pytest.approx(wanted, rel=0.01)
    assert str(ours).count("fixed") == len(fixed)
    assert ours.ljung_box.df == 10 - len({"ar1", "ar2", "ma1"} - set(fixed))


def test_a_fixed_drift_is_a_slope_a_step_and_is_forecast():
    x = 0.3 * np.arange(80) + arma([1], [1], 80, 0)
    x[40] = np.nan
    fit = ai.fit(
        x,
        (0, 0, 0),
        seasonal_order=(0, 1, 0, 4),
        constant=True,
        fixed={"drift": 0.25},
        missing="skip",
    )
    assert_allclose(fit.forecast(4).mean, x[-4:] + 4 * 0.25)
    assert fit.update([24.0]).aic == pytest.approx(2 - 2 * fit.update([24.0]).loglik)


def test_fixed_goes_with_chosen_lags():
    with_zero = ai.fit(X, (3, 0, 0), fixed={"ar2": 0, "ar3": -0.1})
    with_lags = ai.fit(X, ([1, 3], 0, 0), fixed={"ar3": -0.1})
    assert with_lags.bic == pytest.approx(with_zero.bic, abs=1e-6)
    assert list(with_lags.coefficients) == ["ar1", "ar3", "mean"]


def test_exports_keep_fixed_coefficients_or_warn():
    fit = ai.fit(X, (1, 0, 1), fixed={"ma1": 0.2})
    assert fit.to_statsforecast().fit(X).model_["coef"]["ma1"] == 0.2
    with pytest.warns(ai.ArmaidWarning, match="statsmodels will estimate the fixed ma1"):
        fit.to_statsmodels()


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"fixed": {"ma2": 0}}, ValueError, "names 'ma2', .* choose from ar1, ar2, ma1, mean"),
        ({"start": {"drift": 0}}, ValueError, "start names 'drift'"),
        ({"fixed": [0.5]}, TypeError, "pass a dict by name"),
        ({"fixed": {"ar1": np.nan}}, ValueError, r"fixed\['ar1'\]=nan must be finite"),
        ({"start": {"ar1": "a"}}, TypeError, "must be a real number"),
        ({"start": {"ar1": 1.1}}, ValueError, "start is not stationary"),
        ({"start": {"ma1": -1}}, ValueError, "start is not invertible"),
        ({"fixed": {"ar1": 2.1}}, ValueError, "fixed allows no stationary and invertible model"),
        ({"fixed": {"ma1": 1e300}}, ValueError, "fixed allows no stationary and invertible model"),
    ],
)
def test_bad_values_are_named(options, error, message):
    with pytest.raises(error, match=message):
        ai.fit(X, (2, 0, 1), **options)
