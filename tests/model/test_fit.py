"""Fits and forecasts, against the dense Gaussian density, statsmodels and R."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, signal
from statsmodels.tools.numdiff import approx_hess

import armaid as ai
from gaussian import dense_loglik, future_law
from oracles import expected, series_of

pytestmark = pytest.mark.filterwarnings("ignore:::statsmodels")

BASE = ai.Arma([0.6], [0.4], [0.3], [-0.5], period=4, mean=0.5).simulate(90, seed=7)
CASES = {
    "mean": (BASE + 20, (1, 0, 1), (0, 0, 0, 0), True),
    "no mean": (BASE, (2, 0, 0), (0, 0, 0, 0), False),
    "drift": (BASE.cumsum(), (1, 1, 1), (1, 0, 1, 4), True),
    "twice": (BASE.cumsum().cumsum(), (0, 2, 2), (0, 0, 0, 0), False),
    "seasonal drift": (signal.lfilter([1], [1, 0, 0, 0, -1], BASE), (1, 0, 0), (0, 1, 1, 4), True),
    "both": (signal.lfilter([1], [1, 0, 0, 0, -1], BASE).cumsum(), (0, 1, 1), (0, 1, 1, 4), True),
}


def fitted(name, x=None, **options):
    full, order, seasonal_order, constant = CASES[name]
    return ai.fit(
        full if x is None else x, order, seasonal_order=seasonal_order, constant=constant, **options
    )


def with_gaps(x):
    x = x.copy()
    x[[9, 20, 21, 22, 50, 87]] = np.nan
    x[60:80:2] = np.nan
    return x


def model_from(fit, values):
    m, sizes = (
        fit.model,
        np.cumsum(
            [len(getattr(fit.model, part)) for part in ("ar", "ma", "seasonal_ar", "seasonal_ma")]
        ),
    )
    *parts, rest = np.split(values, sizes)
    return ai.Arma(*parts, m.period, np.exp(rest[-1]), rest[0] if fit.constant else 0)


def values_of(fit):
    m = fit.model
    return np.array(
        [*m.ar, *m.ma, *m.seasonal_ar, *m.seasonal_ma, *[m.mean] * fit.constant, np.log(m.sigma2)]
    )


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("gaps", [False, True])
def test_likelihood_and_forecasts_are_the_dense_ones(name, gaps, simd):
    x = with_gaps(CASES[name][0]) if gaps else CASES[name][0]
    f = fitted(name, x, missing="skip")
    assert f.loglik == pytest.approx(dense_loglik(f, x), abs=1e-5)

    mean, covariance = future_law(f, x, 30)
    forecast = f.forecast(30, level=0.8)
    assert_allclose(forecast.mean, mean, rtol=1e-6)
    assert_allclose(forecast.se**2, np.diag(covariance), rtol=1e-5)
    assert_allclose(forecast.upper - forecast.lower, 2 * 1.2815516 * forecast.se, rtol=1e-6)
    y = x[f.order[1] + 4 * f.seasonal_order[1] :]
    assert (f.n, len(f.residuals)) == (np.isfinite(y).sum(), len(y))
    assert np.nanmean(f.residuals**2) == pytest.approx(f.model.sigma2, rel=1e-6)


@pytest.mark.parametrize("name", ["mean", "no mean", "drift", "twice"])
@pytest.mark.parametrize("gaps", [False, True])
def test_the_fit_is_a_maximum_with_the_dense_curvature(name, gaps):
    x = with_gaps(CASES[name][0]) if gaps else CASES[name][0]
    f = fitted(name, x, missing="skip")

    def cost(values):
        return -dense_loglik(f, x, model_from(f, values))

    assert (
        optimize.minimize(cost, values_of(f), method="Nelder-Mead", options={"maxfev": 150}).fun
        > -f.loglik - 1e-5
    )
    errors = np.sqrt(np.diag(np.linalg.inv(approx_hess(values_of(f), cost, 1e-3))))
    assert_allclose(list(f.se.values()), errors[:-1], rtol=0.01)


@pytest.mark.parametrize("name", CASES)
def test_the_hand_off_to_statsmodels_is_the_same_model(name):
    f = fitted(name)
    *coefficients, last = f.coefficients.values()
    if f.constant:  # statsmodels puts the trend first, and takes it of the levels
        coefficients.insert(0, last / (2 * 4 if name == "both" else 1))
    else:
        coefficients.append(last)
    theirs = f.to_statsmodels().filter([*coefficients, f.model.sigma2]).get_forecast(8)
    assert_allclose(f.forecast(8).mean, theirs.predicted_mean, rtol=1e-4)


@pytest.mark.parametrize("name", ["mean", "no mean", "seasonal drift"])
def test_the_hand_off_to_statsforecast(name):
    f = fitted(name)
    theirs = f.to_statsforecast().fit(f.series)
    assert len(theirs.model_["coef"]) == len(f.coefficients)
    assert_allclose(f.forecast(4).mean, theirs.predict(4)["mean"], atol=0.05)


def test_against_r():
    for case in expected("arima")["cases"].values():
        r = case["tight"]
        f = ai.fit(
            series_of(case),
            case["order"],
            seasonal_order=(*case["seasonal_order"], case["period"]),
            constant=case["mean"] or case["drift"],
        )
        assert f.loglik > r["exact_loglik_at_coef"] - 1e-6
        assert_allclose(list(f.coefficients.values()), list(r["coef"].values()), rtol=1e-3)
        # R's Hessian takes steps of 1e-3, five times the caffeine drift itself.
        usable = slice(-1 if case["drift"] else None)
        assert_allclose(list(f.se.values())[usable], list(r["se"].values())[usable], rtol=0.02)
        assert_allclose(f.forecast(12).mean, r["forecast"], rtol=1e-3)
        assert_allclose(f.forecast(12).se, r["forecast_se"], rtol=1e-3)
        assert (f.n, f.aic) == (r["nobs"], pytest.approx(r["aic"], abs=0.03))


def test_criteria_and_the_residual_check():
    f = fitted("drift")
    assert_allclose(
        [f.aic, f.aicc, f.bic], -2 * f.loglik + 6 * np.array([2, 2 * 89 / 82, np.log(89)])
    )
    assert f.ljung_box.df == f.ljung_box.lags - 4
    assert f.ljung_box.statistic == pytest.approx(
        ai.ljung_box(f.residuals, lags=f.ljung_box.lags).statistic
    )


def test_css_minimises_the_conditional_squares():
    x = CASES["mean"][0]

    def residuals(v):
        return signal.lfilter([1], [1, v[1]], (x[1:] - v[2]) - v[0] * (x[:-1] - v[2]))

    wanted, f = (
        optimize.least_squares(residuals, [0, 0, 20], xtol=1e-14),
        fitted("mean", method="css"),
    )
    assert_allclose(list(f.coefficients.values()), wanted.x, atol=2e-4)
    assert_allclose(f.residuals, wanted.fun, atol=1e-3)


@pytest.mark.parametrize(
    "model", [ai.Arma([1.5, -1.21, 0.455], [0.2, 0.8], mean=7), ai.Arma([0.5], [-0.995])]
)
def test_a_long_series_has_the_same_maximum_by_sums_and_by_the_filter(model):
    x, order = model.simulate(20_000, seed=1), (len(model.ar), 0, len(model.ma))
    f = ai.fit(x, order)
    theirs = f.to_statsmodels()
    at_maximum = np.array([f.model.mean, *f.model.ar, *f.model.ma, f.model.sigma2])
    assert f.loglik == pytest.approx(theirs.loglike(at_maximum), abs=0.01)
    for step in np.diag([f.se["mean"], *list(f.se.values())[:-1], 0])[:-1] / 10:
        rise = theirs.loglike(at_maximum + step) - theirs.loglike(at_maximum - step)
        fall = (
            2 * theirs.loglike(at_maximum)
            - theirs.loglike(at_maximum + step)
            - theirs.loglike(at_maximum - step)
        )
        assert abs(rise) < 0.2 * fall  # the maximum lies within a hundredth of a standard error


@pytest.mark.parametrize("period", [24, 52, 168, 288])
def test_long_periods(period):
    x = (
        ai.Arma([0.5], seasonal_ma=[-0.6], period=period)
        .simulate(12 * period, seed=1)
        .reshape(12, -1)
        .cumsum(0)
        .ravel()
    )
    f = ai.fit(x, (1, 0, 0), seasonal_order=(0, 1, 1, period))
    for name, truth in (("ar1", 0.5), ("sma1", -0.6)):
        assert abs(f.coefficients[name] - truth) < 4 * f.se[name]


def test_a_gap_among_the_values_that_start_the_differences():
    x = CASES["seasonal drift"][0].copy()
    x[2] = np.nan
    f = fitted("seasonal drift", x, missing="skip")
    # Time can be reversed, and then the gap lies where the dense formula reaches it.
    backward = ai.fit(
        x[::-1], f.order, seasonal_order=f.seasonal_order, constant=True, missing="skip"
    )
    assert (f.n, f.loglik) == (85, pytest.approx(dense_loglik(backward, x[::-1]), abs=1e-4))


def test_an_overdifferenced_series_stays_invertible(rng):
    f = ai.fit(rng.normal(size=300), (0, 1, 1), constant=True)
    assert -1 < f.coefficients["ma1"] < -0.99


@pytest.mark.parametrize("name", ["mean", "both"])
def test_update_carries_the_model_forward(name):
    x = CASES[name][0].copy()
    x[-1] = np.nan
    f = fitted(name, x[:70])
    later = f.update(x[70]).update(x[71:], missing="skip")
    assert later.model == f.model and len(f.series) == 70
    assert later.loglik == pytest.approx(dense_loglik(f, x))
    assert_array_equal(later.forecast(3).mean, f.update(x[70:-1]).forecast(4).mean[1:])
    with pytest.raises(ValueError, match="new_values is nan at position 19"):
        f.update(x[70:])


@pytest.mark.parametrize(("scale", "shift"), [(1e-9, 0), (1e12, 0), (1, 1e8), (1e140, 0)])
def test_units_do_not_matter(scale, shift):
    f, moved = fitted("mean"), fitted("mean", CASES["mean"][0] * scale + shift)
    assert_allclose([*moved.model.ar, *moved.model.ma], [*f.model.ar, *f.model.ma], atol=1e-4)
    assert moved.loglik == pytest.approx(f.loglik - 90 * np.log(scale), abs=1e-4)


@pytest.mark.parametrize("name", ["aic", "aicc", "bic"])
def test_css_criteria_rank_orders_alike_in_any_unit(name):
    x = ai.Arma([0.6], seasonal_ar=[0.4], period=4).simulate(200, seed=5)
    orders = [((p, 0, q), (P, 0, 0, 4)) for p, q, P in [(0, 1, 0), (1, 0, 1), (3, 0, 2)]]

    def scores(y):
        fits = [ai.fit(y, order, seasonal_order=part, method="css") for order, part in orders]
        return np.array([getattr(each, name) for each in fits])

    assert_allclose(scores(1000 * x) - scores(x), 2 * 200 * np.log(1000), atol=1e-4)


def test_the_css_aic_counts_every_value():
    f = ai.fit(ai.Arma([0.6]).simulate(200, seed=5), (3, 0, 0), method="css")
    assert f.aic == pytest.approx(200 * (np.log(2 * np.pi * f.model.sigma2) + 1) + 2 * 5)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("unit", "level"), [(1, 1e5), (1e3, 0), (1e3, 100), (1e8, 100)])
@pytest.mark.parametrize("seasonal_order", [(0, 0, 0, 0), (0, 1, 0, 4)])
def test_statsmodels_gets_the_same_likelihood_in_any_unit(unit, level, seasonal_order):
    x = unit * (level + ai.Arma([0.5]).simulate(150, seed=4).cumsum())
    f = ai.fit(x, (1, 1, 0), seasonal_order=seasonal_order)
    theirs = f.to_statsmodels().loglike([f.coefficients["ar1"], f.model.sigma2])
    assert theirs == pytest.approx(f.loglik, abs=0.01)
