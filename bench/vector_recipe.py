"""Several series with a known vector ARMA order, of many kinds and sizes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

from recipes import Array

Order = tuple[int, int]
BURN_IN = 1000


def spectral_radius(matrices: Array) -> float:
    p, k, _ = matrices.shape
    companion = np.eye(k * p, k=-k)
    companion[:k] = np.hstack(matrices)
    return float(np.abs(np.linalg.eigvals(companion)).max())


def with_radius(matrices: Array, radius: float) -> Array:
    """Move all the roots of I - Σ A_l B^l alike, until the largest inverse one has that modulus."""
    if not len(matrices):
        return matrices
    return (
        matrices
        * (radius / spectral_radius(matrices)) ** np.arange(1, len(matrices) + 1)[:, None, None]
    )


# Each of the next three returns the A_l of I - Σ A_l B^l.


def dense(rng, k, order, radii):
    """Return Gaussian matrices, of which the last is a rotation, so that it has full rank."""
    matrices = rng.standard_normal((order, k, k)) / (2 * np.sqrt(k))
    matrices[-1:] = np.linalg.qr(rng.standard_normal((k, k)))[0]
    return with_radius(matrices, rng.uniform(*radii))


def sparse(rng, k, order, radii):
    """Let each series depend on its own past and on one neighbour's, as in a chain."""
    sizes = rng.uniform(0.5, 1, (order, k, k)) * rng.choice([-1, 1], (order, k, k))
    return with_radius(sizes * (np.eye(k) + 0.5 * np.eye(k, k=-1)), rng.uniform(*radii))


def modes(rng, k, order, radii):
    """Give each series its own resonances. Mixing them later makes the matrices dense."""
    matrices = np.zeros((order, k, k))
    for j in range(k):
        pairs = rng.uniform(*radii, order // 2) * np.exp(1j * rng.uniform(0.03, 3, order // 2))
        lone = rng.uniform(0.5, 0.9, order % 2) * rng.choice([-1, 1])
        matrices[:, j, j] = -np.atleast_1d(np.poly([*pairs, *pairs.conj(), *lone])).real[1:]
    return matrices


def simulate(ar: Array, ma: Array, shocks: Array) -> Array:
    """Run z(t) = Σ ar z(t - i) + e(t) + Σ ma e(t - j) from zeros."""
    z = shocks.copy()
    for lag, matrix in enumerate(ma, 1):
        z[lag:] += shocks[:-lag] @ matrix.T
    k = z.shape[1]
    if (ar == ar * np.eye(k)).all():
        return np.column_stack([lfilter([1], np.r_[1, -ar[:, j, j]], z[:, j]) for j in range(k)])
    oldest_first = np.hstack(ar[::-1])
    for t in range(len(ar), len(z)):
        z[t] += oldest_first @ z[t - len(ar) : t].ravel()
    return z


class Family(NamedTuple):
    series: tuple[int, ...]
    n: int
    orders: list[Order]
    matrices: Callable[..., Array] = dense
    ar_radii: tuple[float, float] = (0.7, 0.95)
    ma_radii: tuple[float, float] = (0.6, 0.9)
    freedom: float = np.inf  # of Student's shocks


SMALL = [(1, 0), (2, 0), (0, 1), (1, 1)]
FAMILIES = {
    "White noise": Family((1, 2, 5, 10), 200, [(0, 0)]),
    "Short series": Family((2, 3), 100, SMALL),
    "Autoregressions": Family((2, 3, 4), 500, [(1, 0), (2, 0), (3, 0), (4, 0), (5, 0)]),
    "Moving averages": Family((2, 3), 500, [(0, 1), (0, 2), (0, 3)]),
    "Mixed": Family((2, 3, 4), 1000, [(1, 1), (2, 1), (1, 2), (2, 2), (3, 1)]),
    "Chains": Family((3, 4, 5), 1000, SMALL, sparse),
    "Heavy tails": Family((2, 3), 500, SMALL, freedom=4),
    "MA roots near the circle": Family(
        (2, 3), 600, [(0, 1), (1, 1), (0, 2)], ma_radii=(0.93, 0.98)
    ),
    "Eight to twelve series": Family((8, 10, 12), 2000, SMALL),
    "Long, sharp signals": Family(
        (2, 3, 6), 50_000, [(2, 0), (4, 0), (2, 1), (4, 2)], modes, (0.99, 0.9995)
    ),
}


def case(name: str, seed: int, index: int) -> tuple[Array, Order]:
    """Return one draw. Its series are correlated, and each has a level and a unit of its own."""
    family = FAMILIES[name]
    rng = np.random.default_rng([seed, list(FAMILIES).index(name), index])
    k = rng.choice(family.series)
    p, q = family.orders[index % len(family.orders)]
    ar = family.matrices(rng, k, p, family.ar_radii)
    ma = -dense(rng, k, q, family.ma_radii)
    shape = (family.n + BURN_IN, k)
    shocks = (
        rng.standard_normal(shape)
        if np.isinf(family.freedom)
        else rng.standard_t(family.freedom, shape)
    )
    shocks += rng.uniform(0, 1) * shocks[:, :1]
    z = simulate(ar, ma, shocks)[BURN_IN:]
    if family.matrices is modes:
        z = z @ rng.standard_normal((k, k))
    return (z + rng.uniform(-50, 50, k)) * 10 ** rng.uniform(-3, 3, k), (p, q)
