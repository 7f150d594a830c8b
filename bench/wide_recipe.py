"""Series of a known order on which a search is hard, with every parameter drawn widely.

Inverse roots reach 0.995, orders 14 and lengths 100,000. Nothing makes sure that a series is long
enough to show its order, so the true one is not always the best by the criterion.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.signal import lfilter

Array = NDArray[np.float64]

BURN_IN = 4000  # twenty times the longest memory
STATIONARY = {"d": 0, "period": 1}


class Case(NamedTuple):
    """`options` is all that `identify` is told."""

    x: Array
    order: tuple[int, int, int]
    seasonal_order: tuple[int, int, int, int]
    options: dict[str, Any]


def log_uniform(rng: Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def length(rng: Generator, low: int = 60, high: int = 100_000) -> int:
    return round(log_uniform(rng, low, high))


def sharp_roots(rng: Generator, count: int) -> list[complex]:
    return inverse_roots(rng, count, lambda: 1 - log_uniform(rng, 0.005, 0.15))


def mild_roots(rng: Generator, count: int) -> list[complex]:
    return inverse_roots(rng, count, lambda: rng.uniform(0.4, 0.9))


def inverse_roots(rng: Generator, count: int, modulus: Callable[[], float]) -> list[complex]:
    """Complex pairs at any frequency, and a real root if the count is odd."""
    upper = [modulus() * np.exp(1j * rng.uniform(0.05, np.pi - 0.05)) for _ in range(count // 2)]
    real = [modulus() * rng.choice([-1, 1]) for _ in range(count % 2)]
    return [*upper, *np.conjugate(upper), *real]


def polynomial(roots: list[complex], period: int = 1) -> Array:
    """In powers of B, of a polynomial in B^period with those inverse roots."""
    terms = np.zeros(len(roots) * period + 1)
    terms[::period] = np.poly(roots).real
    return terms


def long_polynomial(rng: Generator, degree: int) -> Array:
    """From reflection coefficients that fade, but for a clear last one."""
    fading = rng.uniform(-0.9, 0.9, degree - 1) * rng.uniform(0.5, 0.95) ** np.arange(degree - 1)
    last = rng.choice([-1, 1]) * rng.uniform(0.25, 0.6)
    terms = np.ones(1)
    for reflection in [*fading, last]:
        terms = np.append(terms, 0)
        terms = terms - reflection * terms[::-1]
    return terms


def filtered(rng: Generator, ar: Array, ma: Array, n: int, shocks: Any = None) -> Array:
    noise = rng.standard_normal(n + BURN_IN) if shocks is None else shocks(n + BURN_IN)
    return np.asarray(lfilter(ma, ar, noise)[BURN_IN:])


def arma(rng: Generator, ar: Array, ma: Array, n: int, shocks: Any = None, **options: Any) -> Case:
    order = (len(ar) - 1, 0, len(ma) - 1)
    return Case(filtered(rng, ar, ma, n, shocks), order, (0, 0, 0, 0), STATIONARY | options)


def mild_polynomials(rng: Generator, most_terms: int) -> tuple[Array, Array]:
    p = rng.integers(most_terms + 1)
    q = rng.integers(most_terms + 1 - p)
    return polynomial(mild_roots(rng, p)), polynomial(mild_roots(rng, q))


def sharp_peaks(rng: Generator) -> Case:
    ar = polynomial(sharp_roots(rng, rng.integers(1, 6)))
    ma = polynomial(mild_roots(rng, rng.integers(3)))
    return arma(rng, ar, ma, length(rng, low=80))


def deep_troughs(rng: Generator) -> Case:
    ar = polynomial(mild_roots(rng, rng.integers(3)))
    ma = polynomial(sharp_roots(rng, rng.integers(1, 5)))
    return arma(rng, ar, ma, length(rng))


def peaks_and_troughs(rng: Generator) -> Case:
    ar = polynomial(sharp_roots(rng, rng.integers(2, 6)))
    ma = polynomial(sharp_roots(rng, rng.integers(2, 6)))
    return arma(rng, ar, ma, length(rng, low=120))


def signal_in_noise(rng: Generator) -> Case:
    """An AR(p) plus white noise is an ARMA(p, p)."""
    p, n = int(rng.integers(1, 5)), length(rng, low=300)
    signal = filtered(rng, polynomial(sharp_roots(rng, p)), np.ones(1), n)
    strength = log_uniform(rng, 20 / np.sqrt(n), 3)
    x = strength * signal / signal.std() + rng.standard_normal(n)
    return Case(x, (p, 0, p), (0, 0, 0, 0), STATIONARY)


def long_autoregression(rng: Generator) -> Case:
    ar = long_polynomial(rng, rng.integers(6, 15))
    ma = polynomial(mild_roots(rng, rng.integers(2)))
    return arma(rng, ar, ma, length(rng, low=300), max_p=14, max_q=3)


def long_moving_average(rng: Generator) -> Case:
    ar = polynomial(mild_roots(rng, rng.integers(2)))
    ma = long_polynomial(rng, rng.integers(6, 15))
    return arma(rng, ar, ma, length(rng, low=300), max_p=3, max_q=14)


def fixed_season(rng: Generator) -> Case:
    """The seasonal difference leaves a seasonal MA root on the unit circle."""
    period = int(rng.choice([4, 5, 7, 12, 24]))
    n = length(rng, low=15 * period, high=400 * period)
    x, order, _, _ = arma(rng, *mild_polynomials(rng, 2), n)
    pattern = rng.standard_normal(period)
    pattern *= rng.uniform(2, 6) * x.std() / pattern.std()
    return Case(x + np.resize(pattern, n), order, (0, 1, 1, period), {"period": period})


def sharp_season(rng: Generator) -> Case:
    period = int(rng.choice([4, 7, 12, 24]))
    P, Q = [(1, 0), (0, 1), (1, 1), (2, 0), (0, 2)][rng.integers(5)]
    p, q = int(rng.integers(3)), int(rng.integers(2))
    ar = np.convolve(polynomial(sharp_roots(rng, p)), polynomial(mild_roots(rng, P), period))
    ma = np.convolve(polynomial(mild_roots(rng, q)), polynomial(sharp_roots(rng, Q), period))
    x = filtered(rng, ar, ma, length(rng, low=12 * period, high=20_000))
    return Case(x, (p, 0, q), (P, 0, Q, period), {"period": period, "d": 0, "D": 0})


def heavy_tails(rng: Generator) -> Case:
    freedom = rng.uniform(2.2, 5)
    ar, ma = mild_polynomials(rng, 4)
    return arma(rng, ar, ma, length(rng), lambda size: rng.standard_t(freedom, size))


def clustered_shocks(rng: Generator, size: int) -> Array:
    """The log of their deviation follows a slow autoregression."""
    persistence = 1 - log_uniform(rng, 0.01, 0.1)
    spread = rng.uniform(0.3, 0.8) * np.sqrt(1 - persistence**2)
    logs = lfilter([spread], [1, -persistence], rng.standard_normal(size))
    return np.asarray(np.exp(logs) * rng.standard_normal(size))


def changing_variance(rng: Generator) -> Case:
    ar, ma = mild_polynomials(rng, 3)
    n = length(rng, low=300)
    return arma(rng, ar, ma, n, lambda size: clustered_shocks(rng, size), robust=True)


FAMILIES = {
    "sharp peaks": sharp_peaks,
    "deep troughs": deep_troughs,
    "peaks and troughs": peaks_and_troughs,
    "signal in noise": signal_in_noise,
    "long autoregression": long_autoregression,
    "long moving average": long_moving_average,
    "fixed season": fixed_season,
    "sharp season": sharp_season,
    "heavy tails": heavy_tails,
    "changing variance": changing_variance,
}


def cases(family: str, count: int, seed: int = 0) -> list[Case]:
    number = list(FAMILIES).index(family)
    return [FAMILIES[family](np.random.default_rng([seed, number, i])) for i in range(count)]
