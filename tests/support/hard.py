"""Series with sharp spectra or a changing variance, made with NumPy and SciPy alone."""

import numpy as np
from scipy.signal import lfilter


def polynomial(*roots):
    """Of inverse roots, each a real number or a (modulus, frequency) for a complex pair."""
    product = np.ones(1)
    for root in roots:
        if isinstance(root, tuple):
            modulus, frequency = root
            product = np.convolve(
                product, [1, -2 * modulus * np.cos(2 * np.pi * frequency), modulus**2]
            )
        else:
            product = np.convolve(product, [1, -root])
    return product


def seasonal(coefficient, period):
    """1 − coefficient × B^period."""
    return np.r_[1, np.zeros(period - 1), -coefficient]


def arma(ar, ma, n, seed):
    return lfilter(ma, ar, np.random.default_rng(seed).standard_normal(n + 3000))[3000:]


def in_noise(signal, strength, seed):
    noise = np.random.default_rng([seed, 1]).standard_normal(len(signal))
    return strength * signal / signal.std() + noise


def volatile(n, seed):
    """Uncorrelated values, the log of whose deviation wanders."""
    return np.exp(0.17 * arma([1, -0.97], [1], n, [seed, 2])) * arma([1], [1], n, seed)
