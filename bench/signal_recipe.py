"""Long recordings of sharp or smooth systems of a known order, with every parameter drawn widely.

They have 5,000 to 300,000 values, and no season or trend. `identify` is told only that p and q are
at most 8.
"""

import numpy as np
from numpy.random import Generator
from scipy import signal

from wide_recipe import Array, Case, length, log_uniform, mild_roots, polynomial

BURN_IN = 30_000  # ten times the longest memory
OPTIONS = {"max_p": 8, "max_q": 8}


def long_length(rng: Generator) -> int:
    return length(rng, 5_000, 300_000)


def response(rng: Generator, ar: Array, ma: Array, n: int) -> Array:
    return signal.lfilter(ma, ar, rng.standard_normal(BURN_IN + n))[BURN_IN:]


def recording(rng: Generator, x: Array, p: int, q: int) -> Case:
    """Adds a sensor's gain and, half the time, its offset."""
    offset = rng.integers(2) * rng.normal(0, 3) * x.std()
    return Case(log_uniform(rng, 1e-3, 1e3) * (x + offset), (p, 0, q), (0, 0, 0, 0), OPTIONS)


def filtered_noise(rng: Generator, ar: Array, ma: Array) -> Case:
    return recording(rng, response(rng, ar, ma, long_length(rng)), len(ar) - 1, len(ma) - 1)


def spaced_frequencies(rng: Generator, count: int, lowest: float = 0.01) -> Array:
    """In cycles a sample, each at least 1.4 times the one before."""
    while True:
        frequencies = np.sort([log_uniform(rng, lowest, 0.42) for _ in range(count)])
        if (frequencies[1:] > 1.4 * frequencies[:-1]).all():
            return frequencies


def resonance(frequency: float, damping: float) -> list[complex]:
    root = np.exp(2 * np.pi * frequency * (1j - damping))
    return [root, root.conjugate()]


def resonances(rng: Generator, count: int) -> list[list[complex]]:
    frequencies = spaced_frequencies(rng, count)
    return [resonance(frequency, log_uniform(rng, 0.005, 0.05)) for frequency in frequencies]


def modes_in_noise(rng: Generator, count: int) -> Case:
    """Each mode adds two AR and two MA terms."""
    n = long_length(rng)
    x = log_uniform(rng, 0.03, 0.5) * rng.standard_normal(n)
    for roots in resonances(rng, count):
        mode = response(rng, polynomial(roots), np.ones(1), n)
        x += log_uniform(rng, 0.5, 2) * mode / mode.std()
    return recording(rng, x, 2 * count, 2 * count)


def all_poles(rng: Generator) -> Case:
    roots = [root for pair in resonances(rng, rng.integers(2, 5)) for root in pair]
    return filtered_noise(rng, polynomial(roots), np.ones(1))


def poles_and_zeros(rng: Generator) -> Case:
    roots = [root for pair in resonances(rng, rng.integers(1, 4)) for root in pair]
    return filtered_noise(rng, polynomial(roots), polynomial(mild_roots(rng, rng.integers(1, 4))))


def low_pass(rng: Generator) -> Case:
    """The poles of a Butterworth or a Chebyshev filter."""
    order, cutoff = rng.integers(2, 7), log_uniform(rng, 0.02, 0.3)
    _, ar = signal.butter(order, cutoff) if rng.integers(2) else signal.cheby1(order, 1, cutoff)
    return filtered_noise(rng, ar, np.ones(1))


def lags_in_series(rng: Generator) -> Case:
    """Real poles, as of tanks that fill one another."""
    roots = [1 - log_uniform(rng, 0.02, 0.3) for _ in range(rng.integers(2, 5))]
    return filtered_noise(rng, polynomial(roots), np.array([1, rng.uniform(0.3, 0.95)]))


def notched(rng: Generator) -> Case:
    peak, notch = rng.permutation(spaced_frequencies(rng, 2, lowest=0.03))
    ar = polynomial(resonance(peak, log_uniform(rng, 0.005, 0.05)))
    ma = polynomial(resonance(notch, log_uniform(rng, 0.02, 0.1)))
    return filtered_noise(rng, ar, ma)


FAMILIES = {
    "one or two modes": lambda rng: modes_in_noise(rng, rng.integers(1, 3)),
    "three or four modes": lambda rng: modes_in_noise(rng, rng.integers(3, 5)),
    "all poles": all_poles,
    "poles and zeros": poles_and_zeros,
    "low pass": low_pass,
    "lags in series": lags_in_series,
    "notched": notched,
}


def cases(family: str, count: int, seed: int = 1) -> list[Case]:
    number = list(FAMILIES).index(family)
    return [FAMILIES[family](np.random.default_rng([seed, number, i])) for i in range(count)]
