"""The dense Gaussian law of a seasonal ARIMA, as an independent answer for fits and forecasts."""

import numpy as np
from scipy import linalg, signal, stats
from statsmodels.tsa.arima_process import arma_acovf


def lag_polynomial(regular, seasonal, period):
    spread = np.zeros(len(seasonal) * (period or 0) + 1)
    spread[:: period or 1] = [1, *seasonal]
    return np.convolve([1, *regular], spread)


def joint_law(fit, x, horizon=0, model=None):
    """The mean and covariance of the values after those lost to differencing, given those."""
    m, (_, d, _), (_, D, _, s) = model or fit.model, fit.order, fit.seasonal_order
    by = lag_polynomial(np.atleast_1d(np.poly([1] * d))[1:], np.atleast_1d(np.poly([1] * D))[1:], s)
    lost = len(by) - 1
    size = len(x) - lost + horizon
    gamma = arma_acovf(
        lag_polynomial(-m.ar, -m.seasonal_ar, m.period),
        lag_polynomial(m.ma, m.seasonal_ma, m.period),
        size,
        m.sigma2,
    )
    summing = np.tril(linalg.toeplitz(signal.lfilter([1], by, np.eye(size)[0])))
    mean = (
        signal.lfilter([1], by, np.full(size, m.mean), zi=signal.lfiltic([1], by, x[:lost][::-1]))[
            0
        ]
        if lost
        else np.full(size, m.mean)
    )
    return x[lost:], mean, summing @ linalg.toeplitz(gamma) @ summing.T


def dense_loglik(fit, x, model=None):
    y, mean, covariance = joint_law(fit, x, model=model)
    seen = ~np.isnan(y)
    factor = linalg.cholesky(covariance[np.ix_(seen, seen)], lower=True)
    return (
        stats.norm.logpdf(linalg.solve_triangular(factor, (y - mean)[seen], lower=True)).sum()
        - np.log(np.diag(factor)).sum()
    )


def future_law(fit, x, horizon):
    """The mean and covariance of the next values, given those observed."""
    y, mean, covariance = joint_law(fit, x, horizon)
    seen, future = np.flatnonzero(~np.isnan(y)), np.arange(len(y), len(y) + horizon)
    between = covariance[np.ix_(seen, future)]
    weights = np.linalg.solve(covariance[np.ix_(seen, seen)], between).T
    return (
        mean[future] + weights @ (y - mean[: len(y)])[seen],
        covariance[np.ix_(future, future)] - weights @ between,
    )
