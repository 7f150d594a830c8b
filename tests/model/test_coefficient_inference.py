"""Covariances, p-values and intervals of a fit's coefficients."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats
from statsmodels.tsa.arima.model import ARIMA

import armaid as ai
from hard import arma

CRITICAL = stats.chi2.ppf(0.95, 1)
EXOG = np.random.default_rng(1).standard_normal(240).cumsum()
X = 5 + arma([1, -0.6], np.convolve([1, 0.3], [1, 0, 0, 0, -0.5]), 240, 4)
GAPPED = np.where(np.arange(240) % 17 == 8, np.nan, X)
SEASONAL = {"seasonal_order": (0, 0, 1, 4)}
THEIR_NAMES = {"ar1": "ar.L1", "ma1": "ma.L1", "sma1": "ma.S.L4", "mean": "const"}


@pytest.mark.parametrize(("x", "exog"), [(X, None), (X + EXOG, EXOG), (GAPPED, None)])
def test_against_statsmodels(x, exog):
    ours = ai.fit(x, (1, 0, 1), exog=exog, missing="skip", **SEASONAL)
    model = ARIMA(x, exog, (1, 0, 1), **SEASONAL)
    names = [THEIR_NAMES.get(name, name) for name in ours.coefficients]
    values = dict(zip(names, ours.coefficients.values(), strict=True))
    values["sigma2"] = ours.model.sigma2
    theirs = model.smooth([values[name] for name in model.param_names], cov_type="approx")
    places = [model.param_names.index(name) for name in names]

    errors = theirs.bse[places]
    scale = np.outer(errors, errors)
    assert_allclose(
        ours.covariance / scale, theirs.cov_params()[np.ix_(places, places)] / scale, atol=2e-3
    )
    assert_allclose(np.sqrt(ours.covariance.diagonal()), list(ours.se.values()))
    assert_allclose(list(ours.pvalues.values()), theirs.pvalues[places], rtol=0.02, atol=1e-9)
    assert_allclose(
        list(ours.interval(level=0.9).values()), theirs.conf_int(0.1)[places], atol=1e-3
    )


def test_the_profile_of_a_mean_has_a_closed_form():
    x = X[:30]
    half_width = x.std() * np.sqrt(np.expm1(CRITICAL / 30))
    found = ai.fit(x, (0, 0, 0)).interval(method="profile")["mean"]
    assert found == pytest.approx((x.mean() - half_width, x.mean() + half_width), abs=1e-4)


@pytest.mark.parametrize("x", [X + EXOG, GAPPED + EXOG])
def test_at_each_bound_the_likelihood_ratio_is_critical(x):
    ours = ai.fit(x, (1, 0, 1), exog=EXOG, missing="skip")
    model = ARIMA(x, EXOG, (1, 0, 1), concentrate_scale=True)
    names = ["mean", "x1", "ar1", "ma1"]
    estimates = np.array([ours.coefficients[name] for name in names])
    for name, bounds in ours.interval(method="profile").items():
        place = names.index(name)
        assert bounds[0] < estimates[place] < bounds[1]
        for bound in bounds:
            least = optimize.minimize(
                lambda free, place=place, bound=bound: (
                    -model.loglike(np.insert(free, place, bound))
                ),
                np.delete(estimates, place),
                method="L-BFGS-B",
                bounds=np.delete([(0, 10), (0, 2), (-0.99, 0.99), (-0.99, 0.99)], place, axis=0),
            )
            assert 2 * (ours.loglik + least.fun) == pytest.approx(CRITICAL, abs=0.01)


@pytest.mark.filterwarnings("ignore::armaid.ArmaidWarning")
def test_the_profile_keeps_its_level_where_roots_nearly_cancel():
    covered = {"wald": 0, "profile": 0}
    for seed in range(200):
        fit = ai.fit(arma([1, -0.7], [1, -0.4], 100, seed), (1, 0, 1), constant=False)
        for method in covered:
            low, high = fit.interval(method=method)["ar1"]
            covered[method] += low <= 0.7 <= high
    assert covered["profile"] >= 183 and covered["wald"] <= 180  # of 190 ± 3 expected


@pytest.mark.parametrize(
    "roots", [[-0.9, -0.9, -0.85, -0.8, -0.8], [0.9, 0.8, 0.7, 0.6, -0.9, 0.5]]
)
def test_the_profile_follows_a_narrow_region_of_stationarity(roots):
    """In so long a series the likelihood is a parabola, and the two intervals agree."""
    fit = ai.fit(arma(np.poly(roots), [1], 2000, 1), (len(roots), 0, 0), constant=False)
    wald, profile = fit.interval(), fit.interval(method="profile")
    for name, error in fit.se.items():
        assert profile[name] == pytest.approx(wald[name], abs=0.1 * error)


def test_the_profile_stops_at_the_edge_of_invertibility():
    fit = ai.fit(arma([1], [1], 100, 0), (0, 1, 1))
    assert fit.interval()["ma1"][0] < -1
    assert fit.interval(method="profile")["ma1"][0] == pytest.approx(-1, abs=1e-4)


def test_a_drift_is_a_slope_a_step_throughout():
    fit = ai.fit(X + np.arange(240), (0, 0, 0), seasonal_order=(0, 1, 0, 4), constant=True)
    slopes = (X[4:] - X[:-4]) / 4 + 1
    assert fit.covariance[0, 0] == pytest.approx(slopes.var() / 236, rel=1e-4)
    assert fit.interval(method="profile")["drift"] == pytest.approx(
        fit.interval()["drift"], abs=1e-3
    )


def test_fixed_and_held_coefficients():
    fit = ai.fit(X + EXOG, ([1, 3], 0, 1), exog=EXOG, fixed={"ma1": 0.3, "mean": 5})
    assert list(fit.coefficients) == ["ar1", "ar3", "ma1", "mean", "x1"]
    assert_allclose(np.sqrt(fit.covariance.diagonal()), list(fit.se.values()))
    assert not fit.covariance[2:4].any() and fit.covariance[0, 4] == fit.covariance[4, 0] != 0
    assert np.isnan(fit.pvalues["ma1"]) and fit.pvalues["x1"] < 1e-9
    wald, profile = fit.interval(), fit.interval(method="profile")
    assert wald["ma1"] == profile["ma1"] == (0.3, 0.3)
    assert_allclose(list(profile.values()), list(wald.values()), atol=0.01)


def test_an_update_and_a_pickle_keep_the_inference():
    fit = ai.fit(X[:150], (1, 0, 1))
    for other in (fit.update(X[150:200]).update(X[200:]), pickle.loads(pickle.dumps(fit))):
        assert (other.covariance == fit.covariance).all()
        assert other.interval(method="profile") == fit.interval(method="profile")


def test_the_fit_of_identify_has_it_too():
    x = X + 9 * (np.arange(240) == 100)
    fit = ai.identify(x, period=4, outliers=True).fit
    assert "spike[100]" in fit.coefficients
    assert_allclose(np.sqrt(fit.covariance.diagonal()), list(fit.se.values()))
    assert_allclose(
        fit.interval(method="profile")["spike[100]"], fit.interval()["spike[100]"], atol=0.05
    )


def test_an_exact_fit_has_no_doubt():
    fit = ai.fit(np.full(20, 2.0), (0, 0, 0))
    assert fit.covariance.tolist() == [[0]]
    assert fit.interval() == fit.interval(method="profile") == {"mean": (2, 2)}


@pytest.mark.filterwarnings("ignore:The fit of")
def test_undefined_errors_come_with_their_reason():
    """A sinusoid draws AR and MA roots onto the circle."""
    noise = [0.3 * arma([1], [1], 150, seed) for seed in range(10)]
    fits = [ai.fit(np.sin(np.arange(150)) + each, (3, 0, 3)) for each in noise]
    undefined = [fit for fit in fits if np.isnan(list(fit.se.values())).any()]
    others = [fit for fit in fits if fit not in undefined]
    assert undefined and not any("undefined" in note for fit in others for note in fit.notes)
    for fit in undefined:
        assert "undefined, since a root lies on the unit circle" in str(fit)
        assert fit.update([0.0]).notes == fit.notes
        assert np.isnan(fit.pvalues["ar1"]) and np.isnan(fit.covariance[0, 0])
        with pytest.warns(ai.ArmaidWarning, match='unit circle.* method="profile"'):
            fit.interval()
    assert np.isfinite(list(undefined[0].interval(method="profile").values())).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [({"level": 95}, "for 95% pass 0.95"), ({"method": "score"}, "choose from 'wald', 'profile'")],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        ai.fit(X, (1, 0, 0)).interval(**options)


def test_a_profile_lost_in_rounding_is_undefined():
    x = np.array([0.125, -0.125, 0.625, 0.125])
    with pytest.warns(ai.ArmaidWarning, match="Rounding hides the profile of mean,"):
        found = ai.fit(1e15 + x, (1, 0, 1)).interval(method="profile")
    assert np.isnan(found["mean"]).all()
    without_level = ai.fit(x, (1, 0, 1)).interval(method="profile")
    assert found["ar1"] == pytest.approx(without_level["ar1"], abs=1e-3)


def test_the_table_to_paste_is_that_of_statsmodels():
    x = ai.Arma([0.6], [0.3], mean=1).simulate(400, seed=1)
    fit = ai.fit(x, (1, 0, 1))
    peer = fit.to_statsmodels().fit(cov_type="approx")
    found = fit.to_pandas(level=0.9).loc[["mean", "ar1", "ma1"]]
    assert list(found) == ["estimate", "se", "z", "pvalue", "lower", "upper"]
    wanted = np.c_[peer.params, peer.bse, peer.tvalues, peer.pvalues, peer.conf_int(0.1)][:3]
    np.testing.assert_allclose(found, wanted, rtol=0.01, atol=1e-6)
    fixed = ai.fit(x, (1, 0, 1), fixed={"ma1": 0.3}).to_pandas().loc["ma1"]
    np.testing.assert_array_equal(fixed, [0.3, 0, np.nan, np.nan, 0.3, 0.3])
