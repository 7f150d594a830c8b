"""Independent answers: exact rational arithmetic, and the reference files where they exist."""

import json
from fractions import Fraction
from pathlib import Path

import flint
import numpy as np
import pytest

REFERENCE = Path(__file__).parents[3] / "shared" / "reference"
TRANSFORMS = {
    "none": np.asarray,
    "log": np.log,
    "sqrt": np.sqrt,
    "diff": np.diff,
    "diff_log": lambda x: np.diff(np.log(x)),
}


def _reference(*parts):
    if not REFERENCE.is_dir():
        pytest.skip("needs the reference data in ../shared/reference")
    return REFERENCE.joinpath(*parts)


def expected(name):
    return json.loads(_reference("expected", f"{name}.json").read_text())


def series(name, transform="none"):
    return TRANSFORMS[transform](np.loadtxt(_reference("series", f"{name}.csv"), skiprows=1))


def series_of(case):
    return series(case["series"], case.get("transform", "none"))


def rational(value):
    if isinstance(value, flint.fmpq):
        return value
    return flint.fmpq(*Fraction(value).as_integer_ratio())


def as_float(value):
    return float(Fraction(int(value.p), int(value.q)))


def exact_acf(x, max_lag):
    values = [rational(float(v)) for v in x]
    mean = sum(values) / len(values)
    z = [v - mean for v in values]
    sums = [sum(a * b for a, b in zip(z, z[k:], strict=False)) for k in range(max_lag + 1)]
    return np.array([as_float(s / sums[0]) for s in sums])


def polynomial(regular, seasonal, period, sign):
    """Exact coefficients, from B⁰, of the product of a regular and a seasonal factor."""
    spread = [rational(0)] * (len(seasonal) * (period or 0))
    for j, value in enumerate(seasonal):
        spread[(j + 1) * period - 1] = sign * rational(value)
    first = flint.fmpq_poly([1, *(sign * rational(v) for v in regular)])
    return (first * flint.fmpq_poly([1, *spread])).coeffs()


def model_acovf(model, max_lag):
    """By the linear system of Brockwell and Davis, section 3.3, for unit innovation variance."""
    a = polynomial(model.ar, model.seasonal_ar, model.period, -1)
    b = polynomial(model.ma, model.seasonal_ma, model.period, 1)
    psi = []
    for j in range(len(b)):
        psi.append(b[j] - sum(a[i] * psi[j - i] for i in range(1, min(j + 1, len(a)))))
    size = max(len(a), len(b))
    system, right = flint.fmpq_mat(size, size), flint.fmpq_mat(size, 1)
    for k in range(size):
        for i, value in enumerate(a):
            system[k, abs(k - i)] += value
        right[k, 0] = sum(b[j] * psi[j - k] for j in range(k, len(b)))
    gamma = system.solve(right).entries()
    while len(gamma) <= max_lag:
        gamma.append(-sum((a[i] * gamma[-i] for i in range(1, len(a))), rational(0)))
    return gamma[: max_lag + 1]


def model_acf(model, max_lag):
    gamma = model_acovf(model, max_lag)
    return [value / gamma[0] for value in gamma]


def quotient(above, below):
    if below == 0:
        return np.nan if above == 0 else np.inf
    return as_float(above / below)


class Determinants:
    """Every table cell straight from its definition."""

    def __init__(self, rho):
        self.rho = [rational(value) for value in rho]
        self.known = {}

    def __call__(self, k, i):
        if (k, i) not in self.known:
            entries = [self.rho[abs(i + a - b)] for a in range(k) for b in range(k)]
            self.known[k, i] = flint.fmpq_mat(k, k, entries).det()
        return self.known[k, i]

    def gpac(self, k, i):
        return quotient((-1) ** (k - 1) * self(k, i + 1), self(k, i))

    def theta(self, k, i):
        return quotient((-1) ** k * self(k + 1, i + 1), self(k, i))

    def lam(self, k, i):
        return quotient(self(k + 1, i), self(k, i))

    def eta(self, k, i):
        return quotient((-1) ** k * self(k + 1, i - 1), self(k, i))

    def s(self, k, lag, alternate=False):
        """Woodward and Gray's ratio of Hankel determinants."""
        start = lag - k + 1
        f = [
            self.rho[abs(m)] * (-1 if alternate and m % 2 else 1)
            for m in range(start, start + 2 * k)
        ]
        bordered = flint.fmpq_mat([[1] * (k + 1)] + [f[a : a + k + 1] for a in range(k)])
        return quotient(bordered.det(), flint.fmpq_mat([f[a : a + k] for a in range(k)]).det())


def assert_cells(actual, wanted, tolerance=1e-13):
    """Zeros, infinities and undefined cells exactly; the rest relatively, with a floor of 1e-3."""
    actual, wanted = np.asarray(actual), np.asarray(wanted, dtype=float)
    special = ~np.isfinite(wanted) | (wanted == 0)
    np.testing.assert_array_equal(actual[special], wanted[special])
    actual, wanted = actual[~special], wanted[~special]
    assert (actual != 0).all()
    assert (np.abs(actual - wanted) / np.maximum(np.abs(wanted), 1e-3)).max(initial=0) <= tolerance


def random_polynomial(rng, order):
    """Coefficients c of a stationary 1 − Σ c[i] B^i."""
    coefficients = np.zeros(0)
    for reflection in rng.uniform(0.2, 0.85, order) * rng.choice([-1, 1], order):
        coefficients = np.append(coefficients - reflection * coefficients[::-1], reflection)
    return coefficients


def ar_of(*polynomials):
    """The AR coefficients of a product of polynomials, each given from B⁰."""
    product = np.ones(1)
    for polynomial in polynomials:
        product = np.convolve(product, polynomial)
    return -product[1:]


def complete_pair_acovf(x, max_lag):
    z = x - np.nanmean(x)
    products = [z[k:] * z[: len(z) - k] for k in range(max_lag + 1)]
    return np.array([np.nansum(p) / (np.isfinite(p).sum() + k) for k, p in enumerate(products)])


def plain_acf(x, max_lag):
    z = np.asarray(x, np.longdouble) - np.mean(x, dtype=np.longdouble)
    return np.array([z[k:] @ z[: len(z) - k] / (z @ z) for k in range(max_lag + 1)], float)


def table(text):
    """Numbers as a paper prints them, with u for undefined."""
    return np.array([line.replace("u", "nan").split() for line in text.strip().splitlines()], float)


def lagged(z, lags, first):
    return np.column_stack(
        [z[first - lag : len(z) - lag] for lag in lags] or [np.zeros((len(z) - first, 0))]
    )


def least_squares(regressors, response):
    coefficients = np.linalg.lstsq(regressors, response, rcond=None)[0]
    return coefficients, response - regressors @ coefficients
