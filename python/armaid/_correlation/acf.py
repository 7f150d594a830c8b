"""Autocovariances, and plain, partial and inverse autocorrelations."""

from __future__ import annotations

import numpy as np

from armaid import _core
from armaid._arguments import MAX_LAG, MAX_PARTIAL_LAG, Missing, warn, whole
from armaid._correlation.correlogram import Correlogram
from armaid._correlation.source import AcfMethod, AcfSource, Source

_MODEL_ORDER = 2000  # of the AR that stands for a model, whose MA part may decay slowly


def acf(
    source: Source,
    *,
    max_lag: int | None = None,
    method: AcfMethod = None,
    robust: bool = False,
    missing: Missing = "raise",
    threads: int | None = None,
) -> Correlogram:
    """Autocorrelations r(k) = Σ (x[t] − x̄)(x[t+k] − x̄) / Σ (x[t] − x̄)², from lag 0.

    Parameters
    ----------
    source : series, panel, Correlogram, Arma or Fit
        A fit or an identification gives its residuals, and is robust if it was made so.
    max_lag : int, optional
        Inclusive. By default 10 log10 n, and at most n − 1.
    method : {"sample", "burg"}, optional
        "burg" gives the ACF of the autoregression that Burg's method fits, which a sharp cycle
        does not bias. It takes no gaps. By default a series gives the sample ACF above, and a
        Correlogram its own values.
    robust : bool
        Whether its band allows for a variance that changes over time. The variance of r(k) is then
        Σ e[t]² e[t+k]² / (Σ e[t]²)², with e = x − x̄.
    missing : {"raise", "skip"}
        For NaNs inside a series. "skip" uses the complete pairs at each lag, and bands and tests
        allow for that. Dates that are absent from a dated series are skipped too, with a warning.
    threads : int, optional
        By default ``ARMAID_THREADS``, or all usable cores. It changes no bit of the result.

    Examples
    --------
    >>> acf([1, 2, 3, 4], max_lag=2).values
    array([ 1.  ,  0.25, -0.3 ])
    """
    checked = AcfSource(source, missing, threads)
    rho = checked.up_to(max_lag, MAX_PARTIAL_LAG if method == "burg" else MAX_LAG, method)
    return checked.robust(rho) if checked.is_robust(robust) else rho


def acovf(
    source: Source,
    *,
    max_lag: int | None = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> Correlogram:
    """Autocovariances with divisor n, from lag 0. The arguments are those of `acf`.

    Examples
    --------
    >>> acovf([1, 2, 3, 4], max_lag=1).values
    array([1.25  , 0.3125])
    """
    return AcfSource(source, missing, threads, kind="acovf").up_to(max_lag, MAX_LAG)


def pacf(
    source: Source,
    *,
    max_lag: int | None = None,
    method: AcfMethod = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> Correlogram:
    """Partial autocorrelations: the last Yule-Walker coefficient of each order, with 1 at lag 0.

    Every value lies within [−1, 1]. An ACF that is not positive definite (your own, or one taken
    across many gaps) has none from some lag on; those are NaN, with a warning.
    The arguments are those of `acf`, and `method="burg"` gives Burg's reflection coefficients.

    Examples
    --------
    >>> pacf(Arma(ar=[0.5, 0.25]), max_lag=3).values[2:]
    array([0.25, 0.  ])
    """
    checked = AcfSource(source, missing, threads)
    return partials_of(checked.up_to(max_lag, MAX_PARTIAL_LAG, method), checked.threads)


def partials_of(rho: Correlogram, threads: int) -> Correlogram:
    values = _core.pacf(rho, rho.shape[-1] - 1, threads)
    if np.isnan(values[..., -1]).any():
        lag = np.isnan(values).nonzero()[-1].min()
        warn(
            f"The ACF of source is not positive definite at lag {lag}, so the PACF is NaN from"
            " there; lower max_lag."
        )
    return rho._as("pacf", values)


def iacf(
    source: Source,
    *,
    max_lag: int | None = None,
    p: int | None = None,
    missing: Missing = "raise",
    threads: int | None = None,
) -> Correlogram:
    """Inverse autocorrelations: the ACF of the process with its AR and MA parts exchanged.

    They are Σ a[j] a[j+k] / Σ a[j]², with a = (1, −φ[1], ..., −φ[p]) from a long Yule-Walker
    autoregression. For an AR(p) they stop after lag p. Slow decay means overdifferencing.

    `p` is by default 10 log10 n, or 2,000 for a model, and at least `max_lag`. The other
    arguments are those of `acf`.

    Examples
    --------
    >>> iacf(Arma(ar=[0.5]), max_lag=3).values
    array([ 1. , -0.4,  0. ,  0. ])
    """
    checked = AcfSource(source, missing, threads, strict=True)
    default = min(checked.default_max_lag(), MAX_PARTIAL_LAG)
    last = default if max_lag is None else whole(max_lag, "max_lag", 0, MAX_PARTIAL_LAG)
    checked.require(max_lag=last)
    if p is None:
        p = max(last, _MODEL_ORDER if checked.model else default)
    order = whole(p, "p", 0, MAX_PARTIAL_LAG)
    checked.require(p=order)
    rho = checked.correlogram(max(order, last))
    values, shortened = _core.inverse_acf(rho, last, order, checked.threads)
    if shortened:
        warn(
            f"The ACF of source is not positive definite up to lag {order}, so a shorter"
            " autoregression is used; lower p."
        )
    return rho._as("iacf", values)
