"""Intervals follow the variance of the recent past, and of the place in the season."""

import numpy as np
import pytest

import armaid as ai

WIDTH = 2 * 1.96  # of a 95% interval, in standard deviations


def widths(panel, h, **options):
    ahead = ai.forecast_many(panel, h, **options)
    return np.median(ahead.upper - ahead.lower, axis=0)


@pytest.mark.parametrize("summed", [False, True])
@pytest.mark.parametrize(("before", "length"), [(10, 80), (4, 40), (1, 60), (0.2, 50)])
def test_the_width_is_that_of_the_latest_stretch(before, length, summed, rng):
    noise = rng.normal(size=(20, 300)) * np.where(np.arange(300) < 300 - length, before, 1)
    found = widths(noise.cumsum(axis=1) if summed else noise, 4, period=1)
    wanted = WIDTH * np.sqrt(np.arange(1, 5) if summed else 1)
    # One variance for all would be out by a factor of 2 to 8. A weighted mean lags a fall.
    assert (found > 0.8 * wanted).all() and (found < 1.5 * wanted).all()


def test_a_steady_variance_gives_steady_widths(rng):
    ahead = ai.forecast_many(rng.normal(size=(60, 300)), 1, period=1)
    assert np.std(ahead.upper - ahead.lower) < 0.08 * WIDTH  # the sample's own is 0.04


def test_quiet_nights_and_busy_days(rng):
    deviations = np.resize(np.where(np.arange(24) < 8, 1, 6), 24 * 21)
    found = widths(deviations * rng.normal(size=(6, len(deviations))), 24, period=(24,))
    assert found[8:].mean() == pytest.approx(6 * WIDTH, rel=0.15) and found[:8].mean() < 1.7 * WIDTH
