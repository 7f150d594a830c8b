"""Vector ARMA models, their samples, and their statistics by plain NumPy."""

from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter
from scipy.stats import chi2


class Model(NamedTuple):
    ar: np.ndarray
    ma: np.ndarray
    sigma: np.ndarray

    def sample(self, n, seed=0):
        shocks = np.random.default_rng(seed).multivariate_normal(
            np.zeros(len(self.sigma)), self.sigma, n + 300, method="cholesky"
        )
        return filtered(shocks, self.ar, self.ma)[300:]

    def psi(self, count):
        k = len(self.sigma)
        impulses = np.zeros((k, count, k))
        impulses[:, 0] = np.eye(k)
        return np.stack([filtered(each, self.ar, self.ma) for each in impulses], axis=-1)

    def covariances(self, max_lag, terms=600):
        psi = self.psi(terms + max_lag)
        later = (psi[lag : lag + terms] @ self.sigma for lag in range(max_lag + 1))
        return np.array([np.einsum("tij,tkj->ik", each, psi[:terms]) for each in later])


def filtered(x, feedback, forward):
    """y(t) = Σ feedback y(t - i) + x(t) + Σ forward x(t - j), from zeros."""
    y = x.copy()
    for lag, matrix in enumerate(forward, 1):
        y[lag:] += x[:-lag] @ matrix.T
    for t in range(len(y)):
        for lag, matrix in enumerate(feedback[:t], 1):
            y[t] += matrix @ y[t - lag]
    return y


def random_model(k, p, q, seed=0):
    """The last matrices are rotations of a fair size, and the norms of each part sum to under 1."""
    rng = np.random.default_rng([k, p, q, seed])

    def part(order):
        rotations = np.linalg.qr(rng.standard_normal((order, k, k)))[0]
        sizes = np.full(order, 0.3 / max(order - 1, 1))
        sizes[-1:] = 0.6
        return rotations * sizes[:, None, None]

    ar, ma = part(p), part(q)
    root = np.eye(k) + 0.3 * np.tril(rng.standard_normal((k, k)), -1)
    return Model(ar, ma, root @ root.T)


def correlations(z, max_lag):
    u = (z - z.mean(axis=0)) / z.std(axis=0)
    return np.array([u[lag:].T @ u[: len(u) - lag] for lag in range(max_lag + 1)]) / len(u)


def dense_gpac(c, max_p, max_q):
    k = c.shape[1]
    both = np.concatenate([c, c[:0:-1].transpose(0, 2, 1)])  # negative lags count from the end
    table = np.empty((max_q + 1, max_p, k, k))
    for q, last in np.ndindex(max_q + 1, max_p):
        steps = np.arange(last + 1)
        system = np.vstack([np.hstack(both[q + steps - row]) for row in steps])
        table[q, last] = np.linalg.solve(system.T, np.hstack(both[q + 1 + steps]).T)[-k:].T
    return table


def lag_matrix(z, p, first):
    lags = [z[first - lag : len(z) - lag] for lag in range(1, p + 1)]
    return np.hstack([np.ones((len(z) - first, 1)), *lags])


def least_squares(regressors, targets):
    """Return the coefficients, with a row for each target, and the residuals."""
    basis, triangle = np.linalg.qr(regressors)
    return np.linalg.solve(triangle, basis.T @ targets).T, targets - basis @ (basis.T @ targets)


def log_spread(residuals):
    """ln |Σ|, by QR, so that it holds for residuals of very different sizes."""
    diagonal = np.linalg.qr(residuals / np.sqrt(len(residuals)), "r").diagonal()
    return 2 * np.log(np.abs(diagonal)).sum()


def iterated_eccm(z, max_p, max_q):
    """Run each of Tiao and Tsay's regressions on the residuals of the earlier ones."""
    z = z - z.mean(axis=0)
    n, k = z.shape
    table = np.empty((max_p + 1, max_q + 1))
    for p in range(max_p + 1):
        earlier = []
        for q in range(max_q + 1):
            w = z
            if p:
                lags = lag_matrix(z, p, p + q)[:, 1:]
                shocks = [e[p + q - lag : n - lag] for lag, e in enumerate(earlier[::-1], 1)]
                found, residuals = least_squares(np.hstack([lags, *shocks]), z[p + q :])
                earlier.append(np.vstack([np.zeros((p + q, k)), residuals]))
                w = z[p + q :] - lags @ found[:, : k * p].T
            c = correlations(w, max_q + 1)
            inverse = np.linalg.inv(c[0])
            tested = range(q + 1, max_q + 2)
            terms = [np.trace(c[h].T @ inverse @ c[h] @ inverse) / (len(w) - h) for h in tested]
            table[p, q] = chi2.sf(len(w) ** 2 * sum(terms), k * k * len(tested))
    return table


def conditional_residuals(z, terms, p):
    """`terms` has a row for each equation: its constant, the AR matrices and the MA ones."""
    k = z.shape[1]
    w = z[p:] - lag_matrix(z, p, p) @ terms[:, : 1 + k * p].T
    ma = terms[:, 1 + k * p :].reshape(k, -1, k).transpose(1, 0, 2)
    return filtered(w, -ma, [])


def terms_of(parts):
    return np.hstack([parts.constant[:, None], *parts.ar, *parts.ma])


def sharp_signal(n, seed=0):
    """Three mixed channels, each an AR(6) with three slow and lightly damped modes."""
    rng = np.random.default_rng(seed)
    channels = []
    for _ in range(3):
        roots = 0.995 * np.exp(1j * rng.uniform(0.02, 0.15, 3))
        channels.append(
            lfilter([1], np.poly([*roots, *roots.conj()]), rng.standard_normal(n + 5000))
        )
    return np.column_stack(channels)[5000:] @ rng.standard_normal((3, 3))
