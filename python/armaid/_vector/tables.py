"""The tables of several series."""

from typing import Any

from armaid import _core
from armaid._arguments import Default
from armaid._vector.ccm_result import CrossCorrelations, correlations_from
from armaid._vector.source import read_source
from armaid._vector.tables_result import Eccm, MatrixGpac, VarOrder

_FOUR, _FIVE, _TWELVE = Default(4), Default(5), Default(12)


def ccm(z: Any, *, max_lag: int = _TWELVE, threads: int | None = None) -> CrossCorrelations:
    """The cross-correlation matrices, from one pass over the series.

    Those of a vector MA(q) vanish after lag q. Pass the result to the other tables in place of
    `z`, and they do not read the series again.

    Parameters
    ----------
    z : array_like or data frame
        It has a time in each row and a series in each column. An array of float64 or float32 is
        not copied.
    max_lag : int
        The last lag.
    threads : int, optional
        By default all usable cores. The count changes no bit of the result.

    Returns
    -------
    CrossCorrelations
        Its `values` have the shape (max_lag + 1, k, k).

    Notes
    -----
    C(h) = Σ u(t) u(t − h)′ / n, where u has the series less their means and over their deviations.

    References
    ----------
    Tiao and Box (1981), Modeling multiple time series with applications.

    Examples
    --------
    >>> vector.ccm(example("gas_furnace").T, max_lag=5).values[5].round(2)
    array([[ 0.57, -0.95],
           [-0.24,  0.41]])
    """
    source = read_source(z, threads)
    (lags,) = source.sizes(regresses=False, max_lag=max_lag)
    return correlations_from(_core.matrix_correlations(source, lags), source.names, source.axis)


def gpac(
    z: Any, *, max_p: int = _FIVE, max_q: int = _FOUR, threads: int | None = None
) -> MatrixGpac:
    """The matrix GPAC of the standardised series.

    For a vector ARMA(p, q), column p is constant from row q down, and row q is zero to its right.

    Parameters
    ----------
    z : array_like, data frame or CrossCorrelations
        It has a time in each row and a series in each column.
    max_p, max_q : int
        The last column, from 1, and the last row, from 0.
    threads : int, optional
        By default all usable cores.

    Returns
    -------
    MatrixGpac
        Its `values` have the shape (max_q + 1, max_p, k, k). A singular cell is NaN.

    Notes
    -----
    Cell (p, q) is the last matrix that solves Σ Φₗ C(h − l) = C(h) for h = q + 1, ..., q + p.

    References
    ----------
    Jenkins and Alavi (1981), Some aspects of modelling and forecasting multivariate time series.

    Examples
    --------
    >>> vector.gpac(example("gas_furnace").T).values.shape
    (5, 5, 2, 2)
    """
    source = read_source(z, threads)
    sizes = source.sizes("max_p", regresses=False, max_p=max_p, max_q=max_q)
    return MatrixGpac(names=source.names, **_core.matrix_gpac(source, *sizes)._asdict())


def var_order(z: Any, *, max_p: int = _TWELVE, threads: int | None = None) -> VarOrder:
    """The partial autoregression matrices, with the tests and criteria for the order of a VAR.

    Parameters
    ----------
    z : array_like, data frame or CrossCorrelations
        It has a time in each row and a series in each column.
    max_p : int
        The largest order. The default shrinks until there are two rows for each coefficient.
    threads : int, optional
        By default all usable cores.

    Returns
    -------
    VarOrder
        Its `best` has the order that each criterion chooses.

    Notes
    -----
    Every order is fitted by least squares, with a constant, to the last n − max_p rows. Then
    M(l) = (n − max_p − k l − 1.5) ln(|Σ(l − 1)| / |Σ(l)|), on k² degrees of freedom. A criterion is
    ln |Σ(l)| + c l k² / n, where c is 2 for AIC, ln n for BIC and 2 ln ln n for HQ.

    References
    ----------
    Tiao and Box (1981), Modeling multiple time series with applications.

    Examples
    --------
    >>> vector.var_order(example("gas_furnace").T, max_p=11).statistics[:4].round(1)
    array([1649.7,  665.1,   31.7,   22.5])
    """
    source = read_source(z, threads)
    found = _core.var_order(source, *source.sizes("max_p", max_p=max_p))
    return VarOrder(names=source.names, **found._asdict())


def eccm(z: Any, *, max_p: int = _FOUR, max_q: int = _FIVE, threads: int | None = None) -> Eccm:
    """The p-values of the extended cross-correlation matrices.

    For a vector ARMA(p, q), cell (p, q) is the first of a triangle of large p-values.

    Parameters
    ----------
    z : array_like, data frame or CrossCorrelations
        It has a time in each row and a series in each column.
    max_p, max_q : int
        The last row and the last column, both from 0.
    threads : int, optional
        By default all usable cores.

    Returns
    -------
    Eccm
        Its `pvalues` have the shape (max_p + 1, max_q + 1).

    Notes
    -----
    Cell (p, q) filters the series by the AR part of the q-th iterated regression of order p, and
    takes the multivariate Ljung-Box sum of the result over the lags q + 1, ..., max_q + 1.

    References
    ----------
    Tiao and Tsay (1983), Multiple time series modeling and extended sample cross-correlations.

    Examples
    --------
    >>> vector.eccm(example("gas_furnace").T).pvalues[2].round(3)
    array([0.   , 0.005, 0.302, 0.569, 0.233, 0.255])
    """
    source = read_source(z, threads)
    found = _core.eccm(source, *source.sizes(spare=1, max_p=max_p, max_q=max_q))
    return Eccm(
        title="ECCM p-values", axes=("p", "q"), origin=(0, 0), names=source.names, **found._asdict()
    )
