"""The exact likelihood of a long ARMA series, by other means than a Kalman filter."""

import numpy as np
from flint import arb, arb_mat, ctx
from scipy import signal

from gaussian import lag_polynomial

BITS = 200
SETTLED = 1e-22  # the excess of an innovation's variance over 1


def _autocovariances(ar, ma, count):
    """Solve the Yule-Walker equations of ar(B) x = ma(B) e, in long floats."""
    psi = []
    for k in range(len(ma)):
        psi.append(ma[k] - sum(ar[i] * psi[k - i] for i in range(1, min(k + 1, len(ar)))))
    size = max(count, len(ar))
    system, right = arb_mat(size, size), arb_mat(size, 1)
    for k in range(size):
        for i, term in enumerate(ar):
            system[k, abs(k - i)] += term
        right[k, 0] = sum(ma[j] * psi[j - k] for j in range(k, len(ma)))
    solved = system.solve(right, algorithm="approx")
    return [solved[k, 0] for k in range(size)]


def _banded_covariance(ar, ma):
    """Return cov(w[i], w[j]) for j <= i, where w is x at first and ar(B) x later (Ansley 1979)."""
    reach = max(len(ar), len(ma)) - 1
    gamma = _autocovariances(ar, ma, 2 * reach + 1)
    of_ma = [sum(a * b for a, b in zip(ma, ma[k:], strict=False)) for k in range(reach + 1)]

    def covariance(i, j):
        if i < reach:
            return gamma[i - j]
        if j < reach:
            return sum(term * gamma[abs(i - k - j)] for k, term in enumerate(ar))
        return of_ma[i - j]

    return covariance, reach


def exact_loglik(fit, x):
    """Factor that banded covariance row by row, and hand over to SciPy once the rows repeat."""
    model, (_, d, _), (_, D, _, period) = fit.model, fit.order, fit.seasonal_order
    x = np.diff(x, d)
    for _ in range(D):
        x = x[period:] - x[:-period]
    x = x - model.mean
    ar = lag_polynomial(-model.ar, -model.seasonal_ar, model.period)
    ma = lag_polynomial(model.ma, model.seasonal_ma, model.period)
    with ctx.workprec(BITS):
        covariance, reach = _banded_covariance([arb(a) for a in ar], [arb(m) for m in ma])
        w = np.r_[x[:reach], signal.lfilter(ar, 1, x)[reach:]]
        rows, variances, errors = [], [], []
        for i in range(len(w)):
            first, row = max(i - reach, 0), {}
            for j in range(first, i):
                known = sum(row[k] * rows[j][k] * variances[k] for k in range(first, j))
                row[j] = ((covariance(i, j) - known) / variances[j]).mid()
            rows.append(row)
            explained = sum(row[k] * row[k] * variances[k] for k in row)
            variances.append((covariance(i, i) - explained).mid())
            errors.append((arb(w[i]) - sum(row[k] * errors[k] for k in row)).mid())
            if i > 2 * reach and all(v - 1 < SETTLED for v in variances[-reach - 1 :]):
                break
    done, errors = len(errors), np.array(errors, dtype=float)
    rest = w[done:]
    if len(ma) > 1 and len(rest):
        rest, _ = signal.lfilter([1], ma, rest, zi=signal.lfiltic([1], ma, errors[::-1]))
    scales = model.sigma2 * np.r_[np.array(variances, dtype=float), np.ones(len(rest))]
    return -np.sum(np.log(2 * np.pi * scales) + np.r_[errors, rest] ** 2 / scales) / 2
