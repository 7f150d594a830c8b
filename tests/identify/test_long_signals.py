"""Long recordings of sharp systems: their orders, their standard errors, and no false season."""

import numpy as np
import pytest
from scipy import linalg, signal

import armaid as ai
from hard import arma, polynomial

NO_SEASON = (0, 0, 0, 0)
THREE_MODES = polynomial((0.999, 0.015), (0.996, 0.05), (0.99, 0.14))
THREE_ZEROS = polynomial((0.9, 0.03), (0.85, 0.1), (0.6, 0.3))
SIGNALS = {
    "three modes": (THREE_MODES, THREE_ZEROS),
    "four formants": (polynomial((0.98, 0.03), (0.97, 0.1), (0.985, 0.17), (0.96, 0.24)), [1]),
    "low pass": (signal.butter(4, 0.03)[1], [1]),
    "a peak and a notch": (polynomial((0.995, 0.02)), polynomial((0.97, 0.2))),
}


def order_of(ar, ma):
    return (len(ar) - 1, 0, len(ma) - 1)


@pytest.mark.parametrize("name", SIGNALS)
@pytest.mark.parametrize("n", [12_000, 80_000])
def test_the_order_is_found_without_a_season(name, n):
    best = ai.identify(arma(*SIGNALS[name], n, seed=1), max_p=8, max_q=8)
    assert (best.order, best.seasonal_order) == (order_of(*SIGNALS[name]), NO_SEASON)
    assert best.fit.converged
    assert not any("unit circle" in note for note in best.notes)


@pytest.mark.parametrize("name", SIGNALS)
def test_standard_errors_are_those_of_gauss_and_newton(name, simd):
    """The errors' derivatives are lags of e / ar(B) and e / ma(B), and QR keeps their digits."""
    x = arma(*SIGNALS[name], 60_000, seed=2)
    p, _, q = order = order_of(*SIGNALS[name])
    fit = ai.fit(x, order, constant=False)
    ar, ma = np.r_[1, -fit.model.ar], np.r_[1, fit.model.ma]
    errors = signal.lfilter(ar, ma, x)[500:]
    by_ar, by_ma = (signal.lfilter([1], each, errors) for each in (ar, ma))
    lags = [np.roll(by_ar, k + 1) for k in range(p)] + [np.roll(by_ma, k + 1) for k in range(q)]
    inverse = linalg.inv(np.linalg.qr(np.column_stack(lags)[10:], mode="r"))
    assert fit.converged
    # The observed and the expected information differ by a few percent.
    wanted = errors.std() * np.linalg.norm(inverse, axis=1)
    assert list(fit.se.values()) == pytest.approx(wanted, rel=0.1)


@pytest.mark.parametrize("period", [13.37, 51.08, 21.81])
def test_a_pure_tone_is_no_season(period):
    n = 8192
    x = arma([1, -0.7], [1, 0.4], n, seed=3) + 3 * np.sin(2 * np.pi * np.arange(n) / period)
    assert ai.identify(x, max_p=1, max_q=1).period == 1


def test_a_season_is_found_beside_a_tone():
    n = 6000
    shape = np.resize(np.random.default_rng(4).standard_normal(24), n)
    x = arma([1, -0.6], [1], n, seed=4) + shape + 4 * np.sin(0.777 * np.arange(n))
    assert ai.identify(x, max_p=1, max_q=1, max_P=0).period == 24


def test_the_tall_peaks_of_a_skewed_cycle_are_seldom_a_season():
    """The logs follow Moran's (1953) AR(2) for the Canadian lynx."""
    cycles = (10 ** (3 + 0.23 * arma([1, -1.41, 0.77], [1], 114, seed)) for seed in range(100))
    assert sum(any(ai.identify(x).seasonal_order[:3]) for x in cycles) <= 5


def test_a_note_names_a_maximum_that_was_reached():
    x = arma(*SIGNALS["four formants"], 12_000, seed=5)
    notes = " ".join(ai.identify(x, period=1).notes)
    assert "p is at its maximum of 5" in notes
    assert not any("maximum" in note for note in ai.identify(x, max_p=9).notes)


@pytest.mark.parametrize("options", [{"period": 1}, {"period": 12, "D": 0}, {"period": 12, "D": 1}])
def test_a_note_names_a_far_better_autoregression(options):
    x = arma(*SIGNALS["four formants"], 12_000, seed=5)
    best = ai.identify(x, max_p=2, max_q=2, d=0, **options)
    assert any("far better" in note and "max_p" in note for note in best.notes)


def test_a_fit_that_fails_blames_the_unit_circle_only_if_a_root_is_there():
    tone = np.sin(0.3 * np.arange(2000))
    with pytest.warns(ai.ArmaidWarning, match="did not converge"):
        fit = ai.fit(tone, (2, 0, 0))
    assert np.abs(fit.model.ar_roots) == pytest.approx(1, abs=1e-4)
    assert any("unit circle" in note for note in fit.notes)


def test_a_search_that_reaches_its_limit_on_cost_says_so():
    n = 400_000
    x = arma([1, -0.7], [1, 0.4], n, seed=6) + 3 * np.sin(0.123 * np.arange(n))
    best = ai.identify(x, period=51, D=1)
    assert any("stopped at its limit on cost" in note for note in best.notes)
