"""The NumPy code that a user without armaid would write."""

import numpy as np

from recipes import Array


def gpac_by_determinants(rho: Array, max_p: int, max_q: int) -> Array:
    """Two determinants a cell, as Woodward and Gray define it."""
    table = np.empty((max_q + 1, max_p))
    for p in range(1, max_p + 1):
        lags = np.subtract.outer(np.arange(p), np.arange(p))
        for q in range(max_q + 1):
            matrix = rho[np.abs(q + lags)]
            below = np.linalg.det(matrix)
            matrix[:, -1] = rho[q + 1 : q + p + 1]
            table[q, p - 1] = np.linalg.det(matrix) / below
    return table


def gpac_by_float64_sweep(rho: Array, max_p: int, max_q: int) -> Array:
    """Our own recursion, vectorised over q, in plain doubles."""
    table, lam, phi = np.empty((max_q + 1, max_p)), rho, -np.ones(len(rho))
    for p in range(max_p):
        phi = -phi[:-1] * lam[1:] / lam[:-1]
        table[:, p] = phi[: max_q + 1]
        lam = lam[:-1] * (1 - phi / np.concatenate([1 / phi[:1], phi[:-1]]))
    return table


def gpac_in_many_bits(rho: Array, max_p: int, max_q: int) -> Array:
    """By Sylvester's identity in 2,000-bit arithmetic: the answer that errors are taken from."""
    import flint

    with flint.ctx.workprec(2000):
        before = np.full(2 * len(rho) - 1, flint.arb(1))
        row = np.array([flint.arb(r) for r in [*rho[:0:-1], *rho]])
        table = np.empty((max_q + 1, max_p))
        for p in range(max_p):
            middle = len(row) // 2
            table[:, p] = [
                float((-1) ** p * row[middle + q + 1] / row[middle + q]) for q in range(max_q + 1)
            ]
            before, row = row[1:-1], (row[1:-1] ** 2 - row[:-2] * row[2:]) / before[1:-1]
    return table


def worst_error(table: Array, wanted: Array) -> float:
    return float(np.max(np.abs(table - wanted) / np.maximum(np.abs(wanted), 1e-3)))
