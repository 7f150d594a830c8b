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
