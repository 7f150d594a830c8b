"""The periodogram."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import armaid as ai

WALK = 20 + ai.Arma([0.5], [0.4]).simulate(400, seed=2).cumsum()


@pytest.mark.parametrize("n", [400, 399])
def test_periodogram_against_scipy(n):
    frequencies, density = signal.periodogram(WALK[:n], return_onesided=False)
    result = ai.periodogram(WALK[:n])
    assert_allclose(result.frequencies, np.abs(frequencies[1 : n // 2 + 1]))
    assert_allclose(result, density[1 : n // 2 + 1], rtol=1e-8)


def assert_as_numpys(x):
    """The error of an FFT is a few roundings of the typical amplitude, at every frequency."""
    wanted = np.abs(np.fft.rfft(x - x.mean(), norm="ortho"))[1:]
    assert_allclose(np.sqrt(ai.periodogram(x)), wanted, atol=1e-14, rtol=0)


def test_every_short_length(simd, rng):
    for n in range(2, 700):
        assert_as_numpys(rng.normal(size=n))


@pytest.mark.parametrize(
    "n", [2**19, 3**11, 10**6, 7 * 11 * 13 * 17, 2 * 509 * 512, 2 * 521 * 540, 100_003, 2 * 10_007]
)
def test_long_lengths_with_small_and_large_factors(n, simd, rng):
    assert_as_numpys(rng.normal(size=n))


@pytest.mark.parametrize("n", [600_000, 200_003])
def test_threads_change_no_bit(n, rng):
    x = rng.normal(size=n)
    assert_array_equal(ai.periodogram(x, threads=3), ai.periodogram(x, threads=1))


@pytest.mark.parametrize("n", [400, 399])
def test_floats_and_blank_ends(n):
    x = WALK[:n].astype(np.float32)
    found = ai.periodogram(np.concatenate([[np.nan], x, [np.nan] * 2], dtype=np.float32))
    assert found.n == n
    assert_allclose(found, ai.periodogram(x.astype(float)), rtol=1e-9)


@pytest.mark.parametrize("unit", [2.0**-450, 2.0**450])
def test_units_scale_it_exactly_until_a_double_cannot_hold_it(unit):
    assert_array_equal(ai.periodogram(WALK * unit), ai.periodogram(WALK).values * unit**2)
    with pytest.raises(ValueError, match="outside the range of a double"):
        ai.periodogram(WALK * unit**2)


def test_in_hertz_it_is_the_two_sided_density_of_scipy():
    from scipy import signal

    model = ai.Arma([1.3, -0.6], [0.4], sigma2=2)
    x = model.simulate(501, seed=1)
    hertz, density = signal.periodogram(x, fs=250, return_onesided=False)
    found = ai.periodogram(x, fs=250)
    np.testing.assert_allclose([found.frequencies, found.values], [hertz[1:251], density[1:251]])
    _, response = signal.freqz([1, 0.4], [1, -1.3, 0.6], found.frequencies, fs=250)
    np.testing.assert_allclose(
        model.spectrum(found.frequencies, fs=250), 2 * abs(response) ** 2 / 250
    )
    assert "frequency (Hz)" in str(found) and found.plot().get_xlim() == (0, 125)


def test_the_plot_of_a_spectrum_reaches_a_narrow_peak():
    radius, angle = 0.99999, 0.7
    model = ai.Arma([2 * radius * np.cos(angle), -(radius**2)])
    hertz, density = model.plot(fs=1000).lines[0].get_data()
    assert hertz[density.argmax()] == pytest.approx(1000 * angle / (2 * np.pi))
    assert 1000 * density.max() == pytest.approx((2 * (1 - radius) * np.sin(angle)) ** -2, rel=1e-3)


@pytest.mark.parametrize("seasonal", [False, True])
@pytest.mark.parametrize("given", ["fit", "identification", "model", "stored model"])
def test_the_drawn_model_has_the_differences_that_the_series_has_not_taken(given, seasonal):
    import pickle

    w = ai.Arma([0.5]).simulate(1200, seed=1)
    x = (w.reshape(-1, 4).cumsum(axis=0).ravel() if seasonal else w).cumsum()
    best = ai.identify(x, d=1, D=int(seasonal), period=4 if seasonal else 1, max_q=0, max_Q=0)
    model = {
        "fit": best.fit,
        "identification": best,
        "model": best.fit.model,
        "stored model": pickle.loads(pickle.dumps(best.fit)).model,
    }[given]
    for series, d, D in [(x, 1, seasonal), (x[400:], 1, seasonal), (w, 0, 0)]:
        ax = ai.periodogram(series).plot(model=model)
        frequency, density = ax.lines[1].get_data()
        is_clear = (frequency > 0.02) & (frequency < 0.2)
        lag = np.exp(2j * np.pi * frequency[is_clear])
        wanted = abs((1 - 0.5 * lag) * (1 - lag) ** d * (1 - lag**4) ** D) ** -2
        np.testing.assert_allclose(density[is_clear], wanted, rtol=0.25)
        assert ("d = 1" in ax.lines[1].get_label()) == bool(d)
    assert "_differences" not in best.to_dict()["fit"]["model"]
