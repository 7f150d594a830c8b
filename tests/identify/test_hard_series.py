"""The search finds the order of sharp, slow and long series, or a model that scores as well."""

import numpy as np
import pytest
from statsmodels.tsa.arima.model import ARIMA

import armaid as ai
from hard import arma, in_noise, polynomial, seasonal

SEEDS = range(16)
NO_SEASON = (0, 0, 0, 0)
STATIONARY = {"d": 0, "period": 1}
LONG_AR = np.r_[1, -0.6, 0.3, np.zeros(9), -0.3]

# A series from a seed, its orders, and all that identify is told.
KINDS = {
    "close peaks": (
        lambda seed: arma(polynomial((0.985, 0.31), (0.985, 0.34)), [1], 250, seed),
        ((4, 0, 0), NO_SEASON),
        STATIONARY,
    ),
    "a peak that a short series cannot tell from the circle": (
        lambda seed: arma(polynomial((0.997, 0.2)), [1], 150, seed),
        ((2, 0, 0), NO_SEASON),
        STATIONARY,
    ),
    "peaks far from frequency zero, whose ends move the mean": (
        lambda seed: 5 + arma(polynomial((0.97, 0.46), (0.97, 0.42), -0.95), [1, -0.6], 400, seed),
        ((5, 0, 1), NO_SEASON),
        STATIONARY,
    ),
    "a deep trough": (
        lambda seed: arma([1, -0.5], polynomial((0.99, 0.3)), 3000, seed),
        ((1, 0, 2), NO_SEASON),
        STATIONARY,
    ),
    "a faint alternation in a long series": (
        lambda seed: in_noise(arma([1, 0.99], [1], 20_000, seed), 0.17, seed),
        ((1, 0, 1), NO_SEASON),
        STATIONARY,
    ),
    "a faint tone": (
        lambda seed: in_noise(arma(polynomial((0.99, 0.37)), [1], 4000, seed), 0.3, seed),
        ((2, 0, 2), NO_SEASON),
        STATIONARY,
    ),
    "a long autoregression with idle lags": (
        lambda seed: arma(LONG_AR, [1], 900, seed),
        ((12, 0, 0), NO_SEASON),
        STATIONARY | {"max_p": 14},
    ),
    "a long moving average": (
        lambda seed: arma([1], LONG_AR, 1500, seed),
        ((0, 0, 12), NO_SEASON),
        STATIONARY | {"max_q": 14},
    ),
    "a fixed week of five days": (
        lambda seed: arma([1], [1, 0.6], 400, seed) + np.resize([4, 0, -1, -5, 2], 400),
        ((0, 0, 1), (0, 1, 1, 5)),
        {"period": 5},
    ),
    "a sharp season beside a sharp root": (
        lambda seed: arma(np.convolve([1, 0.98], seasonal(0.85, 4)), [1, 0.6], 1500, seed),
        ((1, 0, 1), (1, 0, 0, 4)),
        {"period": 4, "d": 0, "D": 0},
    ),
    "seasonal roots that nearly cancel": (
        lambda seed: arma(seasonal(-0.8, 7), seasonal(-0.93, 7), 3000, seed),
        ((0, 0, 0), (1, 0, 1, 7)),
        {"period": 7, "d": 0, "D": 0},
    ),
}


@pytest.mark.filterwarnings("ignore:The fit of")
@pytest.mark.parametrize("kind", KINDS)
def test_the_true_order_is_found_and_never_passed_over(kind):
    draw, (order, seasonal_order), options = KINDS[kind]
    right = 0
    for seed in SEEDS:
        x = draw(seed)
        best = ai.identify(x, threads=1, **options)
        right += (best.order, best.seasonal_order) == (order, seasonal_order)
        truth = ai.fit(x, order, seasonal_order=seasonal_order, constant=best.constant)
        assert best.fit.bic < truth.bic + 2, seed
    assert right >= 12  # BIC itself takes a term too many now and then


def test_a_long_series_is_scored_on_its_own_likelihood():
    """Its approximate fits see only a surrogate."""
    x = 3 + arma(polynomial((0.99, 0.05)), [1, 0.5], 12_000, 1)
    best = ai.identify(x, **STATIONARY)
    assert best.order == (2, 0, 1)
    model = best.fit.model
    theirs = ARIMA(x, order=best.order).loglike([model.mean, *model.ar, *model.ma, model.sigma2])
    assert best.fit.loglik == pytest.approx(theirs, abs=1e-3)
    assert min(each.score for each in best.candidates) == pytest.approx(best.fit.bic)


def test_a_long_series_takes_or_leaves_its_drift():
    steps = arma([1, -0.5], [1], 20_000, 2)
    found = [ai.identify(np.cumsum(steps + drift), d=1, period=1) for drift in (0, 0.1)]
    assert [(best.order, best.constant) for best in found] == [
        ((1, 1, 0), False),
        ((1, 1, 0), True),
    ]


def test_gaps_do_not_hide_a_faint_tone():
    x = in_noise(arma(polynomial((0.99, 0.37)), [1], 4000, 0), 0.4, 0)
    x[100::97] = np.nan
    assert ai.identify(x, missing="skip", **STATIONARY).order == (2, 0, 2)


def test_a_note_says_when_the_grid_is_too_small():
    x = arma(LONG_AR, [1], 2000, 0)
    assert any("max_p=12" in note for note in ai.identify(x, **STATIONARY).notes)
    assert not any("far better" in note for note in ai.identify(x, max_p=12, **STATIONARY).notes)


def test_no_such_note_where_the_grid_holds_the_model():
    series = [arma(polynomial((0.9, 0.1)), [1, 0.9], 300, seed) for seed in range(30)]
    notes = [note for x in series for note in ai.identify(x, **STATIONARY).notes]
    assert not any("max_p" in note for note in notes)
