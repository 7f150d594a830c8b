"""The local Whittle estimate, fractional differences, and the note on long memory."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, optimize, special

import armaid as ai
from oracles import expected, series


def fractional_noises(d, n, count, seed=1):
    """Exact ones, from the Cholesky factor of Hosking's (1981) autocorrelations."""
    if d >= 0.5:
        return fractional_noises(d - 1, n, count, seed).cumsum(axis=1)
    lags = np.arange(1, n)
    rho = np.r_[1, np.cumprod((lags - 1 + d) / (lags - d))]
    shocks = np.random.default_rng(seed).standard_normal((count, n))
    return shocks @ linalg.cholesky(linalg.toeplitz(rho))


def notes_long_memory(x, **options):
    return any("long memory" in note for note in ai.identify(x, **options).notes)


def test_the_nile_minima():
    wanted = expected("long_memory")["nile_minima"]["local_whittle"]
    found = ai.long_memory(series("nile_minima"))
    assert found.frequencies == wanted["frequencies"]
    assert_allclose([found.d, found.se], [wanted["d"], wanted["asymptotic_se"]], atol=1e-6)
    assert notes_long_memory(series("nile_minima"))


@pytest.mark.parametrize("m", [5, 40, 200])
def test_the_estimate_and_its_interval_against_a_plain_search(m):
    (x,) = fractional_noises(0.2, 501, 1)
    ordinates = np.abs(np.fft.fft(x)[1 : m + 1]) ** 2
    logs = np.log(np.arange(1, m + 1))

    def deviance(d):
        return 2 * m * (np.log(np.mean(ordinates * np.exp(2 * d * logs))) - 2 * d * logs.mean())

    found = ai.long_memory(1e6 + 1e3 * x, frequencies=m, level=0.8)
    best = optimize.minimize_scalar(deviance)
    assert found.d == pytest.approx(best.x, abs=1e-6)
    assert_allclose(
        [deviance(bound) - best.fun for bound in found.interval], 1.281552**2, rtol=1e-5
    )


@pytest.mark.parametrize("d", [-0.4, 0, 0.3, 0.5, 0.75, 1, 1.3])
def test_it_holds_over_the_range(d):
    found = [ai.long_memory(x) for x in fractional_noises(d, 800, 300)]
    assert np.mean([each.d for each in found]) == pytest.approx(d, abs=0.025)
    assert np.mean([each.interval[0] < d < each.interval[1] for each in found]) > 0.89


def test_the_plot_passes_through_the_estimate():
    found = ai.long_memory(fractional_noises(0.9, 600, 1)[0])
    ax = found.plot()
    assert np.interp(found.frequencies, *ax.lines[0].get_data()) == pytest.approx(found.d, abs=0.02)
    plt.close(ax.figure)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (np.ones(50), {}, "constant"),
        (0.1 * np.arange(200), {}, "straight line"),
        (np.resize([1.0, -1.0], 64), {}, "lowest frequencies"),
        (np.resize([0.1, 0.7, -0.3], 333), {}, "lowest frequencies"),
        (np.sin(np.arange(50.0)), {"frequencies": 30}, "at least 62"),
        (np.sin(np.arange(50.0)), {"frequencies": 2}, "frequencies"),
    ],
)
def test_what_has_no_estimate(x, options, message):
    with pytest.raises(ValueError, match=message):
        ai.long_memory(x, **options)


@pytest.mark.parametrize("n", [1, 2, 3, 17, 1000])
@pytest.mark.parametrize("d", [-0.7, 0.01, 0.4, 0.99])
def test_a_fractional_difference_is_the_binomial_series(n, d, rng):
    x = 50 + rng.standard_normal(n)
    weights = special.binom(d, np.arange(n)) * (-1.0) ** np.arange(n)
    assert_allclose(ai.difference(x, d=d), np.convolve(x - x.mean(), weights)[:n], atol=1e-10)


def test_whole_and_fractional_parts_and_blanks(rng):
    x = rng.standard_normal((2, 60)).cumsum(axis=1)
    assert_array_equal(ai.difference(x, d=2.0), np.diff(x, 2))
    assert_allclose(ai.difference(x, d=1.25), ai.difference(np.diff(x), d=0.25))
    padded = ai.difference(np.r_[np.nan, x[0], np.nan], d=0.3)
    assert_array_equal(padded, np.r_[np.nan, ai.difference(x[0], d=0.3), np.nan])
    with pytest.raises(ValueError, match="gaps"):
        ai.difference(np.r_[x[0], np.nan, x[1]], d=0.3)
    with pytest.raises(ValueError, match="above -1"):
        ai.difference(x, d=-1.5)


def test_a_fractional_difference_whitens_fractional_noise():
    whitened = ai.difference(1000 + fractional_noises(0.4, 800, 100), d=0.4)
    assert np.mean([ai.ljung_box(x).rejected for x in whitened]) < 0.12


@pytest.mark.parametrize("d", [0.25, 0.45])
def test_identify_notes_fractional_noise(d):
    assert np.mean([notes_long_memory(x) for x in fractional_noises(d, 800, 100)]) >= 0.85


def test_the_note_sees_past_a_season_a_regressor_and_gaps(rng):
    t = np.arange(1200)
    noises = fractional_noises(0.35, 1200, 20)
    noises[rng.random(noises.shape) < 0.03] = np.nan
    noises[:, [0, -1]] = 0
    cause = rng.standard_normal(1200)
    options = {"period": 12, "exog": cause, "missing": "skip"}
    noted = [notes_long_memory(x + 5 * np.sin(t * np.pi / 6) + cause, **options) for x in noises]
    assert np.mean(noted) > 0.7


@pytest.mark.parametrize("d", [0, 1])
def test_short_memory_is_seldom_noted(d):
    models = [ai.Arma([0.8]), ai.Arma([0.9], [-0.5]), ai.Arma([], [0.5]), ai.Arma([0.4, 0.3])]
    panel = np.vstack([model.simulate(800, size=50, seed=3) for model in models])
    assert np.mean([notes_long_memory(x.cumsum() if d else x) for x in panel]) <= 0.04
