"""A variance that changes makes no season, is named, and can be allowed for."""

import numpy as np
import pytest
from scipy.signal import lfilter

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
