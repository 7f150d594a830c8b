"""Series that inputs drive through known transfer functions, with every parameter drawn widely.

Lengths run from 120 to 4,000, and delays to 10. Poles and zeros have either sign or any frequency,
and the noise is any ARMA up to (2, 2). An effect is from 1 to 30 times the size of the noise, once
both are whitened, and nothing else makes sure that a series shows its orders.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from wide_recipe import Array, inverse_roots, length, log_uniform

BURN_IN = 1000
LEAST_DISTANCE = 0.35  # between a pole and a zero, which would otherwise nearly cancel

Order = tuple[int, int, int]
Draw = Callable[[Generator, int], Array]


class Case(NamedTuple):
    """`transfer` leaves out an input with no effect. `options` is all that `identify` is told."""

    y: Array
    inputs: dict[str, Array]
    transfer: dict[str, Order]
    order: Order
    seasonal_order: tuple[int, int, int, int]
    options: dict[str, Any]


def polynomials(
    rng: Generator, above: int, below: int, slowest: float = 0.92
) -> tuple[Array, Array]:
    """Return a numerator and a denominator of these degrees, with no root in common."""
    while True:
        zeros = inverse_roots(rng, above, lambda: rng.uniform(0.5, 0.95))
        poles = inverse_roots(rng, below, lambda: 1 - log_uniform(rng, 1 - slowest, 0.5))
        if all(abs(zero - pole) > LEAST_DISTANCE for zero in zeros for pole in poles):
            return np.atleast_1d(np.poly(zeros)).real, np.atleast_1d(np.poly(poles)).real


def coloured(rng: Generator, n: int) -> Array:
    ma, ar = polynomials(rng, rng.integers(2), rng.integers(3), slowest=0.85)
    return lfilter(ma, ar, rng.standard_normal(n))


def switched(rng: Generator, n: int) -> Array:
    return np.cumsum(rng.random(n) < log_uniform(rng, 0.05, 0.5)) % 2.0


def skewed(rng: Generator, n: int) -> Array:
    return rng.lognormal(size=n) * (rng.random(n) < rng.uniform(0.1, 0.6))


def far_from_zero(rng: Generator, n: int) -> Array:
    return log_uniform(rng, 10, 1e5) + coloured(rng, n)


def trending(rng: Generator, n: int) -> Array:
    return np.cumsum(rng.uniform(0, 0.5) + coloured(rng, n))


def any_stationary(rng: Generator, n: int) -> Array:
    return [coloured, switched, skewed, far_from_zero][rng.integers(4)](rng, n)


def driven(
    rng: Generator,
    draw: Draw = any_stationary,
    count: int = 1,
    idle: int = 0,
    d: int = 0,
    period: int = 1,
    gaps: float = 0,
    slowest: float = 0.92,
    sizes: tuple[float, float] = (1, 30),
) -> Case:
    n = length(rng, 120 * max(count, 1), 4000)
    total = n + BURN_IN
    q, p = rng.integers(3, size=2)
    ma, ar = polynomials(rng, q, p, slowest=0.9)
    seasonal_order = (0, 0, 0, 0)
    if period > 1:
        lags = np.zeros(period - 1)
        ma = np.convolve(ma, [1, *lags, -rng.uniform(0.3, 0.8)])
        ar = np.convolve(ar, [1, *lags, -1])
        seasonal_order = (0, 1, 1, period)
    ar = np.convolve(ar, np.poly([1] * d))
    y = rng.normal(0, 100) + lfilter(ma, ar, rng.standard_normal(total))

    shared = draw(rng, total)
    shared *= rng.uniform(0, 1.5) / np.diff(shared).std() if count + idle > 1 else 0
    inputs, transfer = {}, {}
    for number in range(count + idle):
        x = draw(rng, total)
        x = x / np.diff(x).std() + shared
        inputs[f"x{number}"] = x[-n:] * log_uniform(rng, 1e-3, 1e3)
        if number >= count:
            continue
        delay, s, r = int(rng.integers(11)), *map(int, rng.integers(3, size=2))
        b, a = polynomials(rng, s, r, slowest)
        effect = lfilter([0] * delay + [*b], a, x - x[0])
        size = log_uniform(rng, *sizes) * rng.choice([-1, 1])
        y += effect * size / lfilter(ar, ma, effect)[-n:].std()
        transfer[f"x{number}"] = delay, s, r

    y = np.where(rng.random(n) < gaps, np.nan, y[-n:])
    shuffled = {name: inputs[name] for name in rng.permutation(list(inputs)).tolist()}
    options = {"period": period, "missing": "skip"}
    return Case(y, shuffled, transfer, (int(p), d, int(q)), seasonal_order, options)


def intervention(rng: Generator) -> Case:
    """A step that builds up, or a pulse that fades, of 6 to 30 shocks at its start."""
    case = driven(rng, count=0, idle=1, d=int(rng.integers(2)))
    n = len(case.y)
    since = np.arange(n) - rng.integers(n // 4, 3 * n // 4)
    x = [since >= 0, since == 0][rng.integers(2)].astype(float)
    delay, r = int(rng.integers(6)), int(rng.integers(2))
    a = [1, -rng.uniform(0.5, 0.9)][: r + 1]
    effect = lfilter([0] * delay + [log_uniform(rng, 6, 30)], a, x)
    return case._replace(y=case.y + effect, inputs={"x": x}, transfer={"x": (delay, 0, r)})


FAMILIES: dict[str, Callable[[Generator], Case]] = {
    "one input": driven,
    "little noise": lambda rng: driven(rng, sizes=(30, 1e4)),
    "slow poles": lambda rng: driven(rng, slowest=0.995),
    "integrated noise": lambda rng: driven(rng, d=1),
    "trending input": lambda rng: driven(rng, trending, d=int(rng.integers(2)), sizes=(3, 30)),
    "seasonal noise": lambda rng: driven(rng, period=int(rng.choice([4, 7, 12]))),
    "gaps": lambda rng: driven(rng, gaps=rng.uniform(0.01, 0.2)),
    "three inputs, one idle": lambda rng: driven(rng, count=2, idle=1),
    "no effect": lambda rng: driven(
        rng, [coloured, trending][rng.integers(2)], 0, 1, int(rng.integers(2))
    ),
    "intervention": intervention,
}


def cases(name: str, count: int, seed: int = 1) -> list[Case]:
    number = list(FAMILIES).index(name)
    return [FAMILIES[name](np.random.default_rng([seed, number, i])) for i in range(count)]
