"""Where a window of values without dates lies, beside those that a model was fitted to.

It matters because the model's outliers and Fourier terms are tied to positions.
"""

import math

import numpy as np

from armaid._arguments import Array
from armaid._data.time.zones import Ticks
from armaid._model.design import Design

_LEAST_OVERLAP = 8  # values; fewer may be equal by chance


def window_start(window: Array, fitted: Array, designs: list[Design]) -> int:
    """Where it overlaps the `fitted` values; or else after them, in phase with the seasons."""
    start = _start_of_overlap(window, fitted)
    if start is not None:
        return start
    seasonal = next((design for design in designs if design.seasons), None)
    if seasonal is None:
        return len(fitted)
    return len(fitted) + _steps_into_phase(window, seasonal, len(fitted))


def _start_of_overlap(window: Array, fitted: Array) -> int | None:
    """That of the longest."""
    least = min(_LEAST_OVERLAP, len(window), len(fitted))
    openings = np.lib.stride_tricks.sliding_window_view(fitted, least)
    are_equal = (openings == window[:least]) | (np.isnan(openings) & np.isnan(window[:least]))
    for start in np.flatnonzero(are_equal.all(axis=1)).tolist():
        size = min(len(window), len(fitted) - start)
        if np.array_equal(window[:size], fitted[start : start + size], equal_nan=True):
            return int(start)
    return None


def _steps_into_phase(window: Array, design: Design, earliest: int) -> int:
    """From the `earliest` start to the one at which the Fourier terms match the window best."""
    longest = math.ceil(max(period for period, _ in design.seasons))
    shape = _fourier_effect(design, np.arange(earliest, earliest + longest - 1 + len(window)))
    return int(np.correlate(shape, _detrended(window)).argmax())


def _fourier_effect(design: Design, positions: Ticks) -> Array:
    beta = iter(design.beta[design.regressors + len(design.calendar_names) :])
    effect = np.zeros(len(positions))
    for period, harmonics in design.seasons:
        for harmonic in harmonics:
            angles = 2 * np.pi * harmonic * positions / period
            effect += next(beta) * np.sin(angles)
            effect += next(beta) * np.cos(angles)
    return effect


def _detrended(values: Array) -> Array:
    """With zeros for gaps."""
    known = np.flatnonzero(np.isfinite(values))
    deviations = np.zeros(len(values))
    if len(known) > 2:
        line = np.polynomial.Polynomial.fit(known, values[known], deg=1)
        deviations[known] = values[known] - line(known)
    return deviations
