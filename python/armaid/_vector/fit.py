"""Fitting a vector ARMA model, and choosing its order."""

from typing import Any, Literal

from armaid import _core
from armaid._arguments import MAX_LAG, Default, choice, is_sequence, whole
from armaid._vector.fit_result import VarmaFit, fit_from
from armaid._vector.identify_result import VarmaCandidate, VarmaIdentification
from armaid._vector.source import read_source

_METHODS = ("ls", "burg")
_THREE, _FIVE = Default(3), Default(5)


def fit(
    z: Any,
    order: tuple[int, int],
    *,
    method: Literal["ls", "burg"] = "ls",
    threads: int | None = None,
) -> VarmaFit:
    """Fit z(t) = constant + Σ Φᵢ z(t − i) + e(t) + Σ Θⱼ e(t − j).

    Parameters
    ----------
    z : array_like, data frame or CrossCorrelations
        It has a time in each row and a series in each column. Correlations serve only if q = 0.
    order : tuple
        (p, q). There is no d: difference the series first.
    method : {"ls", "burg"}
        Least squares minimises the determinant of the residuals' covariance. Burg's method, in
        Nuttall and Strand's form, fits only autoregressions, which are then always stationary.
    threads : int, optional
        By default all usable cores.

    Returns
    -------
    VarmaFit

    Notes
    -----
    The fit is conditional on the first p rows, and on zero shocks before them. An MA part starts
    from Hannan and Rissanen's estimates, takes Gauss-Newton steps, and stays invertible.

    References
    ----------
    Lütkepohl (2005), New Introduction to Multiple Time Series Analysis, chapters 3 and 12.

    Examples
    --------
    >>> vector.fit(example("gas_furnace").T, (2, 0)).ar[0].round(2)
    array([[ 1.45,  0.23],
           [-0.08,  1.81]])
    """
    if not is_sequence(order) or len(order) != 2:
        raise ValueError(
            f"order={order!r} must be (p, q); for a VAR pass (p, 0), and difference first."
        )
    p, q = (whole(size, name, 0, MAX_LAG) for size, name in zip(order, "pq", strict=True))
    chosen = choice(method, "method", _METHODS)
    source = read_source(z, threads)
    return fit_from(_core.fit_varma(source, p, q, chosen), source, method)


def identify(
    z: Any, *, max_p: int = _FIVE, max_q: int = _THREE, threads: int | None = None
) -> VarmaIdentification:
    """Choose the order (p, q) of a vector ARMA model by BIC, and fit it.

    Parameters
    ----------
    z : array_like, data frame or CrossCorrelations
        It has a time in each row and a series in each column, and is taken to be stationary. From
        correlations only autoregressions are tried.
    max_p, max_q : int
        The largest orders. The default `max_p` shrinks to fit a short sample, and a note says if
        that or a size limit rules out orders with an MA part.
    threads : int, optional
        By default all usable cores.

    Returns
    -------
    VarmaIdentification

    Notes
    -----
    All orders are scored on the same rows, after the lags of a long autoregression. Every
    autoregression is fitted, and an order with an MA part only if its two-stage estimates show
    that it could win.

    References
    ----------
    Hannan and Rissanen (1982), Recursive estimation of mixed autoregressive-moving average order.

    Examples
    --------
    >>> vector.identify(example("gas_furnace").T, max_q=0).order
    (4, 0)
    """
    largest_q = whole(max_q, "max_q", 0, MAX_LAG)
    source = read_source(z, threads)
    (largest_p,) = source.sizes(max_p=max_p)
    found = _core.identify_varma(source, largest_p, largest_q)
    return VarmaIdentification(
        fit=fit_from(found.fit, source, "ls"),
        candidates=tuple(map(VarmaCandidate._make, found.candidates)),
        notes=found.notes,
    )
