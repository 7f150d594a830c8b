"""Series that inputs drive, and the dense likelihood of a transfer function model."""

import numpy as np
from scipy import linalg, signal

import armaid as ai
from gaussian import joint_law

BURN_IN = 400


def coloured(seed, n, phi=0.6):
    """An AR(1), with the values that precede the series."""
    return signal.lfilter([1], [1, -phi], np.random.default_rng(seed).standard_normal(n + BURN_IN))


def driven(seed, n=300, b=(0, 0, 2, 1), a=(1, -0.7), ar=(1, -0.5), ma=(1,), noise=1, x=None):
    """Return an output and its input, both of which began long before."""
    x = coloured([seed, 0], n) if x is None else x
    shocks = np.random.default_rng([seed, 1]).standard_normal(len(x))
    y = 10 + signal.lfilter(b, a, x) + noise * signal.lfilter(ma, ar, shocks)
    return y[-n:], x[-n:]


def dense_terms(fit, y, inputs, values=None):
    """Return the whitened errors and half the log-determinant, with the unseen past estimated.

    `values` replaces the fit's coefficients. The variance is the fit's.
    """
    values = fit.coefficients | (values or {})

    def named(prefix, first):
        return [values[f"{prefix}{lag}"] for lag in range(first, 9) if f"{prefix}{lag}" in values]

    errors, unseen = np.array(y, float), []
    for name, x in inputs.items():
        if name not in fit.transfers:
            errors -= values.get(name, 0) * x
            continue
        delay, s, r = fit.transfers[name].order
        a = [1, *named(f"{name}.a", 1)]
        errors -= signal.lfilter([0] * delay + named(f"{name}.b", 0), a, x)
        unseen += list(signal.lfilter([1], a, np.eye(max(delay + s, r), len(y))))

    period = fit.seasonal_order[3]
    per_period = period if (fit.order[1], fit.seasonal_order[1]) == (0, 1) else 1
    model = ai.Arma(
        named("ar", 1),
        named("ma", 1),
        seasonal_ar=named("sar", 1),
        seasonal_ma=named("sma", 1),
        period=period or None,
        sigma2=fit.model.sigma2,
        mean=values.get("mean", values.get("drift", 0) * per_period),
    )
    later, mean, covariance = joint_law(fit, errors, model=model)
    is_seen = ~np.isnan(later)
    columns = [later - mean]
    for column in unseen:
        moved, moved_mean, _ = joint_law(fit, errors + column, model=model)
        columns.append(moved - moved_mean - columns[0])
    factor = linalg.cholesky(covariance[np.ix_(is_seen, is_seen)], lower=True)
    white = linalg.solve_triangular(factor, np.array(columns).T[is_seen], lower=True)
    free = np.linalg.lstsq(white[:, 1:], white[:, 0], rcond=1e-9)[0]
    return white[:, 0] - white[:, 1:] @ free, np.log(np.diag(factor)).sum()


def dense_loglik(fit, y, inputs, values=None):
    errors, half_determinant = dense_terms(fit, y, inputs, values)
    return -(errors @ errors + len(errors) * np.log(2 * np.pi)) / 2 - half_determinant
