"""A variance that changes makes no season, is named, and can be allowed for."""

import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.api import OLS

import armaid as ai
from hard import arma, seasonal, volatile

NO_TERMS = {"max_p": 0, "max_q": 0, "max_P": 0, "max_Q": 0}


def names_the_variance(best):
    return any("variance changes" in note for note in best.notes)


@pytest.mark.parametrize(
    "draw",
    [
        lambda seed: volatile(3000, seed),
        lambda seed: np.random.default_rng(seed).standard_t(2.5, 1500),
    ],
    ids=["clusters", "heavy tails"],
)
def test_uncorrelated_values_have_no_season(draw):
    periods = [ai.identify(draw(seed), **NO_TERMS).period for seed in range(40)]
    assert sum(period > 1 for period in periods) <= 2  # the tests allow 2% each


def test_a_true_season_is_still_found():
    x = lfilter([1], seasonal(0.4, 9), volatile(3000, 1))
    assert ai.identify(x, robust=True).seasonal_order == (1, 0, 0, 9)


def test_the_notes_name_it_only_where_it_is():
    def named(draw):
        return sum(names_the_variance(ai.identify(draw(seed), period=1)) for seed in range(30))

    assert named(lambda seed: volatile(1000, seed)) >= 28
    assert named(lambda seed: arma([1, -0.5], [1], 1000, seed)) == 0
    assert named(lambda seed: np.random.default_rng(seed).standard_t(3, 1000)) <= 1


def test_the_robust_criterion_finds_the_order_more_often():
    panel = np.array([lfilter([1, 0.5], [1], volatile(2000, seed)) for seed in range(40)])
    found = [ai.identify_many(panel, period=1, d=0, robust=robust) for robust in (False, True)]
    plain, robust = ((each.orders == (0, 0, 1)).all(axis=1).sum() for each in found)
    assert robust >= 37 and plain <= robust - 5
    assert found[1][0].fit.ljung_box.name == "Robust Ljung-Box"


def test_it_changes_nothing_under_a_constant_variance():
    for seed in range(10):
        x = arma([1, -0.5, 0.3], [1], 1000, seed)
        assert ai.identify(x, robust=True).order == ai.identify(x).order


@pytest.mark.parametrize("gaps", [0, 20, 300])
def test_the_scores_differ_by_the_corrected_criterion(gaps):
    x = 7 + lfilter([1], [1, -0.5], volatile(2000, 3))
    x[np.random.default_rng(0).choice(np.arange(1, 1999), gaps, replace=False)] = np.nan
    best = ai.identify(
        x, period=1, d=0, max_p=1, max_q=0, robust=True, exhaustive=True, missing="skip"
    )
    assert best.order == (1, 0, 0)
    assert any("were divided by" in note for note in best.notes) and not names_the_variance(best)

    squares = best.fit.residuals**2
    inflation = np.mean([np.nanmean(squares[k:] * squares[:-k]) for k in range(1, 6)])
    inflation /= np.nanmean(squares) ** 2
    gain = 2 * (best.fit.loglik - ai.fit(x, (0, 0, 0), missing="skip").loglik)
    white = next(each for each in best.candidates if each.order == (0, 0, 0))
    assert best.candidates[0].score == pytest.approx(best.fit.bic)
    # A few gaps are filled in for the search.
    assert white.score - best.fit.bic == pytest.approx(
        gain / inflation - np.log(best.fit.n), rel=0.1
    )


def test_robust_is_a_flag():
    with pytest.raises(TypeError, match="robust='yes' must be True or False"):
        ai.identify(volatile(100, 0), robust="yes")


def test_robust_errors_of_a_regression_are_whites(rng):
    """The weights differ from HC2's by terms in the square of the leverage."""
    cause = rng.standard_normal(2000)
    y = 2 * cause + np.abs(cause) * rng.standard_normal(2000)
    wanted = OLS(y, np.c_[np.ones(2000), cause]).fit(cov_type="HC2").cov_params()
    fit = ai.fit(y, (0, 0, 0), exog=cause, robust=True)
    np.testing.assert_allclose(fit.covariance, wanted, rtol=0.01, atol=1e-6)
    np.testing.assert_allclose(list(fit.se.values()), np.sqrt(wanted.diagonal()), rtol=0.005)


@pytest.mark.parametrize("gaps", [0, 0.05])
def test_robust_intervals_cover_where_plain_ones_do_not(gaps, rng):
    covered = np.zeros((2, 2))
    for seed in range(200):
        x = lfilter([1, 0.4], [1, -0.6], volatile(1500, seed))
        x[rng.random(1500) < gaps] = np.nan
        for row, robust in enumerate((False, True)):
            fit = ai.fit(x, (1, 0, 1), robust=robust, missing="skip")
            (ar_low, ar_high), (ma_low, ma_high), _ = fit.interval().values()
            covered[row] += ar_low < 0.6 < ar_high, ma_low < 0.4 < ma_high
    assert covered[0].max() < 0.85 * 200 and covered[1].min() > 0.88 * 200


def test_identify_and_the_profile_are_robust_as_fit_is():
    x = lfilter([1], [1, -0.6], volatile(2000, 3)) + 5
    best, fit = ai.identify(x, d=0, period=1, robust=True), ai.fit(x, (1, 0, 0), robust=True)
    assert best.fit.se == pytest.approx(fit.se, rel=1e-3)
    assert fit.se["ar1"] > 1.3 * ai.fit(x, (1, 0, 0)).se["ar1"]
    assert fit.interval(method="profile")["ar1"] == pytest.approx(fit.interval()["ar1"], abs=0.003)


def test_under_one_variance_robust_errors_are_the_plain_ones(rng):
    """That holds for a fixed coefficient, a drift, a transfer function and a spike alike."""
    cause, spike = rng.standard_normal(6000), np.arange(6000) == 100
    noise = ai.Arma([0.5], [0.3], mean=0.1).simulate(6000, seed=1).cumsum()
    y = lfilter([0, 2], [1, -0.6], cause) + 9 * spike + noise
    exog = {"cause": cause, "spike": spike}
    options = {"exog": exog, "transfer": {"cause": (1, 0, 1)}, "fixed": {"ma1": 0.3}}
    plain, robust = (
        ai.fit(y, (1, 1, 1), constant=True, robust=r, **options) for r in (False, True)
    )
    assert robust.se.pop("spike") == pytest.approx(plain.se.pop("spike"), rel=0.5)
    assert robust.se == pytest.approx(plain.se, rel=0.08) and robust.se["ma1"] == 0


@pytest.mark.parametrize(
    ("ar", "ma"),
    [([1], [1]), ([1, -0.9], [1]), ([1], [1, 0.5, 0.3]), ([1, -1.2, 0.7], [1, 0.5])],
)
def test_the_robust_theta_test_keeps_its_level(ar, ma):
    panel = np.array([lfilter(ma, ar, volatile(1500, seed)) for seed in range(500)])
    order = {"p": len(ar) - 1, "q": len(ma) - 1}
    plain, robust = (ai.theta_test(panel, **order, robust=r).pvalue for r in (False, True))
    assert np.mean(plain < 0.05) > 0.2 and 0.02 < np.mean(robust < 0.05) < 0.085
    assert robust[7] == ai.theta_test(panel[7], **order, robust=True).pvalue


def test_the_robust_theta_test_keeps_its_power_and_needs_the_series():
    panel = np.array([lfilter([1, 0.6], [1, -0.6], volatile(1500, seed)) for seed in range(50)])
    assert np.mean(ai.theta_test(panel, p=1, q=0, robust=True).pvalue < 0.05) > 0.9
    with pytest.raises(ValueError, match="pass the series"):
        ai.theta_test(ai.acf(panel[0]), p=1, q=1, robust=True)
    with pytest.warns(ai.ArmaidWarning, match="does not make this test robust"):
        ai.theta_test(ai.acf(panel[0], robust=True), p=1, q=1)
